/* The random moves of walks, each for the time that its path is `undiffused`. */
#ifndef FC_PATHLINES_DIFFUSE_H
#define FC_PATHLINES_DIFFUSE_H

#include "pathlines/batch.h"

/* The batch has its flags. A move that may meet something is made by the path itself. Returns the
 * lanes of those, which are then behind their paths. */
fc_lane_set fc_diffuse_batch(const fc_tracing *t, fc_batch *b);

/* With the same result as in a batch. */
void fc_diffuse_path(const fc_tracing *t, fc_path *path);

#endif
