/* A frame's velocity and vorticity, smoothed, on a grid that is small enough for every rank to
 * hold. It is what motion.h compares from one frame to the next. */
#ifndef FC_SERIES_PATTERN_H
#define FC_SERIES_PATTERN_H

#include "series/flow.h"

/* The first three are the velocity, in this grid's cells per the raw velocity's unit of time. The
 * vorticity is NaN where too few vectors are known. */
enum { FC_PATTERN_VORTICITY = 3, FC_PATTERN_WEIGHT = 6, FC_PATTERN_VALUES };

/* Starts as {0}. */
typedef struct fc_pattern {
    fc_arena arena;
    int n[3];
    int factor; /* how many of the input's cells make one of these */
    double (*nodes)[FC_PATTERN_VALUES];
} fc_pattern;

/* Replaces the pattern with that of a raw flow. Collective. */
fc_status fc_pattern_read(fc_pattern *pattern, const fc_lattice *lattice, const fc_flow *flow,
                          fc_error *error);
void fc_pattern_clear(fc_pattern *pattern);

/* Interpolates the three values from `first` on, at fractional indices. False outside the grid. */
bool fc_pattern_at(const fc_pattern *pattern, const double x[3], int first, double values[3]);

#endif
