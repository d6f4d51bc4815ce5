/* Creating, configuring and destroying a solver. */
#include "driver/solver.h"
#include "options/check.h"
#include "options/structs.h"
#include "util/sized.h"

static void unconfigure(fc_solver *solver)
{
    fc_runs_clear(&solver->runs);
    fc_series_clear(&solver->series);
    fc_arena_free(&solver->start);
    solver->output_times = NULL;
    solver->configured = solver->within_limits = solver->arrived = false;
}

void fc_solver_destroy(fc_solver *solver)
{
    if (!solver)
        return;
    unconfigure(solver);
    fc_preview_clear(&solver->preview);
    fc_motions_clear(&solver->motions);
    fc_examiner_clear(&solver->examiner);
    fc_arena_free(&solver->configuration);
    fc_comm_destroy(solver->comm);
    fc_arena_free(&solver->arena);
}

/* With no grid, the solver takes datasets. */
static fc_status create(const fc_ranks *ranks, const fc_grid *grid, const double *times, int count,
                        bool continuous, fc_solver **made, fc_error *error)
{
    fc_comm *comm;
    FC_TRY(fc_comm_new(ranks, &comm, error));
    fc_arena arena = {0};
    fc_solver *solver = FC_ALLOC(&arena, 1, fc_solver);
    if (times && count > 0)
        times = fc_duplicate(&arena, times, (size_t)count * sizeof *times);
    fc_error own;
    const fc_status status = fc_comm_finish(comm, fc_arena_check(&arena, &own), &own, error);
    if (status != FC_OK || !solver) {
        fc_arena_free(&arena);
        fc_comm_destroy(comm);
        return status != FC_OK ? status : FC_ERROR_MEMORY;
    }
    *solver = (fc_solver){.arena = arena,
                          .comm = comm,
                          .times = count > 0 ? times : NULL,
                          .time_count = count,
                          .continuous = continuous && times && count > 1};
    fc_input_init(&solver->input, grid, comm, &solver->settings, &solver->problem.timeline);
    solver->examiner = (fc_examiner){&solver->input, .warnings = &solver->warnings};
    *made = solver;
    return FC_OK;
}

/* An input that is continuous in time has no frames of its own, and gets one at each
 * output step. */
static fc_status make_timeline(fc_solver *solver, fc_error *error)
{
    const fc_settings *settings = &solver->settings;
    fc_timeline *timeline = &solver->problem.timeline;
    if (!solver->continuous)
        return fc_timeline_init(timeline, solver->times, solver->time_count, settings, error);
    const int steps = settings->output_steps;
    const double first = solver->times[0], span = solver->times[solver->time_count - 1] - first;
    double *times = FC_ALLOC(&solver->configuration, (size_t)steps + 1, double);
    FC_TRY(fc_arena_check(&solver->configuration, error));
    for (int i = 0; i <= steps; i++)
        times[i] = first + span * i / steps;
    return fc_timeline_init(timeline, times, span > 0 ? steps + 1 : 0, settings, error);
}

/* Ranks that set out to solve different problems would wait for each other for ever. */
static fc_status check_ranks(const fc_solver *solver, fc_error *error)
{
    if (!solver->comm)
        return FC_OK;
    if (solver->settings.source || solver->settings.boundary)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A source or boundary function cannot be used on several ranks. Use one.");
    const fc_grid *grid = &solver->input.grid;
    const fc_timeline *timeline = &solver->problem.timeline;
    const double sizes[] = {grid->nodes[0], grid->nodes[1], grid->nodes[2], timeline->frames};
    uint64_t hash = fc_hash_numbers(fc_hash_settings(0, &solver->settings), sizes, 4);
    hash = fc_hash_numbers(fc_hash_numbers(hash, grid->origin, 3), grid->spacing, 3);
    hash = fc_hash_numbers(hash, timeline->times, (size_t)timeline->frames);
    const double own = (double)(hash >> 12); /* as many bits as a double holds */
    if (fc_comm_any(solver->comm, fc_comm_max(solver->comm, own) != own))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The ranks differ in their grid, times or settings. Check that every rank "
                       "can read the same input.");
    return FC_OK;
}

static fc_status configure(fc_solver *solver, const fc_settings *given, fc_error *error)
{
    fc_settings *settings = &solver->settings;
    const fc_settings *next = solver->configured ? given : NULL;
    const bool stale = fc_examiner_reconsider(&solver->examiner, next) || solver->continuous;
    if (stale)
        fc_motions_clear(&solver->motions);
    if (stale || !next || settings->time_scale != next->time_scale ||
        settings->velocity_scale != next->velocity_scale || settings->boundary != next->boundary)
        fc_preview_clear(&solver->preview);
    unconfigure(solver);
    fc_arena_free(&solver->configuration);
    FC_TRY(fc_settings_copy(settings, given, FC_TRANSPORT, &solver->configuration, error));
    FC_TRY(fc_check_settings(settings, error));
    FC_TRY(make_timeline(solver, error));
    FC_TRY(check_ranks(solver, error));
    solver->warnings = (fc_warnings){settings->warning, settings->user,
                                     solver->comm ? &solver->comm->failure : NULL, 0};
    solver->target = NAN;
    solver->latest_arrival = solver->problem.timeline.start;
    solver->problem.settings = *settings;
    if (settings->scheme == FC_SCHEME_AUTOMATIC && (settings->source || settings->boundary))
        solver->problem.settings.scheme = FC_SCHEME_BOUNDED;
    solver->problem.lattice = &solver->input.lattice;
    solver->problem.warnings = &solver->warnings;
    return fc_examiner_configure(&solver->examiner, error);
}

fc_status fc_solver_configure(fc_solver *solver, const fc_settings *settings, fc_error *error)
{
    if (!solver)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_solver_configure needs a solver.");
    fc_error own;
    const fc_status status =
        fc_comm_finish(solver->comm, configure(solver, settings, &own), &own, error);
    solver->configured = status == FC_OK;
    return status;
}

fc_status fc_solver_open(const fc_ranks *ranks, const double *times, int count, int continuous,
                         fc_solver **solver, fc_error *error)
{
    if (!solver)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_solver_open needs a solver to set.");
    *solver = NULL;
    return create(ranks, NULL, times, count, continuous, solver, error);
}

fc_status fc_solver_new(const fc_grid *grid, const fc_options *given, fc_solver **solver,
                        fc_error *error)
{
    if (!grid || !solver)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_solver_new needs a grid and a solver to set.");
    *solver = NULL;
    fc_options options;
    fc_settings settings;
    FC_TRY(fc_accept_options(given, &options, &settings, error));
    FC_TRY(create(options.ranks, grid, options.times, options.frame_count, false, solver, error));
    fc_status status = fc_solver_configure(*solver, &settings, error);
    if (status == FC_OK)
        status = fc_check_dye_source(&settings, error);
    if (status != FC_OK) {
        fc_solver_destroy(*solver);
        *solver = NULL;
    }
    return status;
}
