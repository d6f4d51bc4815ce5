/* Bringing the fields to a time. Whole steps keep to the clock's own times. A target between two of
 * them gets a partial step from the first, on a copy, and an earlier one starts from a checkpoint.
 * So a result never depends on which times were asked for before. */
#include "stepping/stepping.h"

#include "check/check.h"
#include "stepping/checkpoints.h"
#include "stepping/conditions.h"
#include "util/thread_tuner.h"

typedef struct stepping {
    fc_run run;
    fc_arena arena;
    const fc_problem *problem;
    fc_operators operators;
    fc_thread_tuner tuner;
    fc_checkpoints checkpoints; /* empty until the first step has been planned */
    fc_check check;

    fc_discretization *discretization;
    fc_state state;       /* empty until the first frame is loaded, and after a failure */
    bool on_earlier_mask; /* the state has reached a frame, and is still on the mask before it */

    double target, departure;
    bool partial; /* the result is the discretization's `partial`, and not the state */
    double theta; /* of the result */
} stepping;

static fc_status foresee(const fc_problem *problem, const fc_forecast *forecast, double *bytes,
                         fc_error *error)
{
    const double all = forecast->fluid_count;
    *bytes += fc_discretization_bytes(problem, all / fc_comm_size(problem->lattice->comm), all);
    return fc_foresee_steps(problem, forecast, error);
}

static fc_status create(const fc_problem *problem, fc_run **run, fc_error *error)
{
    fc_arena arena = {0};
    stepping *s = FC_ALLOC(&arena, 1, stepping);
    FC_TRY(fc_arena_check(&arena, error));
    s->arena = arena;
    s->problem = problem;
    s->operators.transforms.exact = problem->settings.scheme == FC_SCHEME_SPECTRAL;
    s->checkpoints.comm = problem->lattice->comm;
    s->checkpoints.budget = fc_cache_bytes(problem);
    s->target = NAN;
    s->run.verdicts = s->check.verdicts;
    *run = &s->run;
    return FC_OK;
}

static void forget(fc_run *run)
{
    stepping *s = (stepping *)run;
    fc_state_clear(&s->state);
    fc_discretization_destroy(s->discretization);
    s->discretization = NULL;
    s->on_earlier_mask = false;
    /* Checkpoints hold probes that started at the seeds, and the check has gone on from them. */
    if (s->check.spoilt)
        fc_checkpoints_clear(&s->checkpoints);
    if (s->checkpoints.count > 0)
        fc_check_frames_forget(&s->check.frames);
    else
        fc_check_clear(&s->check);
}

static void destroy(fc_run *run)
{
    stepping *s = (stepping *)run;
    forget(run);
    fc_checkpoints_clear(&s->checkpoints);
    fc_check_clear(&s->check);
    fc_transforms_clear(&s->operators.transforms);
    fc_arena_free(&s->arena);
}

/* Frames */

static double tolerance(const stepping *s)
{
    return fc_time_tolerance(&s->problem->timeline, s->target);
}

static bool is_at_target(const stepping *s)
{
    return s->state.clock.time >= s->target - tolerance(s);
}

static double theta_at(const stepping *s, double time)
{
    return fc_interval_theta(&s->problem->timeline, s->state.clock.interval, time);
}

/* At the start (0) or the end of the state's interval. */
static int frame_at(const stepping *s, int end)
{
    return fc_interval_frame(&s->problem->timeline, s->state.clock.interval + end);
}

static bool has_present_frame(const stepping *s)
{
    return s->discretization && s->discretization->now->frame == frame_at(s, 0);
}

/* A result at a frame's own time needs no later frame, unless the run is still to be planned. */
static void find_wanted_frame(stepping *s)
{
    fc_discretization *d = s->discretization;
    if (d && !has_present_frame(s) && d->next->frame == frame_at(s, 0) && d->next_fits)
        fc_next_interval(d);
    const bool needs_next =
        s->checkpoints.count == 0 || !is_at_target(s) || theta_at(s, s->state.clock.time) > 0;
    s->run.wanted_frame = !d || !has_present_frame(s)                      ? frame_at(s, 0)
                          : needs_next && d->next->frame != frame_at(s, 1) ? frame_at(s, 1)
                                                                           : -1;
}

