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

    /* All paths go to the first stop. Those for which its snapshot is rough go on to the second. */
    long long stops[2];
    double lengths[2]; /* in elapsed time */
    double detail;     /* the weight of the parts of cells, in reading a snapshot */
    double further;    /* the frames for each node that may be spent on that */

    double effort;  /* the time that FC could step through, for what all further paths may cost */
    bool whole;     /* it is traced to mark 0 with no snapshot at all */
    bool continues; /* the paths of a later time are these, traced further */
} fc_plan;

/* Snapshots are at multiples of this. */
enum { FC_LEAST_SPACING = 4 };

/* The last mark that may have a snapshot. */
long long fc_last_mark(const fc_measure *m);

fc_plan fc_plan_time(const fc_measure *m, double time);
fc_plan fc_plan_mark(const fc_measure *m, long long mark);

/* The snapshot that the one at a mark is made from. A value has so been interpolated at most once
 * for each binary digit of its mark. */
static inline long long fc_mark_before(long long mark)
{
    return mark & (mark - 1);
}

#endif
