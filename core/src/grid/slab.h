/* Which planes of the grid each rank owns, and keeping their neighbours' copies of them fresh. */
#ifndef FC_GRID_SLAB_H
#define FC_GRID_SLAB_H

#include "grid/lattice.h"

/* Sets the lattice's box to this rank's slab and halo, from `whole` and the first five
 * of `slab`. */
fc_status fc_slab_cut(fc_lattice *lattice, fc_error *error);

/* The most planes of the unrefined grid that it accepts in a slab. */
int fc_slab_most_planes(const fc_lattice *lattice);

/* The first plane of the unrefined grid that a rank owns, or `planes` if there is none. */
int fc_slab_start(const fc_slab *slab, int rank);

/* The planes of the whole grid that a rank owns: from the first up to the second. */
void fc_slab_planes(const fc_lattice *lattice, int rank, int planes[2]);

/* The rank that owns a plane of the whole grid. */
int fc_slab_owner(const fc_lattice *lattice, int plane);

/* The rank whose slab lies before (side 0) or after this one, or -1. */
int fc_slab_neighbour(const fc_lattice *lattice, int side);

/* Gives the halo its owners' values. There is one value of `size` bytes per point. */
void fc_slab_exchange_halo(const fc_lattice *lattice, void *values, size_t size);

/* The point at indices of the whole grid, wrapped where that is periodic. */
enum { FC_POINT_OUTSIDE = -1, FC_POINT_ELSEWHERE = -2 };
ptrdiff_t fc_slab_point(const fc_lattice *lattice, const int at[3]);

#endif
