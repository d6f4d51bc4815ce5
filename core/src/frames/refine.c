/* Cubic interpolation where its stencil is all fluid, and linear interpolation over the fluid
 * corners of a cell elsewhere. The mask's outline is a contour of the linear interpolant. */
#include "frames/refine.h"

#include "grid/cells.h"
#include "grid/slab.h"
#include "util/numeric.h"

/* The coarse nodes along one axis that bear on a fine node. Those with no weight are left out. */
typedef struct taps {
    int count;
    ptrdiff_t offset[4];
    double weight[4];
} taps;

typedef struct stencil {
    int count;
    size_t point[64];
    double weight[64];
} stencil;

/* `fine` is an index of the whole grid. */
static taps lagrange(const fc_lattice *lattice, int axis, int fine, int factor, int points)
{
    const int n = lattice->whole[axis], cell = fine / factor, offset = lattice->offset[axis];
    if (fine % factor == 0)
        return (taps){1, {(cell - offset) * lattice->stride[axis]}, {1}};
    taps made = {.count = points < n ? points : n};
    int first = cell - (made.count - 1) / 2;
    if (!fc_lattice_periodic(lattice, axis))
        first = (int)fc_clamp(first, 0, n - made.count);
    const double x = (double)fine / factor - first;
    for (int p = 0; p < made.count; p++) {
        made.offset[p] = fc_lattice_wrap(lattice, axis, first + p - offset) * lattice->stride[axis];
        made.weight[p] = 1;
        for (int q = 0; q < made.count; q++)
            if (q != p)
                made.weight[p] *= (x - q) / (p - q);
    }
    return made;
}

static void combine(taps *const along[3], const int at[3], stencil *s)
{
    const taps *x = &along[0][at[0]], *y = &along[1][at[1]], *z = &along[2][at[2]];
    s->count = 0;
    for (int k = 0; k < z->count; k++)
        for (int j = 0; j < y->count; j++)
            for (int i = 0; i < x->count; i++, s->count++) {
                s->point[s->count] = (size_t)(x->offset[i] + y->offset[j] + z->offset[k]);
                s->weight[s->count] = x->weight[i] * y->weight[j] * z->weight[k];
            }
}

static double apply(const stencil *s, const double *values)
{
    double sum = 0;
    for (int p = 0; p < s->count; p++)
        sum += s->weight[p] * values[s->point[p]];
    return sum;
}

static bool all_fluid(const stencil *s, const uint8_t *tags)
{
    for (int p = 0; p < s->count; p++)
        if (!(tags[s->point[p]] & FC_TAG_FLUID))
            return false;
    return true;
}

/* Of a cell's fluid corners, one bit each, those that edges join to the weightiest. Corners on the
 * far side of a diagonal wall must neither lend their velocity nor open the wall. */
static unsigned nearest_side(const stencil *cell, unsigned fluid)
{
    int nearest = -1;
    for (int c = 0; c < cell->count; c++)
        if (fluid >> c & 1 && (nearest < 0 || cell->weight[c] > cell->weight[nearest]))
            nearest = c;
    return nearest < 0 ? 0 : fc_joined_corners(cell->count, fluid, nearest);
}

/* Returns whether the fine node is fluid, and if so narrows the cell to the corners that count. */
static bool narrow_to_fluid(const fc_flow *coarse, stencil *cell)
{
    unsigned fluid = 0;
    const double *level = coarse->level;
    for (int c = 0; c < cell->count; c++) {
        const size_t point = cell->point[c];
        const bool is_fluid = coarse->tags[point] & FC_TAG_FLUID;
        fluid |= (unsigned)is_fluid << c;
        /* The mask's own values place the outline only where it is what made the wall. */
        if (level && !(isfinite(level[point]) && (is_fluid ? level[point] > 0 : level[point] < 0)))
            level = NULL;
    }
    const unsigned side = nearest_side(cell, fluid);
    double fraction = 0;
    for (int c = 0; c < cell->count; c++)
        fraction += side >> c & 1 ? cell->weight[c] : 0;
    /* A tie is solid, which keeps a thin wall tight. */
    if (level && side == fluid ? apply(cell, level) <= 0 : fraction < 0.5 + 1e-9)
        return false;

    int kept = 0;
    for (int c = 0; c < cell->count; c++)
        if (side >> c & 1) {
            cell->point[kept] = cell->point[c];
            cell->weight[kept++] = cell->weight[c] / fraction;
        }
    cell->count = kept;
    return true;
}

