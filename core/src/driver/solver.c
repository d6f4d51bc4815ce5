/* Creating a solver, and bringing it to a time. */
#include "driver/solver.h"
#include "util/numeric.h"
#include "util/sized.h"

static fc_roster make_roster(const fc_options *options)
{
    fc_roster roster = {-1, -1, -1, 0};
    if (fc_solves_dye(options))
        roster.dye = roster.count++;
    if (fc_solves_age(options))
        roster.age = roster.count++;
    if (options->separate_dyes && options->point_count != 0) {
        roster.separate = roster.count;
        roster.count += options->point_count == FC_AUTOMATIC ? 1 : options->point_count;
    }
    return roster;
}

static double *copy_of(fc_arena *arena, const double *values, size_t count, size_t least)
{
    double *copy = FC_ALLOC(arena, count > least ? count : least, double);
    if (copy && values)
        memcpy(copy, values, count * sizeof *copy);
    return copy;
}

static fc_status init(fc_solver *solver, const fc_grid *grid, const fc_options *given,
                      fc_error *error)
{
    fc_options *options = &solver->options;
    FC_TRY(fc_options_accept(given, options, error));
    FC_TRY(fc_timeline_init(&solver->timeline, options, error));
    if (!fc_injects(options, FC_SOURCE_POINTS))
        options->point_count = 0;
    const size_t coordinates = options->point_count > 0 ? 3 * (size_t)options->point_count : 0;
    options->points = solver->points = copy_of(&solver->arena, options->points, coordinates, 3);
    options->times = copy_of(&solver->arena, options->times, (size_t)options->frame_count, 0);
    FC_TRY(fc_arena_check(&solver->arena, error));

    FC_TRY(fc_options_compare(solver->comm, grid, options, error));
    options->ranks = NULL;
    /* Ranks often share a machine, and cannot tell how many of its cores are theirs. */
    if (solver->comm && options->threads == 0)
        options->threads = 1;
    solver->picks_point = options->point_count == FC_AUTOMATIC;
    solver->picks_duration = options->duration == 0;
    solver->warnings = (fc_warnings){options->warning, options->user, solver->comm, 0};
    solver->checkpoints.comm = solver->comm;
    solver->roster = make_roster(options);
    solver->checkpoints.budget = options->cache_size * 1024 * 1024;
    solver->transforms.exact = options->scheme == FC_SCHEME_SPECTRAL;
    solver->target = NAN;
    return fc_feed_init(&solver->feed, grid, options, solver->comm, &solver->warnings, error);
}

static fc_status create(const fc_grid *grid, const fc_options *options, fc_comm *comm,
                        fc_solver **solver, fc_error *error)
{
    fc_arena arena = {0};
    *solver = FC_ALLOC(&arena, 1, fc_solver);
    FC_TRY(fc_arena_check(&arena, error));
    (*solver)->arena = arena;
    (*solver)->comm = comm;
    return init(*solver, grid, options, error);
}

fc_status fc_solver_new(const fc_grid *grid, const fc_options *options, fc_solver **solver,
                        fc_error *error)
{
    if (!grid || !solver)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_solver_new needs a grid and a solver to set.");
    *solver = NULL;
    fc_options known = fc_default_options();
    fc_comm *comm;
    FC_TRY(fc_copy_sized(&known, options, "fc_default_options", error));
    FC_TRY(fc_comm_new(known.ranks, &comm, error));
    fc_error own;
    const fc_status status =
        fc_comm_finish(comm, create(grid, options, comm, solver, &own), &own, error);
    if (status != FC_OK) {
        if (!*solver)
            fc_comm_destroy(comm);
        fc_solver_destroy(*solver);
        *solver = NULL;
    }
    return status;
}

/* The next advance restarts from a checkpoint. */
static void forget_position(fc_solver *solver)
{
    fc_state_clear(&solver->state);
    fc_scene_destroy(solver->scene);
    solver->scene = NULL;
    solver->displaced = solver->surveying = false;
}

void fc_solver_destroy(fc_solver *solver)
{
    if (!solver)
        return;
    forget_position(solver);
    fc_checkpoints_clear(&solver->checkpoints);
    fc_transforms_clear(&solver->transforms);
    fc_feed_clear(&solver->feed);
    fc_comm_destroy(solver->comm);
    fc_arena_free(&solver->arena);
}

/* Restores the latest checkpoint before the target, unless the state itself is nearer. */
static fc_status seek(fc_solver *solver, double latest, fc_error *error)
{
    fc_state *state = &solver->state;
    const fc_state *best = fc_checkpoints_find(&solver->checkpoints, latest);
    if (state->data && state->clock.time <= latest && state->clock.time >= best->clock.time)
        return FC_OK;
    /* The state is worth keeping too, but saving it may push `best` out. */
    fc_state restored = {0};
    FC_TRY(fc_state_copy(&restored, best, true, error));
    if (state->data && !solver->displaced)
        fc_checkpoints_save(&solver->checkpoints, state, NULL);
    fc_state_clear(state);
    *state = restored;
    solver->displaced = false;
    solver->departure = state->clock.time;
    return FC_OK;
}

/* Whether the state is the last whole step at or before an output time. */
static bool precedes_output(const fc_solver *solver, const fc_stride *stride)
{
    const fc_clock *clock = &solver->state.clock;
    if (!solver->timeline.steady)
        return clock->time == fc_knot_time(&solver->timeline, clock->knot);
    const double interval = solver->options.duration / solver->options.output_steps;
    return ceil(clock->time / interval) < ceil(stride->end / interval);
}

