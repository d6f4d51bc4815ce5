/* When each frame applies, cycles included. Time is cut into intervals, each from one frame to the
 * next. The last starts at the last frame and has no end; it is the only one of a steady flow,
 * whose clock starts at 0. */
#ifndef FC_FRAMES_TIMELINE_H
#define FC_FRAMES_TIMELINE_H

#include "options/settings.h"

typedef struct fc_timeline {
    const double *times; /* of the frames; borrowed */
    int frames;          /* at least 1 */
    bool steady;
    long long intervals;
    long long outputs; /* the intervals that start at an output time; the last may not */
    int per_cycle;
    double period;
    double start, end; /* the end of a steady flow is infinite */
} fc_timeline;

/* Fewer than two frames are a steady flow. */
fc_status fc_timeline_init(fc_timeline *timeline, const double *times, int frames,
                           const fc_settings *settings, fc_error *error);
/* The same with no checks. */
fc_timeline fc_timeline_of(const double *times, int frames, const fc_settings *settings);

/* Infinite past the last interval. */
double fc_interval_start(const fc_timeline *timeline, long long interval);
/* The frame at its start. */
int fc_interval_frame(const fc_timeline *timeline, long long interval);
/* The one that holds `time`, or the first if that is earlier. */
long long fc_interval_at(const fc_timeline *timeline, double time);
/* How far `time` is through an interval, from 0 to 1. */
double fc_interval_theta(const fc_timeline *timeline, long long interval, double time);

/* Two times closer than this to `time` are the same time. */
double fc_time_tolerance(const fc_timeline *timeline, double time);

/* The output times: every frame of every cycle, or the steps of a steady flow's duration. */
size_t fc_output_count(const fc_timeline *timeline, const fc_settings *settings);
double fc_output_time(const fc_timeline *timeline, const fc_settings *settings, size_t index);

#endif
