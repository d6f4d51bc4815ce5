/* Checking the frames' times and the velocity's units against how far the flow's pattern moves. */
#include <stdlib.h>

#include "driver/solver.h"

enum {
    /* The first pair is read in any case. Up to this many are tried while they only hint at motion.
     */
    OPENING_PAIRS = 4,
    /* If that one casts doubt, these from all over the series have a say. */
    LATER_PAIRS = FC_MOST_MOTIONS - OPENING_PAIRS
};

/* Ratios beyond which a pair casts doubt, and the series gets a warning. */
static const double doubtful = 2.5, wrong = 5;

/* The time between a pair's frames, in the raw velocity's own unit. */
static double stated_time(const fc_solver *solver, const fc_motion *pair)
{
    const double *times = solver->problem.timeline.times + pair->frame;
    return (times[1] - times[0]) * solver->settings.time_scale * solver->settings.velocity_scale;
}

static bool is_beyond(double ratio, double limit)
{
    return ratio >= limit || ratio <= 1 / limit;
}

bool fc_units_look_wrong(double pattern_ratio)
{
    return is_beyond(pattern_ratio, wrong);
}

/* The first frame of the next pair to compare, after the first *used, or -1 if those suffice. */
static int next_pair(const fc_solver *solver, int *used)
{
    const fc_motions *motions = &solver->motions;
    const int pairs = solver->problem.timeline.frames - 1;
    int first = 0;
    *used = 0;
    for (; first < motions->count && !motions->pairs[first].moves; first++)
        if (!motions->pairs[first].hints)
            return -1;
    if (first == motions->count)
        return first < OPENING_PAIRS && first < pairs ? first : -1;
    const fc_motion *pair = &motions->pairs[first];
    *used = first + 1;
    if (!is_beyond(pair->time / stated_time(solver, pair), doubtful))
        return -1;
    *used = motions->count;
    const int left = pairs - first - 1, later = left < LATER_PAIRS ? left : LATER_PAIRS;
    const int done = motions->count - first - 1;
    return done < later ? first + 1 + (int)((2LL * done + 1) * left / (2LL * later)) : -1;
}

/* One pair's say: the pattern's motion over the fluid's. */
typedef struct finding {
    double ratio;
    const fc_motion *pair;
} finding;

static int by_ratio(const void *a, const void *b)
{
    const double x = ((const finding *)a)->ratio, y = ((const finding *)b)->ratio;
    return (x > y) - (x < y);
}

/* The median, or of two the one nearer to 1. There is none unless most pairs since the first with
 * motion have some too. */
static finding find_median(const fc_solver *solver)
{
    finding found[FC_MOST_MOTIONS];
    int count = 0, tried = 0, used;
    next_pair(solver, &used);
    for (const fc_motion *pair = solver->motions.pairs; used-- > 0; pair++) {
        if (pair->moves)
            found[count++] = (finding){pair->time / stated_time(solver, pair), pair};
        tried += count > 0;
    }
    if (2 * count <= tried || count == 0)
        return (finding){NAN, NULL};
    qsort(found, (size_t)count, sizeof *found, by_ratio);
    const finding low = found[(count - 1) / 2], high = found[count / 2];
    return low.ratio * high.ratio > 1 ? low : high;
}

static int next_frame(const void *context)
{
    const fc_solver *solver = context;
    const int pair = next_pair(solver, &(int){0});
    return pair < 0 ? -1 : fc_motions_wanted(&solver->motions, pair);
}

static fc_status take_frame(void *context, const fc_cached *cached, fc_error *error)
{
    fc_solver *solver = context;
    return fc_motions_add(&solver->motions, next_pair(solver, &(int){0}), &solver->input.source,
                          cached->raw, error);
}

fc_status fc_check_units(fc_solver *solver, fc_error *error)
{
    solver->pattern_ratio = NAN;
    if (solver->input.source.dims < 2 || !(solver->settings.velocity_scale > 0))
        return FC_OK;
    FC_TRY(fc_read_ahead(&solver->examiner, &(fc_inquiry){next_frame, FC_RAW, take_frame}, solver,
                         error));
    fc_motions_drop_pattern(&solver->motions);

    const finding median = find_median(solver);
    if (!median.pair)
        return FC_OK;
    const fc_motion *pair = median.pair;
    const double stated = stated_time(solver, pair);
    const bool far = fc_units_look_wrong(median.ratio);
    /* A pattern that repeats, or is long, fits a wide range of times. */
    if (far && stated >= pair->shortest && stated <= pair->longest)
        return FC_OK;
    solver->pattern_ratio = median.ratio;
    if (far)
        fc_warn(&solver->warnings, FC_WARNING_UNITS,
                "The time between frames, or the velocity, looks too %s. Check the reader's Frame "
                "Interval, Time Scale and Velocity Scale. As they are, the fluid moves about %.2g "
                "cells from one frame to the next, but the pattern of vorticity moves %.2g. If "
                "that pattern is a wave, which the fluid does not carry, nothing is wrong.",
                median.ratio > 1 ? "small" : "large", stated * pair->speed,
                pair->time * pair->speed);
    return FC_OK;
}
