/* The steps of fc_dataset_locate. */
#ifndef FC_GRID_LOCATE_H
#define FC_GRID_LOCATE_H

#include "grid/dataset.h"
#include "grid/lattice.h"

/* A grid, and which axis of a block of points runs along each of its own. */
typedef struct fc_fit {
    fc_grid grid;
    int from[3];
    bool reversed[3];
} fc_fit;

/* Finds the uniform grid on which a dataset's coordinates lie, to a hundredth of a cell. Its axes
 * are ordered and directed as close to x, y and z as they can be. */
fc_status fc_fit_grid(const fc_dataset *dataset, fc_fit *fit, fc_error *error);

/* Sets the dataset's whole grid and its piece, from each rank's `own` grid, which may have 0 nodes.
 * Collective. */
fc_status fc_join_grids(fc_dataset *dataset, const fc_grid *own, fc_comm *comm, fc_error *error);

/* Adds this many of a grid's steps to a position. */
static inline void fc_move_along(const fc_grid *grid, int axis, double steps, double position[3])
{
    for (int c = 0; c < 3; c++)
        position[c] += steps * fc_grid_step(grid, axis, c);
}

#endif