static fc_status change_mask(stepping *s, const fc_prepared *prepared, fc_error *error)
{
    if (!s->on_earlier_mask) {
        fc_discretization_destroy(s->discretization);
        s->discretization = NULL;
    }
    fc_discretization *made;
    FC_TRY(fc_discretization_new(s->problem, prepared, &s->operators, &made, error));
    const fc_status status =
        s->on_earlier_mask ? fc_state_remap(&s->state, s->discretization, made, error) : FC_OK;
    fc_discretization_destroy(s->discretization);
    s->discretization = made;
    s->on_earlier_mask = false;
    return status;
}

static fc_status load(fc_run *run, const fc_prepared *prepared, bool *again, fc_error *error)
{
    stepping *s = (stepping *)run;
    *again = false;
    FC_TRY(fc_check_load(&s->check, s->problem, prepared, frame_at(s, has_present_frame(s) ? 0 : 1),
                         error));
    if (has_present_frame(s)) {
        FC_TRY(fc_load_next(s->discretization, prepared, error));
        *again = !s->discretization->next_fits;
    } else {
        if (!s->discretization ||
            !fc_same_fluid(s->discretization->domain.geometry, prepared->geometry))
            FC_TRY(change_mask(s, prepared, error));
        FC_TRY(fc_load_now(s->discretization, prepared, error));
        if (!s->state.data)
            FC_TRY(fc_first_state(&s->state, s->discretization, prepared->flow, &s->check.probes,
                                  error));
    }
    find_wanted_frame(s);
    return FC_OK;
}

/* Time */

/* Restores the latest checkpoint before the target, unless the state itself is nearer. */
static fc_status restore(stepping *s, fc_error *error)
{
    fc_state *state = &s->state;
    const double latest = s->target + tolerance(s);
    const fc_state *best = fc_checkpoints_find(&s->checkpoints, latest);
    if (state->data && state->clock.time <= latest && state->clock.time >= best->clock.time)
        return FC_OK;
    /* The state is worth keeping too, but saving it may push `best` out. */
    fc_state restored = {0};
    FC_TRY(fc_state_copy(&restored, best, true, error));
    if (state->data && !s->on_earlier_mask)
        fc_checkpoints_save(&s->checkpoints, state, NULL);
    fc_state_clear(state);
    *state = restored;
    s->on_earlier_mask = false;
    s->departure = state->clock.time;
    return FC_OK;
}

static fc_status aim(fc_run *run, double time, fc_error *error)
{
    stepping *s = (stepping *)run;
    if (time != s->target)
        s->departure = s->state.data ? s->state.clock.time : s->problem->timeline.start;
    s->target = time;
    run->arrived = false;
    if (s->checkpoints.count > 0)
        FC_TRY(restore(s, error));
    find_wanted_frame(s);
    return FC_OK;
}

/* Whether a group is still needed at a time. Automatic passes one with a fault to particles. */
static bool is_needed(const stepping *s, fc_group group, double time)
{
    const fc_verdict *verdict = &s->check.verdicts[group];
    return s->problem->settings.scheme != FC_SCHEME_AUTOMATIC || verdict->fault == FC_NO_FAULT ||
           time < verdict->time;
}

