/* When each frame applies, cycles included, and when dye is injected. A "knot" is one frame in one
 * cycle. A steady flow has a single knot, at time 0. */
#ifndef FC_SERIES_TIMELINE_H
#define FC_SERIES_TIMELINE_H

#include <stdbool.h>

#include <fc/error.h>
#include <fc/options.h>

typedef struct fc_timeline {
    const fc_options *options; /* borrowed */
    bool steady;
    long long knots;
    long long outputs; /* the knots that are output times; the one that closes a cycle may not be */
    int per_cycle;
    double period;
    double start, end; /* the end of a steady flow is infinite */
} fc_timeline;

fc_status fc_timeline_init(fc_timeline *timeline, const fc_options *options, fc_error *error);

/* Infinite past the last knot. */
double fc_knot_time(const fc_timeline *timeline, long long knot);
int fc_knot_frame(const fc_timeline *timeline, long long knot);

/* Two times closer than this to `time` are the same time. */
double fc_time_tolerance(const fc_timeline *timeline, double time);

bool fc_is_injecting(const fc_timeline *timeline, double time);
/* The next time after `time` at which injection starts or stops, or infinity. */
double fc_next_switch(const fc_timeline *timeline, double time);
/* How many of those there are in each unit of time, in the long run. */
double fc_switch_rate(const fc_timeline *timeline);

#endif
