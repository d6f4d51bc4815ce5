#include "pathlines/field.h"

#include <string.h>

#include "util/numeric.h"

static size_t margin_of(const fc_path_field *f)
{
    return 2 * (size_t)(f->by[0] + f->by[1] + f->by[2]);
}

float *fc_path_field_array(fc_path_field *f)
{
    float *array = FC_ALLOC(&f->arena, f->grid->count + 2 * margin_of(f), float);
    return array ? array + margin_of(f) : NULL;
}

fc_status fc_path_field_init(fc_path_field *f, const fc_path_grid *grid, fc_error *error)
{
    *f = (fc_path_field){.grid = grid};
    for (int d = 0; d < grid->dims; d++)
        f->by[d] = grid->stride[d];
    float *zeros = grid->dims < 3 ? fc_path_field_array(f) : NULL;
    for (int d = 0; d < 3; d++) {
        f->velocity[d] = d < grid->dims ? fc_path_field_array(f) : zeros;
        f->shift[d] = d < grid->dims ? fc_path_field_array(f) : zeros;
        for (int e = 0; e < 3; e++)
            f->bend[e][d] =
                d != e && d < grid->dims && e < grid->dims ? fc_path_field_array(f) : zeros;
    }
    uint8_t *kind = FC_ALLOC(&f->arena, grid->count + 2 * margin_of(f), uint8_t);
    FC_TRY(fc_arena_check(&f->arena, error));
    f->kind = kind + margin_of(f);
    return FC_OK;
}

void fc_path_field_clear(fc_path_field *f)
{
    fc_arena_free(&f->arena);
}

FC_VECTORIZED static void sum_along(ptrdiff_t count, ptrdiff_t by, const float *restrict from,
                                    float *restrict to)
{
#pragma omp simd
    for (ptrdiff_t i = 0; i < count; i++)
        to[i] = from[i - by] + from[i] + from[i + by];
}

void fc_sum_nearby(const fc_path_field *f, float **values, float **spare)
{
    for (int d = 0; d < f->grid->dims; d++) {
        float *summed = *spare;
        fc_path_grid_repeat(f->grid, *values, sizeof(float));
        sum_along((ptrdiff_t)f->grid->count, f->by[d], *values, summed);
        *spare = *values;
        *values = summed;
    }
}

/* Bends */

FC_VECTORIZED static void differentiate(ptrdiff_t count, ptrdiff_t by, const uint8_t *restrict kind,
                                        const float *restrict values, float *restrict curvature)
{
#pragma omp simd
    for (ptrdiff_t i = 0; i < count; i++)
        curvature[i] = (float)(kind[i - by] & kind[i] & kind[i + by] & FC_NODE_FLUID) *
                       ((values[i + by] - values[i]) - (values[i] - values[i - by])) * (1.0F / 12);
}

void fc_find_curvature(const fc_path_field *f, int e, const float *values, float *curvature)
{
    differentiate((ptrdiff_t)f->grid->count, f->by[e], f->kind, values, curvature);
    fc_path_grid_repeat(f->grid, curvature, sizeof *curvature);
}

/* Gives 1 where there is a curvature along the axis, and else 0. */
static void mark_curved(const fc_path_field *f, int e, float *restrict known)
{
    const uint8_t *restrict kind = f->kind;
    for (ptrdiff_t i = 0, by = f->by[e], count = (ptrdiff_t)f->grid->count; i < count; i++)
        known[i] = (float)(kind[i - by] & kind[i] & kind[i + by] & FC_NODE_FLUID);
    fc_path_grid_repeat(f->grid, known, sizeof *known);
}

/* An edge takes the mean of its ends' curvatures, or the one that there is. Between two nodes at
 * rest it is straight, so that still fluid stays so beside a stream. */
FC_VECTORIZED static void bend_edges(const fc_path_field *f, int e, int d,
                                     const float *restrict curvature, const float *restrict known)
{
    const ptrdiff_t by = f->by[e], count = (ptrdiff_t)f->grid->count;
    const float *u = f->velocity[0], *v = f->velocity[1], *w = f->velocity[2];
    float *restrict bend = f->bend[e][d];
#pragma omp simd
    for (ptrdiff_t i = 0; i < count; i++) {
        const float moves = (float)((u[i] != 0) | (v[i] != 0) | (w[i] != 0) | (u[i + by] != 0) |
                                    (v[i + by] != 0) | (w[i + by] != 0));
        bend[i] = moves * (curvature[i] + curvature[i + by]) * (known[i] * known[i + by] / 2 - 1);
    }
}

void fc_find_bends(const fc_path_field *f, float *work[2])
{
    for (int e = 0; e < f->grid->dims; e++) {
        mark_curved(f, e, work[1]);
        for (int d = 0; d < f->grid->dims; d++)
            if (d != e) {
                fc_find_curvature(f, e, f->velocity[d], work[0]);
                bend_edges(f, e, d, work[0], work[1]);
            }
    }
}

/* Ghosts */

/* `inward` leads from the ghost to the box. */
static void extend_node(const fc_path_field *f, int axis, ptrdiff_t ghost, ptrdiff_t inward)
{
    const ptrdiff_t last = ghost + inward, before = last + inward;
    const bool slopes = f->kind[last] && f->kind[before];
    for (int d = 0; d < f->grid->dims; d++) {
        float *v = f->velocity[d];
        v[ghost] = slopes ? 2 * v[last] - v[before] : v[last];
        for (int e = 0; e < f->grid->dims; e++)
            if (e != d && e != axis)
                f->bend[e][d][ghost] = f->bend[e][d][last];
        f->shift[d][ghost] = f->shift[d][last];
    }
    /* What lies between the two nodes is kept at the lower. */
    const ptrdiff_t outside = inward > 0 ? ghost : last;
    for (int d = 0; d < f->grid->dims; d++)
        if (d != axis) {
            f->bend[axis][d][outside] = f->bend[axis][d][outside + inward];
            f->shift[d][outside] = f->shift[d][outside + inward];
        }
    f->level[ghost] = f->level[last];
}

static void extend_side(const fc_path_field *f, int axis, int side)
{
    const fc_path_grid *grid = f->grid;
    const ptrdiff_t layer = f->by[axis], block = layer * grid->n[axis];
    for (ptrdiff_t first = side * (block - layer); first < (ptrdiff_t)grid->count; first += block)
        for (ptrdiff_t ghost = first; ghost < first + layer; ghost++)
            extend_node(f, axis, ghost, side ? -layer : layer);
}

void fc_extend_field(const fc_path_field *f)
{
    const fc_path_grid *grid = f->grid;
    for (int d = 0; d < grid->dims; d++)
        fc_path_grid_repeat(grid, f->shift[d], sizeof(float));
    for (int d = 0; d < grid->dims; d++)
        for (int side = 0; side < 2; side++)
            if (fc_path_side_is_open(grid, d, side))
                extend_side(f, d, side);
}
