#include "pathlines/skirt.h"

#include <string.h>

#include "pathlines/move.h"
#include "util/numeric.h"

/* Per cell along an axis, as it lies between −1 and 1. */
static const float steepest_level = 2;

/* Quiet nodes */

enum { ACTS = 1, IN_REGION = 2, OUTSIDE_REGION = 4 };

static void mark_open_side(const fc_path_grid *grid, const uint8_t *flags, int d, int side,
                           uint8_t *marks)
{
    const size_t layer = (size_t)grid->stride[d], plane = side ? (size_t)grid->n[d] - 2 : 1;
    for (size_t first = plane * layer; first < grid->count; first += (size_t)grid->n[d] * layer)
        for (size_t node = first; node < first + layer; node++)
            marks[node] |= flags[node] ? ACTS : 0;
}

fc_status fc_find_quiet_nodes(const fc_path_grid *grid, fc_path_frame *frame, fc_error *error)
{
    const int acting = FC_TAG_INLET | FC_TAG_INFLOW | FC_PATH_SPLIT | FC_PATH_NEAR_BALL;
    const size_t count = grid->count;
    const uint8_t *flags = frame->mask->flags;
    FC_SCRATCH(scratch);
    uint8_t *marks = FC_ALLOC(&scratch, count, uint8_t);
    fc_held_alloc(&frame->held, &frame->quiet, count, 1);
    FC_TRY(fc_arena_check(&scratch, error));
    FC_TRY(fc_arena_check(&frame->held.arena, error));
    uint8_t *restrict near = frame->quiet;
    const float *inflow = frame->inflow;
    for (size_t node = 0; node < count; node++)
        near[node] = (uint8_t)(((flags[node] & acting) != 0) | (inflow[node] != 0) |
                               (flags[node] & FC_TAG_REGION ? IN_REGION
                                : flags[node]               ? OUTSIDE_REGION
                                                            : 0));
    for (int d = 0; d < grid->dims; d++)
        for (int side = 0; side < 2; side++)
            if (fc_path_side_is_open(grid, d, side))
                mark_open_side(grid, flags, d, side, near);
    for (int d = 0; d < grid->dims; d++) {
        const size_t by = (size_t)grid->stride[d];
        memcpy(marks, near, count);
        for (size_t node = by; node < count - by; node++)
            near[node] |= marks[node - by] | marks[node + by];
    }
    for (size_t node = 0; node < count; node++)
        near[node] = near[node] == IN_REGION || near[node] == OUTSIDE_REGION;
    return FC_OK;
}

/* Moves */

typedef struct place {
    int32_t at[3];
    float offset[3]; /* under a cell along each axis, once it has been passed on */
    ptrdiff_t node;
} place;

/* What is the same for all lanes. */
typedef struct surroundings {
    const fc_path_grid *grid;
    const uint8_t *flags, *quiet[2];
    const float *level;
    ptrdiff_t stride[3];
    int dims;
    bool periodic;
} surroundings;

FC_ALWAYS_INLINE bool is_quiet(const surroundings *s, const place *p)
{
    return s->quiet[0][p->node] & s->quiet[1][p->node];
}

/* As fc_level_at. */
FC_ALWAYS_INLINE float level_at(const surroundings *s, const place *p)
{
    const float *first = s->level + p->node;
    float within[3], along[4];
    for (int d = 0; d < s->dims; d++) {
        const int before = p->offset[d] < 0;
        first -= s->stride[d] & -before;
        within[d] = p->offset[d] + (float)before;
    }
    for (int e = 0; e < 1 << (s->dims - 1); e++) {
        const float *edge = first + (e & 1) * s->stride[1] + (e >> 1) * s->stride[2];
        along[e] = fc_blend(edge[0], edge[1], within[0]);
    }
    const float near = fc_blend(along[0], along[1], within[1]);
    return s->dims < 3 ? near : fc_blend(near, fc_blend(along[2], along[3], within[1]), within[2]);
}

/* Passes to the fluid neighbour along each axis on which that is nearer. Returns the largest offset
 * that is left. */
FC_ALWAYS_INLINE float pass_on(const surroundings *s, place *p)
{
    float largest = 0;
    for (int d = 0; d < s->dims; d++) {
        const int toward = (p->offset[d] > 0.5F) - (p->offset[d] < -0.5F);
        const int by = toward & -(s->flags[p->node + toward * s->stride[d]] & FC_TAG_FLUID);
        p->at[d] += by;
        p->offset[d] -= (float)by;
        p->node += by * s->stride[d];
        largest = fc_lane_max(largest, fabsf(p->offset[d]));
    }
    if (s->periodic)
        p->node = (ptrdiff_t)fc_path_node(s->grid, p->at);
    return largest;
}

