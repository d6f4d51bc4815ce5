/* Input that is not a uniform grid. The library chooses a grid and samples the mesh on it, with the
 * front end's own way of finding a point's cell and its weights there. */
#ifndef FC_MESH_H
#define FC_MESH_H

#include <fc/dataset.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Points and cells are numbered as in the dataset's arrays. */
typedef struct fc_cells {
    int dimension;        /* of the cells: 1, 2 or 3, and 0 if there are none */
    const double *points; /* x, y and z of each */
    /* A cell's points are those in `corners` from its start up to the next cell's. One with none,
     * such as a hidden cell, is no part of the mesh. */
    const int64_t *starts, *corners;
    /* Only for a mesh that has `prepare`. Types are numbered as in VTK. A polyhedron or convex
     * point set has at its face start in `faces` the number of its faces, and then for each the
     * number of its points and those. */
    const uint8_t *types;
    const int64_t *face_starts, *faces;
} fc_cells;

/* Where a position lies. The arrays last until the next search. */
typedef struct fc_location {
    int64_t cell;
    int count; /* 0 outside the mesh */
    const int64_t *corners;
    const double *weights;
} fc_location;

/* Takes a polygon's corners in order, or both ends of an edge of 2D cells. */
typedef void fc_face_function(void *user, const int64_t *corners, int count);

/* Each function gets the dataset's owner. Those with an int return 0, or else have no memory. */
typedef struct fc_mesh {
    size_t size; /* sizeof(fc_mesh); fields are only ever appended */
    size_t point_count, cell_count;
    /* A number that changes if the points or cells do. While it stays, nothing else is called. */
    uint64_t (*signature)(void *owner);
    /* The cells last until `close`, and the next two are called only in between. */
    int (*open)(void *owner, fc_cells *cells);
    /* A position that is outside by less than `tolerance` counts as on the boundary. */
    int (*locate)(void *owner, const double position[3], double tolerance, fc_location *location);
    /* Lists the inner faces whose points are all `marked`, or if that is NULL the boundary's. */
    int (*faces)(void *owner, const unsigned char *marked, fc_face_function *take, void *user);
    void (*close)(void *owner);

    /* Optional, in place of `faces` and of the tolerance, which is then 0. The library finds the
     * faces from the cells' types. It leaves out cells of another dimension, and what
     * FC_GHOST_ARRAY hides. The search is to be prepared for the cells that are `used`, on these
     * points, which last until `close`. */
    int (*prepare)(void *owner, const double *points, const unsigned char *used);
    /* With that: moves the latest location, which is that of `inside`, as near to `position` as its
     * cell allows. */
    int (*project)(void *owner, const double position[3], const double inside[3],
                   fc_location *location);
} fc_mesh;

/* Offers the dataset as a mesh, for a solver to use unless its layout or coordinates make it a
 * uniform grid. One that has neither gives a layout of 0 nodes. The struct is copied. */
FC_API void fc_dataset_set_mesh(fc_dataset *dataset, const fc_mesh *mesh);

/* For a mesh that is set, and has several blocks: copies a block's array to `count` of the points
 * or cells from `first` on. Use it for all blocks, in place of fc_dataset_add. Where a block lacks
 * an array, reals are NaN and integers 0. */
FC_API void fc_dataset_add_block(fc_dataset *dataset, const fc_array_info *info, const void *values,
                                 size_t first, size_t count);

#ifdef __cplusplus
}
#endif

#endif
