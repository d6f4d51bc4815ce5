#include "frames/timeline.h"

#include <math.h>

#include "util/error.h"

/* A front end lists them all, and 80 MB of times is a mistake. */
enum { MOST_OUTPUT_TIMES = 10000000 };

/* In frame intervals: a period that is typed in is the series' span if it is this close. */
static const double period_tolerance = 1e-3;

static fc_status check_times(const double *times, int frames, fc_error *error)
{
    if (!times)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "There are %d frames but no times. Give both.",
                       frames);
    for (int i = 0; i < frames; i++)
        if (!isfinite(times[i]) || (i > 0 && times[i] <= times[i - 1]))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "Frame %d is at time %g. Give the frames finite times that increase.", i,
                           times[i]);
    return FC_OK;
}

fc_timeline fc_timeline_of(const double *times, int frames, const fc_settings *settings)
{
    if (frames < 2)
        return (fc_timeline){NULL, 1, true, 1, 1, 1, 0, 0, INFINITY};
    const double span = times[frames - 1] - times[0], interval = span / (frames - 1);
    fc_timeline timeline = {times,
                            frames,
                            false,
                            frames,
                            frames,
                            frames,
                            .period = settings->period > 0 ? settings->period : span + interval,
                            .start = times[0]};
    if (settings->cycles > 1) {
        /* With a period equal to the span, the last frame is the next cycle's first. */
        const bool closed = timeline.period < span + period_tolerance * interval;
        timeline.per_cycle -= closed;
        timeline.intervals = (long long)settings->cycles * timeline.per_cycle + 1;
        timeline.outputs = timeline.intervals - !closed;
    }
    timeline.end = fc_interval_start(&timeline, timeline.intervals - 1);
    return timeline;
}

fc_status fc_timeline_init(fc_timeline *timeline, const double *times, int frames,
                           const fc_settings *settings, fc_error *error)
{
    if (frames < 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "The number of frames is %d. Set it to 0 or more.",
                       frames);
    if (frames > 1)
        FC_TRY(check_times(times, frames, error));
    *timeline = fc_timeline_of(times, frames, settings);
    if (frames < 2 || settings->cycles == 1)
        return FC_OK;
    const double *last = times + frames - 1;
    if (timeline->period < *last - timeline->start - period_tolerance * (last[0] - last[-1]))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Period is %g, which is shorter than the series, %g. Lengthen it, set it to "
                       "0, or keep only one cycle of the input.",
                       timeline->period, *last - timeline->start);
    if (timeline->intervals > MOST_OUTPUT_TIMES)
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "%d Cycles make %lld output times, and the limit is %d. Lower Cycles.",
                       settings->cycles, timeline->outputs, MOST_OUTPUT_TIMES);
    return FC_OK;
}

int fc_interval_frame(const fc_timeline *timeline, long long interval)
{
    return (int)(interval % timeline->per_cycle);
}

double fc_interval_start(const fc_timeline *timeline, long long interval)
{
    if (interval >= timeline->intervals)
        return INFINITY;
    if (timeline->steady)
        return 0;
    const long long cycle = interval / timeline->per_cycle;
    return timeline->times[fc_interval_frame(timeline, interval)] +
           (double)cycle * timeline->period;
}

long long fc_interval_at(const fc_timeline *timeline, double time)
{
    const double latest = time + fc_time_tolerance(timeline, time);
    long long before = 0, after = timeline->intervals;
    while (after - before > 1) {
        const long long middle = before + (after - before) / 2;
        if (fc_interval_start(timeline, middle) <= latest)
            before = middle;
        else
            after = middle;
    }
    return before;
}

double fc_interval_theta(const fc_timeline *timeline, long long interval, double time)
{
    const double start = fc_interval_start(timeline, interval);
    return (time - start) / (fc_interval_start(timeline, interval + 1) - start);
}

/* The first term covers the rounding of sums of steps, and the second that of the time itself. */
double fc_time_tolerance(const fc_timeline *timeline, double time)
{
    return 1e-12 * (time - timeline->start) + 1e-15 * fabs(time);
}

size_t fc_output_count(const fc_timeline *timeline, const fc_settings *settings)
{
    return timeline->steady ? (size_t)settings->output_steps + 1 : (size_t)timeline->outputs;
}

double fc_output_time(const fc_timeline *timeline, const fc_settings *settings, size_t index)
{
    return timeline->steady ? settings->duration * ((double)index / settings->output_steps)
                            : fc_interval_start(timeline, (long long)index);
}
