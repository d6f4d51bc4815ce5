#include "pathlines/pattern.h"

#include <string.h>

#include "grid/vorticity.h"

enum {
    MOST_NODES = 1 << 16, /* 256 by 256, or 40 cubed */
    /* Of 1-2-1 along each axis, which make a Gaussian of 1.4 cells. The jet measured by PIV matches
     * its next frame to 0.47 after one, and 0.36 after four. */
    SMOOTHINGS = 4
};

/* Vorticity counts where at least this share of the vectors round it is known. */
static const double least_weight = 0.7;

/* The three components of the velocity times their weight, and then that. */
enum { WEIGHT = 3, SUMS };
typedef double sums[SUMS];

void fc_pattern_destroy(fc_pattern *p)
{
    if (!p)
        return;
    fc_path_frame_destroy(p->frame);
    fc_prepared_destroy(p->prepared);
    fc_arena_free(&p->arena);
}

static fc_status coarsen(fc_pattern *p, const fc_lattice *lattice, fc_error *error)
{
    fc_grid grid = {.nodes = {0}};
    do {
        p->factor++;
        for (int a = 0; a < 3; a++) {
            grid.nodes[a] = (lattice->whole[a] - 1) / p->factor + 1;
            grid.spacing[a] = lattice->h[a] * p->factor;
        }
    } while ((double)grid.nodes[0] * grid.nodes[1] * grid.nodes[2] > MOST_NODES);
    return fc_lattice_init(&p->lattice, &grid, NULL, false, NULL, FC_HALO, error);
}

/* Each node gets the weighted sum of the vectors in its box. */
static void gather(const fc_pattern *p, const fc_lattice *lattice, const fc_flow *flow, sums *nodes)
{
    const double weight = pow(p->factor, -lattice->dims);
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        if (!fc_is_fluid(flow, point) || fc_is_wild(flow, point))
            continue;
        int at[3];
        double v[3];
        fc_lattice_whole_indices(lattice, point, at);
        fc_velocity_at(flow, point, v);
        ptrdiff_t node = 0;
        for (int a = 0; a < 3; a++)
            node += at[a] / p->factor * p->lattice.stride[a];
        for (int a = 0; a < 3; a++)
            nodes[node][a] += weight * v[a];
        nodes[node][WEIGHT] += weight;
    }
    fc_comm_reduce(lattice->comm, FC_SUM, (double *)nodes, p->lattice.count * SUMS);
}

static void smooth_along(const fc_lattice *lattice, int axis, sums *nodes)
{
    const size_t stride = (size_t)lattice->stride[axis], length = stride * (size_t)lattice->n[axis];
    for (size_t block = 0; block < lattice->count; block += length)
        for (size_t first = block; first < block + stride; first++) {
            sums below;
            memcpy(below, nodes[first], sizeof below);
            for (size_t node = first; node < block + length; node += stride) {
                const double *above = nodes[node + (node + stride < block + length) * stride];
                for (int k = 0; k < SUMS; k++) {
                    const double own = nodes[node][k];
                    nodes[node][k] = (below[k] + 2 * own + above[k]) / 4;
                    below[k] = own;
                }
            }
        }
}

/* `vorticity` has room for three values per point. */
static void find_flow(const fc_lattice *lattice, sums *nodes, fc_flow *flow, double *vorticity)
{
    for (int pass = 0; pass < SMOOTHINGS * lattice->dims; pass++)
        smooth_along(lattice, lattice->axis[pass % lattice->dims], nodes);
    memset(flow->tags, FC_TAG_FLUID, lattice->count);
    for (int d = 0; d < lattice->dims; d++)
        for (size_t point = 0; point < lattice->count; point++)
            flow->velocity[lattice->axis[d]][point] =
                nodes[point][lattice->axis[d]] / fc_max(nodes[point][WEIGHT], FC_TINY);
    const fc_box_velocity box = {lattice->n, lattice->h, flow->velocity, NULL};
    for (size_t point = 0; point < lattice->count; point++) {
        double curl[3];
        fc_vorticity(&box, point, curl);
        if (lattice->dims < 3)
            curl[0] += curl[1] + curl[2];
        for (size_t c = 0; c < 3; c++)
            vorticity[c * lattice->count + point] =
                nodes[point][WEIGHT] >= least_weight ? curl[c] : NAN;
    }
}

static fc_status build(fc_pattern *p, const fc_lattice *source, const fc_flow *raw, fc_error *error)
{
    FC_SCRATCH(scratch);
    const fc_lattice *lattice = &p->lattice;
    FC_TRY(coarsen(p, source, error));
    sums *nodes = FC_ALLOC(&scratch, lattice->count, sums);
    double *vorticity = FC_ALLOC(&scratch, 3 * lattice->count, double);
    FC_TRY(fc_comm_agree(source->comm, fc_arena_check(&scratch, error), error));
    gather(p, source, raw, nodes);
    fc_flow *flow;
    FC_TRY(fc_flow_new(lattice, raw->frame, (fc_contents){0}, &flow, error));
    find_flow(lattice, nodes, flow, vorticity);

    const fc_settings unscaled = {.time_scale = 1, .velocity_scale = 1};
    FC_TRY(fc_prepare_anew(&(fc_preparation){lattice, lattice, &unscaled, &(fc_warnings){0}, NULL},
                           flow, false, &p->prepared, error));
    const double speed = p->prepared->fastest.speed;
    FC_TRY(fc_path_grid_init(&p->grid, lattice, isnormal(speed) ? 1 / speed : 1,
                             FC_PATHS_MULTILINEAR, error));
    p->components = lattice->dims < 3 ? 1 : 3;
    for (int c = 0; c < p->components; c++)
        FC_TRY(fc_path_values(&p->grid, vorticity + (size_t)c * lattice->count, &p->arena,
                              &p->vorticity[c], error));
    return fc_path_frame_new(&p->grid, NULL, p->prepared, NULL, &p->frame, error);
}

fc_status fc_pattern_new(const fc_lattice *lattice, const fc_flow *flow, fc_pattern **pattern,
                         fc_error *error)
{
    fc_arena arena = {0};
    *pattern = FC_ALLOC(&arena, 1, fc_pattern);
    FC_TRY(fc_arena_check(&arena, error));
    (*pattern)->arena = arena;
    return build(*pattern, lattice, flow, error);
}
