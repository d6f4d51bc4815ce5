/* The wall as a surface between the nodes: where the multilinear interpolant of a frame's `level`
 * is zero. */
#ifndef FC_PATHLINES_LEVEL_H
#define FC_PATHLINES_LEVEL_H

#include "pathlines/grid.h"

double fc_level_at(const fc_path_grid *grid, const float *level, const double x[3]);

/* Never if `level` is NULL. */
bool fc_is_in_wall(const fc_path_grid *grid, const float *level, const double x[3]);

/* Where a move from x along axis d ends, measured from x, if walls reflect it. From a place in a
 * wall it goes no deeper. */
double fc_reflect_along(const fc_path_grid *grid, const float *level, const double x[3], int d,
                        double move);

#endif
