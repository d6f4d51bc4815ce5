/* Each path has a step of its own length, so a lane takes the next path as soon as its own is done.
 * Only a step that may meet something is taken path by path. */
#include "pathlines/trace.h"

#include "pathlines/diffuse.h"
#include "pathlines/move.h"
#include "pathlines/step.h"
#include "util/numeric.h"

/* In cells. A path's end is found on the straight line of its last step, part of which is outside
 * the fluid, where the velocity is only a guess. So the step is taken again, shorter, unless the
 * path is this near the line at its end, or ends this early. */
static const double end_error = 1e-5, early_end = 0.001;

/* In cells, or steps of a walk: the way over which a path forgets its expansion. Fronts form within
 * it. Over many turns of an eddy, the slight divergence of interpolation would add up to anything.
 */
static const double expansion_memory = 128;

/* A path that has shrunk to a tenth stands for next to no fluid, and would stay in its sink. */
static const double least_expansion = -2.3;

typedef struct tracer {
    fc_batch batch;
    fc_batch_step step;
    const fc_tracing *t;
    fc_path *next, *end; /* those that have not had a lane */
    int most_steps;
    fc_trace_tally tally;
    size_t ended;
} tracer;

void fc_tracing_enter(fc_tracing *t, const fc_timeline *timeline, long long interval,
                      fc_path_frames frames)
{
    const double length =
        fc_interval_start(timeline, interval + 1) - fc_interval_start(timeline, interval);
    t->frames = frames;
    t->theta = fc_interval_theta(timeline, interval, t->anchor);
    t->theta_rate = t->direction / length;
}

/* The step of one path */

/* About an axis of symmetry, a ring's volume also grows with its radius. */
static void expand(const fc_tracing *t, const fc_batch_step *step, int l, fc_path *path)
{
    const fc_lattice *lattice = t->grid->lattice;
    const double outward = lattice->radial >= 0 ? step->move[1][l] : 0;
    const double radius = lattice->radius + path->x[1] - outward / 2;
    const double way = step->farthest[l] + step->dt[l] / t->longest;
    path->expansion = path->expansion * (1 - way / expansion_memory) +
                      t->direction * step->dt[l] * step->divergence[l] / t->grid->time_unit +
                      (fabs(radius) > fabs(outward) / 2 ? outward / radius : 0);
    if (path->expansion < least_expansion && path->state == FC_PATH_INSIDE)
        path->state = FC_PATH_LOST;
}

double fc_lifetime_expansion(const fc_path *walk, double step)
{
    return walk->expansion * fc_max(1, walk->age / (expansion_memory * step));
}

/* Returns whether the step stands. */
static bool move_with_care(const fc_tracing *t, const fc_batch_step *step, int l, fc_path *path)
{
    const double dt = step->dt[l];
    double move[3] = {0};
    for (int d = 0; d < t->grid->dims; d++)
        move[d] = step->move[d][l];
    const fc_path before = *path;
    const double fraction = fc_path_advect(t, path, move, dt);
    const double off_line = fraction * (1 - fraction) * step->curve[l];
    /* A walk that was held back would be carried off by its random move, and not leave. */
    if (path->state == FC_PATH_LEFT && t->diffusivity == 0 && off_line > end_error * t->cells &&
        fraction * step->farthest[l] > early_end * t->cells) {
        *path = before;
        /* Just long enough to end in again. */
        path->step = dt * (fraction + fc_min(off_line / step->farthest[l], (1 - fraction) / 2));
        return false;
    }
    const bool arrives = fraction == 1 && dt >= t->until - path->elapsed;
    path->elapsed = arrives ? t->until : path->elapsed + fraction * dt;
    return true;
}

/* Whether the path has more to do here. */
static inline bool is_due(const fc_tracing *t, const fc_path *path, fc_trace_tally *tally)
{
    if (path->state != FC_PATH_INSIDE || (path->elapsed >= t->until && path->undiffused == 0))
        return false;
    const bool covered = fc_path_grid_covers(t->grid, path->at);
    tally->unfinished += !covered;
    return covered;
}

/* The lanes */

/* Returns whether a path that has been moved outside its lane stays in that. */
static bool stays(tracer *r, int l, fc_path *path)
{
    if (is_due(r->t, path, &r->tally)) {
        fc_lane_reload(r->t, &r->batch, l, path);
        return true;
    }
    r->ended += path->state != FC_PATH_INSIDE;
    r->batch.undiffused[l] = 0;
    return false;
}

/* Does the rest of a lane's step. Returns whether its path stays in the lane. */
static bool finish_step(tracer *r, int l)
{
    const fc_tracing *t = r->t;
    const int32_t outcome = r->step.outcome[l];
    fc_path *path = fc_lane_store(3, t->diffusivity > 0, &r->batch, l);
    if (outcome == FC_STEP_WITHHELD) {
        r->tally.steps--;
        return false;
    }
    if (outcome == FC_STEP_PROPOSED ? move_with_care(t, &r->step, l, path)
                                    : outcome != FC_STEP_REJECTED) {
        if (t->carries_age)
            expand(t, &r->step, l, path);
        path->undiffused = t->diffusivity > 0 && path->state == FC_PATH_INSIDE ? r->step.dt[l] : 0;
    }
    return stays(r, l, path);
}

