/* Paths that cross the timeline's intervals together, so that only two frames are needed at a time.
 * Each rank has its own. */
#ifndef FC_PARTICLES_SET_H
#define FC_PARTICLES_SET_H

#include "pathlines/trace.h"

/* The state of a path that has not ended, and is not traced for now. */
enum { FC_PATH_PAUSED = FC_PATH_LOST + 1 };

/* Starts as {0}. */
typedef struct fc_path_set {
    fc_arena arena;
    const fc_problem *problem; /* borrowed */
    fc_tracing tracing;
    bool walks;
    int threads;
    fc_trace_tally *tallies; /* per thread */

    size_t count, live; /* those from `live` on are not traced */
    fc_path *paths;
    int32_t *numbers, *places; /* of the path at each place, and the other way round */
    fc_path_mask *mask;        /* that they are on */

    long long interval; /* that they cross next */
    double reached;     /* the elapsed time that all have been traced for */
    size_t done;        /* those that have gone further, to the end of the present stretch */
    double inside;      /* how many of those have not ended */
    bool ended;         /* all have, on every rank */
} fc_path_set;

/* Replaces the set with one of `count` paths, which the caller starts. The frames of `tracing` are
 * those round its anchor, in `interval`. With `walks`, they diffuse. */
fc_status fc_path_set_start(fc_path_set *set, const fc_problem *problem, const fc_tracing *tracing,
                            long long interval, bool walks, size_t count, fc_error *error);
void fc_path_set_clear(fc_path_set *set);

static inline fc_path *fc_path_of(const fc_path_set *set, size_t number)
{
    return &set->paths[set->places[number]];
}

static inline bool fc_path_set_has_reached(const fc_path_set *set, double elapsed)
{
    return set->ended || set->reached >= elapsed;
}

/* Does a short piece of the work towards an elapsed time, in the frames of the set's interval. It
 * adds the steps of all ranks to *steps. */
fc_status fc_path_set_advance(fc_path_set *set, fc_path_frames frames, double elapsed,
                              double *steps, fc_error *error);

/* Takes the paths that are being traced to another mask. */
fc_status fc_path_set_remask(fc_path_set *set, fc_path_mask *mask, fc_error *error);

/* Call after changing the states of paths, none of which is behind `reached`. They go on in
 * `interval`. */
void fc_path_set_resume(fc_path_set *set, long long interval, double reached);

/* Call after pausing some of the paths that are being traced. Returns how many are left, on all
 * ranks. */
double fc_path_set_thin(fc_path_set *set);

/* The elapsed time that the paths have been traced for, roughly, on average. */
double fc_path_set_progress(const fc_path_set *set);

#endif
