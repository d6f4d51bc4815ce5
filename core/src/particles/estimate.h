/* Making one snapshot by its plan, in short pieces of work. All functions that give a status are
 * collective. */
#ifndef FC_PARTICLES_ESTIMATE_H
#define FC_PARTICLES_ESTIMATE_H

#include "particles/kept.h"
#include "particles/plan.h"
#include "particles/set.h"

typedef enum fc_estimate_phase {
    FC_NO_ESTIMATE,
    FC_STARTING,    /* the next batch of paths */
    FC_WHOLE_STEPS, /* of paths that are kept */
    FC_TO_STOP,
    FC_ESTIMATED
} fc_estimate_phase;

/* Starts as {0}. */
typedef struct fc_estimate {
    fc_estimate_phase phase;
    const fc_measure *measure; /* borrowed, as is the next */
    fc_kept *kept;             /* if the plan continues */
    double kept_budget;        /* in bytes */
    fc_plan plan;
    long long interval; /* that holds its time */

    fc_snapshot *result;
    fc_sampling sampling;
    size_t first, count; /* the chosen nodes whose paths are in the set */
    fc_path_set set;
    long long stop;  /* the mark that they are on their way to */
    double *at_stop; /* the values for each single path that has stopped, in the set's arena */
    double frames;   /* that such paths may still cross, together */

    double speed, walk_rate; /* the highest that the first round has met */
    fc_step_costs costs;
    double budget, spent; /* in steps: that of the later rounds, and of those that are done */
} fc_estimate;

/* Replaces it. */
void fc_estimate_start(fc_estimate *e, const fc_measure *m, fc_plan plan, fc_kept *kept,
                       double kept_budget);
void fc_estimate_clear(fc_estimate *e);

/* Once it is estimated. Clears it, and gives the caller its result. */
fc_entry fc_estimate_take(fc_estimate *e);

/* The frames that a piece of work needs: those at the start of an interval and, unless it is at
 * that very time, at its end. */
typedef struct fc_frames_needed {
    long long interval;
    bool both;
} fc_frames_needed;

fc_frames_needed fc_frames_at(const fc_timeline *timeline, double time);
fc_frames_needed fc_estimate_needs(const fc_estimate *e);

/* `stop` is the snapshot at its stop, or NULL at mark 0. It adds to *steps. */
fc_status fc_estimate_advance(fc_estimate *e, fc_path_frames frames, const fc_snapshot *stop,
                              double *steps, fc_error *error);

/* From 0 to 1, roughly. */
double fc_estimate_progress(const fc_estimate *e);

#endif