/* Makes the random moves. Returns the lanes that their paths have left in those. */
static fc_lane_set diffuse(tracer *r, fc_lane_set vacant)
{
    fc_batch *b = &r->batch;
    fc_lane_set moved = fc_diffuse_batch(r->t, b), left = 0;
    for (int l = 0; !r->t->grid->whole && l < b->count; l++)
        if (!((vacant | moved) >> l & 1)) {
            fc_lane_store(3, true, b, l);
            moved |= (fc_lane_set)1 << l;
        }
    while (moved) {
        const int l = fc_lanes_pop(&moved);
        left |= (fc_lane_set)!stays(r, l, b->path[l]) << l;
    }
    return left;
}

/* A walk may have come from another rank between its step and its random move. */
static bool is_due_after_arrival(tracer *r, fc_path *path)
{
    if (!fc_path_grid_covers(r->t->grid, path->at))
        return false;
    if (path->undiffused > 0)
        fc_diffuse_path(r->t, path);
    return is_due(r->t, path, &r->tally);
}

/* Gives vacant lanes the next paths. Returns those that are left without one. */
FC_ALWAYS_INLINE fc_lane_set fill_lanes(tracer *r, int dims, bool simple, bool walks,
                                        fc_lane_set vacant)
{
    const double until = r->t->until;
    fc_path *path = r->next, *const end = r->end;
    size_t ended = 0;
    for (; vacant && path < end; path++)
        if (path->state == FC_PATH_INSIDE &&
            (simple ? path->elapsed < until : is_due_after_arrival(r, path))) {
            const int l = fc_lanes_pop(&vacant);
            fc_lane_load(dims, walks, &r->batch, l, path);
            r->batch.steps[l] = 0;
        } else {
            ended += path->state != FC_PATH_INSIDE;
        }
    r->batch.has_flags &= path == r->next;
    r->next = path;
    r->ended += ended;
    return vacant;
}

/* Moves the last paths down into vacant lanes, so that fewer groups are left to step. */
static void close_lanes(const fc_tracing *t, fc_batch *b, fc_lane_set vacant)
{
    while (vacant) {
        const int last = --b->count;
        if (vacant >> last & 1) {
            vacant ^= (fc_lane_set)1 << last;
        } else {
            const int l = fc_lanes_pop(&vacant);
            fc_lane_reload(t, b, l, fc_lane_store(3, t->diffusivity > 0, b, last));
            b->steps[l] = b->steps[last];
        }
        b->step[last] = 0;
    }
}

/* Empties the lanes whose paths have arrived or used up their steps, and returns all vacant ones.
 */
FC_ALWAYS_INLINE fc_lane_set retire(tracer *r, int dims, bool walks, fc_lane_set vacant)
{
    fc_batch *b = &r->batch;
    const int32_t most_steps = r->most_steps;
    const double until = r->t->until;
    _Alignas(64) fc_lane_ints reasons;
    FC_EACH_LANE (l, b->count)
        reasons[l] = (r->step.outcome[l] & FC_STEP_ARRIVED) | (++b->steps[l] == most_steps);
    const fc_lane_set done = fc_lanes_with(reasons, ~0, b->count) & ~vacant;
    int unfinished = 0;
    for (fc_lane_set each = done; each;)
        unfinished += fc_lane_store(dims, walks, b, fc_lanes_pop(&each))->elapsed < until;
    r->tally.unfinished += unfinished;
    return vacant | done;
}

/* Returns the lanes that their paths have left. */
FC_ALWAYS_INLINE fc_lane_set finish_steps(tracer *r, int dims, bool simple, bool walks)
{
    fc_batch *b = &r->batch;
    fc_batch_step *step = &r->step;
    if (walks) {
        FC_EACH_LANE (l, b->count)
            b->undiffused[l] =
                ((step->outcome[l] & (FC_STEP_TAKEN | FC_STEP_ARRIVED)) != 0) * step->dt[l];
    }
    const int32_t unsettled = simple ? FC_STEP_PROPOSED | FC_STEP_WITHHELD : ~0;
    fc_lane_set vacant = 0;
    for (fc_lane_set each = fc_lanes_with(step->outcome, unsettled, b->count); each;) {
        const int l = fc_lanes_pop(&each);
        vacant |= (fc_lane_set)!finish_step(r, l) << l;
        if (walks && b->elapsed[l] >= r->t->until)
            step->outcome[l] = FC_STEP_ARRIVED;
    }
    if (walks)
        vacant |= diffuse(r, vacant);
    return retire(r, dims, walks, vacant);
}

/* If `simple`, a step that met nothing needs no work on its path alone. */
FC_ALWAYS_INLINE void trace_in(tracer *r, int dims, bool simple, bool walks)
{
    fc_batch *b = &r->batch;
    b->count = FC_LANES;
    for (fc_lane_set vacant = UINT64_MAX;; vacant = finish_steps(r, dims, simple, walks)) {
        close_lanes(r->t, b, fill_lanes(r, dims, simple, walks, vacant));
        if (b->count == 0)
            return;
        fc_step_batch(r->t, b, &r->step);
        r->tally.steps += b->count;
    }
}

FC_VECTORIZED static void trace_all(tracer *r)
{
    const fc_tracing *t = r->t;
    const bool walks = t->diffusivity > 0;
    if (t->carries_age || !t->grid->whole)
        trace_in(r, 3, false, walks);
    else if (walks)
        trace_in(r, 3, true, true);
    else if (t->grid->dims == 3)
        trace_in(r, 3, true, false);
    else
        trace_in(r, 2, true, false);
}

fc_trace_tally fc_trace(const fc_tracing *t, fc_path *paths, size_t count, int most_steps)
{
    tracer r = {.t = t, .next = paths, .end = paths + count, .most_steps = most_steps};
    trace_all(&r);
    r.tally.inside = (double)(count - r.ended);
    return r.tally;
}
