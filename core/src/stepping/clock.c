#include "stepping/clock.h"

#include <stdio.h>

#include "problem/injection.h"

/* Unknowns times axes times steps that one core does in roughly a minute. */
static const double minute_of_work = 1.6e10 / sizeof(fc_real);
/* Steps may be this much too long, so that rounding never adds one to a stretch. */
static const double overrun = 1e-9;

/* The start and each switch make a jump at a source. The flux from there is of first order in time,
 * and changes fastest at first, so this many of RK4's steps come before any stabilised ones. With
 * none, the error of a diffusing front is 40% larger than RK4's, and with 64 up to 14%. */
static const double smoothing_steps = 128;

/* How many steps a unit of input time takes, and why. */
typedef struct step_demand {
    fc_forecast flow;
    double rate;  /* one over the longest step */
    double busy;  /* the same with the injection's switches */
    double plain; /* as in fc_step_rate */
    fc_step_cause cause;
} step_demand;

static step_demand demand_of(const fc_problem *problem, fc_forecast flow, double inflow_rate)
{
    const fc_step_rate stable = fc_stable_rate(problem->lattice, &problem->settings,
                                               flow.fastest.speed, inflow_rate, flow.diffusivity);
    const double longest = problem->settings.maximum_time_step,
                 sum = stable.advection + stable.diffusion;
    const double rate = fc_max(sum, longest > 0 ? 1 / longest : 0);
    const double busy = fc_max(rate, fc_switch_rate(problem));
    return (step_demand){flow, rate, busy, stable.plain,
                         busy > rate                           ? FC_SET_BY_INJECTION
                         : rate > sum                          ? FC_SET_BY_LIMIT
                         : stable.diffusion > stable.advection ? FC_SET_BY_DIFFUSION
                                                               : FC_SET_BY_FLOW};
}

static fc_status check_steps(const fc_settings *s, const step_demand *demand, double steps,
                             double length, fc_error *error)
{
    if (steps <= s->maximum_steps)
        return FC_OK;
    char why[FC_REASON_SIZE];
    if (demand->cause == FC_SET_BY_INJECTION)
        snprintf(why, sizeof why,
                 "injection switches twice in every Injection Period of %g. Lengthen it",
                 s->injection_period);
    else if (demand->cause == FC_SET_BY_LIMIT)
        fc_blame_time_step(s, why);
    else if (demand->cause == FC_SET_BY_DIFFUSION)
        snprintf(why, sizeof why,
                 "a Diffusivity of %g allows time steps of only %.3g. Check its units (length² per "
                 "time) and Time Scale",
                 demand->flow.diffusivity, 1 / demand->rate);
    else
        fc_blame_speed(s, &demand->flow.fastest, why);
    return fc_refuse_steps(s, steps, length, why, error);
}

double fc_foreseen_steps(const fc_problem *problem, const fc_forecast *forecast)
{
    return problem->settings.duration * demand_of(problem, *forecast, 0).busy;
}

fc_status fc_foresee_steps(const fc_problem *problem, const fc_forecast *forecast, fc_error *error)
{
    const step_demand demand = demand_of(problem, *forecast, 0);
    const double length = problem->settings.duration;
    return check_steps(&problem->settings, &demand, length * demand.busy, length, error);
}

/* Extrapolates the steps up to the next frame over the whole run, so that one fast frame in a long
 * series counts for no more than it costs. */
