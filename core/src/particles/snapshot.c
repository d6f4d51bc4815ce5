/* Multilinear interpolation, less its error from the second differences. That is of third order,
 * and never reaches across a wall. */
#include "particles/snapshot.h"

#include "pathlines/interpolate.h"
#include "util/numeric.h"

/* A node's values are read so many at a time, in the lanes of a vector. */
enum { LANES = 4 };
#define EACH_VALUE(v) _Pragma("omp simd") for (int v = 0; v < LANES; v++) // NOLINT: v is a name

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
    fc_held_alloc(&made->held, &made->values, grid->count + LANES, size);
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

int fc_values_around(const fc_snapshot *snapshot, const fc_measure *m, int32_t node, int v,
                     double around[27])
{
    const fc_path_grid *grid = m->from->grid;
    const int reach[3] = {1, grid->dims > 1, grid->dims > 2};
    int count = 0;
    for (int k = -reach[2]; k <= reach[2]; k++)
        for (int j = -reach[1]; j <= reach[1]; j++)
            for (int i = -1; i <= 1; i++) {
                const ptrdiff_t other = node + i + j * grid->stride[1] + k * grid->stride[2];
                around[count++] =
                    snapshot->values[(snapshot->mask->flags[other] ? other : node) * m->count + v];
            }
    return count;
}

/* The corners that a place takes its values from. The first is its path's own node, which stands in
 * for those in a wall. */
typedef struct stencil {
    const double *values[8];
    double weight[8], per_weight; /* the second is 1 over their sum */
    double missing;               /* the weight that those in a wall would have */
    unsigned used;                /* a bit for each, as in the next */
    unsigned between[3];          /* it has fluid on both sides, along each axis */
    ptrdiff_t step[3];
    double rough;     /* the error that the third differences round it suggest */
    double bend[3];   /* the error of linear interpolation, per second difference */
    double unlimited; /* 1 or 0 */
} stencil;

/* As fc_find_corners, which is only needed at a periodic side or a diagonal wall. */
FC_ALWAYS_INLINE void find_corners(const fc_path_grid *grid, int dims, const uint8_t *flags,
                                   const fc_path *path, fc_corners *corners)
{
    bool inner = true;
    ptrdiff_t node = 0;
    for (int d = 0; d < dims; d++) {
        const int margin = grid->period[d] > 0;
        inner &= path->at[d] >= margin && path->at[d] < grid->nodes[d] - margin;
        node += (ptrdiff_t)(path->at[d] - grid->first[d]) * grid->stride[d];
    }
    if (!inner || flags[node] & FC_PATH_SPLIT) {
        fc_find_corners(grid, flags, path->at, path->x, corners);
        return;
    }
    corners->node[0] = (size_t)node;
    corners->weight[0] = 1;
    corners->joined = 1;
    for (int d = 0; d < dims; d++) {
        const double offset = path->x[d] - path->at[d], away = fc_min(fabs(offset), 1);
        const ptrdiff_t by = offset < 0 ? -grid->stride[d] : grid->stride[d];
        for (int c = 0; c < 1 << d; c++) {
            const int other = c + (1 << d);
            corners->node[other] = corners->node[c] + (size_t)by;
            corners->weight[other] = corners->weight[c] * away;
            corners->weight[c] *= 1 - away;
            corners->joined |= (unsigned)(flags[corners->node[other]] & FC_TAG_FLUID) << other;
        }
    }
}

/* Whether all corners count, and have fluid all round them. */
FC_ALWAYS_INLINE bool is_plain(const fc_corners *corners, int dims, const uint8_t *flags)
{
    unsigned common = FC_PATH_PLAIN;
    for (int c = 0; c < 1 << dims; c++)
        common &= flags[corners->node[c]];
    return common && corners->weight[0] > 0 && corners->weight[(1 << dims) - 1] > 0;
}

FC_ALWAYS_INLINE void find_stencil(const fc_snapshot *s, const fc_measure *m, int dims, bool plain,
                                   const fc_path *path, const fc_corners *corners, stencil *found)
{
    const fc_path_grid *grid = m->from->grid;
    const uint8_t *flags = s->mask->flags;
    found->used = found->between[0] = found->between[1] = found->between[2] = 0;
    double weights = FC_TINY;
    const int count = 1 << dims;
#pragma GCC unroll 8
    for (int c = 0; c < count; c++) {
        const bool used = plain || (corners->joined >> c & 1 && corners->weight[c] > 0);
        const size_t node = corners->node[used ? c : 0];
        for (int d = 0; used && d < dims; d++)
            found->between[d] |=
                (unsigned)(plain || flags[node - (size_t)grid->stride[d]] &
                                        flags[node + (size_t)grid->stride[d]] & FC_TAG_FLUID)
                << c;
        found->used |= (unsigned)used << c;
        found->values[c] = s->values + node * (size_t)m->count;
        weights += found->weight[c] = used ? corners->weight[c] : 0;
    }
    weights = plain ? 1 : weights;
    /* A cell that has slices has their mean in place of its node's value. */
    const double of_mean = s->slots && s->slots[corners->node[0]] ? 1.0 / 24 : 0;
    found->unlimited = m->walks;
    found->missing = fc_max(1 - weights, 0);
    found->per_weight = 1 / weights;
    found->rough = 0;
    for (int d = 0; d < dims; d++) {
        const double away = fc_min(fabs(path->x[d] - path->at[d]), 1);
        found->step[d] = (ptrdiff_t)grid->stride[d] * m->count;
        found->bend[d] = away * (1 - away) / 2 + of_mean;
        if (s->thirds)
            found->rough += found->bend[d] *
                            fc_max(s->thirds[corners->node[0] * (size_t)dims + (size_t)d],
                                   s->thirds[corners->node[1 << d] * (size_t)dims + (size_t)d]);
    }
}

