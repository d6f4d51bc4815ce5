/* What a grid does not hold of a mesh. All functions that return a status are collective. */
#ifndef FC_MESH_CHECKS_H
#define FC_MESH_CHECKS_H

#include "mesh/weights.h"

typedef struct fc_mesh_check {
    fc_open_mesh *mesh;
    const fc_grid *grid;
    const fc_weights *weights;
    const double *velocity; /* three values for each point */
    double top_speed;
    uint8_t *fluid; /* per node of the whole grid */
    fc_mesh_notes *notes;
} fc_mesh_check;

/* Notes cells of one rank that fill the same space with different flows, as several times do that
 * were read as blocks. */
fc_status fc_check_overlap(const fc_mesh_check *check, fc_error *error);

/* Finds the walls that pass between two fluid nodes, and makes the nearer node solid. */
fc_status fc_close_thin_walls(const fc_mesh_check *check, fc_error *error);

/* Makes stray nodes solid, and notes a passage of the mesh that the grid closes off. */
fc_status fc_check_passages(const fc_mesh_check *check, fc_error *error);

static inline void fc_add_velocity(const fc_mesh_check *check, const fc_location *at, double sum[3])
{
    for (int k = 0; k < at->count; k++)
        fc_add_scaled(sum, at->weights[k], check->velocity + 3 * at->corners[k]);
}

/* Where the grid's lines pass through faces of the mesh, between two fluid nodes */

/* In cells. Faces that are closer along a line count as one sheet. So do the two sides of a sliding
 * interface, whose facets leave slivers between them. */
#define FC_SHEET 0.02

typedef struct fc_crossing {
    int axis, at[3];    /* of the line, whose own index is 0 */
    double from, to;    /* the index along it of the sheet's first and last face */
    double normal[3];   /* along the grid's axes, and towards the line's direction */
    int boundary_faces; /* the others are inner ones */
} fc_crossing;

/* Lists those of the boundary, and of faces that are at rest, in order along each line. Every rank
 * gets all, until the mesh is closed. */
fc_status fc_find_crossings(const fc_mesh_check *check, fc_crossing **crossings, size_t *count,
                            fc_error *error);

/* Orders crossings by their lines alone. */
int fc_compare_lines(const fc_crossing *a, const fc_crossing *b);

/* The indices of a place on a crossing's line. A line in a side of the box is moved just inside. */
void fc_index_on_line(const fc_grid *grid, const fc_crossing *crossing, double along,
                      double index[3]);

/* The node of a crossing's line that has this index, or -1 if there is none or it is not fluid. */
ptrdiff_t fc_fluid_on_line(const fc_mesh_check *check, const fc_crossing *crossing, double along);

#endif
