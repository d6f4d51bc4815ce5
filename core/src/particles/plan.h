/* How far the paths of a time are traced. Taking all to the end of the data, at each frame, would
 * cost the square of the series' length. So they stop at a snapshot of an earlier time, which is
 * itself made so. The plan depends on the time alone, and never on what was asked for before. */
#ifndef FC_PARTICLES_PLAN_H
#define FC_PARTICLES_PLAN_H

#include "particles/measure.h"

/* A mark is a frame's number in time, from the end of the data that paths are traced towards. Mark
 * 0 is that end, and has no snapshot. */
typedef struct fc_plan {
    double time;
    long long mark; /* if the result is the snapshot at one, and else 0 */

    /* All paths go to the first stop. A single one goes on from snapshot to snapshot until it finds
     * one smooth, or is at the last stop. */
    long long first_stop, last_stop;
    double length; /* to the first, in elapsed time */

    int slices;    /* in each rough cell of a snapshot of means */
    double detail; /* the weight of those, in reading one */

    double effort;  /* the time that FC could step through, for what all further paths may cost */
    bool whole;     /* it is traced to mark 0 with no snapshot at all */
    bool continues; /* the paths of a later time are these, traced further */
} fc_plan;

/* The last mark that may have a snapshot. They are at the multiples of the spacing. */
long long fc_last_mark(const fc_measure *m);
long long fc_mark_spacing(const fc_measure *m);
double fc_mark_time(const fc_measure *m, long long mark);

fc_plan fc_plan_time(const fc_measure *m, double time);
fc_plan fc_plan_mark(const fc_measure *m, long long mark);

/* The first stop of the snapshot at a mark. */
long long fc_mark_before(const fc_measure *m, long long mark);

#endif