typedef struct reading {
    double value[LANES], error[LANES];
    double low[LANES], high[LANES]; /* of all the nodes that it has looked at */
} reading;

/* Second differences that disagree are those of a jump or a kink, and are limited. Those of
 * walks always disagree, by their noise, and limiting them would add diffusion. Where a corner
 * has none, the others may be off by their whole size. */
FC_ALWAYS_INLINE void add_curvature(const stencil *s, int dims, int d, int first,
                                    reading *restrict r)
{
    double least[LANES], most[LANES], sum[LANES] = {0}, weights = FC_TINY;
    EACH_VALUE (v)
        least[v] = -(most[v] = -INFINITY);
    const int count = 1 << dims;
#pragma GCC unroll 8
    for (int c = 0; c < count; c++) {
        if (!(s->between[d] >> c & 1))
            continue;
        const double *own = s->values[c] + first;
        const double *before = own - s->step[d], *after = own + s->step[d];
        EACH_VALUE (v) {
            const double second = (before[v] - own[v]) + (after[v] - own[v]);
            r->low[v] = fc_min(r->low[v], fc_min(before[v], after[v]));
            r->high[v] = fc_max(r->high[v], fc_max(before[v], after[v]));
            least[v] = fc_min(least[v], second);
            most[v] = fc_max(most[v], second);
            sum[v] += s->weight[c] * second;
        }
        weights += s->weight[c];
    }
    const double unknown = s->between[d] == s->used ? -INFINITY : 0,
                 per_weight = s->between[d] == s->used ? s->per_weight : 1 / weights;
    EACH_VALUE (v) {
        const double second = sum[v] * per_weight;
        const double limited = fc_minmod(second, 2 * fc_minmod(least[v], most[v]));
        r->value[v] -= s->bend[d] * fc_lerp(limited, second, s->unlimited);
        r->error[v] += s->bend[d] * (fc_max(most[v], unknown) - fc_min(least[v], -unknown));
    }
}

/* As differences from the path's own node, so that a constant comes out exactly. */
FC_ALWAYS_INLINE void read_values(const stencil *s, int dims, int first, reading *restrict r)
{
    const int count = 1 << dims;
    double span[LANES]; /* of the corners: a jump beyond them does no harm between them */
    EACH_VALUE (v) {
        const double own = s->values[0][first + v];
        double sum = 0, low = own, high = own;
#pragma GCC unroll 8
        for (int c = 1; c < count; c++) {
            const double other = s->values[c][first + v];
            sum += s->weight[c] * (other - own);
            low = fc_min(low, other);
            high = fc_max(high, other);
        }
        r->value[v] = own + sum * s->per_weight;
        r->error[v] = 0;
        r->low[v] = low;
        r->high[v] = high;
        span[v] = high - low;
    }
#pragma GCC unroll 3
    for (int d = 0; d < dims; d++)
        if (s->between[d])
            add_curvature(s, dims, d, first, r);
    EACH_VALUE (v) {
        r->value[v] = fc_clamp(r->value[v], r->low[v], r->high[v]);
        r->error[v] =
            fc_min(fc_max(r->error[v], s->rough), span[v]) + s->missing * (r->high[v] - r->low[v]);
    }
}

FC_ALWAYS_INLINE double read_from(const fc_snapshot *snapshot, const fc_measure *m, int dims,
                                  bool plain, const fc_path *path, const fc_corners *corners,
                                  double *values)
{
    stencil s;
    find_stencil(snapshot, m, dims, plain, path, corners, &s);
    double error = 0;
    for (int first = 0; first < m->count; first += LANES) {
        reading r;
        read_values(&s, dims, first, &r);
        for (int v = 0; v < LANES && first + v < m->count; v++) {
            values[first + v] = r.value[v];
            const bool judged =
                first + v < m->judged || (snapshot->thirds && first + v == m->count - 1);
            error = judged ? fc_max(error, r.error[v]) : error;
        }
    }
    if (snapshot->filaments) {
        double between = 0;
        for (int d = 0; d < dims; d++)
            between += s.bend[d];
        error = fc_max(error, between * snapshot->filaments[corners->node[0]]);
    }
    return error / m->range;
}

FC_ALWAYS_INLINE double read_in(const fc_snapshot *snapshot, const fc_measure *m, int dims,
                                const fc_path *path, double *values)
{
    fc_corners corners;
    find_corners(m->from->grid, dims, snapshot->mask->flags, path, &corners);
    return is_plain(&corners, dims, snapshot->mask->flags)
               ? read_from(snapshot, m, dims, true, path, &corners, values)
               : read_from(snapshot, m, dims, false, path, &corners, values);
}

FC_VECTORIZED static double read_any(const fc_snapshot *snapshot, const fc_measure *m,
                                     const fc_path *path, double *values)
{
    const int dims = m->from->grid->dims;
    return dims == 3   ? read_in(snapshot, m, 3, path, values)
           : dims == 2 ? read_in(snapshot, m, 2, path, values)
                       : read_in(snapshot, m, 1, path, values);
}

double fc_snapshot_read(const fc_snapshot *snapshot, const fc_measure *m, const fc_path *path,
                        double *values)
{
    return read_any(snapshot, m, path, values);
}