static fc_status take_step(fc_solver *solver, const fc_stride *stride, fc_error *error)
{
    fc_clock *clock = &solver->state.clock;
    if (precedes_output(solver, stride))
        fc_checkpoints_save(&solver->checkpoints, &solver->state, NULL);
    FC_TRY(fc_march(solver, stride->end, true, error));
    fc_past_add(&clock->past, clock->time);
    clock->time = stride->end;
    clock->dt = stride->dt;
    clock->step++;
    clock->steps++;
    if (stride->ends_segment) {
        clock->segment = stride->end;
        clock->step = 0;
    }
    /* The right-hand side jumps there, so its past says nothing about its future. */
    if (stride->switches)
        clock->past.count = 0;
    if (stride->ends_knot) {
        clock->knot++;
        solver->displaced = !solver->scene->next_fits;
    }
    return FC_OK;
}

static fc_status report_progress(const fc_solver *solver, fc_error *error)
{
    const fc_options *options = &solver->options;
    const double done =
        (solver->state.clock.time - solver->departure) / (solver->target - solver->departure);
    fc_status status = FC_OK;
    if (options->progress && options->progress(options->user, fc_clamp(done, 0, 1)))
        status = FC_FAIL(error, FC_CANCELLED, "The run was cancelled at time %g.",
                         solver->state.clock.time);
    return fc_comm_agree(solver->comm, status, error);
}

/* Whole steps keep to the clock's own times. A target between two of them gets a shorter step from
 * the first, on a copy. */
static fc_status travel(fc_solver *solver, fc_error *error)
{
    const double target = solver->target, slack = fc_time_tolerance(&solver->timeline, target);
    if (solver->checkpoints.count == 0)
        FC_TRY(fc_start(solver, error));
    FC_TRY(seek(solver, target + slack, error));
    fc_clock *clock = &solver->state.clock;
    for (;;) {
        FC_TRY(fc_cast_now(solver, clock->knot, error));
        if (clock->time >= target - slack) {
            solver->theta = fc_theta(solver, clock->time);
            if (solver->theta > 0)
                FC_TRY(fc_cast_next(solver, clock->knot, error));
            solver->looked_ahead = clock->steps == 0;
            if (solver->looked_ahead)
                fc_show_start(solver);
            return FC_OK;
        }
        fc_stride stride;
        FC_TRY(fc_cast_next(solver, clock->knot, error));
        FC_TRY(fc_next_stride(solver, &stride, error));
        fc_past_prepare(&clock->past, clock->time, stride.dt);
        if (stride.end > target + slack) {
            solver->theta = fc_theta(solver, target);
            solver->looked_ahead = true;
            return fc_march(solver, target, false, error);
        }
        FC_TRY(take_step(solver, &stride, error));
        FC_TRY(report_progress(solver, error));
    }
}

static void check_inflow(fc_solver *solver)
{
    const fc_options *options = &solver->options;
    const fc_scene *scene = solver->scene;
    /* A series that starts from rest has yet to show its inflow. */
    const bool shown = solver->timeline.steady || solver->target == solver->timeline.end ||
                       (solver->target > solver->timeline.start && scene->now->speed > 0);
    if (fc_comm_any(solver->comm, solver->has_inflow) || !shown)
        return;
    if (fc_solves_age(options) || fc_injects(options, FC_SOURCE_WHOLE_INFLOW))
        fc_warn(&solver->warnings, FC_WARNING_NO_INFLOW,
                "There is no inflow up to time %g, so %s. If fluid does enter, mark where with "
                "Inflow Mask or Boundaries.",
                solver->target,
                fc_solves_age(options) ? "residence time only counts the time since the start"
                                       : "no dye has come in");
}

fc_status fc_solver_advance(fc_solver *solver, double time, fc_error *error)
{
    if (!solver || !isfinite(time))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "fc_solver_advance needs a solver and a finite time, not %g.", time);
    const double target = fc_clamp(time, solver->timeline.start, solver->timeline.end);
    if (target != solver->target)
        solver->departure = solver->state.data ? solver->state.clock.time : solver->timeline.start;
    solver->target = target;
    solver->feed.wanted = -1;

    fc_error own;
    fc_status status = travel(solver, &own);
    if (status == FC_OK)
        check_inflow(solver);
    else if (status == FC_NEED_FRAME)
        fc_set_error(&own, status, "Frame %d is wanted. Supply it, and advance again.",
                     solver->feed.wanted);
    status = fc_comm_finish(solver->comm, status, &own, error);
    solver->arrived = status == FC_OK;
    if (status != FC_OK && status != FC_NEED_FRAME && status != FC_CANCELLED) {
        /* The caller may want to supply a frame again, corrected. */
        fc_feed_clear(&solver->feed);
        forget_position(solver);
    }
    return status;
}

int fc_solver_wanted_frame(const fc_solver *solver)
{
    return solver ? solver->feed.wanted : -1;
}

fc_status fc_solver_supply(fc_solver *solver, const fc_frame *frame, fc_error *error)
{
    if (!solver)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_solver_supply needs a solver.");
    fc_error own;
    return fc_comm_finish(solver->comm, fc_feed_supply(&solver->feed, frame, &own), &own, error);
}
