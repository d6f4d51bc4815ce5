/* Bringing a solver to a time: the loop between the caller, the series and the runs. */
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
        fc_runs_forget(&solver->runs);
        solver->arrived = false;
    }
    return status;
}

static bool is_under_way(const fc_runner *r)
{
    return r->active && !r->run->arrived;
}

/* One that can work goes first, so that runs which go the same way come to want a frame together.
 * Otherwise it is the one that wants the earlier frame, or NULL if all have arrived. */
static const fc_runner *next_runner(const fc_runs *runs)
{
    const fc_runner *next = NULL;
    for (const fc_runner *r = runs->of; r < runs->of + FC_RUNS; r++)
        if (is_under_way(r) && (!next || r->run->wanted_frame < next->run->wanted_frame))
            next = r;
    return next;
}

/* Into every run that wants it. It is kept for one that may want it soon. */
static fc_status load_frame(fc_solver *solver, int frame, fc_error *error)
{
    const fc_prepared *prepared;
    bool kept = false;
    FC_TRY(fc_series_request(&solver->series, &solver->examiner, frame, &prepared, error));
    for (const fc_runner *r = solver->runs.of; r < solver->runs.of + FC_RUNS; r++) {
        bool again = r->active;
        if (is_under_way(r) && r->run->wanted_frame == frame)
            FC_TRY(fc_comm_agree(solver->comm, r->scheme->load(r->run, prepared, &again, error),
                                 error));
        kept |= again;
    }
    if (!kept)
        fc_series_release(&solver->series);
    return FC_OK;
}

/* Two runs count as half of the work each. When paths take over, it waits for them to catch up. */
static fc_status report_progress(fc_solver *solver, const fc_run *run, fc_error *error)
{
    const fc_settings *settings = &solver->settings;
    double runs = 0, done = 0;
    for (const fc_runner *r = solver->runs.of; r < solver->runs.of + FC_RUNS; r++) {
        runs += r->active;
        done += is_under_way(r) ? fc_clamp(r->run->fraction, 0, 1) : r->active;
    }
    solver->fraction = fc_max(solver->fraction, done / runs);
    fc_status status = FC_OK;
    if (settings->progress && settings->progress(settings->user, solver->fraction))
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
    bool has_inflow = false;
    for (const fc_runner *r = solver->runs.of; r < solver->runs.of + FC_RUNS; r++)
        has_inflow |= r->run && r->run->has_inflow;
    if (fc_comm_any(solver->comm, has_inflow) || !shown)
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

static fc_status work(fc_solver *solver, const fc_runner *r, double time, fc_error *error)
{
    if (r->run->wanted_frame >= 0)
        return load_frame(solver, r->run->wanted_frame, error);
    FC_TRY(r->scheme->advance(r->run, error));
    FC_TRY(fc_runs_aim(&solver->runs, time, error));
    return r->run->arrived ? FC_OK : report_progress(solver, r->run, error);
}

static fc_status advance(fc_solver *solver, double time, fc_error *error)
{
    FC_TRY(fc_examiner_open(&solver->examiner, error));
    if (!solver->runs.problem)
        FC_TRY(fc_start(solver, error));
    solver->fraction = time == solver->target ? solver->fraction : 0;
    solver->target = time;
    FC_TRY(fc_runs_aim(&solver->runs, time, error));
    for (const fc_runner *r; (r = next_runner(&solver->runs));)
        FC_TRY(work(solver, r, time, error));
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
