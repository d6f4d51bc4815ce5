/* The stages are in single precision, like the velocity. They are measured from the path's node, so
 * their rounding does not grow with the grid, and it does not add up in the position. */
#include "pathlines/step.h"

#include "pathlines/skirt.h"
#include "pathlines/stream.h"
#include "util/numeric.h"

/* In cells, per cell of step. It bounds how far a path would be moved by the velocity's second
 * difference over a step, or by the change between the two middle stages. One cell from the centre
 * of an eddy, that allows about a third of a radian a step. */
static const double tolerance = 0.01;
/* The same as a part of the step itself, which near a sink keeps it under one e-folding time; and
 * in cells, an error that is too near rounding to mend. */
static const float proportion = 0.05F, least_error = 1e-6F;
/* In cells of the fastest flow. So short a step is in proportion wherever the velocity is smooth.
 * Where that jumps, at a face or a diagonal wall, none is, and shorter ones would never end. */
static const double least_way = 0.03;
/* Of the longest step. No stage then reaches past a rank's halo. */
static const double most_overrun = 1.25;
/* In the grid's time unit. Only fluid at rest has steps so long, and this fits single precision. */
static const double longest_span = 1e30;

typedef struct stages {
    fc_lane_places places;
    fc_lane_cells cells, first_cells; /* the latter only where they are needed again */
    fc_lane_floats k[4][3];
    fc_lane_floats span; /* the step in the grid's time unit, with the sign of its direction */
    fc_lane_floats theta, theta_change; /* at its start, and over it */
    fc_lane_floats error;
    fc_lane_ints whole; /* it ends before `until` of itself */
} stages;

/* Proposing a step */

FC_ALWAYS_INLINE void place_first_stage(const fc_tracing *restrict t, int dims,
                                        fc_batch *restrict b, stages *restrict s)
{
    FC_EACH_LANE (l, b->count) {
        for (int d = 0; d < dims; d++)
            s->places.offset[d][l] = b->offset[d][l] = (float)(b->x[d][l] - b->at[d][l]);
        s->places.theta[l] = s->theta[l] = (float)fc_path_theta(t, b->elapsed[l]);
    }
}

FC_ALWAYS_INLINE void choose_lengths(const fc_tracing *restrict t, int dims, float cells,
                                     const fc_batch *restrict b, stages *restrict s,
                                     fc_batch_step *restrict step)
{
    const double per_unit = 1 / t->grid->time_unit, theta_rate = t->theta_rate;
    const double longest = t->longest, until = t->until;
    const float direction = (float)t->direction;
    _Alignas(64) fc_lane_floats speeds;
    FC_EACH_LANE (l, b->count) {
        float fastest = 0;
        for (int d = 0; d < dims; d++)
            fastest = fc_lane_max(fastest, fabsf(s->k[0][d][l]));
        speeds[l] = fastest;
    }
    FC_EACH_LANE (l, b->count) {
        const double free = fc_min(cells / (speeds[l] * per_unit), fc_min(b->step[l], longest));
        const double left = until - b->elapsed[l], dt = fc_min(free, left);
        s->whole[l] = free < left;
        s->span[l] = direction * (float)fc_min(dt * per_unit, longest_span);
        s->theta_change[l] = (float)(theta_rate * dt);
        step->dt[l] = dt;
        step->farthest[l] = 0;
    }
}

FC_ALWAYS_INLINE void place_stage(int dims, const fc_batch *restrict b, int stage,
                                  stages *restrict s, fc_batch_step *restrict step)
{
    const float fraction = stage < 3 ? 0.5F : 1;
    FC_EACH_LANE (l, b->count) {
        float farthest = step->farthest[l];
        for (int d = 0; d < dims; d++) {
            const float moved = fraction * s->span[l] * s->k[stage - 1][d][l];
            s->places.offset[d][l] = b->offset[d][l] + moved;
            farthest = fc_lane_max(farthest, fabsf(moved));
        }
        step->farthest[l] = farthest;
        s->places.theta[l] = s->theta[l] + fraction * s->theta_change[l];
    }
}

FC_ALWAYS_INLINE void combine_stages(const fc_tracing *restrict t, int dims, int count,
                                     stages *restrict s, fc_batch_step *restrict step)
{
    const double scale = t->direction / t->grid->time_unit;
    FC_EACH_LANE (l, count) {
        float error = 0, curve = 0, farthest = step->farthest[l];
        for (int d = 0; d < dims; d++) {
            const float middles = s->k[1][d][l] + s->k[2][d][l];
            const float bend = s->k[0][d][l] + s->k[3][d][l] - middles;
            const float mean = middles / 2 + bend * (1.0F / 6);
            step->move[d][l] = step->dt[l] * (scale * mean);
            error = fc_lane_max(error, fabsf(bend));
            error = fc_lane_max(error, fabsf(s->k[2][d][l] - s->k[1][d][l]));
            curve = fc_lane_max(curve, fabsf(s->k[0][d][l] - mean));
            curve = fc_lane_max(curve, fabsf(s->k[3][d][l] - mean));
            farthest = fc_lane_max(farthest, fabsf(s->span[l] * mean));
        }
        step->curve[l] = fabsf(s->span[l]) * curve;
        s->error[l] = fabsf(s->span[l]) * error;
        step->farthest[l] = farthest;
    }
}

/* Taking it */

