#ifndef FC_GRID_FROM_POINTS_H
#define FC_GRID_FROM_POINTS_H

#include <stdbool.h>

#include <fc/grid.h>

/* fc_grid_from_points, which also takes coordinates that are one list `per_axis`. */
fc_status fc_fit_grid(const int nodes[3], const fc_array *coordinates, bool per_axis, fc_grid *grid,
                      ptrdiff_t order[4], fc_error *error);

#endif