static uint8_t vote(const stencil *cell, const uint8_t *tags)
{
    uint8_t present = 0, won = FC_TAG_FLUID;
    for (int c = 0; c < cell->count; c++)
        present |= tags[cell->point[c]];
    for (unsigned tag = FC_TAG_INLET; tag <= present; tag *= 2) {
        double fraction = 0;
        for (int c = 0; c < cell->count; c++)
            fraction += tags[cell->point[c]] & tag ? cell->weight[c] : 0;
        if (fraction > 0.5 + 1e-9)
            won |= (uint8_t)tag;
    }
    return won;
}

/* A cubic overshoots at a jump, and a concentration must keep its range. */
static double apply_in_range(const stencil *s, const double *values)
{
    double low = INFINITY, high = -INFINITY;
    for (int p = 0; p < s->count; p++) {
        low = fc_min(low, values[s->point[p]]);
        high = fc_max(high, values[s->point[p]]);
    }
    return fc_clamp(apply(s, values), low, high);
}

static void refine_point(const fc_flow *coarse, stencil *cell, const stencil *wide, fc_flow *fine,
                         size_t point)
{
    for (int c = 0; c < cell->count; c++)
        fine->tags[point] |= coarse->tags[cell->point[c]] & FC_TAG_MOVING;
    const bool open = all_fluid(wide, coarse->tags);
    if (!open && !narrow_to_fluid(coarse, cell))
        return;
    const stencil *smooth = open ? wide : cell;
    fine->tags[point] |= vote(cell, coarse->tags);
    for (int a = 0; a < 3; a++)
        if (coarse->velocity[a])
            fine->velocity[a][point] = apply(smooth, coarse->velocity[a]);
    if (coarse->diffusivity)
        fine->diffusivity[point] = apply(cell, coarse->diffusivity);
    if (coarse->initial_dye)
        fine->initial_dye[point] = apply_in_range(smooth, coarse->initial_dye);
}

fc_status fc_flow_refine(const fc_lattice *coarse_lattice, const fc_flow *coarse, int factor,
                         const fc_lattice *fine_lattice, fc_flow **fine, fc_error *error)
{
    FC_SCRATCH(arena);
    taps *linear[3], *cubic[3];
    for (int a = 0; a < 3; a++) {
        linear[a] = FC_ALLOC(&arena, (size_t)fine_lattice->n[a], taps);
        cubic[a] = FC_ALLOC(&arena, (size_t)fine_lattice->n[a], taps);
        const int all[2] = {0, fine_lattice->n[a]};
        const int *own = a == fine_lattice->slab.axis ? fine_lattice->slab.own : all;
        for (int i = own[0]; !arena.failed && i < own[1]; i++) {
            linear[a][i] = lagrange(coarse_lattice, a, fine_lattice->offset[a] + i, factor, 2);
            cubic[a][i] = lagrange(coarse_lattice, a, fine_lattice->offset[a] + i, factor, 4);
        }
    }
    fc_contents has = coarse->has;
    has.level = has.graded = false;
    FC_TRY(fc_arena_check(&arena, error));
    FC_TRY(fc_flow_new(fine_lattice, coarse->frame, has, fine, error));
    for (size_t point = fine_lattice->begin; point < fine_lattice->end; point++) {
        int at[3];
        stencil cell, wide;
        fc_lattice_indices(fine_lattice, point, at);
        combine(linear, at, &cell);
        combine(cubic, at, &wide);
        refine_point(coarse, &cell, &wide, *fine, point);
    }
    (*fine)->wild_speed = coarse->wild_speed;
    for (int d = 0; d < fine_lattice->dims; d++)
        fc_slab_exchange_halo(fine_lattice, (*fine)->velocity[fine_lattice->axis[d]],
                              sizeof(double));
    fc_flow_update(fine_lattice, *fine);
    return FC_OK;
}
