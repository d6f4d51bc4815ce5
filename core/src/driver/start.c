#include "driver/solver.h"
#include "problem/automatic.h"
#include "util/numeric.h"

/* The dye's range is [0, 1], or wider if the initial dye is. */
static fc_status make_first_state(fc_solver *solver, fc_error *error)
{
    const fc_flow *sample;
    FC_TRY(fc_cast_now(solver, 0, error));
    FC_TRY(fc_feed_get(&solver->feed, 0, &sample, error));
    const fc_domain *domain = &solver->scene->domain;
    fc_state *state = &solver->state;
    FC_TRY(fc_state_init(state, &solver->scene->stepper, solver->roster.count, error));
    state->clock.time = state->clock.segment = solver->timeline.start;
    for (int f = 0; f < solver->roster.count; f++)
        fc_state_range(state, f)[FC_RANGE_HIGH] = f != solver->roster.age;
    if (solver->roster.dye < 0 || !sample->initial_dye)
        return FC_OK;

    double *dye = fc_state_values(state, solver->roster.dye);
    double *range = fc_state_range(state, solver->roster.dye);
    fc_domain_pack(domain, sample->initial_dye, 1, dye);
    for (size_t node = 0; node < domain->count; node++) {
        range[FC_RANGE_LOW] = fc_min(range[FC_RANGE_LOW], dye[node]);
        range[FC_RANGE_HIGH] = fc_max(range[FC_RANGE_HIGH], dye[node]);
    }
    range[FC_RANGE_LOW] = -fc_comm_max(solver->comm, -range[FC_RANGE_LOW]);
    range[FC_RANGE_HIGH] = fc_comm_max(solver->comm, range[FC_RANGE_HIGH]);
    return FC_OK;
}

static void fill_in_options(fc_solver *solver)
{
    fc_options *options = &solver->options;
    const fc_timeline *timeline = &solver->timeline;
    if (!timeline->steady)
        options->duration = fc_knot_time(timeline, timeline->outputs - 1) - timeline->start;
    else if (solver->picks_duration)
        options->duration = fc_suggest_duration(solver->scene);
    if (options->radius == 0)
        options->radius = fc_suggest_radius(&solver->feed.source);
    if (solver->picks_point) {
        fc_suggest_point(solver->scene, options->duration, solver->points);
        options->point_count = 1;
    }
}

static fc_status check_dye_source(fc_solver *solver, fc_error *error)
{
    const fc_options *options = &solver->options;
    const fc_scene *scene = solver->scene;
    bool inlet = false, inflow = false;
    for (size_t node = 0; node < scene->domain.count; node++) {
        inlet |= (scene->now->tags[node] | scene->next->tags[node]) & FC_TAG_INLET;
        inflow |= scene->now->entry[node] > 0;
    }
    inlet = fc_comm_any(solver->comm, inlet);
    inflow = fc_comm_any(solver->comm, inflow);
    if (fc_injects(options, FC_SOURCE_INLET_MASK) && !inlet)
        return FC_FAIL(
            error, FC_ERROR_DATA,
            "The dye source is empty: the Inlet Mask or selection covers no fluid node. "
            "Choose one that is non-zero somewhere in the fluid, or another Dye Source.");
    if (fc_injects(options, FC_SOURCE_WHOLE_INFLOW) && !inflow && solver->timeline.steady)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The dye source is empty: it is Whole Inflow, and no flow enters the fluid. "
                       "Set Inflow Mask or Boundaries, or choose another Dye Source.");

    const bool other_dye = scene->has.initial_dye || options->source || options->boundary;
    if (fc_injects(options, FC_SOURCE_NONE) && !other_dye)
        fc_warn(&solver->warnings, FC_WARNING_NO_INJECTION,
                "There will be no dye: Dye Source is None, and there is no Initial Dye.");
    else if (fc_solves_dye(options) && options->dye_source != FC_SOURCE_NONE &&
             options->injection_start > options->duration)
        fc_warn(&solver->warnings, FC_WARNING_NO_INJECTION,
                "No dye will be injected: Injection Start is %g, and the run lasts %g. It counts "
                "from the first input time, in the input's time unit.",
                options->injection_start, options->duration);
    return fc_needles_check(&scene->needles, &scene->domain, options, error);
}

fc_status fc_start(fc_solver *solver, fc_error *error)
{
    if (!solver->state.data)
        FC_TRY(make_first_state(solver, error));
    FC_TRY(fc_cast_next(solver, 0, error));
    if (solver->timeline.steady)
        fc_feed_release(&solver->feed);
    fill_in_options(solver);

    fc_scene *scene = solver->scene;
    fc_stride first;
    FC_TRY(
        fc_needles_init(&scene->needles, &scene->domain, &solver->options, &scene->arena, error));
    FC_TRY(check_dye_source(solver, error));
    FC_TRY(fc_next_stride(solver, &first, error));
    if (solver->options.courant > 0.9)
        fc_warn(&solver->warnings, FC_WARNING_COURANT,
                "Courant is %g. Above 0.9 the shortest waves can grow; lower it if the result is "
                "noisy.",
                solver->options.courant);
    return fc_checkpoints_save(&solver->checkpoints, &solver->state, error);
}
