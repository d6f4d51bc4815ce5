/* The schemes guard their own memory and steps. But by then the frames have been refined and the
 * output times listed, which for a mistyped Refinement or Cycles takes long. */
#include "driver/solver.h"
#include "options/check.h"
#include "particles/pathlines.h"
#include "problem/automatic.h"
#include "problem/precision.h"
#include "stepping/clock.h"
#include "stepping/stepping.h"

/* Per node: a prepared flow's tags, fluid and inflow, and the outputs that every run has. */
enum { FLOW_BYTES = 2 + sizeof(float), OUTPUT_BYTES = 3 * sizeof(float) + 3 };

/* Adds what one frame says, and picks the duration if that is automatic. */
static fc_status add_frame(fc_solver *solver, int frame, fc_forecast *forecast,
                           fc_precision_needs *needs, double *duration, fc_error *error)
{
    const fc_lattice *source = &solver->input.source;
    const fc_settings *settings = &solver->settings;
    const fc_flow *raw;
    fc_flow *flow;
    FC_TRY(fc_request_raw(&solver->examiner, frame, &raw, error));
    FC_TRY(fc_flow_copy(source, raw, &flow, error));
    fc_convert_units(source, settings, flow);
    const fc_fastest fastest = fc_find_fastest(source, flow, (double[]){1, 1, 1});
    /* A wild vector may yet turn out to be a stray one in a body. */
    const double speed =
        settings->refinement * (flow->missing_count > 0 ? fastest.sound_speed : fastest.speed);
    if (speed > forecast->fastest.speed) {
        forecast->fastest = fastest;
        forecast->fastest.speed = speed;
    }
    forecast->fluid_count = fc_max(
        forecast->fluid_count, (double)flow->fluid_count * pow(settings->refinement, source->dims));
    forecast->diffusivity =
        fc_max(forecast->diffusivity, fc_most_diffusivity(source, settings, flow));
    if (frame == 0)
        fc_note_initial_dye(source, flow, needs);
    if (*duration == 0)
        *duration = fc_automatic_duration(source, settings, flow);
    fc_flow_destroy(flow);
    return fc_comm_agree(solver->comm, FC_OK, error);
}

static fc_status check_intervals(const fc_problem *problem, fc_error *error)
{
    const double intervals = (double)problem->timeline.intervals - 1;
    if (intervals <= problem->settings.maximum_steps)
        return FC_OK;
    return fc_refuse_steps(&problem->settings, intervals, problem->settings.duration,
                           "every frame takes at least one step", error);
}

/* Chooses their precision too. */
static fc_status foresee_steps(fc_solver *solver, fc_problem *stepped, const fc_forecast *forecast,
                               fc_precision_needs needs, double *bytes, fc_error *error)
{
    needs.steps = fc_foreseen_steps_single(stepped, forecast);
    needs.saves_steps = needs.steps < fc_foreseen_steps(stepped, forecast);
    int precision;
    FC_TRY(fc_choose_precision(stepped, &needs, &precision, &solver->why_double, error));
    stepped->settings.precision = precision;
    return fc_stepping_of(&stepped->settings)->foresee(stepped, forecast, bytes, error);
}

fc_status fc_check_limits(fc_solver *solver, fc_error *error)
{
    if (solver->within_limits)
        return FC_OK;
    fc_problem problem = solver->problem;
    fc_settings *settings = &problem.settings;
    const int frames = problem.timeline.steady ? 1 : 2;
    fc_forecast forecast = {0};
    fc_precision_needs needs = {0};
    FC_TRY(check_intervals(&problem, error));
    FC_TRY(fc_examiner_settle(&solver->examiner, error));
    FC_TRY(fc_check_units(solver, error));
    for (int frame = 0; frame < frames; frame++)
        FC_TRY(add_frame(solver, frame, &forecast, &needs, &settings->duration, error));

    fc_runs_foresee(&solver->runs, &problem, &forecast);
    problem.fields.count = fc_list_fields(settings, FC_ALL_GROUPS, NULL);
    double bytes = (double)problem.lattice->count *
                   (frames * (FLOW_BYTES + problem.lattice->dims * (double)sizeof(double)) +
                    OUTPUT_BYTES + problem.fields.count * (double)sizeof(double));
    fc_problem stepped = fc_stepped_problem(&solver->runs, &problem, NULL);
    solver->why_double = NULL;
    if (stepped.fields.count > 0)
        FC_TRY(foresee_steps(solver, &stepped, &forecast, needs, &bytes, error));
    if (fc_starts_with_paths(&solver->runs, &problem))
        FC_TRY(fc_pathlines.foresee(&problem, &forecast, &bytes, error));
    FC_TRY(fc_comm_need_memory(solver->comm, bytes, error));
    solver->problem.settings.precision = stepped.settings.precision;
    solver->within_limits = true;
    return FC_OK;
}
