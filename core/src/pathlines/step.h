/* One RK4 step of each path of a batch, of the length that its error allows. */
#ifndef FC_PATHLINES_STEP_H
#define FC_PATHLINES_STEP_H

#include "pathlines/batch.h"

/* Each is a bit, so that the lanes with any of several can be picked out. */
typedef enum fc_step_outcome {
    FC_STEP_TAKEN = 1,    /* it met nothing, and the lane has moved on */
    FC_STEP_ARRIVED = 2,  /* the same, and it ended at `until` */
    FC_STEP_REJECTED = 4, /* the lane has a shorter `step` for its next try */
    FC_STEP_PROPOSED = 8, /* it is accurate, but may meet something, so the lane has not moved */
    FC_STEP_WITHHELD = 16 /* it would be no whole step, and the lane is unchanged */
} fc_step_outcome;

typedef struct fc_batch_step {
    _Alignas(64) fc_lane_doubles dt;
    fc_lane_doubles move[3];
    fc_lane_floats farthest; /* that any stage went along any axis */
    fc_lane_floats curve; /* at the fraction f, the path is within f (1 − f) times this of a line */
    fc_lane_floats divergence; /* at its middle, for paths that carry age */
    fc_lane_ints outcome;
} fc_batch_step;

void fc_step_batch(const fc_tracing *t, fc_batch *b, fc_batch_step *step);

#endif
