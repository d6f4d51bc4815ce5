/* Markers: particles that are set into the eddies with the fields' values there, and go forward
 * with the run. Without diffusion they know what those values should be later. Smearing within an
 * eddy cancels in the sum over its markers, so what is left has crossed its rim.
 *
 * They only ever go forward, and are no part of a checkpoint. All functions are collective. */
#ifndef FC_CHECK_MARKERS_H
#define FC_CHECK_MARKERS_H

#include "check/frames.h"
#include "check/layers.h"

/* Starts as {0}. */
typedef struct fc_markers {
    fc_arena arena;
    size_t count;
    fc_path *paths;
    struct fc_marker *notes;  /* for each path */
    fc_field_sample *samples; /* likewise; room to work in */
    int eddy_count;
    struct fc_marked_eddy *eddies;
    struct fc_eddy_tally *tallies; /* for each; room to work in */
    /* In elapsed time. */
    double set_at, looked_at;
    double crossed_at; /* when the flow has crossed the grid since; 0 if it is steady */
    double renewal;    /* when they are to be set anew */
} fc_markers;

/* One moment of a run, in an interval whose frames are loaded. */
typedef struct fc_moment {
    const fc_check_frames *frames;
    long long interval;
    double time;
    fc_checked_field fields[FC_GROUPS]; /* one that stands for each group */
} fc_moment;

/* The tracing whose `theta` is the moment's. */
fc_tracing fc_tracing_at(const fc_moment *moment);

/* Replaces them. */
fc_status fc_markers_set(fc_markers *markers, const fc_moment *now, fc_error *error);
void fc_markers_clear(fc_markers *markers);

fc_status fc_markers_advance(fc_markers *markers, const fc_moment *to, fc_error *error);
/* Call when they have reached the end of the moment's interval. */
fc_status fc_markers_remask(fc_markers *markers, const fc_moment *now, fc_error *error);

/* For each of the moment's fields, sets all but the time of its verdict if the grid has changed an
 * eddy's mean by more than `tolerance` of the field's range. */
fc_status fc_judge_eddies(fc_markers *markers, const fc_layers *layers, const fc_moment *now,
                          double tolerance, fc_verdict verdicts[FC_GROUPS], fc_error *error);

#endif
