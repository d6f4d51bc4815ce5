/* This rank's piece of a mesh, while the front end has it open. */
#ifndef FC_MESH_CELLS_H
#define FC_MESH_CELLS_H

#include "grid/dataset.h"
#include "grid/pieces.h"
#include "grid/vector.h"

/* The box round some points. Starts as FC_NO_BOUNDS. */
typedef struct fc_bounds {
    double low[3], high[3];
} fc_bounds;

#define FC_NO_BOUNDS                        \
    {                                       \
        {INFINITY, INFINITY, INFINITY},     \
        {                                   \
            -INFINITY, -INFINITY, -INFINITY \
        }                                   \
    }

static inline void fc_widen(fc_bounds *bounds, const double x[3])
{
    for (int a = 0; a < 3; a++) {
        bounds->low[a] = fc_min(bounds->low[a], x[a]);
        bounds->high[a] = fc_max(bounds->high[a], x[a]);
    }
}

/* A copy is of a cell that another rank owns. */
enum { FC_LEFT_OUT, FC_OWN_CELL, FC_COPIED_CELL };

typedef struct fc_open_mesh {
    const fc_dataset *dataset;
    fc_comm *comm;
    fc_arena arena; /* for all that is needed only until it is closed */
    bool is_open;
    fc_cells cells;
    size_t count, point_count; /* 0 if it has no cells that are part of the mesh */
    int dimension;             /* the highest on any rank */
    uint8_t *roles;            /* of each cell */
    fc_bounds searched;
} fc_open_mesh;

/* Opens it, unless it is open, and checks it. Close it even if this fails. Collective. */
fc_status fc_open_cells(fc_open_mesh *mesh, fc_error *error);
void fc_close_cells(fc_open_mesh *mesh);

/* From what one of the front end's functions has returned. */
fc_status fc_mesh_status(const fc_open_mesh *mesh, int outcome, fc_error *error);

/* Call the first before the second. */
fc_status fc_prepare_search(fc_open_mesh *mesh, fc_error *error);
fc_status fc_locate_in_mesh(const fc_open_mesh *mesh, const double position[3], double tolerance,
                            fc_location *location, fc_error *error);

static inline int fc_corner_count(const fc_open_mesh *mesh, size_t cell)
{
    return mesh->roles[cell] ? (int)(mesh->cells.starts[cell + 1] - mesh->cells.starts[cell]) : 0;
}

static inline const int64_t *fc_corners_of(const fc_open_mesh *mesh, size_t cell)
{
    return mesh->cells.corners + mesh->cells.starts[cell];
}

static inline const double *fc_corner_of(const fc_open_mesh *mesh, size_t cell, int corner)
{
    return mesh->cells.points + 3 * fc_corners_of(mesh, cell)[corner];
}

static inline bool fc_is_own_cell(const fc_open_mesh *mesh, size_t cell)
{
    return mesh->roles[cell] == FC_OWN_CELL;
}

/* The count of cells if there is none. */
size_t fc_first_own_cell(const fc_open_mesh *mesh);

void fc_cell_centre(const fc_open_mesh *mesh, size_t cell, double centre[3]);

/* Whether a side of a box is beyond the dimensions of the cells in it, which are its longest. */
static inline bool fc_is_extra_axis(const double size[3], int a, int dimension)
{
    return (size[(a + 1) % 3] > size[a]) + (size[(a + 2) % 3] > size[a]) >= dimension;
}

/* How far a point may be from the plane or line of a mesh of this size, this far from the origin.
 * Coordinates may have been rounded to single precision. */
static inline double fc_flatness(double size, double distance)
{
    return 1e-4 * size + 2e-7 * distance;
}

/* Between positions and the fractional indices of a grid, whose axes are given in full. */
void fc_index_of(const fc_grid *grid, const double position[3], double index[3]);
void fc_position_of(const fc_grid *grid, const double index[3], double position[3]);
void fc_node_position(const fc_grid *grid, size_t node, double position[3]);

/* The nodes within bounds of indices, which are first widened by `share` of their size and by
 * `margin`. A flat axis always has its node. */
fc_box fc_nodes_within(const fc_grid *grid, const fc_bounds *bounds, double share, double margin);

static inline double fc_finest_spacing(const fc_grid *grid)
{
    return fc_min(grid->spacing[0], fc_min(grid->spacing[1], grid->spacing[2]));
}

#endif
