#include "series/timeline.h"

#include <math.h>

#include <fc/solver.h>

#include "options/check.h"
#include "util/error.h"
#include "util/sized.h"

enum { MOST_OUTPUT_TIMES = 10000000 };

static fc_status check_times(const fc_options *o, fc_error *error)
{
    if (!o->times)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "There are %d frames but no times. Give both.",
                       o->frame_count);
    for (int i = 0; i < o->frame_count; i++)
        if (!isfinite(o->times[i]) || (i > 0 && o->times[i] <= o->times[i - 1]))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "Frame %d is at time %g. Give the frames finite times that increase.", i,
                           o->times[i]);
    return FC_OK;
}

static void lay_out(fc_timeline *timeline, const fc_options *o)
{
    *timeline = (fc_timeline){o, o->frame_count < 2, 1, 1, 1, 0, 0, INFINITY};
    if (timeline->steady)
        return;
    const double span = o->times[o->frame_count - 1] - o->times[0];
    const double interval = span / (o->frame_count - 1);
    timeline->period = o->period > 0 ? o->period : span + interval;
    timeline->knots = timeline->outputs = timeline->per_cycle = o->frame_count;
    if (o->cycles > 1) {
        /* With a period equal to the span, the last frame is the next cycle's first. */
        const bool closed = timeline->period < span + 1e-3 * interval;
        timeline->per_cycle -= closed;
        timeline->knots = (long long)o->cycles * timeline->per_cycle + 1;
        timeline->outputs = timeline->knots - !closed;
    }
    timeline->start = o->times[0];
    timeline->end = fc_knot_time(timeline, timeline->knots - 1);
}

fc_status fc_timeline_init(fc_timeline *timeline, const fc_options *options, fc_error *error)
{
    if (options->frame_count > 1)
        FC_TRY(check_times(options, error));
    lay_out(timeline, options);
    if (timeline->steady || options->cycles == 1)
        return FC_OK;
    const double *last = options->times + options->frame_count - 1;
    if (timeline->period < *last - timeline->start - 1e-3 * (last[0] - last[-1]))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Period is %g, which is shorter than the series, %g. Lengthen it, set it to "
                       "0, or keep only one cycle of the input.",
                       timeline->period, *last - timeline->start);
    if (timeline->knots > MOST_OUTPUT_TIMES)
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "%d Cycles make %lld output times, and the limit is %d. Lower Cycles.",
                       options->cycles, timeline->outputs, MOST_OUTPUT_TIMES);
    return FC_OK;
}

int fc_knot_frame(const fc_timeline *timeline, long long knot)
{
    return (int)(knot % timeline->per_cycle);
}

double fc_knot_time(const fc_timeline *timeline, long long knot)
{
    if (knot >= timeline->knots)
        return INFINITY;
    if (timeline->steady)
        return 0;
    const long long cycle = knot / timeline->per_cycle;
    return timeline->options->times[fc_knot_frame(timeline, knot)] +
           (double)cycle * timeline->period;
}

double fc_time_tolerance(const fc_timeline *timeline, double time)
{
    return 1e-12 * (time - timeline->start) + 1e-15 * fabs(time);
}

static bool pulses(const fc_options *o)
{
    return o->injection_duration > 0 && o->injection_period > o->injection_duration;
}

/* How long the first injection lasts. Pulses that touch or overlap never stop. */
static double pulse_length(const fc_options *o)
{
    const bool endless = o->injection_duration == 0 || (o->injection_period > 0 && !pulses(o));
    return endless ? INFINITY : o->injection_duration;
}

bool fc_is_injecting(const fc_timeline *timeline, double time)
{
    const fc_options *o = timeline->options;
    const double since = time - timeline->start - o->injection_start;
    return since >= 0 && (pulses(o) ? fmod(since, o->injection_period) : since) < pulse_length(o);
}

static bool switches(const fc_options *o)
{
    return fc_solves_dye(o) && o->dye_source != FC_SOURCE_NONE;
}

double fc_next_switch(const fc_timeline *timeline, double time)
{
    const fc_options *o = timeline->options;
    const double after = time + 2 * fc_time_tolerance(timeline, time);
    double on = timeline->start + o->injection_start;
    if (!switches(o))
        return INFINITY;
    if (pulses(o) && after > on)
        on += floor((after - on) / o->injection_period) * o->injection_period;
    const double period = pulses(o) ? o->injection_period : INFINITY, length = pulse_length(o);
    const double candidates[] = {on, on + length, on + period, on + period + length};
    for (int c = 0; c < 4; c++)
        if (candidates[c] > after)
            return candidates[c];
    return INFINITY;
}

double fc_switch_rate(const fc_timeline *timeline)
{
    const fc_options *o = timeline->options;
    return switches(o) && pulses(o) ? 2 / o->injection_period : 0;
}

fc_status fc_output_times(const fc_options *options, double *times, size_t capacity, size_t *count,
                          fc_error *error)
{
    fc_options known;
    fc_timeline timeline;
    *count = 0;
    FC_TRY(fc_options_accept(options, &known, error));
    FC_TRY(fc_timeline_init(&timeline, &known, error));
    if (timeline.steady && known.duration == 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The output times of a steady flow need its duration. Set it, if need be "
                       "from FC_QUANTITY_DURATION.");
    *count = timeline.steady ? (size_t)known.output_steps + 1 : (size_t)timeline.outputs;
    for (size_t i = 0; i < *count && i < capacity; i++)
        times[i] = timeline.steady ? known.duration * ((double)i / known.output_steps)
                                   : fc_knot_time(&timeline, (long long)i);
    return FC_OK;
}

/* Options that cannot be used give a steady timeline. */
static fc_timeline quick_timeline(const fc_options *options, fc_options *known)
{
    fc_timeline timeline;
    *known = fc_default_options();
    if (fc_copy_sized(known, options, "", NULL) != FC_OK || !known->times)
        known->frame_count = 0;
    lay_out(&timeline, known);
    return timeline;
}

double fc_cycle_length(const fc_options *options)
{
    fc_options known;
    return quick_timeline(options, &known).period;
}

int fc_frame_at(const fc_options *options, double time)
{
    fc_options known;
    const fc_timeline timeline = quick_timeline(options, &known);
    const double latest = time + fc_time_tolerance(&timeline, time);
    long long before = 0, after = timeline.knots;
    while (after - before > 1) {
        const long long middle = before + (after - before) / 2;
        if (fc_knot_time(&timeline, middle) <= latest)
            before = middle;
        else
            after = middle;
    }
    return fc_knot_frame(&timeline, before);
}
