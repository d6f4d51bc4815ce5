/* Multilinear interpolation, less its error from the second differences. That is of third order,
 * and never reaches across a wall. */
#include "particles/snapshot.h"

#include "pathlines/interpolate.h"
#include "util/numeric.h"

/* A share that comes this near to both 0 and 1 within a cell of a place has a jump there. */
static const double nearly_pure = 0.02;
/* In cells. Origins that differ more are of different inlets, and nothing comes from between. */
static const double most_origin_error = 1;

fc_status fc_snapshot_new(const fc_measure *m, fc_path_mask *mask, fc_snapshot **snapshot,
                          fc_error *error)
{
    const fc_path_grid *grid = m->from->grid;
    const size_t size = (size_t)m->count * sizeof(double);
    FC_TRY(fc_comm_need_memory(grid->lattice->comm, (double)grid->count * (double)size, error));
    fc_arena arena = {0};
    fc_snapshot *made = FC_ALLOC(&arena, 1, fc_snapshot);
    FC_TRY(fc_arena_check(&arena, error));
    *made = (fc_snapshot){.arena = arena, .mask = fc_path_mask_retain(mask)};
    fc_held_alloc(&made->held, &made->values, grid->count, size);
    const fc_status status = fc_arena_check(&made->held.arena, error);
    if (status == FC_OK)
        *snapshot = made;
    else
        fc_snapshot_destroy(made);
    return status;
}

void fc_snapshot_destroy(void *snapshot)
{
    fc_snapshot *s = snapshot;
    if (!s)
        return;
    fc_path_mask_release(s->mask);
    fc_path_mask_release(s->end_mask);
    fc_arena_free(&s->held.arena);
    fc_arena_free(&s->arena);
}

/* The corners that a place takes its values from. The first is its path's own node. */
typedef struct stencil {
    int count;
    const double *values[8];
    double weight[8], missing; /* the second is the weight that those in a wall would have */
    unsigned between[3];       /* a bit for each that has fluid on both sides, along each axis */
    ptrdiff_t step[3];
    double bend[3]; /* the error of linear interpolation, per second difference */
} stencil;

FC_ALWAYS_INLINE void find_stencil(const fc_snapshot *s, const fc_measure *m, int dims,
                                   const fc_path *path, stencil *found)
{
    const fc_path_grid *grid = m->from->grid;
    const uint8_t *flags = s->mask->flags;
    fc_corners corners;
    fc_find_corners(grid, flags, path->at, path->x, &corners);
    *found = (stencil){.count = 0};
    double weights = FC_TINY;
    for (int c = 0; c < 1 << dims; c++) {
        if (c > 0 && !(corners.joined >> c & 1 && corners.weight[c] > 0))
            continue;
        const uint8_t *own = flags + corners.node[c];
        for (int d = 0; *own && d < dims; d++)
            found->between[d] |= (unsigned)(own[-grid->stride[d]] && own[grid->stride[d]])
                                 << found->count;
        found->values[found->count] = s->values + corners.node[c] * (size_t)m->count;
        weights += found->weight[found->count++] = corners.weight[c];
    }
    for (int c = 0; c < found->count; c++)
        found->weight[c] /= weights;
    found->missing = 1 - weights;
    for (int d = 0; d < dims; d++) {
        const double away = fc_min(fabs(path->x[d] - path->at[d]), 1);
        found->step[d] = (ptrdiff_t)grid->stride[d] * m->count;
        found->bend[d] = away * (1 - away) / 2;
    }
}

typedef struct reading {
    double value, error;
    double low, high; /* of all the nodes that it has looked at */
} reading;

/* Second differences that disagree are those of a jump or a kink, and are limited. */
FC_ALWAYS_INLINE void add_curvature(const stencil *s, int d, int v, reading *r)
{
    double least = INFINITY, most = -INFINITY, sum = 0, weights = FC_TINY;
    for (int c = 0; c < s->count; c++)
        if (s->between[d] >> c & 1) {
            const double *own = s->values[c] + v;
            const double before = own[-s->step[d]], after = own[s->step[d]];
            const double second = (before - *own) + (after - *own);
            r->low = fc_min(r->low, fc_min(before, after));
            r->high = fc_max(r->high, fc_max(before, after));
            least = fc_min(least, second);
            most = fc_max(most, second);
            sum += s->weight[c] * second;
            weights += s->weight[c];
        }
    if (!s->between[d])
        return;
    const bool one_sided = s->between[d] + 1 != 1U << s->count;
    r->value -= s->bend[d] * fc_minmod(sum / weights, 2 * fc_minmod(least, most));
    r->error += s->bend[d] * (one_sided ? fc_max(most, 0) - fc_min(least, 0) : most - least);
}

/* As differences from the path's own node, so that a constant comes out exactly. */
FC_ALWAYS_INLINE reading read_value(const stencil *s, int dims, int v)
{
    const double own = s->values[0][v];
    reading r = {own, 0, own, own};
    for (int c = 1; c < s->count; c++) {
        r.value += s->weight[c] * (s->values[c][v] - own);
        r.low = fc_min(r.low, s->values[c][v]);
        r.high = fc_max(r.high, s->values[c][v]);
    }
    for (int d = 0; d < dims; d++)
        add_curvature(s, d, v, &r);
    r.value = fc_clamp(r.value, r.low, r.high);
    r.error += s->missing * (r.high - r.low);
    return r;
}

FC_ALWAYS_INLINE double read_in(const fc_snapshot *snapshot, const fc_measure *m, int dims,
                                const fc_path *path, double *values)
{
    stencil s;
    find_stencil(snapshot, m, dims, path, &s);
    const int last = m->count - 1;
    const bool shares = m->kind == FC_CELL_FIELDS && m->sharp && !m->from->initial_dye;
    double error = 0;
    for (int v = 0; v < last; v++) {
        const reading r = read_value(&s, dims, v);
        /* Cells' shares place a jump where they pass a half. It would otherwise grow wider with
         * each snapshot. */
        const bool jumps = shares && r.low < nearly_pure && r.high > 1 - nearly_pure;
        values[v] = jumps ? r.value > 0.5 : r.value;
        error = v < m->judged ? fc_max(error, r.error / m->range) : error;
    }
    values[last] = 0;
    for (int c = 0; c < s.count; c++)
        values[last] = fc_max(values[last], s.values[c][last]);
    for (int d = 0; m->kind == FC_ORIGINS && error > most_origin_error && d < dims; d++)
        values[d] = s.values[0][d] + path->at[d] - path->x[d];
    return error;
}

double fc_snapshot_read(const fc_snapshot *snapshot, const fc_measure *m, const fc_path *path,
                        double *values)
{
    const int dims = m->from->grid->dims;
    return dims == 3   ? read_in(snapshot, m, 3, path, values)
           : dims == 2 ? read_in(snapshot, m, 2, path, values)
                       : read_in(snapshot, m, 1, path, values);
}
