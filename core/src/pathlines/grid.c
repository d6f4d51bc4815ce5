#include "pathlines/grid.h"

#include <string.h>

#include "grid/slab.h"
#include "util/numeric.h"

/* A velocity's place in the box is worked out in 32 bits, which vectorises. */
enum { MOST_NODES = INT32_MAX / 5 };

/* A ghost plane lies beyond each halo. A rank that owns nothing has only those two. At a side of
 * the grid the box ends where the whole one does, since positions beyond it are taken at its edge.
 */
static void cut_slab(fc_path_grid *grid)
{
    const int last = grid->dims - 1, planes = grid->own[1] - grid->own[0];
    const int margin = planes > 0 ? grid->lattice->slab.halo + 1 : 1;
    const bool ends = !grid->period[last];
    const int below = ends && grid->own[0] == 0 ? 1 : margin;
    const int above = ends && grid->own[1] == grid->nodes[last] ? 1 : margin;
    grid->first[last] = grid->own[0] - below;
    grid->n[last] = below + planes + above;
    grid->window[last] = grid->own[0] - (grid->period[last] - planes) / 2;
}

fc_status fc_path_grid_init(fc_path_grid *grid, const fc_lattice *lattice, double time_unit,
                            fc_path_grid_kind kind, fc_error *error)
{
    *grid = (fc_path_grid){.lattice = lattice,
                           .dims = lattice->dims,
                           .nodes = {1, 1, 1},
                           .time_unit = time_unit,
                           .multilinear = kind != FC_PATHS_BALANCED,
                           .whole = kind != FC_PATHS_IN_SLABS || !lattice->comm,
                           .n = {1, 1, 1}};
    for (int d = 0; d < grid->dims; d++) {
        const int a = lattice->axis[d];
        grid->nodes[d] = lattice->whole[a];
        grid->h[d] = lattice->h[a];
        memcpy(grid->face[d], lattice->face[a], sizeof grid->face[d]);
        grid->first[d] = -1;
        grid->n[d] = grid->nodes[d] + 2;
        grid->period[d] = fc_lattice_periodic(lattice, a) ? grid->nodes[d] : 0;
    }
    fc_slab_planes(lattice, fc_comm_rank(lattice->comm), grid->own);
    if (!grid->whole && grid->own[1] - grid->own[0] < grid->nodes[grid->dims - 1])
        cut_slab(grid);

    if ((double)grid->n[0] * grid->n[1] * grid->n[2] > MOST_NODES)
        return FC_FAIL(error, FC_ERROR_MEMORY,
                       "There is not enough memory for paths in a grid of %d x %d x %d nodes: each "
                       "rank holds it all, and the limit is %d. Lower Refinement, or use a smaller "
                       "grid.",
                       lattice->whole[0], lattice->whole[1], lattice->whole[2], MOST_NODES);
    grid->count = 1;
    for (int d = 0; d < 3; d++) {
        grid->stride[d] = (int)grid->count;
        grid->count *= (size_t)grid->n[d];
    }
    return FC_OK;
}

/* Widens a range of indices by the ghosts that it touches. */
static void add_ghosts(const fc_path_grid *grid, int d, int range[2])
{
    if (d >= grid->dims || grid->period[d] || range[0] == range[1])
        return;
    range[0] -= range[0] == 0;
    range[1] += range[1] == grid->nodes[d];
}

void fc_path_grid_filled(const fc_path_grid *grid, int d, int range[2])
{
    range[0] = d == grid->dims - 1 ? grid->own[0] : 0;
    range[1] = d == grid->dims - 1 ? grid->own[1] : grid->nodes[d];
    add_ghosts(grid, d, range);
}

void fc_path_grid_known(const fc_path_grid *grid, int d, int range[2])
{
    range[0] = 0;
    range[1] = grid->nodes[d];
    add_ghosts(grid, d, range);
    if (!grid->whole)
        fc_path_grid_filled(grid, d, range);
}

