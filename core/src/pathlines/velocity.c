#include "pathlines/velocity.h"

#include <string.h>

#include "pathlines/interpolate.h"
#include "pathlines/velocity_cell.h"
#include "util/numeric.h"
#include "util/shuffle.h"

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
    const float radius = (float)grid->lattice->radius;
    FC_EACH_LANE (l, b->count) {
        int32_t node = 0;
        for (int d = 0; d < dims; d++) {
            const int32_t low = first[d] - at[d][l], last = low + last_cell[d];
            const float inside = fc_lane_clamp(places->offset[d][l], (float)low, (float)(last + 1));
            const int32_t below = fc_lane_floor(inside), cell = below < last ? below : last;
            cells->within[d][l] = inside - (float)cell;
            node += (cell - low) * (d ? stride[d] : 1);
            if (dims == 2 && d == 1)
                cells->radius[l] = radius + (float)(at[d][l] + cell);
        }
        if (moved)
            moved[l] = cells->node[l] ^ node;
        cells->node[l] = node;
    }
}

/* Loading the cells */

typedef struct sources {
    const float *rows[FC_MOST_ROWS][2]; /* of the box's first cell, in each frame */
    _Alignas(64) fc_lane_ints start[3]; /* from there to each lane's, in each array */
} sources;

FC_ALWAYS_INLINE void find_rows(const fc_tracing *t, int dims, bool multilinear, sources *from)
{
#pragma GCC unroll 8
    for (int r = 0; r < fc_row_count(dims, multilinear); r++) {
        const fc_row row = fc_row_of(dims, multilinear, r);
        const ptrdiff_t node =
            (row.corner >> 1 & 1) * t->grid->stride[1] + (row.corner >> 2) * t->grid->stride[2];
        const ptrdiff_t first = node * fc_array_width(dims, multilinear, row.array);
        from->rows[r][0] = t->frames.from->values[row.array] + first;
        from->rows[r][1] = t->frames.to->values[row.array] + first;
    }
}

#define WIDTH 4
#define LOAD_CELLS load_narrow
#include "pathlines/velocity_lanes.h"
#define WIDTH 8
#define LOAD_CELLS load_wide
#include "pathlines/velocity_lanes.h"

FC_ALWAYS_INLINE void load_all(sources *restrict from, int dims, bool multilinear, bool steady,
                               int count, const float *restrict theta,
                               fc_lane_cells *restrict cells)
{
    FC_EACH_LANE (l, count)
        for (int a = 0; a < fc_array_count(dims, multilinear); a++)
            from->start[a][l] = cells->node[l] * fc_array_width(dims, multilinear, a);
    const ptrdiff_t lanes = (count + FC_LANE_GROUP - 1) & -FC_LANE_GROUP;
    if (FC_VECTOR_BYTES > 16) {
#pragma GCC unroll 1
        for (ptrdiff_t first = 0; first < lanes; first += FC_PATH_ROW)
            load_wide(from, dims, multilinear, steady, theta, first, cells);
    } else {
#pragma GCC unroll 1
        for (ptrdiff_t first = 0; first < lanes; first += FC_QUAD)
            load_narrow(from, dims, multilinear, steady, theta, first, cells);
    }
}

FC_ALWAYS_INLINE void load_one(const sources *restrict from, int dims, bool multilinear, int l,
                               float theta, fc_lane_cells *restrict cells)
{
#pragma GCC unroll 8
    for (int r = 0; r < fc_row_count(dims, multilinear); r++) {
        const fc_row row = fc_row_of(dims, multilinear, r);
        const int32_t start = cells->node[l] * fc_array_width(dims, multilinear, row.array);
        for (int i = 0; i < row.used; i++)
            cells->values[FC_PATH_ROW * r + i][l] =
                fc_blend(from->rows[r][0][start + i], from->rows[r][1][start + i], theta);
    }
}

FC_ALWAYS_INLINE void load(const fc_tracing *t, int dims, bool multilinear, const fc_batch *b,
                           const fc_lane_places *places, bool same_time,
                           fc_lane_cells *restrict cells)
{
    sources from;
    find_rows(t, dims, multilinear, &from);
    if (same_time) {
        _Alignas(64) fc_lane_ints moved;
        locate(t->grid, dims, b, places, cells, moved);
        for (fc_lane_set stale = fc_lanes_with(moved, ~0, b->count); stale;) {
            const int l = fc_lanes_pop(&stale);
            load_one(&from, dims, multilinear, l, places->theta[l], cells);
        }
    } else {
        locate(t->grid, dims, b, places, cells, NULL);
        if (t->frames.to == t->frames.from)
            load_all(&from, dims, multilinear, true, b->count, places->theta, cells);
        else
            load_all(&from, dims, multilinear, false, b->count, places->theta, cells);
    }
}

