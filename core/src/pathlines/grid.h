/* The grid as paths see it. Positions are in cells of the whole grid, along the axes that have more
 * than one node, and are never wrapped round a periodic axis. Values are stored in a box with a
 * layer of ghost nodes round it, so that interpolation needs no special case at its sides. A "node"
 * is a number in that box. */
#ifndef FC_PATHLINES_GRID_H
#define FC_PATHLINES_GRID_H

#include <stdint.h>

#include "problem/problem.h"

typedef struct fc_path_grid {
    const fc_lattice *lattice; /* borrowed */
    int dims;
    int nodes[3]; /* of the whole grid */
    double h[3];
    fc_boundary face[3][2];
    double time_unit; /* of stored velocities, which so fit single precision in any units */

    /* The velocity is multilinear, and walls are the mask's staircase. That takes a fraction of the
     * time and memory, and needs only a slab, so it serves probes and pictures. */
    bool multilinear;

    bool whole;         /* the box is the whole grid on every rank, and not its slab and halo */
    int first[3], n[3]; /* of the box */
    int stride[3];
    size_t count;
    int period[3], window[3]; /* 0, or a periodic index is wrapped to start at `window` */
    int own[2];               /* this rank's planes of the last axis, up to the second */
} fc_path_grid;

/* Only a multilinear velocity can do with a slab. */
typedef enum fc_path_grid_kind {
    FC_PATHS_BALANCED,
    FC_PATHS_MULTILINEAR,
    FC_PATHS_IN_SLABS
} fc_path_grid_kind;

fc_status fc_path_grid_init(fc_path_grid *grid, const fc_lattice *lattice, double time_unit,
                            fc_path_grid_kind kind, fc_error *error);

/* The indices along an axis whose values this rank works out, up to the second. They are its own,
 * and the ghosts next to them that are no periodic copies. */
void fc_path_grid_filled(const fc_path_grid *grid, int d, int range[2]);

/* The same for values that follow from others in the box, of which a whole one has all. */
void fc_path_grid_known(const fc_path_grid *grid, int d, int range[2]);

/* Completes the box from what each rank has filled. There are `size` bytes per node. */
void fc_path_grid_share(const fc_path_grid *grid, void *values, size_t size);

/* Only copies the values of a whole box to its periodic ghosts. */
void fc_path_grid_repeat(const fc_path_grid *grid, void *values, size_t size);

/* The indices of one of the lattice's points. */
void fc_path_indices(const fc_path_grid *grid, size_t point, int32_t at[3]);
/* The other way round. -1 outside the lattice's box. */
ptrdiff_t fc_path_point(const fc_path_grid *grid, const int32_t at[3]);
/* The node of a point. The rest of its row, of fc_path_row points, follows it. */
size_t fc_path_node_of(const fc_path_grid *grid, size_t point);

/* In the input's coordinates, within the grid if that is periodic. */
void fc_path_place(const fc_path_grid *grid, const double x[3], double position[3]);

/* The volume of a node's cell, up to a constant factor. */
double fc_path_volume(const fc_path_grid *grid, const int32_t at[3]);

/* The sign of the fluid's radii about an axis of symmetry. */
static inline float fc_path_outward(const fc_path_grid *grid)
{
    return grid->lattice->radius < -0.25 ? -1 : 1;
}

static inline size_t fc_path_row(const fc_path_grid *grid)
{
    return (size_t)grid->nodes[0];
}

static inline int fc_path_wrap(const fc_path_grid *grid, int d, int i)
{
    const int period = grid->period[d], from = i - grid->window[d];
    if (!period || (from >= 0 && from < period))
        return i;
    return (from % period + period) % period + grid->window[d];
}

/* Indices beyond the box give its outermost node, which is never fluid. */
static inline size_t fc_path_node(const fc_path_grid *grid, const int32_t at[3])
{
    int node = 0;
    for (int d = 0; d < grid->dims && d < 3; d++) {
        const int i = fc_path_wrap(grid, d, at[d]) - grid->first[d];
        node += (i < 0 ? 0 : i < grid->n[d] ? i : grid->n[d] - 1) * grid->stride[d];
    }
    return (size_t)node;
}

static inline void fc_path_indices_of_node(const fc_path_grid *grid, size_t node, int32_t at[3])
{
    for (int d = 0; d < 3; d++)
        at[d] = (int32_t)node / grid->stride[d] % grid->n[d] + grid->first[d];
}

/* Whether this rank's box has all that a step from these indices can reach. */
static inline bool fc_path_grid_covers(const fc_path_grid *grid, const int32_t at[3])
{
    if (grid->whole)
        return true;
    const int plane = fc_path_wrap(grid, grid->dims - 1, at[grid->dims - 1]);
    return plane >= grid->own[0] && plane < grid->own[1];
}

/* Whether a side of the box ends at its last node. */
static inline bool fc_path_side_is_open(const fc_path_grid *grid, int d, int side)
{
    return !grid->period[d] && grid->face[d][side] != FC_BOUNDARY_WALL;
}

static inline bool fc_path_on_open_side(const fc_path_grid *grid, const int32_t at[3], int d,
                                        int side)
{
    return at[d] == (side ? grid->nodes[d] - 1 : 0) && fc_path_side_is_open(grid, d, side);
}

#endif
