/* Paths that take a step together, one in each lane. Each quantity is an array over the lanes, so
 * that loops over them vectorise. */
#ifndef FC_PATHLINES_BATCH_H
#define FC_PATHLINES_BATCH_H

#include "pathlines/path.h"

/* A group fills the widest vector. Each pass over the lanes waits for the one before, and several
 * groups give the processor other work meanwhile. */
enum { FC_LANE_GROUP = 16, FC_LANES = 4 * FC_LANE_GROUP };

/* No step that is taken reaches this far from its path's node. */
enum { FC_MOST_CELLS = 4 };

typedef double fc_lane_doubles[FC_LANES];
typedef float fc_lane_floats[FC_LANES];
typedef int32_t fc_lane_ints[FC_LANES];
typedef uint64_t fc_lane_set; /* a bit for each */

typedef struct fc_batch {
    /* As in fc_path. While a path is in a lane, these are ahead of its own. */
    _Alignas(64) fc_lane_doubles x[3];
    fc_lane_doubles elapsed, age, step;
    fc_lane_ints at[3];
    /* The same for walks alone. */
    fc_lane_doubles undiffused;
    uint64_t random[FC_LANES];
    fc_lane_floats sign; /* −1 if it is mirrored, and else 1 */

    fc_lane_ints flags;       /* of its node */
    fc_lane_floats offset[3]; /* from its node, and so small enough for single precision */
    fc_lane_ints steps;       /* since it came into the lane */
    fc_path *path[FC_LANES];
    fc_lane_set split; /* those whose node is FC_PATH_SPLIT */
    int count;         /* the lanes in use. The rest of their last group have a `step` of 0. */
    bool has_flags;    /* no path has come in since `flags` were found */
} fc_batch;

/* Whole groups only: a loop for the remainder might round differently, and a path's result would
 * then depend on its lane. */
// NOLINTBEGIN(bugprone-macro-parentheses): l is the name of a variable
#define FC_EACH_LANE(l, count)                                                      \
    _Pragma("GCC unroll 1") for (ptrdiff_t group = 0, used = (count); group < used; \
                                 group += FC_LANE_GROUP)                            \
        _Pragma("omp simd") for (ptrdiff_t l = group; l < group + FC_LANE_GROUP; l++)
// NOLINTEND(bugprone-macro-parentheses)

static inline float fc_lane_min(float a, float b)
{
    return a < b ? a : b;
}

static inline float fc_lane_max(float a, float b)
{
    return a > b ? a : b;
}

FC_ALWAYS_INLINE float fc_blend(float low, float high, float fraction)
{
    return low + fraction * (high - low);
}

/* Give it no constant bounds, for which gcc makes branches that keep a loop from vectorising. */
static inline float fc_lane_clamp(float x, float low, float high)
{
    return fc_lane_min(fc_lane_max(x, low), high);
}

/* Unlike floorf, this vectorises on every processor. */
static inline int32_t fc_lane_floor(float cells)
{
    const int32_t whole = (int32_t)cells;
    return whole - (cells < (float)whole);
}

/* Kept from 0 to `last`. */
static inline int32_t fc_lane_index(int32_t i, int32_t last)
{
    const int32_t above = i > 0 ? i : 0;
    return above < last ? above : last;
}

/* Along a periodic axis, moves each index by whole periods, so that the node at or below its offset
 * is in the box. Returns `at` or `wrapped`, whichever then has them. `offset` may be NULL. */
FC_ALWAYS_INLINE const int32_t *fc_lanes_wrapped(const fc_path_grid *grid, int d, int count,
                                                 const int32_t *at, const float *offset,
                                                 int32_t *restrict wrapped)
{
    const int period = grid->period[d];
    if (!period)
        return at;
    const double window = grid->window[d] - 0.5, per_period = 1.0 / period;
    const float far = (float)period + FC_MOST_CELLS;
    FC_EACH_LANE (l, count) {
        const int32_t i = at[l] + (offset ? fc_lane_floor(fc_lane_clamp(offset[l], -far, far)) : 0);
        wrapped[l] = at[l] - period * (int32_t)floor((i - window) * per_period);
    }
    return wrapped;
}

