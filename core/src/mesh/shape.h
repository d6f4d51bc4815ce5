/* The box round a mesh, the size of its cells, and the grid that those call for. All functions that
 * take a mesh are collective. */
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

/* x, y and z, turned as little as puts two of them in the plane of 2D cells, or one along a line.
 * Fails if those are curved. */
fc_status fc_find_mesh_axes(const fc_open_mesh *mesh, double axes[3][3], fc_error *error);

/* The edges of the first cell, ordered like x, y and z. False unless it is a tilted rectangle or
 * box. */
bool fc_find_cell_axes(const fc_open_mesh *mesh, double axes[3][3]);

fc_status fc_measure_mesh(const fc_open_mesh *mesh, fc_mesh_shape *shape, fc_error *error);

/* Widens the box to hold a later frame of a mesh that moves. */
void fc_cover_mesh(const fc_open_mesh *mesh, fc_mesh_shape *shape);

/* The grid that fills the box, with `resolution` nodes along its longest side, or as many as the
 * mesh calls for if that is 0. Sets *own_lattice if its nodes are the mesh's points. */
fc_status fc_choose_grid(const fc_mesh_shape *shape, int resolution, fc_grid *grid,
                         bool *own_lattice, fc_error *error);

/* Sets the notes on the mesh's cells, and on whether it lies within the grid. */
void fc_compare_with_grid(const fc_open_mesh *mesh, const fc_mesh_shape *shape, const fc_grid *grid,
                          fc_mesh_notes *notes);

#endif
