/* The box round a mesh, and the size of its cells. All functions are collective. */
#ifndef FC_MESH_SHAPE_H
#define FC_MESH_SHAPE_H

#include "mesh/cells.h"

/* Lengths are along `axes`. */
typedef struct fc_mesh_shape {
    double axes[3][3];
    double low[3], high[3];
    bool flat[3]; /* the mesh has no thickness, or is one cell thick */
    bool one_cell_thick, wedge;
    double span;     /* the least share of that thickness that a cell has */
    bool on_lattice; /* all cells have the same extent, and their points lie on its multiples */
    double cell[3];  /* that extent, or else the median width */
    double cells, volume;
} fc_mesh_shape;

fc_status fc_measure_mesh(const fc_open_mesh *mesh, fc_mesh_shape *shape, fc_error *error);

/* Widens the box to hold a later frame of a mesh that moves. */
void fc_cover_mesh(const fc_open_mesh *mesh, fc_mesh_shape *shape);

/* Sets the notes on the mesh's cells, and on whether it lies within the grid. */
void fc_compare_with_grid(const fc_open_mesh *mesh, const fc_mesh_shape *shape, const fc_grid *grid,
                          fc_mesh_notes *notes);

#endif
