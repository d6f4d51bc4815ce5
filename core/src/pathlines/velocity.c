/* A cell's two corners along the first axis lie together in a frame, with all their components. So
 * each such edge is one short vector load. That takes a quarter of the loads of gathering each
 * value across the lanes. */
#include "pathlines/velocity.h"

#include <string.h>

#include "pathlines/interpolate.h"
#include "util/numeric.h"
#include "util/shuffle.h"

static inline float blend(float low, float high, float fraction)
{
    return low + fraction * (high - low);
}

/* From a cell's first edge to another of them. */
static inline ptrdiff_t edge_shift(const fc_path_grid *grid, int edge)
{
    return grid->dims * (ptrdiff_t)((edge & 1) * grid->stride[1] + (edge >> 1) * grid->stride[2]);
}

/* A position beyond the box is taken at its edge. Notes in `moved` whose cell is another. */
FC_ALWAYS_INLINE void locate(const fc_path_grid *restrict grid, int dims,
                             const fc_batch *restrict b, const fc_lane_places *restrict places,
                             fc_lane_cells *restrict cells, int32_t *restrict moved)
{
    _Alignas(64) fc_lane_ints wrapped[3];
    const int32_t *at[3];
    int32_t first[3], last_cell[3], stride[3];
    for (int d = 0; d < dims; d++) {
        at[d] = fc_lanes_wrapped(grid, d, b->count, b->at[d], places->offset[d], wrapped[d]);
        first[d] = grid->first[d];
        last_cell[d] = grid->n[d] - 2;
        stride[d] = grid->stride[d];
    }
    FC_EACH_LANE (l, b->count) {
        int32_t node = 0;
        for (int d = 0; d < dims; d++) {
            const int32_t low = first[d] - at[d][l], last = low + last_cell[d];
            const float inside = fc_lane_clamp(places->offset[d][l], (float)low, (float)(last + 1));
            const int32_t below = fc_lane_floor(inside), cell = below < last ? below : last;
            cells->within[d][l] = inside - (float)cell;
            node += (cell - low) * (d ? stride[d] : 1);
        }
        if (moved)
            moved[l] = cells->start[l] ^ dims * node;
        cells->start[l] = dims * node;
    }
}

#define WIDTH 4
#define LOAD_EDGES load_edges_narrow
#include "pathlines/velocity_lanes.h"
#if defined(__clang__) || __GNUC__ >= 12 /* an older gcc cannot join two vectors */
#define WIDTH 8
#else
#define WIDTH 4
#endif
#define LOAD_EDGES load_edges_wide
#include "pathlines/velocity_lanes.h"

FC_ALWAYS_INLINE void load_corners(const fc_tracing *t, int dims, bool steady, int count,
                                   const float *restrict theta, fc_lane_cells *restrict cells)
{
    const ptrdiff_t lanes = (count + FC_LANE_GROUP - 1) & -FC_LANE_GROUP;
    const int edges = 1 << (dims - 1);
#pragma GCC unroll 1
    for (int e = 0; e < edges; e++) {
        const float *const frames[] = {t->frames.from->velocity + edge_shift(t->grid, e),
                                       t->frames.to->velocity + edge_shift(t->grid, e)};
        if (FC_VECTOR_BYTES > 16)
            load_edges_wide(dims, steady, frames, theta, cells->start, lanes, cells->edges[e]);
        else
            load_edges_narrow(dims, steady, frames, theta, cells->start, lanes, cells->edges[e]);
    }
}

FC_ALWAYS_INLINE void load_corners_of(const fc_tracing *t, int dims, int l, float theta,
                                      fc_lane_cells *cells)
{
    for (int e = 0; e < 1 << (dims - 1); e++) {
        const ptrdiff_t start = cells->start[l] + edge_shift(t->grid, e);
        const float *from = t->frames.from->velocity + start, *to = t->frames.to->velocity + start;
        for (int c = 0; c < 2 * dims; c++)
            cells->edges[e][c][l] = blend(from[c], to[c], theta);
    }
}

