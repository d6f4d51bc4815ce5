/* The faces of VTK's types of cells. Those of 2D cells are their edges. */
#ifndef FC_MESH_FACES_H
#define FC_MESH_FACES_H

#include "mesh/cells.h"

typedef struct fc_cell_type {
    int dimension, corners; /* the second is the fewest points that it can have */
    const char *faces;      /* their corners in order, as hexadecimal digits; NULL if they vary */
} fc_cell_type;

/* A type that is not known has no dimension. */
fc_cell_type fc_cell_type_of(int type);

void fc_each_face(const fc_open_mesh *mesh, size_t cell, fc_face_function *take, void *user);

/* Lists the boundary's faces, and the inner ones whose points are all `marked`. */
fc_status fc_list_faces(const fc_open_mesh *mesh, const uint8_t *marked,
                        fc_face_function *on_boundary, fc_face_function *inside, void *user,
                        fc_error *error);

#endif
