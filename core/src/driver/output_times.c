/* The timeline of an fc_options, which needs no solver. */
#include <fc/solver.h>

#include "options/check.h"
#include "options/released.h"
#include "series/timeline.h"
#include "util/error.h"

fc_status fc_output_times(const fc_options *given, double *times, size_t capacity, size_t *count,
                          fc_error *error)
{
    fc_options options;
    fc_settings settings;
    fc_timeline timeline;
    *count = 0;
    FC_TRY(fc_accept_options(given, &options, &settings, error));
    FC_TRY(fc_check_settings(&settings, error));
    FC_TRY(fc_check_dye_source(&settings, error));
    FC_TRY(fc_timeline_init(&timeline, options.times, options.frame_count, &settings, error));
    if (timeline.steady && settings.duration == 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The output times of a steady flow need its duration. Set it, if need be "
                       "from FC_QUANTITY_DURATION.");
    *count = fc_output_count(&timeline, &settings);
    for (size_t i = 0; i < *count && i < capacity; i++)
        times[i] = fc_output_time(&timeline, &settings, i);
    return FC_OK;
}

/* Options that cannot be used give a steady timeline. */
static fc_timeline timeline_of(const fc_options *given)
{
    fc_options options;
    fc_settings settings;
    const bool usable =
        fc_accept_options(given, &options, &settings, NULL) == FC_OK && options.times;
    return fc_timeline_of(options.times, usable ? options.frame_count : 0, &settings);
}

double fc_cycle_length(const fc_options *options)
{
    return timeline_of(options).period;
}

int fc_frame_at(const fc_options *options, double time)
{
    const fc_timeline timeline = timeline_of(options);
    return fc_interval_frame(&timeline, fc_interval_at(&timeline, time));
}