static void gather_planes(const fc_path_grid *grid, char *values, size_t size)
{
    fc_comm *comm = grid->lattice->comm;
    const int last = grid->dims - 1;
    const size_t plane = (size_t)grid->stride[last] * size;
    int own[2], theirs[2];
    fc_path_grid_filled(grid, last, own);
    for (int rank = 0; rank < fc_comm_size(comm); rank++) {
        if (rank == fc_comm_rank(comm))
            continue;
        fc_slab_planes(grid->lattice, rank, theirs);
        add_ghosts(grid, last, theirs);
        fc_comm_send(comm, rank, values + (size_t)(own[0] + 1) * plane,
                     (size_t)(own[1] - own[0]) * plane);
        fc_comm_receive(comm, rank, values + (size_t)(theirs[0] + 1) * plane,
                        (size_t)(theirs[1] - theirs[0]) * plane);
    }
    fc_comm_exchange(comm);
}

static void exchange_halo(const fc_path_grid *grid, void *values, size_t size)
{
    const int last = grid->dims - 1;
    fc_lattice box = *grid->lattice;
    box.stride[box.slab.axis] = grid->stride[last];
    box.begin = (size_t)(grid->own[0] - grid->first[last]) * (size_t)grid->stride[last];
    box.end = (size_t)(grid->own[1] - grid->first[last]) * (size_t)grid->stride[last];
    fc_slab_exchange_halo(&box, values, size);
}

static void copy_periodic_ghosts(const fc_path_grid *grid, int d, char *values, size_t size)
{
    const size_t layer = (size_t)grid->stride[d] * size, period = (size_t)grid->period[d] * layer;
    for (char *ghost = values; ghost < values + grid->count * size; ghost += period + 2 * layer) {
        memcpy(ghost, ghost + period, layer);
        memcpy(ghost + period + layer, ghost + layer, layer);
    }
}

void fc_path_grid_share(const fc_path_grid *grid, void *values, size_t size)
{
    if (grid->whole)
        gather_planes(grid, values, size);
    else
        exchange_halo(grid, values, size);
    fc_path_grid_repeat(grid, values, size);
}

void fc_path_grid_repeat(const fc_path_grid *grid, void *values, size_t size)
{
    for (int d = 0; d < grid->dims; d++)
        if (grid->period[d] && grid->first[d] == -1 && grid->n[d] == grid->period[d] + 2)
            copy_periodic_ghosts(grid, d, values, size);
}

void fc_path_indices(const fc_path_grid *grid, size_t point, int32_t at[3])
{
    int whole[3];
    fc_lattice_whole_indices(grid->lattice, point, whole);
    for (int d = 0; d < 3; d++)
        at[d] = d < grid->dims ? whole[grid->lattice->axis[d]] : 0;
}

ptrdiff_t fc_path_point(const fc_path_grid *grid, const int32_t at[3])
{
    const fc_lattice *lattice = grid->lattice;
    ptrdiff_t point = 0;
    for (int d = 0; d < grid->dims; d++) {
        const int a = lattice->axis[d], i = fc_lattice_wrap(lattice, a, at[d] - lattice->offset[a]);
        if (i < 0)
            return -1;
        point += i * lattice->stride[a];
    }
    return point;
}

size_t fc_path_node_of(const fc_path_grid *grid, size_t point)
{
    int32_t at[3];
    fc_path_indices(grid, point, at);
    return fc_path_node(grid, at);
}

void fc_path_place(const fc_path_grid *grid, const double x[3], double position[3])
{
    const fc_lattice *lattice = grid->lattice;
    memcpy(position, lattice->origin, sizeof lattice->origin);
    for (int d = 0; d < grid->dims; d++) {
        const int period = grid->period[d];
        const double cells = period ? x[d] - period * floor(x[d] / period) : x[d];
        for (int c = 0; c < 3; c++)
            position[c] += cells * grid->h[d] * lattice->direction[lattice->axis[d]][c];
    }
}

/* A node on the axis of symmetry has a disc, whose mean radius is an eighth of its cell's width. */
double fc_path_volume(const fc_path_grid *grid, const int32_t at[3])
{
    return grid->lattice->radial < 0 ? 1 : fc_max(fabs(grid->lattice->radius + at[1]), 0.125);
}