/* The velocity in them */

FC_ALWAYS_INLINE void evaluate(fc_lane_cell c, fc_lane_floats *restrict v)
{
    float sum[3] = {0};
#pragma GCC unroll 3
    for (int d = 0; d < c.dims; d++)
        if (c.multilinear)
            sum[d] = fc_multilinear_component(c, d);
        else if (c.dims == 3)
            fc_add_in_space(c, d, sum);
        else if (c.dims == 2)
            fc_add_in_plane(c, d, sum);
        else
            fc_add_in_line(c, sum);
#pragma GCC unroll 3
    for (int d = 0; d < c.dims; d++)
        v[d][c.l] = sum[d];
}

FC_ALWAYS_INLINE void evaluate_in_ring(fc_lane_cell c, float outward, fc_lane_floats *restrict v)
{
    float sum[3] = {0};
    fc_ring_velocity(c, outward, sum);
    v[0][c.l] = sum[0];
    v[1][c.l] = sum[1];
}

FC_ALWAYS_INLINE void sample_in(const fc_tracing *t, int dims, bool multilinear, const fc_batch *b,
                                const fc_lane_places *places, bool same_time,
                                fc_lane_cells *restrict cells, fc_lane_floats *restrict v)
{
    load(t, dims, multilinear, b, places, same_time, cells);
    /* Where the data has divergence, continuity does not say what the radial component is. */
    if (dims == 2 && !multilinear && t->grid->lattice->radial >= 0 &&
        fc_path_is_sealed(t->frames)) {
        const float outward = fc_path_outward(t->grid);
        FC_EACH_LANE (l, b->count)
            evaluate_in_ring((fc_lane_cell){cells, l, 2, false}, outward, v);
    } else {
        FC_EACH_LANE (l, b->count)
            evaluate((fc_lane_cell){cells, l, dims, multilinear}, v);
    }
}

FC_ALWAYS_INLINE void sample_as(const fc_tracing *t, bool multilinear, const fc_batch *b,
                                const fc_lane_places *places, bool same_time, fc_lane_cells *cells,
                                fc_lane_floats v[3])
{
    if (t->grid->dims == 3)
        sample_in(t, 3, multilinear, b, places, same_time, cells, v);
    else if (t->grid->dims == 2)
        sample_in(t, 2, multilinear, b, places, same_time, cells, v);
    else
        sample_in(t, 1, multilinear, b, places, same_time, cells, v);
}

FC_VECTORIZED static void sample(const fc_tracing *t, const fc_batch *b,
                                 const fc_lane_places *places, bool same_time, fc_lane_cells *cells,
                                 fc_lane_floats v[3])
{
    if (t->grid->multilinear)
        sample_as(t, true, b, places, same_time, cells, v);
    else
        sample_as(t, false, b, places, same_time, cells, v);
}

/* Leaves out the fluid behind a diagonal wall, and is multilinear in the rest. */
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
    if (corners.fluid == corners.joined && !grid->multilinear)
        return;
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

/* That of the multilinear part, which is linear along each axis. */
FC_ALWAYS_INLINE float divergence_in(fc_lane_cell c)
{
    float sum = 0;
    for (int d = 0; d < c.dims; d++)
        for (int corner = 0; corner < 1 << c.dims; corner++) {
            if (corner >> d & 1)
                continue;
            float part = fc_cell_across(c, (fc_slot){0, d}, corner, d).change;
            for (int e = 0; e < c.dims; e++)
                if (e != d)
                    part *= corner >> e & 1 ? fc_cell_place(c, e) : 1 - fc_cell_place(c, e);
            sum += part;
        }
    return sum;
}

void fc_batch_divergence(const fc_tracing *t, const fc_batch *b, const fc_lane_cells *cells,
                         fc_lane_floats divergence)
{
    const bool multilinear = t->grid->multilinear;
    for (int l = 0; l < b->count; l++)
        divergence[l] = t->grid->dims == 3 ? divergence_in((fc_lane_cell){cells, l, 3, multilinear})
                        : t->grid->dims == 2
                            ? divergence_in((fc_lane_cell){cells, l, 2, multilinear})
                            : divergence_in((fc_lane_cell){cells, l, 1, multilinear});
}
