#include "problem/steps.h"

#include <stdio.h>

#include "util/numeric.h"

void fc_blame_speed(const fc_settings *settings, const fc_fastest *fastest,
                    char reason[FC_REASON_SIZE])
{
    const double *x = fastest->place;
    snprintf(reason, FC_REASON_SIZE,
             "that usually means wrong units, so check the reader's Frame Interval, Time Scale, "
             "Velocity Scale and Duration. The fastest flow, at (%g, %g, %g) in frame %d, crosses "
             "%.3g cells per unit of input time, at a Courant number of %g. For a wild vector, "
             "turn on Replace Outliers",
             x[0], x[1], x[2], fastest->frame, fastest->speed, settings->courant);
}

fc_status fc_refuse_steps(const fc_settings *settings, double steps, double length,
                          const char *reason, fc_error *error)
{
    char more[64] = "";
    if (settings->refinement > 1 || settings->cycles > 1)
        snprintf(more, sizeof more, " A lower %s%s%s takes fewer.",
                 settings->refinement > 1 ? "Refinement" : "",
                 settings->refinement > 1 && settings->cycles > 1 ? " or " : "",
                 settings->cycles > 1 ? "Cycles" : "");
    return FC_FAIL(error, FC_ERROR_LIMIT,
                   "The run is too long: %s. It would take about %.0f time steps over %g units of "
                   "input time, and the limit is %.0f.%s If it is meant, raise Maximum Steps.",
                   reason, fc_min(steps, 1e30), length, settings->maximum_steps, more);
}

fc_status fc_check_path_steps(const fc_problem *problem, const fc_fastest *fastest, double length,
                              fc_error *error)
{
    const fc_settings *s = &problem->settings;
    const double by_speed = length * fastest->speed / (2 * s->courant);
    const double by_time = s->maximum_time_step > 0 ? length / s->maximum_time_step : 0;
    if (by_speed <= s->maximum_steps && by_time <= s->maximum_steps)
        return FC_OK;
    char reason[FC_REASON_SIZE];
    if (by_time > by_speed)
        fc_blame_time_step(s, reason);
    else if (length > s->duration && length == fabs(s->ftle_window))
        snprintf(reason, sizeof reason, "that is the FTLE Window. Shorten it");
    else
        fc_blame_speed(s, fastest, reason);
    return fc_refuse_steps(s, fc_max(by_time, by_speed), length, reason, error);
}

void fc_blame_time_step(const fc_settings *settings, char reason[FC_REASON_SIZE])
{
    snprintf(reason, FC_REASON_SIZE, "the maximum time step is %g. Lengthen it",
             settings->maximum_time_step);
}