/* Whether it comes to a quiet place, through at most two nodes along an axis. Those are then all
 * within one of either end. */
FC_ALWAYS_INLINE bool arrives(const surroundings *s, float reach, place *p)
{
    const ptrdiff_t first = p->node;
    float largest = pass_on(s, p);
    if ((p->node != first) & (largest > 0.5F))
        largest = pass_on(s, p);
    return (largest <= reach) & is_quiet(s, p);
}

FC_ALWAYS_INLINE place start_of(const surroundings *s, const fc_batch *b, int l, ptrdiff_t node)
{
    place p = {.node = node};
    for (int d = 0; d < s->dims; d++)
        p.offset[d] = (float)(b->x[d][l] - b->at[d][l]);
    return p;
}

/* A series has new frames every few steps, and waiting for them lane by lane doubles the time. */
FC_ALWAYS_INLINE void prefetch(const surroundings *s, const int32_t *nodes,
                               const fc_lane_ends *ends, int l)
{
    const ptrdiff_t y = ends->offset[1][l] < 0 ? -s->stride[1] : s->stride[1];
    const ptrdiff_t z = ends->offset[s->dims - 1][l] < 0 ? -s->stride[2] : s->stride[2];
    __builtin_prefetch(s->quiet[0] + nodes[l]);
    __builtin_prefetch(s->quiet[1] + nodes[l]);
    for (int e = 0; e < 1 << (s->dims - 1); e++)
        __builtin_prefetch(s->level + nodes[l] + (e & 1) * y + (e >> 1) * z);
}

/* A random move must be too short to reach the wall. A step may end as near to it as `clearance`,
 * or as it starts. */
FC_ALWAYS_INLINE void skirt_in(const fc_tracing *t, int dims, fc_batch *restrict b, bool random,
                               fc_lane_set lanes, fc_lane_ends *restrict ends)
{
    const fc_path_grid *grid = t->grid;
    const surroundings s = {grid,
                            fc_path_flags(t),
                            {t->frames.from->quiet, t->frames.to->quiet},
                            t->frames.from->level,
                            {1, grid->stride[1], grid->stride[2]},
                            dims,
                            grid->period[0] || grid->period[1] || grid->period[2]};
    const float reach = (float)fc_path_reach(t), clearance = (float)fc_path_clearance(t);
    _Alignas(64) fc_lane_ints nodes;
    fc_lanes_nodes(grid, dims, b->count, b->at, nodes);
    for (fc_lane_set each = random || t->frames.from == t->frames.to ? 0 : lanes; each;)
        prefetch(&s, nodes, ends, fc_lanes_pop(&each));
    while (lanes) {
        const int l = fc_lanes_pop(&lanes);
        place p = {.node = nodes[l]};
        for (int d = 0; d < dims; d++) {
            p.at[d] = b->at[d][l];
            p.offset[d] = ends->offset[d][l];
        }
        if (!is_quiet(&s, &p) || !arrives(&s, reach, &p))
            continue;
        if (random) {
            const place start = start_of(&s, b, l, nodes[l]);
            float way = 0;
            for (int d = 0; d < dims; d++)
                way += fabsf(ends->offset[d][l] - start.offset[d]);
            if (level_at(&s, &start) <= steepest_level * way)
                continue;
        } else if (clearance > 0 && level_at(&s, &p) < clearance) {
            const place start = start_of(&s, b, l, nodes[l]);
            if (level_at(&s, &p) < level_at(&s, &start))
                continue;
        }
        for (int d = 0; d < dims; d++)
            ends->at[d][l] = p.at[d];
        ends->taken[l] = 1;
        b->flags[l] = s.flags[p.node];
    }
}

FC_VECTORIZED static void skirt_all(const fc_tracing *t, fc_batch *b, bool random,
                                    fc_lane_set lanes, fc_lane_ends *ends)
{
    if (t->grid->dims == 3)
        skirt_in(t, 3, b, random, lanes, ends);
    else
        skirt_in(t, 2, b, random, lanes, ends);
}

void fc_skirt(const fc_tracing *t, fc_batch *b, bool random, fc_lane_set lanes, fc_lane_ends *ends)
{
    /* A line has walls only at its ends. */
    if (lanes && t->grid->dims > 1 && t->frames.from->quiet && t->frames.to->quiet &&
        !t->carries_age)
        skirt_all(t, b, random, lanes, ends);
}