/* One component, at the fractions x, y and z of a lane's cell. */
FC_ALWAYS_INLINE float interpolate(const fc_lane_cells *cells, int dims, int d, ptrdiff_t l,
                                   float x, float y, float z)
{
    float along[4] = {0};
    for (int e = 0; e < 1 << (dims - 1); e++)
        along[e] = blend(cells->edges[e][d][l], cells->edges[e][dims + d][l], x);
    const float near = dims > 1 ? blend(along[0], along[1], y) : along[0];
    return dims > 2 ? blend(near, blend(along[2], along[3], y), z) : near;
}

FC_ALWAYS_INLINE void sample_in(const fc_tracing *t, int dims, const fc_batch *b,
                                const fc_lane_places *places, bool same_time,
                                fc_lane_cells *restrict cells, fc_lane_floats *restrict v)
{
    if (same_time) {
        _Alignas(64) fc_lane_ints moved;
        locate(t->grid, dims, b, places, cells, moved);
        for (fc_lane_set stale = fc_lanes_with(moved, ~0, b->count); stale;) {
            const int l = fc_lanes_pop(&stale);
            load_corners_of(t, dims, l, places->theta[l], cells);
        }
    } else {
        locate(t->grid, dims, b, places, cells, NULL);
        if (t->frames.to == t->frames.from)
            load_corners(t, dims, true, b->count, places->theta, cells);
        else
            load_corners(t, dims, false, b->count, places->theta, cells);
    }
    FC_EACH_LANE (l, b->count)
        for (int d = 0; d < dims; d++)
            v[d][l] = interpolate(cells, dims, d, l, cells->within[0][l],
                                  cells->within[dims > 1][l], cells->within[dims - 1][l]);
}

FC_VECTORIZED static void sample(const fc_tracing *t, const fc_batch *b,
                                 const fc_lane_places *places, bool same_time, fc_lane_cells *cells,
                                 fc_lane_floats v[3])
{
    if (t->grid->dims == 3)
        sample_in(t, 3, b, places, same_time, cells, v);
    else if (t->grid->dims == 2)
        sample_in(t, 2, b, places, same_time, cells, v);
    else
        sample_in(t, 1, b, places, same_time, cells, v);
}

/* Leaves out the fluid behind a diagonal wall. */
static void sample_split(const fc_tracing *t, const fc_batch *b, const fc_lane_places *places,
                         int l, fc_lane_floats v[3])
{
    const fc_path_grid *grid = t->grid;
    int32_t at[3] = {0};
    double x[3] = {0};
    for (int d = 0; d < grid->dims; d++) {
        at[d] = b->at[d][l];
        x[d] = at[d] + (double)places->offset[d][l];
    }
    fc_corners corners;
    fc_find_corners(grid, fc_path_flags(t), at, x, &corners);
    for (int d = 0; d < grid->dims; d++) {
        double sum = 0;
        for (int c = 0; c < corners.count; c++)
            if (!((corners.fluid & ~corners.joined) >> c & 1))
                sum += corners.weight[c] *
                       fc_path_velocity(grid, t->frames, places->theta[l], corners.node[c], d);
        v[d][l] = (float)(sum * grid->time_unit);
    }
}

void fc_batch_velocity(const fc_tracing *t, const fc_batch *b, const fc_lane_places *places,
                       bool same_time, fc_lane_cells *cells, fc_lane_floats v[3])
{
    sample(t, b, places, same_time, cells, v);
    for (fc_lane_set split = b->split; split;)
        sample_split(t, b, places, fc_lanes_pop(&split), v);
}

/* Across a cell the velocity is linear along each axis. */
void fc_batch_divergence(const fc_tracing *t, const fc_batch *b, const fc_lane_cells *cells,
                         fc_lane_floats divergence)
{
    const int dims = t->grid->dims;
    for (int l = 0; l < b->count; l++) {
        divergence[l] = 0;
        for (int d = 0; d < dims; d++) {
            float x[3] = {cells->within[0][l], cells->within[dims > 1][l],
                          cells->within[dims - 1][l]};
            x[d] = 1;
            const float high = interpolate(cells, dims, d, l, x[0], x[1], x[2]);
            x[d] = 0;
            divergence[l] += high - interpolate(cells, dims, d, l, x[0], x[1], x[2]);
        }
    }
}
