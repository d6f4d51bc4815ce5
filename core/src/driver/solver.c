/* Bringing a solver to a time: the loop between the caller, the series and the scheme. */
#include "driver/solver.h"

#include "util/numeric.h"

fc_status fc_check_configured(const fc_solver *solver, fc_error *error)
{
    if (solver && solver->configured)
        return FC_OK;
    return FC_FAIL(error, FC_ERROR_ARGUMENT,
                   "There is no solver, or it has no settings. Create one, and configure it.");
}

fc_status fc_solver_finish(fc_solver *solver, fc_status status, fc_error *own, fc_error *error)
{
    if (solver && status == FC_NEED_FRAME)
        fc_set_error(own, status, "Frame %d is wanted. Supply it, and call again.",
                     solver->input.wanted);
    status = fc_comm_finish(solver ? solver->comm : NULL, status, own, error);
    if (solver && status != FC_OK && status != FC_NEED_FRAME && status != FC_CANCELLED) {
        /* The caller may want to supply a frame again, corrected. */
        fc_series_clear(&solver->series);
        fc_examiner_forget(&solver->examiner);
        fc_motions_clear(&solver->motions);
        fc_preview_clear(&solver->preview);
        for (fc_runner *r = solver->runs; r < solver->runs + FC_RUNS && r->run; r++) {
            r->scheme->forget(r->run);
            r->reached = NAN;
        }
        solver->arrived = false;
    }
    return status;
}

static fc_status load_wanted_frame(fc_solver *solver, const fc_runner *r, fc_error *error)
{
    const int frame = r->run->wanted_frame;
    const fc_prepared *prepared;
    bool again;
    FC_TRY(fc_series_request(&solver->series, &solver->examiner, frame, &prepared, error));
    FC_TRY(r->scheme->load(r->run, prepared, &again, error));
    if (!again)
        fc_series_release(&solver->series);
    return fc_comm_agree(solver->comm, FC_OK, error);
}

/* Two runs count as half of the work each. */
static fc_status report_progress(const fc_solver *solver, const fc_runner *r, fc_error *error)
{
    const fc_settings *settings = &solver->settings;
    const fc_run *run = r->run;
    const int runs = solver->runs[FC_PATH_RUN].run ? 2 : 1;
    const double fraction = ((double)(r - solver->runs) + fc_clamp(run->fraction, 0, 1)) / runs;
    fc_status status = FC_OK;
    if (settings->progress && settings->progress(settings->user, fraction))
        status = FC_FAIL(error, FC_CANCELLED, "The run was cancelled at time %g.", run->time);
    return fc_comm_agree(solver->comm, status, error);
}

static void warn_of_no_inflow(fc_solver *solver, double time)
{
    const fc_settings *settings = &solver->settings;
    const fc_timeline *timeline = &solver->problem.timeline;
    /* A series that starts from rest has yet to show its inflow. */
    const bool shown = timeline->steady || time == timeline->end ||
                       (time > timeline->start && fc_main_run(solver)->speed > 0);
    if (fc_comm_any(solver->comm, fc_main_run(solver)->has_inflow) || !shown)
        return;
    if (fc_solves_age(settings) || fc_injects(settings, FC_DYE_WHOLE_INFLOW))
        fc_warn(&solver->warnings, FC_WARNING_NO_INFLOW,
                "There is no inflow up to time %g, so %s. If fluid does enter, mark where with "
                "Inflow Mask or Boundaries.",
                time,
                fc_solves_age(settings) ? "residence time only counts the time since the start"
                                        : "no dye has come in");
}

/* Returns the time within the series that stands for `time`, and makes its frame the one shown. */
static double show(fc_solver *solver, double time)
{
    const fc_timeline *timeline = &solver->problem.timeline;
    solver->input.shown = fc_interval_frame(timeline, fc_interval_at(timeline, time));
    solver->arrived = false;
    return fc_clamp(time, timeline->start, timeline->end);
}

static fc_status run_to(fc_solver *solver, const fc_runner *r, double time, fc_error *error)
{
    r->run->groups = r == solver->runs ? (1U << FC_GROUPS) - 1 : 0;
    FC_TRY(r->scheme->aim(r->run, time, error));
    while (!r->run->arrived) {
        if (r->run->wanted_frame >= 0) {
            FC_TRY(load_wanted_frame(solver, r, error));
            continue;
        }
        FC_TRY(r->scheme->advance(r->run, error));
        if (!r->run->arrived)
            FC_TRY(report_progress(solver, r, error));
    }
    return FC_OK;
}

static fc_status advance(fc_solver *solver, double time, fc_error *error)
{
    FC_TRY(fc_examiner_open(&solver->examiner, error));
    if (!fc_main_run(solver))
        FC_TRY(fc_start(solver, error));
    for (fc_runner *r = solver->runs; r < solver->runs + FC_RUNS && r->run; r++)
        if (r->reached != time) {
            r->reached = NAN;
            FC_TRY(run_to(solver, r, time, error));
            r->reached = time;
        }
    solver->latest_arrival = time;
    warn_of_no_inflow(solver, time);
    return fc_input_request_shown(&solver->input);
}

fc_status fc_solver_advance(fc_solver *solver, double time, fc_error *error)
{
    FC_TRY(fc_check_configured(solver, error));
    if (!isfinite(time))
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_solver_advance needs a finite time, not %g.",
                       time);
    fc_error own;
    const fc_status status =
        fc_solver_finish(solver, advance(solver, show(solver, time), &own), &own, error);
    solver->arrived = status == FC_OK;
    return status;
}

int fc_solver_expect(fc_solver *solver, double time)
{
    if (!solver || !solver->configured || !solver->input.has_grid)
        return -1;
    show(solver, time);
    fc_input_request_shown(&solver->input);
    return solver->input.wanted;
}

int fc_solver_wanted_frame(const fc_solver *solver)
{
    return solver ? solver->input.wanted : -1;
}

double fc_solver_frame_time(const fc_solver *solver, int frame)
{
    if (!solver || !solver->configured || frame < 0 || frame >= solver->problem.timeline.frames)
        return NAN;
    const double *times =
        solver->problem.timeline.steady ? solver->times : solver->problem.timeline.times;
    return times ? times[frame] : NAN;
}

fc_status fc_solver_supply(fc_solver *solver, const fc_frame *frame, fc_error *error)
{
    FC_TRY(fc_check_configured(solver, error));
    fc_error own;
    return fc_comm_finish(solver->comm, fc_examiner_supply(&solver->examiner, frame, &own), &own,
                          error);
}

fc_status fc_solver_supply_dataset(fc_solver *solver, fc_dataset *dataset, fc_error *error)
{
    if (!solver || !solver->configured) {
        fc_dataset_destroy(dataset);
        return fc_check_configured(solver, error);
    }
    fc_error own;
    return fc_comm_finish(solver->comm, fc_input_supply_dataset(&solver->input, dataset, &own),
                          &own, error);
}

void fc_solver_release_datasets(fc_solver *solver)
{
    if (!solver || !solver->input.takes_datasets)
        return;
    fc_cache_drop(&solver->input.cache, FC_DATASET);
    solver->input.sampler.repartitioned = true;
    solver->arrived = false;
}
