/* What a walk visits on the way between the two ends of a random move. */
#ifndef FC_PATHLINES_VISITS_H
#define FC_PATHLINES_VISITS_H

#include "pathlines/path.h"

/* In cells. It was drawn uniformly from up to `reach` either way, which is at most a cell. */
typedef struct fc_random_move {
    double by[3], reach[3];
} fc_random_move;

/* Makes the move, and gives the path the effect of any inflow, source or end that it visits. */
void fc_path_wander(const fc_tracing *t, fc_path *path, const fc_random_move *move);

#endif
