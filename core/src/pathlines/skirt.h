/* Most steps and random moves beside a wall meet nothing. Showing that takes a fraction of the time
 * of following them, and leaves their paths in the lanes. */
#ifndef FC_PATHLINES_SKIRT_H
#define FC_PATHLINES_SKIRT_H

#include "pathlines/batch.h"

/* Where each lane's move ends. */
typedef struct fc_lane_ends {
    _Alignas(64) fc_lane_floats offset[3]; /* from the node that it starts at */
    fc_lane_ints at[3];
    fc_lane_ints taken; /* 1 if it meets nothing, and else 0 */
} fc_lane_ends;

/* Sets `offset` and the nearest node along one axis. That is at most `far` from the lane's. */
FC_ALWAYS_INLINE void fc_lane_end(const fc_batch *restrict b, int d, ptrdiff_t l, double move,
                                  float far, fc_lane_ends *restrict ends)
{
    const float offset = ends->offset[d][l] = (float)(b->x[d][l] + move - b->at[d][l]);
    ends->at[d][l] = b->at[d][l] + fc_lane_floor(fc_lane_clamp(offset, -far, far) + 0.5F);
}

/* Gives a frame its `quiet` nodes. The grid is whole. */
fc_status fc_find_quiet_nodes(const fc_path_grid *grid, fc_path_frame *frame, fc_error *error);

/* Sets `taken`, `at` and the batch's `flags` for those of `lanes` that meet nothing. The caller
 * then moves them. */
void fc_skirt(const fc_tracing *t, fc_batch *b, bool random, fc_lane_set lanes, fc_lane_ends *ends);

#endif
