#include "problem/injection.h"

#include <math.h>

static bool pulses(const fc_settings *s)
{
    return s->injection_duration > 0 && s->injection_period > s->injection_duration;
}

/* How long the first injection lasts. Pulses that touch or overlap never stop. */
static double pulse_length(const fc_settings *s)
{
    const bool endless = s->injection_duration == 0 || (s->injection_period > 0 && !pulses(s));
    return endless ? INFINITY : s->injection_duration;
}

bool fc_is_injecting(const fc_problem *problem, double time)
{
    const fc_settings *s = &problem->settings;
    const double since = time - problem->timeline.start - s->injection_start;
    return since >= 0 && (pulses(s) ? fmod(since, s->injection_period) : since) < pulse_length(s);
}

static bool switches(const fc_settings *s)
{
    return fc_solves_dye(s) && s->dye_source != FC_DYE_NONE;
}

double fc_next_switch(const fc_problem *problem, double time)
{
    const fc_settings *s = &problem->settings;
    const double after = time + 2 * fc_time_tolerance(&problem->timeline, time);
    double on = problem->timeline.start + s->injection_start;
    if (!switches(s))
        return INFINITY;
    if (pulses(s) && after > on)
        on += floor((after - on) / s->injection_period) * s->injection_period;
    const double period = pulses(s) ? s->injection_period : INFINITY, length = pulse_length(s);
    const double candidates[] = {on, on + length, on + period, on + period + length};
    for (int c = 0; c < 4; c++)
        if (candidates[c] > after)
            return candidates[c];
    return INFINITY;
}

double fc_switch_rate(const fc_problem *problem)
{
    const fc_settings *s = &problem->settings;
    return switches(s) && pulses(s) ? 2 / s->injection_period : 0;
}