/* As fc_path_node. */
FC_ALWAYS_INLINE void fc_lanes_nodes(const fc_path_grid *grid, int dims, int count,
                                     fc_lane_ints at[3], int32_t *restrict node)
{
    _Alignas(64) fc_lane_ints wrapped[3];
    const int32_t *index[3];
    for (int d = 0; d < dims; d++)
        index[d] = fc_lanes_wrapped(grid, d, count, at[d], NULL, wrapped[d]);
    FC_EACH_LANE (l, count) {
        int32_t sum = 0;
        for (int d = 0; d < dims; d++)
            sum += fc_lane_index(index[d][l] - grid->first[d], grid->n[d] - 1) *
                   (d ? grid->stride[d] : 1);
        node[l] = sum;
    }
}

FC_ALWAYS_INLINE void fc_lanes_flags(const fc_tracing *t, int dims, int count, fc_lane_ints at[3],
                                     int32_t *restrict found)
{
    _Alignas(64) fc_lane_ints node;
    fc_lanes_nodes(t->grid, dims, count, at, node);
    const uint8_t *flags = fc_path_flags(t);
#pragma GCC unroll 1
    for (ptrdiff_t group = 0; group < count; group += FC_LANE_GROUP)
#pragma GCC unroll 16
        for (int i = 0; i < FC_LANE_GROUP; i++)
            found[group + i] = flags[node[group + i]];
}

/* Those of the first `count` whose value has a bit of `wanted`. */
FC_ALWAYS_INLINE fc_lane_set fc_lanes_with(const int32_t *values, int32_t wanted, int count)
{
    static const int32_t bit[FC_LANE_GROUP] = {1,   2,   4,    8,    16,   32,   64,    128,
                                               256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    fc_lane_set set = 0;
    for (int group = 0; group < count; group += FC_LANE_GROUP) {
        int32_t bits = 0;
#pragma omp simd reduction(| : bits)
        for (int i = 0; i < FC_LANE_GROUP; i++)
            bits |= bit[i] & -((values[group + i] & wanted) != 0);
        set |= (fc_lane_set)bits << group;
    }
    return count < FC_LANES ? set & (((fc_lane_set)1 << count) - 1) : set;
}

FC_ALWAYS_INLINE void fc_lane_load(int dims, bool walks, fc_batch *b, ptrdiff_t l, fc_path *path)
{
    b->path[l] = path;
    for (int d = 0; d < dims; d++) {
        b->x[d][l] = path->x[d];
        b->at[d][l] = path->at[d];
    }
    b->elapsed[l] = path->elapsed;
    b->age[l] = path->age;
    b->step[l] = path->step;
    if (walks) {
        b->undiffused[l] = path->undiffused;
        b->random[l] = path->random;
        b->sign[l] = path->mirrored ? -1 : 1;
    }
}

/* For a path that has been moved outside its lane. */
FC_ALWAYS_INLINE void fc_lane_reload(const fc_tracing *t, fc_batch *b, ptrdiff_t l, fc_path *path)
{
    fc_lane_load(3, t->diffusivity > 0, b, l, path);
    b->flags[l] = fc_path_flags(t)[fc_path_node(t->grid, path->at)];
}

FC_ALWAYS_INLINE fc_path *fc_lane_store(int dims, bool walks, const fc_batch *b, ptrdiff_t l)
{
    fc_path *path = b->path[l];
    for (int d = 0; d < dims; d++) {
        path->x[d] = b->x[d][l];
        path->at[d] = b->at[d][l];
    }
    path->elapsed = b->elapsed[l];
    path->age = b->age[l];
    path->step = b->step[l];
    if (walks) {
        path->undiffused = b->undiffused[l];
        path->random = b->random[l];
    }
    return path;
}

/* Takes the first out of a set that is not empty. */
static inline int fc_lanes_pop(fc_lane_set *set)
{
    const int l = __builtin_ctzll(*set);
    *set &= *set - 1;
    return l;
}

#endif
