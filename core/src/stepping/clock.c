/* Chooses the steps, and refuses runs that would never end. */
#include <stdio.h>

#include "driver/solver.h"
#include "util/numeric.h"

/* Nodes times axes times steps that one core does in roughly a minute. */
static const double minute_of_work = 2e9;

static void explain(const fc_solver *solver, fc_pace pace, double rate, char *why, size_t size)
{
    const fc_options *o = &solver->options;
    const fc_scene *scene = solver->scene;
    const fc_coefficients *flow = scene->now->speed > scene->next->speed ? scene->now : scene->next;
    const double *x = flow->fastest;
    if (fc_switch_rate(&solver->timeline) > rate)
        snprintf(why, size, "injection switches twice in every Injection Period of %g. Lengthen it",
                 o->injection_period);
    else if (rate > pace.advection + pace.diffusion)
        snprintf(why, size, "the maximum time step is %g. Lengthen it", o->maximum_time_step);
    else if (pace.diffusion > pace.advection)
        snprintf(why, size,
                 "a Diffusivity of %g allows time steps of only %.3g. Check its units (length² per "
                 "time) and Time Scale",
                 fc_max(scene->now->diffusion, scene->next->diffusion), 1 / rate);
    else
        snprintf(why, size,
                 "the fastest flow, at (%g, %g, %g) in frame %d, crosses %.3g cells per unit of "
                 "input time, at a Courant number of %g. That usually means wrong units: check "
                 "Time Scale, Velocity Scale, Duration and the reader's Frame Interval. For a wild "
                 "vector, turn on Replace Outliers",
                 x[0], x[1], x[2], flow->frame, flow->speed, o->courant);
}

/* Projects the steps up to the next knot over the whole run, so that one fast frame in a long
 * series counts for no more than it costs. */
static fc_status check_length(fc_solver *solver, fc_pace pace, double rate, fc_error *error)
{
    const fc_timeline *timeline = &solver->timeline;
    const fc_clock *clock = &solver->state.clock;
    const double length = fc_max(solver->options.duration, solver->target - timeline->start);
    const double known = fc_min(fc_knot_time(timeline, clock->knot + 1), timeline->start + length);
    const double busy = fc_max(rate, fc_switch_rate(timeline));
    const double steps =
        (clock->steps + (known - clock->time) * busy) * length / (known - timeline->start);
    if (!(steps <= solver->options.maximum_steps)) {
        char why[512];
        explain(solver, pace, rate, why, sizeof why);
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "The run would take about %.0f time steps, and the limit is %.0f. It lasts "
                       "%g units of input time, and %s. If the run is meant, raise Maximum Steps.",
                       fc_min(steps, 1e30), solver->options.maximum_steps, length, why);
    }

    const fc_scene *scene = solver->scene;
    const double now = (solver->target - clock->time) * steps / length;
    const fc_comm *comm = solver->comm;
    const double cores = comm ? fc_comm_size(comm) * fc_max(solver->options.threads, 1)
                              : scene->sweeper.most_threads;
    const double minutes = now * (double)scene->domain.total * scene->domain.lattice->dims *
                           solver->roster.count / (minute_of_work * cores);
    if (minutes > 1)
        fc_warn(
            &solver->warnings, FC_WARNING_LONG_RUN,
            "Reaching time %g takes about %.0f steps on %zu nodes, roughly %.0f min. An earlier "
            "time, a lower Refinement or a smaller grid is quicker.",
            solver->target, now, scene->domain.total, ceil(minutes));
    return FC_OK;
}

fc_status fc_next_stride(fc_solver *solver, fc_stride *stride, fc_error *error)
{
    const fc_scene *scene = solver->scene;
    const fc_timeline *timeline = &solver->timeline;
    const fc_clock *clock = &solver->state.clock;
    const fc_pace pace = fc_stepper_pace(&scene->stepper, scene->now, scene->next);
    const double longest = solver->options.maximum_time_step;
    const double rate = fc_max(pace.advection + pace.diffusion, longest > 0 ? 1 / longest : 0);
    FC_TRY(check_length(solver, pace, rate, error));

    const double knot = fc_knot_time(timeline, clock->knot + 1);
    const double event = fc_next_switch(timeline, clock->segment);
    const double slack = timeline->steady ? 0 : 2 * fc_time_tolerance(timeline, knot);
    const bool early = event < knot - slack;
    const double end = early ? event : knot;
    *stride = (fc_stride){.dt = 1 / rate};
    if (isfinite(end)) {
        const double steps = fc_max(1, ceil((end - clock->segment) * rate * (1 - 1e-9)));
        stride->dt = (end - clock->segment) / steps;
        stride->ends_segment = (double)clock->step + 1 >= steps;
        stride->ends_knot = stride->ends_segment && !early;
        stride->switches = stride->ends_segment && event <= knot + slack;
    }
    stride->end =
        stride->ends_segment ? end : clock->segment + (double)(clock->step + 1) * stride->dt;
    if (!(stride->end > clock->time))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "At time %.17g a step of %g is lost in rounding. Shift the input's times to "
                       "start near 0, with Temporal Shift Scale.",
                       clock->time, stride->dt);
    return FC_OK;
}