static fc_status check_length(const fc_clock *clock, const fc_discretization *d, double target,
                              const step_demand *demand, fc_error *error)
{
    const fc_problem *problem = d->problem;
    const fc_settings *s = &problem->settings;
    const double start = problem->timeline.start, length = fc_max(s->duration, target - start);
    const double known =
        fc_min(fc_interval_start(&problem->timeline, clock->interval + 1), start + length);
    const double steps =
        (clock->steps + (known - clock->time) * demand->busy) * length / (known - start);
    FC_TRY(check_steps(s, demand, steps, length, error));

    const double to_go = (target - clock->time) * steps / length;
    const fc_comm *comm = problem->lattice->comm;
    const double cores = comm ? fc_comm_size(comm) * s->threads : d->sweeper.most_threads;
    const double minutes = to_go * (double)d->domain.geometry->fluid_count *
                           problem->lattice->dims * problem->fields.count /
                           (minute_of_work * cores);
    if (minutes > 1)
        fc_warn(
            problem->warnings, FC_WARNING_LONG_RUN,
            "Reaching time %g takes about %.0f steps on %zu nodes, roughly %.0f min. %sAn earlier "
            "time, a lower Refinement or a smaller grid is quicker.",
            target, to_go, d->domain.geometry->fluid_count, ceil(minutes),
            demand->cause == FC_SET_BY_DIFFUSION ? "Diffusion sets their length, and not the flow, "
                                                   "so check the Diffusivity and its units. "
                                                 : "");
    return FC_OK;
}

fc_status fc_plan_step(const fc_clock *clock, const fc_discretization *d, double target,
                       fc_planned_step *step, fc_error *error)
{
    const fc_timeline *timeline = &d->problem->timeline;
    const fc_coefficients *now = d->now, *next = d->next;
    const fc_forecast flow = {.fastest =
                                  (now->fastest.speed > next->fastest.speed ? now : next)->fastest,
                              .diffusivity = fc_max(now->most_diffusivity, next->most_diffusivity)};
    const step_demand demand =
        demand_of(d->problem, flow, fc_max(now->most_inflow_rate, next->most_inflow_rate));
    FC_TRY(check_length(clock, d, target, &demand, error));

    const double frame = fc_interval_start(timeline, clock->interval + 1);
    const double switched = fc_next_switch(d->problem, clock->event);
    const double slack = timeline->steady ? 0 : 2 * fc_time_tolerance(timeline, frame);
    const bool switches_first = switched < frame - slack;
    const double due = switches_first ? switched : frame;
    const double smoothed = clock->latest_switch + smoothing_steps / demand.plain;
    const bool smooths = demand.rate < demand.plain && clock->event < smoothed;
    const bool is_due = !smooths || due < smoothed + 1 / demand.plain;
    const double event = is_due ? due : smoothed, rate = smooths ? demand.plain : demand.rate;
    *step = (fc_planned_step){.dt = 1 / rate, .cause = demand.cause};
    if (isfinite(event)) {
        const double steps = fc_max(1, ceil((event - clock->event) * rate * (1 - overrun)));
        step->dt = (event - clock->event) / steps;
        step->at_event = (double)clock->since_event + 1 >= steps;
        step->at_frame = step->at_event && is_due && !switches_first;
        step->at_switch = step->at_event && is_due && switched <= frame + slack;
    }
    step->stabilised = rate < demand.plain && step->dt * demand.plain > 1;
    step->end = step->at_event ? event : clock->event + (double)(clock->since_event + 1) * step->dt;
    if (!(step->end > clock->time))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "At time %.17g a step of %g is lost in rounding. " FC_SHIFT_TIMES
                       ", so that they start near 0.",
                       clock->time, step->dt);
    return FC_OK;
}

void fc_clock_advance(fc_clock *clock, const fc_planned_step *step)
{
    fc_past_add(&clock->past, clock->time);
    clock->time = step->end;
    clock->dt = step->dt;
    clock->cause = step->cause;
    clock->since_event++;
    clock->steps++;
    if (step->at_event) {
        clock->event = step->end;
        clock->since_event = 0;
    }
    /* The right-hand side jumps there, so its past says nothing about its future. */
    if (step->at_switch) {
        clock->past.count = 0;
        clock->latest_switch = step->end;
    }
    clock->interval += step->at_frame;
}

double fc_step_rounding(const fc_timeline *timeline, const fc_planned_step *step, double end)
{
    return 2 * (overrun + fc_time_tolerance(timeline, end) / step->dt);
}
