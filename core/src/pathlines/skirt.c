#include "pathlines/skirt.h"

#include <string.h>

#include "pathlines/level.h"
#include "pathlines/move.h"
#include "util/numeric.h"

/* In cells from its node, towards a solid one. A move that goes further may be stopped. */
static const double most_offset = 0.9;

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
    double offset[3];
    ptrdiff_t node;
} place;

FC_ALWAYS_INLINE bool is_quiet(const fc_tracing *t, const place *p)
{
    return t->frames.from->quiet[p->node] & t->frames.to->quiet[p->node];
}

/* As fc_path_node, for a fluid node. */
FC_ALWAYS_INLINE ptrdiff_t node_at(const fc_path_grid *grid, int dims, const int32_t at[3])
{
    ptrdiff_t node = 0;
    for (int d = 0; d < dims; d++)
        node += (ptrdiff_t)(fc_path_wrap(grid, d, at[d]) - grid->first[d]) * grid->stride[d];
    return node;
}

FC_ALWAYS_INLINE place place_of(const fc_tracing *t, int dims, const fc_batch *b, int l)
{
    place p = {.node = 0};
    for (int d = 0; d < dims; d++) {
        p.at[d] = b->at[d][l];
        p.offset[d] = b->x[d][l] - p.at[d];
    }
    p.node = node_at(t->grid, dims, p.at);
    return p;
}

/* Passes to the fluid neighbour along each axis on which that is nearer. Returns the largest offset
 * that is left. */
FC_ALWAYS_INLINE double pass_on(const fc_tracing *t, int dims, const uint8_t *flags, place *p)
{
    double largest = 0;
    for (int d = 0; d < dims; d++) {
        const int toward = (p->offset[d] > 0.5) - (p->offset[d] < -0.5);
        const int by = toward * (flags[p->node + toward * t->grid->stride[d]] & FC_TAG_FLUID);
        p->at[d] += by;
        p->offset[d] -= by;
        p->node += by * t->grid->stride[d];
        largest = fc_max(largest, fabs(p->offset[d]));
    }
    p->node = node_at(t->grid, dims, p->at);
    return largest;
}

/* Takes a lane from a quiet place to another, through at most two nodes along an axis. Those are
 * then all within one of either end. Returns whether it can. */
FC_ALWAYS_INLINE bool skirt(const fc_tracing *t, int dims, place p, const double move[3],
                            fc_batch *b, int l)
{
    const uint8_t *flags = fc_path_flags(t);
    for (int d = 0; d < dims; d++)
        p.offset[d] += move[d];
    if ((pass_on(t, dims, flags, &p) > 0.5 && pass_on(t, dims, flags, &p) > most_offset) ||
        !is_quiet(t, &p))
        return false;
    for (int d = 0; d < dims; d++) {
        b->at[d][l] = p.at[d];
        b->x[d][l] += move[d];
    }
    b->flags[l] = flags[p.node];
    return true;
}

FC_ALWAYS_INLINE void skirt_steps(const fc_tracing *t, int dims, fc_batch *b, fc_batch_step *step,
                                  fc_lane_set lanes)
{
    while (lanes) {
        const int l = fc_lanes_pop(&lanes);
        const place p = place_of(t, dims, b, l);
        const double move[3] = {step->move[0][l], step->move[dims > 1][l], step->move[dims - 1][l]};
        if (!is_quiet(t, &p) || !skirt(t, dims, p, move, b, l))
            continue;
        const double dt = step->dt[l], elapsed = b->elapsed[l];
        b->age[l] += !t->has_region || b->flags[l] & FC_TAG_REGION ? dt : 0;
        b->elapsed[l] = dt >= t->until - elapsed ? t->until : elapsed + dt;
        step->outcome[l] = b->elapsed[l] >= t->until ? FC_STEP_ARRIVED : FC_STEP_TAKEN;
    }
}

FC_ALWAYS_INLINE fc_lane_set skirt_moves(const fc_tracing *t, int dims, fc_batch *b,
                                         fc_lane_floats moves[3], fc_lane_set lanes)
{
    for (fc_lane_set each = lanes; each;) {
        const int l = fc_lanes_pop(&each);
        const place p = place_of(t, dims, b, l);
        const double x[3] = {b->x[0][l], b->x[1][l], b->x[dims - 1][l]};
        double move[3] = {0}, way = 0;
        for (int d = 0; d < dims; d++)
            way += fabs(move[d] = moves[d][l]);
        if (is_quiet(t, &p) &&
            fc_level_at(t->grid, t->frames.from->level, x) > steepest_level * way &&
            skirt(t, dims, p, move, b, l))
            lanes ^= (fc_lane_set)1 << l;
    }
    return lanes;
}

/* A line has walls only at its ends. */
static bool can_skirt(const fc_tracing *t)
{
    return t->grid->dims > 1 && t->frames.from->quiet && t->frames.to->quiet && !t->carries_age;
}

void fc_skirt_steps(const fc_tracing *t, fc_batch *b, fc_batch_step *step)
{
    const fc_lane_set lanes = can_skirt(t) && !fc_keeps_off_walls(t)
                                  ? fc_lanes_with(step->outcome, FC_STEP_PROPOSED, b->count)
                                  : 0;
    if (t->grid->dims == 3)
        skirt_steps(t, 3, b, step, lanes);
    else
        skirt_steps(t, 2, b, step, lanes);
}

fc_lane_set fc_skirt_moves(const fc_tracing *t, fc_batch *b, fc_lane_floats moves[3],
                           fc_lane_set lanes)
{
    return !can_skirt(t)        ? lanes
           : t->grid->dims == 3 ? skirt_moves(t, 3, b, moves, lanes)
                                : skirt_moves(t, 2, b, moves, lanes);
}
