/* Cell data has no values on a wall, and extrapolation leaves some flow through it. That is told
 * from an opening here, where the mesh's own cells are known. */
#include <string.h>

#include "grid/array.h"
#include "mesh/shares.h"

/* A value that falls under this part of the next points' towards a side is 0 there. */
static const double vanishing = 0.5;
/* So is a flow through a side that keeps its sign for fewer than this many cells each way, as in
 * the corner of a cavity, unless it is this part of its whole vector, as in a narrow inlet. */
enum { NARROW = 2 };
static const double head_on = 0.9;
/* Of the fastest flow along the sides. The eddies in corners are slower. */
static const double slowest_inlet = 0.01;

/* Weighted sums over the cells at a point. */
enum {
    WEIGHT,
    VALUE,       /* extrapolated */
    SIZE,        /* the same from magnitudes, so that it is small or negative if they vanish */
    INNER_SIZE,  /* at the cells' inner points */
    CELL_SIZE,   /* in the cells */
    VECTOR_SIZE, /* of all components there */
    SUMS
};
typedef double sums[SUMS];

/* The last five are per point on a side, from 1. */
typedef struct extension {
    const fc_shares *shares;
    const fc_named_array *array;
    size_t width;
    int component;
    double *at_points; /* of that */
    sums *own, *around;
    int8_t *signs, *core, *scratch;
} extension;

static uint32_t side_at(const extension *e, size_t term)
{
    return e->shares->on_side[e->shares->terms[term].point];
}

/* Whether the component goes through the side that a point is on. */
static bool crosses(const extension *e, uint32_t side_point)
{
    return e->component < 3 && e->shares->axes[side_point] >> e->component & 1;
}

static void add_to_sides(const extension *e, size_t cell, const sums more, sums *to)
{
    for (size_t i = e->shares->starts[cell]; i < e->shares->starts[cell + 1]; i++)
        for (int k = 0; k < SUMS; k++)
            to[side_at(e, i)][k] += more[k];
}

/* A cell's value is taken as the mean of its points'. */
static void extrapolate(const extension *e, size_t cell)
{
    const fc_shares *s = e->shares;
    const double count = (double)(s->starts[cell + 1] - s->starts[cell]);
    double inner = 0, sum = 0, value = 0, squares = 0;
    for (size_t i = s->starts[cell]; i < s->starts[cell + 1]; i++)
        if (!side_at(e, i)) {
            inner += 1 / count;
            sum += e->at_points[s->terms[i].point * e->width] / count;
        }
    for (int c = 0; c < (int)e->width; c++) {
        const fc_array view = fc_component_of(e->array, c);
        const double own = fc_array_at(&view, cell);
        value = c == e->component ? own : value;
        squares += own * own;
    }
    const double outer = 1 - inner, weight = outer * outer;
    add_to_sides(e, cell,
                 (sums){weight, outer * (value - sum), outer * (fabs(value) - fabs(sum)),
                        weight * fabs(sum) / inner, weight * fabs(value), weight * sqrt(squares)},
                 e->own);
}

/* Takes one cell off the rim of the patches in `core`, or gives it back within those of `signs`. */
static void move_rim(const extension *e, bool outward)
{
    const fc_shares *s = e->shares;
    memcpy(e->scratch, e->core, (size_t)s->side_count + 1);
    for (const uint32_t *cell = s->outer_cells; cell < s->outer_cells + s->outer_count; cell++)
        for (size_t i = s->starts[*cell]; i < s->starts[*cell + 1]; i++)
            for (size_t j = s->starts[*cell]; side_at(e, i) && j < s->starts[*cell + 1]; j++) {
                const uint32_t own = side_at(e, i), other = side_at(e, j);
                if (crosses(e, own) && crosses(e, other) &&
                    (e->scratch[other] == e->signs[own]) == outward)
                    e->core[own] = (int8_t)(outward ? e->signs[own] : 0);
            }
}

static void find_signs(const extension *e)
{
    const fc_shares *s = e->shares;
    /* With the points round it, as a value may also change its sign along the side. */
    for (const uint32_t *cell = s->outer_cells; cell < s->outer_cells + s->outer_count; cell++)
        for (size_t i = s->starts[*cell]; i < s->starts[*cell + 1]; i++)
            if (side_at(e, i))
                add_to_sides(e, *cell, e->own[side_at(e, i)], e->around);
    for (size_t point = 0; point < s->point_count; point++) {
        const uint32_t b = s->on_side[point];
        const double value = e->own[b][VALUE];
        const bool vanishes = e->around[b][SIZE] < vanishing * e->around[b][INNER_SIZE] ||
                              value * e->at_points[point * e->width] < 0;
        e->signs[b] = (int8_t)(vanishes ? 0 : (value > 0) - (value < 0));
        /* A patch also has a rim where it meets another side. */
        e->core[b] = (int8_t)(crosses(e, b) && s->axes[b] != 1 << e->component ? 0 : e->signs[b]);
    }
    for (int step = 0; step <= 2 * NARROW; step++)
        move_rim(e, step >= NARROW);
}

static void extend_component(const extension *e)
{
    const fc_shares *s = e->shares;
    memset(e->own, 0, ((size_t)s->side_count + 1) * sizeof *e->own);
    memset(e->around, 0, ((size_t)s->side_count + 1) * sizeof *e->around);
    for (size_t i = 0; i < s->outer_count; i++)
        extrapolate(e, s->outer_cells[i]);
    find_signs(e);
    double fastest = 0;
    for (size_t b = 1; b <= s->side_count; b++)
        fastest = fc_max(e->own[b][VECTOR_SIZE] / e->own[b][WEIGHT], fastest);
    for (size_t point = 0; point < s->point_count; point++) {
        const uint32_t b = s->on_side[point];
        const double *own = e->own[b];
        const bool is_inlet = own[CELL_SIZE] > head_on * own[VECTOR_SIZE] &&
                              own[CELL_SIZE] > slowest_inlet * fastest * own[WEIGHT];
        const bool kept = e->core[b] || (e->signs[b] && (is_inlet || e->width == 1));
        if (b && own[WEIGHT] > 0 && isfinite(e->around[b][SIZE]))
            e->at_points[point * e->width] = kept ? own[VALUE] / own[WEIGHT] : 0;
    }
}

fc_status fc_cells_to_points(const fc_shares *shares, const fc_named_array *array,
                             double *at_points, fc_error *error)
{
    const size_t count = (size_t)shares->side_count + 1;
    FC_SCRATCH(arena);
    extension e = {shares, array, .width = (size_t)array->info.components};
    e.own = FC_ALLOC(&arena, count, sums);
    e.around = FC_ALLOC(&arena, count, sums);
    e.signs = FC_ALLOC(&arena, count, int8_t);
    e.core = FC_ALLOC(&arena, count, int8_t);
    e.scratch = FC_ALLOC(&arena, count, int8_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (int c = 0; c < array->info.components; c++) {
        const fc_array view = fc_component_of(array, c);
        e.at_points = at_points + c;
        e.component = c;
        fc_load_at_points(shares, &view, e.width, e.at_points);
        extend_component(&e);
    }
    return FC_OK;
}