FC_ALWAYS_INLINE void judge(const fc_tracing *restrict t, fc_batch *restrict b,
                            const stages *restrict s, fc_batch_step *restrict step)
{
    const float most_error = (float)(tolerance * t->cells);
    const float reach = (float)(most_overrun * t->cells);
    const float least = t->in_proportion ? least_error : INFINITY;
    const double fastest = fc_max(t->frames.from->fastest.speed, t->frames.to->fastest.speed);
    const float least_span =
        (float)fc_min(least_way / (fastest * t->grid->time_unit), longest_span);
    const int32_t any_length = !t->whole_steps;
    /* The choices are made in single precision, which has twice the lanes in a vector. */
    _Alignas(64) fc_lane_floats factors, most_kept;
    FC_EACH_LANE (l, b->count) {
        const float own = fabsf(s->span[l]) > least_span ? least : INFINITY;
        const float allowed = fc_lane_min(proportion * step->farthest[l] + own, most_error);
        const float error = step->farthest[l] > reach ? INFINITY : s->error[l];
        /* The error goes with the cube of the step. */
        float factor = error < 0.5F * allowed ? 1.5F : 0;
        factor = error > 2 * allowed ? 0.8F : factor;
        factor = error > 4 * allowed ? 0.5F : factor;
        const int32_t due = s->whole[l] | any_length;
        const int32_t outcome = error > 4 * allowed ? FC_STEP_REJECTED : FC_STEP_PROPOSED;
        factors[l] = due ? factor : 0;
        most_kept[l] = due & (error > 2 * allowed) ? 0 : INFINITY;
        step->outcome[l] = due ? outcome : FC_STEP_WITHHELD;
    }
    FC_EACH_LANE (l, b->count)
        b->step[l] = fc_max(factors[l] * step->dt[l], fc_min(b->step[l], most_kept[l]));
}

/* Most steps go from one plain node to another, and so meet nothing. */
FC_ALWAYS_INLINE void move_freely(const fc_tracing *restrict t, int dims, fc_batch *restrict b,
                                  fc_batch_step *restrict step)
{
    const float far = (float)t->cells + FC_MOST_CELLS;
    fc_lane_ends ends;
    _Alignas(64) fc_lane_ints flags, doubtful;
    FC_EACH_LANE (l, b->count)
        for (int d = 0; d < dims; d++)
            fc_lane_end(b, d, l, step->move[d][l], far, &ends);
    fc_lanes_flags(t, dims, b->count, ends.at, flags);

    const int32_t needed = t->ends_outside_region ? FC_TAG_REGION : 0;
    FC_EACH_LANE (l, b->count) {
        const int32_t from = b->flags[l];
        const int32_t due = ((step->outcome[l] ^ FC_STEP_PROPOSED) | (~from & needed)) == 0;
        int32_t unmet = (flags[l] ^ from) | (~from & FC_PATH_PLAIN);
        for (int d = 0; d < dims; d++)
            unmet |= abs(ends.at[d][l] - b->at[d][l]) > 2;
        ends.taken[l] = due & (unmet == 0);
        doubtful[l] = due ^ ends.taken[l];
    }
    fc_skirt(t, b, false, fc_lanes_with(doubtful, 1, b->count), &ends);

    const int32_t ageing = t->has_region ? FC_TAG_REGION : FC_TAG_FLUID, *taken = ends.taken;
    const double until = t->until;
    /* A choice between a lane's old and new value would be made by storing part of a vector, at
     * which some processors are very slow. So it is made by a factor of 0 or 1. */
    FC_EACH_LANE (l, b->count) {
        const double factor = taken[l], dt = step->dt[l], elapsed = b->elapsed[l];
        for (int d = 0; d < dims; d++) {
            b->at[d][l] += (ends.at[d][l] - b->at[d][l]) & -taken[l];
            b->x[d][l] += factor * step->move[d][l];
        }
        const double later = dt >= until - elapsed ? until : elapsed + dt;
        const int32_t outcome = later >= until ? FC_STEP_ARRIVED : FC_STEP_TAKEN;
        b->age[l] += (taken[l] & ((b->flags[l] & ageing) != 0)) * dt;
        b->elapsed[l] = fc_max(elapsed, factor * later);
        step->outcome[l] += (outcome - FC_STEP_PROPOSED) & -taken[l];
    }
}

FC_ALWAYS_INLINE void step_in(const fc_tracing *t, int dims, fc_batch *b, fc_batch_step *step)
{
    stages s;
    const bool returns = dims == 2 && fc_keeps_to_streamlines(t);
    if (!b->has_flags)
        fc_lanes_flags(t, dims, b->count, b->at, b->flags);
    b->has_flags = true;
    b->split =
        t->frames.from->mask->has_split ? fc_lanes_with(b->flags, FC_PATH_SPLIT, b->count) : 0;
    place_first_stage(t, dims, b, &s);
    fc_batch_velocity(t, b, &s.places, false, returns ? &s.first_cells : &s.cells, s.k[0]);
    choose_lengths(t, dims,
                   fc_lane_min((float)t->cells, returns ? FC_LONGEST_STREAM_STEP : INFINITY), b, &s,
                   step);
    for (int stage = 1; stage < 4; stage++) {
        place_stage(dims, b, stage, &s, step);
        fc_batch_velocity(t, b, &s.places, stage == 2, &s.cells, s.k[stage]);
        if (stage == 2 && t->carries_age)
            fc_batch_divergence(t, b, &s.cells, step->divergence);
    }
    combine_stages(t, dims, b->count, &s, step);
    if (returns)
        fc_return_to_streamlines(t, b, &s.first_cells, &s.cells, step);
    judge(t, b, &s, step);
    move_freely(t, dims, b, step);
}

FC_VECTORIZED static void step_all(const fc_tracing *t, fc_batch *b, fc_batch_step *step)
{
    if (t->grid->dims == 3)
        step_in(t, 3, b, step);
    else if (t->grid->dims == 2)
        step_in(t, 2, b, step);
    else
        step_in(t, 1, b, step);
}

void fc_step_batch(const fc_tracing *t, fc_batch *b, fc_batch_step *step)
{
    step_all(t, b, step);
}
