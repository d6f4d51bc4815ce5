/* Telling dropped vectors from bodies, and filling them in. */
#ifndef FC_EXAMINE_GAPS_H
#define FC_EXAMINE_GAPS_H

#include "examine/survey.h"

/* The measured frames before (side 0) and after a frame, nearest first. */
typedef struct fc_window {
    int count[2];
    const fc_flow *flows[2][FC_MOST_GAP_FRAMES];
    double distance[2][FC_MOST_GAP_FRAMES]; /* in time */
} fc_window;

/* These two add FC_TAG_FILLED to the missing points that are gaps. */

/* For a frame with no others to compare: holes too small to be a body. */
fc_status fc_mark_small_gaps(const fc_lattice *lattice, fc_flow *flow, fc_error *error);
/* For a frame of a surveyed series. It also takes stray vectors out of lasting bodies. */
fc_status fc_mark_passing_gaps(const fc_lattice *lattice, const fc_survey *survey,
                               const fc_window *window, int gap_frames, fc_flow *flow,
                               fc_error *error);

/* Makes fluid of the missing points that are tagged as filled or as outliers. It warns if
 * their values do not converge. */
fc_status fc_fill_gaps(const fc_lattice *lattice, const fc_window *window, fc_flow *flow,
                       fc_warnings *warnings, fc_error *error);

#endif
