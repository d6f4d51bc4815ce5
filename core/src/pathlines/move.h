/* Taking a path along a straight line, cell by cell: what it meets there, and what stops it. */
#ifndef FC_PATHLINES_MOVE_H
#define FC_PATHLINES_MOVE_H

#include "pathlines/path.h"

/* A path at a fluid node, at the anchor. The frames are those round that time. */
fc_path fc_path_start(const fc_tracing *t, const int32_t at[3]);

/* The same at a place in that node's cell, or at most on its border. It is FC_PATH_LOST at once if
 * that is in a wall, or beyond an opening. */
fc_path fc_path_start_near(const fc_tracing *t, const int32_t at[3], const double offset[3]);

/* Carries a path by `move`, which takes the time `lapse`. It slides along a wall that is in its
 * way. Returns the fraction of the move at which it ended, or 1. The caller adds the elapsed time.
 */
double fc_path_advect(const fc_tracing *t, fc_path *path, const double move[3], double lapse);

/* How far that keeps paths from walls, in cells, or 0. Walks that diffuse so far in the run get
 * away by themselves, and paths whose distances count would seem to part. */
double fc_path_clearance(const fc_tracing *t);

/* In cells, how far a path may go towards a solid node, from one that is not split. */
double fc_path_reach(const fc_tracing *t);

/* As fc_path_advect, for a random move, which takes no time, and is reflected by walls and outflow.
 */
void fc_path_jump(const fc_tracing *t, fc_path *path, const double move[3]);

/* Whether it has gone as far towards a solid node as it may. */
bool fc_path_is_at_wall(const fc_path *path);

#endif
