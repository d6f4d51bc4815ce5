/* A steady flow about an axis has a stream function, which is constant along a path. The velocity
 * is smooth only within a cell, and a step through a face errs by up to a hundredth of a cell. In a
 * ring vortex, the streamlines of the whole cell round the axis come as near as that to its
 * surface. So each step's end is put back on the streamline of its start. */
#ifndef FC_PATHLINES_STREAM_H
#define FC_PATHLINES_STREAM_H

#include "pathlines/step.h"
#include "pathlines/velocity.h"

/* In cells, so that a step ends in a cell that touches the one it starts in. */
#define FC_LONGEST_STREAM_STEP 0.8F

bool fc_keeps_to_streamlines(const fc_tracing *t);

/* Mends the proposed moves. `start` has the cells that they start in, and `end` any of this step.
 */
void fc_return_to_streamlines(const fc_tracing *t, const fc_batch *b, const fc_lane_cells *start,
                              fc_lane_cells *end, fc_batch_step *step);

#endif