/* Steps the fields from the state's time to `end`. */
static fc_status step_fields(stepping *s, const fc_planned_step *planned, double end,
                             fc_error *error)
{
    fc_discretization *d = s->discretization;
    const fc_clock *clock = &s->state.clock;
    const fc_step step = {.from = d->now,
                          .to = d->next,
                          .theta = {theta_at(s, clock->time), theta_at(s, end)},
                          .time = clock->time,
                          .dt = end - clock->time,
                          .rounding = fc_step_rounding(&s->problem->timeline, planned, end),
                          .past = &clock->past,
                          .stabilised = planned->stabilised,
                          .remembered = end == planned->end};
    s->run.steps_taken++;
    s->run.has_inflow |= fc_has_inflow(d, (step.theta[0] + step.theta[1]) / 2);
    const bool tuned = s->problem->settings.threads == 0 && d->sweeper.most_threads > 1;
    if (tuned)
        d->sweeper.threads = fc_thread_tuner_begin(&s->tuner) ? d->sweeper.most_threads : 1;
    for (int f = 0; f < s->state.fields; f++)
        if (is_needed(s, fc_group_of(&s->problem->fields.list[f]), clock->time))
            FC_TRY(fc_step_field(d, &s->state, &step, end, f, error));
    if (tuned)
        fc_thread_tuner_end(&s->tuner, (double)d->domain.count);
    return FC_OK;
}

/* Whether the state is the last whole step at or before an output time. */
static bool precedes_output(const stepping *s, const fc_planned_step *step)
{
    const fc_clock *clock = &s->state.clock;
    if (!s->problem->timeline.steady)
        return clock->time == fc_interval_start(&s->problem->timeline, clock->interval);
    const double between = s->problem->settings.duration / s->problem->settings.output_steps;
    return ceil(clock->time / between) < ceil(step->end / between);
}

static const fc_real *field_of(const stepping *s, int field, bool partial)
{
    const fc_discretization *d = s->discretization;
    return partial ? d->partial + (size_t)field * d->domain.length
                   : fc_state_values(&s->state, field);
}

static fc_moment moment_at(const stepping *s, double time, bool partial)
{
    fc_moment moment = {&s->check.frames, s->state.clock.interval, .time = time};
    for (fc_group g = 0; g < FC_GROUPS; g++) {
        const int f = fc_checked_field_of(s->problem, g);
        if (f < 0 || !is_needed(s, g, time))
            continue;
        const fc_range *range = fc_state_range(&s->state, f);
        moment.fields[g] =
            (fc_checked_field){&s->problem->fields.list[f],
                               s->discretization->domain.unknown_at,
                               {.data = field_of(s, f, partial),
                                .type = sizeof(fc_real) == sizeof(float) ? FC_FLOAT32 : FC_FLOAT64},
                               range->high - range->low};
    }
    return moment;
}

/* The state's fields have had so many whole steps, up to `time`. */
static fc_status check_step(stepping *s, double time, double steps, bool at_frame, fc_error *error)
{
    const fc_moment moment = moment_at(s, time, false);
    return fc_check_step(&s->check, &moment, steps, at_frame, s->state.probes, error);
}

static fc_status advance_probes(stepping *s, double time, fc_probe_goal goal, fc_error *error)
{
    if (s->state.probe_count == 0 || !is_needed(s, FC_NODE_FIELDS, time))
        return FC_OK;
    return fc_probes_advance(&s->check.probes, s->state.probes, s->state.clock.interval, time, goal,
                             error);
}

static fc_status arrive(stepping *s, double time, bool partial, fc_error *error)
{
    s->theta = theta_at(s, time);
    s->partial = partial;
    s->run.arrived = true;
    s->run.time_step = s->state.clock.steps > 0 ? s->state.clock.dt : NAN;
    s->run.steps = s->state.clock.steps + (time > s->state.clock.time);
    s->run.speed = s->discretization->now->fastest.speed;
    s->run.fluid_count = s->discretization->domain.geometry->fluid_count;
    FC_TRY(advance_probes(s, s->state.clock.time, FC_TOWARDS_TIME, error));
    const fc_moment moment = moment_at(s, time, partial);
    return fc_check_result(&s->check, &moment, s->state.probes, &s->run.difference, error);
}

