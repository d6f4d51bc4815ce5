/* The velocity near each path of a batch. It is linear in time, and velocity_cell.h has its
 * form in space. */
#ifndef FC_PATHLINES_VELOCITY_H
#define FC_PATHLINES_VELOCITY_H

#include "pathlines/batch.h"

typedef struct fc_lane_places {
    _Alignas(64) fc_lane_floats offset[3]; /* from the path's node */
    fc_lane_floats theta;
} fc_lane_places;

/* The cell that each place is in. */
typedef struct fc_lane_cells {
    _Alignas(64) fc_lane_ints node; /* its first corner */
    fc_lane_floats within[3];       /* from 0 to 1 */
    fc_lane_floats radius;          /* of that corner, about an axis of symmetry */
    fc_lane_floats values[FC_PATH_ROW * FC_MOST_ROWS]; /* as layout.h lists them */
} fc_lane_cells;

/* In cells per the grid's time unit, as is stored. It sets `cells`. If those are from a call at the
 * `same_time`, only a lane whose cell has changed reads the frames again. */
void fc_batch_velocity(const fc_tracing *t, const fc_batch *b, const fc_lane_places *places,
                       bool same_time, fc_lane_cells *cells, fc_lane_floats v[3]);

/* Of the multilinear velocity, which the check's probes move in. Per the grid's time unit. */
void fc_batch_divergence(const fc_tracing *t, const fc_batch *b, const fc_lane_cells *cells,
                         fc_lane_floats divergence);

#endif
