/* Most of a walk's moves beside a wall meet nothing. Showing that takes a fraction of the time of
 * following the move, and leaves the walk in its lane. */
#ifndef FC_PATHLINES_SKIRT_H
#define FC_PATHLINES_SKIRT_H

#include "pathlines/step.h"

/* Gives a frame its `quiet` nodes. The grid is whole. */
fc_status fc_find_quiet_nodes(const fc_path_grid *grid, fc_path_frame *frame, fc_error *error);

/* Takes those of the proposed steps. */
void fc_skirt_steps(const fc_tracing *t, fc_batch *b, fc_batch_step *step);

/* Makes those of the random moves of `lanes`, and returns the rest. */
fc_lane_set fc_skirt_moves(const fc_tracing *t, fc_batch *b, fc_lane_floats moves[3],
                           fc_lane_set lanes);

#endif
