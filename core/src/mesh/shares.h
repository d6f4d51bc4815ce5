/* From values on a mesh's cells to values at its points. */
#ifndef FC_MESH_SHARES_H
#define FC_MESH_SHARES_H

#include "mesh/cells.h"

typedef struct fc_term {
    uint32_t point;
    float weight;
} fc_term;

typedef struct fc_shares {
    size_t point_count, cell_count;
    size_t *starts;    /* per cell, and one more */
    fc_term *terms;    /* each cell's share in each of its points */
    uint32_t *on_side; /* per point: its number among those on the grid's sides, from 1, or 0 */
    uint32_t side_count;
    uint8_t *axes;         /* by that number: a bit for each axis that the point is at an end of */
    uint32_t *outer_cells; /* that have some of them, and other points too */
    size_t outer_count;
} fc_shares;

fc_status fc_find_shares(fc_shares *shares, fc_open_mesh *mesh, const fc_grid *grid,
                         fc_arena *arena, fc_error *error);

/* Writes one component at each point, `stride` apart. It may be given there or on cells. */
void fc_load_at_points(const fc_shares *shares, const fc_array *view, size_t stride,
                       double *at_points);

/* The same for all components of an array on cells, extrapolated to the points on the grid's sides.
 * The velocity across a wall comes out as 0, so that a closed box stays closed. */
fc_status fc_cells_to_points(const fc_shares *shares, const fc_named_array *array,
                             double *at_points, fc_error *error);

#endif
