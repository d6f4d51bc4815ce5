/* Which planes of the grid each rank owns, and keeping their neighbours' copies of them fresh. */
#ifndef FC_FRAME_SLAB_H
#define FC_FRAME_SLAB_H

#include "frame/mesh.h"

/* Sets the mesh's box to this rank's slab and halo, from `whole` and the first four of `slab`. */
fc_status fc_slab_cut(fc_mesh *mesh, fc_error *error);

/* The planes of the whole grid that a rank owns: from the first up to the second. */
void fc_slab_planes(const fc_mesh *mesh, int rank, int planes[2]);

/* The rank whose slab lies before (side 0) or after this one, or -1. */
int fc_slab_neighbour(const fc_mesh *mesh, int side);

/* Gives the halo its owners' values. There is one value of `size` bytes per site. */
void fc_slab_share(const fc_mesh *mesh, void *values, size_t size);

/* The site at indices of the whole grid, wrapped where that is periodic. */
enum { FC_SITE_OUTSIDE = -1, FC_SITE_ELSEWHERE = -2 };
ptrdiff_t fc_slab_site(const fc_mesh *mesh, const int at[3]);

#endif
