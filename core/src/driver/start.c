/* Completing the problem from the first frames, which a front end may also ask about beforehand. */
#include <math.h>

#include "driver/solver.h"
#include "options/check.h"
#include "problem/automatic.h"
#include "problem/injectors.h"

/* Above this Courant number, RK4 is outside its stable range for the shortest waves: 2√2 / π. */
static const double stable_courant = 0.9;

/* Listing the output times of many cycles takes long, and so may preparing a refined frame. */
fc_status fc_find_duration(fc_solver *solver, fc_error *error)
{
    const fc_timeline *timeline = &solver->problem.timeline;
    double *duration = &solver->problem.settings.duration;
    FC_TRY(fc_examiner_open(&solver->examiner, error));
    if (!timeline->steady) {
        *duration = fc_interval_start(timeline, timeline->outputs - 1) - timeline->start;
        return solver->settings.cycles > 1 ? fc_check_limits(solver, error) : FC_OK;
    }
    if (*duration == 0) {
        const fc_prepared *prepared;
        FC_TRY(fc_check_limits(solver, error));
        FC_TRY(fc_series_request(&solver->series, &solver->examiner, 0, &prepared, error));
        const double found =
            fc_automatic_duration(solver->problem.lattice, &solver->settings, prepared->flow);
        FC_TRY(fc_comm_agree(solver->comm, FC_OK, error));
        *duration = found;
    }
    return FC_OK;
}

static fc_status request_first_flows(fc_solver *solver, const fc_prepared *flows[2],
                                     fc_error *error)
{
    FC_TRY(fc_find_duration(solver, error));
    FC_TRY(fc_check_limits(solver, error));
    FC_TRY(fc_series_request(&solver->series, &solver->examiner, 0, &flows[0], error));
    return fc_series_request(&solver->series, &solver->examiner,
                             fc_interval_frame(&solver->problem.timeline, 1), &flows[1], error);
}

fc_status fc_start(fc_solver *solver, fc_error *error)
{
    fc_problem *problem = &solver->problem;
    fc_settings *settings = &problem->settings;
    const fc_prepared *flows[2];
    FC_TRY(fc_check_dye_source(&solver->settings, error));
    FC_TRY(request_first_flows(solver, flows, error));
    if (settings->radius == 0)
        settings->radius = fc_automatic_radius(&solver->input.source);
    if (!fc_injects(settings, FC_DYE_POINTS)) {
        settings->points = (fc_points){0};
    } else if (solver->settings.points.count == FC_AUTOMATIC) {
        FC_TRY(fc_automatic_point(problem, flows[0], flows[1], solver->picked_point, error));
        settings->points = (fc_points){solver->picked_point, 1};
    }
    /* Ranks often share a machine, and cannot tell how many of its cores are theirs. */
    if (solver->comm && settings->threads == 0)
        settings->threads = 1;
    FC_TRY(fc_check_injection(problem, flows[0], flows[1], error));
    if (settings->courant > stable_courant &&
        fc_stepped_problem(&solver->runs, problem, NULL).fields.count > 0)
        fc_warn(&solver->warnings, FC_WARNING_COURANT,
                "Courant is %g. Above %g the shortest waves can grow; lower it if the result is "
                "noisy.",
                settings->courant, stable_courant);
    fc_arena_free(&solver->start);
    return fc_runs_start(&solver->runs, problem, &solver->start, error);
}

static fc_status suggest(fc_solver *solver, double injection[4], fc_error *error)
{
    const fc_prepared *flows[2];
    FC_TRY(fc_check_configured(solver, error));
    if (!injection)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_solver_suggest needs four numbers to set.");
    FC_TRY(request_first_flows(solver, flows, error));
    FC_TRY(fc_automatic_point(&solver->problem, flows[0], flows[1], injection, error));
    injection[3] = fc_automatic_radius(&solver->input.source);
    return FC_OK;
}

fc_status fc_solver_suggest(fc_solver *solver, double injection[4], fc_error *error)
{
    fc_error own;
    return fc_solver_finish(solver, suggest(solver, injection, &own), &own, error);
}

static fc_status describe(fc_solver *solver, fc_layout *layout, const double **times, size_t *count,
                          fc_error *error)
{
    FC_TRY(fc_check_configured(solver, error));
    if (!layout || !times || !count)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "fc_solver_describe needs a layout, times and a count to set.");
    FC_TRY(fc_find_duration(solver, error));
    const fc_problem *problem = &solver->problem;
    *count = fc_output_count(&problem->timeline, &problem->settings);
    if (!solver->output_times) {
        double *list = FC_ALLOC(&solver->configuration, *count, double);
        FC_TRY(fc_arena_check(&solver->configuration, error));
        for (size_t i = 0; i < *count; i++)
            list[i] = fc_output_time(&problem->timeline, &problem->settings, i);
        solver->output_times = list;
    }
    *times = solver->output_times;
    *layout = fc_input_layout(&solver->input);
    return FC_OK;
}

fc_status fc_solver_describe(fc_solver *solver, fc_layout *layout, const double **times,
                             size_t *count, fc_error *error)
{
    fc_error own;
    return fc_solver_finish(solver, describe(solver, layout, times, count, &own), &own, error);
}