static fc_status advance(fc_run *run, fc_error *error)
{
    stepping *s = (stepping *)run;
    fc_clock *clock = &s->state.clock;
    fc_planned_step step;
    /* A run that cannot be finished is refused before it shows anything. */
    if (s->checkpoints.count == 0) {
        FC_TRY(fc_plan_step(clock, s->discretization, s->target, &step, error));
        FC_TRY(fc_checkpoints_save(&s->checkpoints, &s->state, error));
    }
    if (is_at_target(s)) {
        if (clock->steps == 0) {
            fc_show_start(s->discretization, &s->state);
            run->has_inflow |= fc_has_inflow(s->discretization, 0);
        }
        run->step_cause = clock->cause;
        return arrive(s, clock->time, clock->steps == 0, error);
    }

    FC_TRY(fc_plan_step(clock, s->discretization, s->target, &step, error));
    fc_past_prepare(&clock->past, clock->time, step.dt);
    if (step.end > s->target + tolerance(s)) {
        FC_TRY(step_fields(s, &step, s->target, error));
        run->step_cause = step.cause;
        return arrive(s, s->target, true, error);
    }
    if (precedes_output(s, &step)) {
        FC_TRY(advance_probes(s, clock->time, FC_TOWARDS_TIME, error));
        fc_checkpoints_save(&s->checkpoints, &s->state, NULL);
    }
    if (clock->steps == 0)
        FC_TRY(check_step(s, clock->time, 0, false, error));
    FC_TRY(step_fields(s, &step, step.end, error));
    FC_TRY(check_step(s, step.end, clock->steps + 1, step.at_frame, error));
    if (step.at_frame)
        FC_TRY(advance_probes(s, step.end, FC_TO_NEXT_FRAME, error));
    fc_clock_advance(clock, &step);
    s->on_earlier_mask = step.at_frame && !s->discretization->next_fits;
    run->time = clock->time;
    run->fraction = (clock->time - s->departure) / (s->target - s->departure);
    find_wanted_frame(s);
    return FC_OK;
}

/* Results */

/* Per unknown. Any but a field is in the stepper's work space. */
static const fc_real *values_of(const stepping *s, fc_reading what, int index)
{
    const fc_discretization *d = s->discretization;
    const fc_coefficients *next = s->theta > 0 ? d->next : d->now;
    fc_real *values = d->stepper.work[0];
    if (what == FC_READ_FIELD)
        return field_of(s, index, s->partial);
    if (what == FC_READ_VELOCITY)
        fc_coefficients_velocity(d->now, next, s->theta, &d->sweeper, index, values);
    for (int32_t i = 0; what != FC_READ_VELOCITY && i < (int32_t)d->domain.count; i++)
        values[i] = (fc_real)(what == FC_READ_INFLOW ? fc_inflow_at(d, i, s->theta)
                                                     : d->now->tags[i] | next->tags[i]);
    return values;
}

static void read_points(const fc_run *run, fc_reading what, int index, double *points)
{
    const stepping *s = (const stepping *)run;
    const fc_domain *domain = &s->discretization->domain;
    const fc_real *values = values_of(s, what, index);
    for (size_t point = domain->lattice->begin; point < domain->lattice->end; point++)
        points[point] = domain->unknown_at[point] < 0 ? 0 : values[domain->unknown_at[point]];
    const fc_field_terms *terms = what == FC_READ_FIELD ? &s->problem->fields.list[index] : NULL;
    if (!terms || terms->growth == 0 || !s->discretization->stepper.bounded)
        return;
    /* The step that reached the target may have ended a rounding error past it. */
    const double elapsed =
        (s->target - s->problem->timeline.start) * s->problem->settings.time_scale;
    const double most = fc_highest_given(terms) + terms->growth * elapsed;
    for (size_t point = domain->lattice->begin; point < domain->lattice->end; point++)
        points[point] = fc_min(most, points[point]);
}

const fc_scheme_functions fc_stepping = {foresee, create,  destroy,     aim,
                                         load,    advance, read_points, forget};
