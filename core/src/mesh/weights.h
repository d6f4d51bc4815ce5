/* How the nodes that lie in this rank's piece of a mesh get their values. */
#ifndef FC_MESH_WEIGHTS_H
#define FC_MESH_WEIGHTS_H

#include "mesh/shares.h"
#include "util/list.h"

/* Its terms run up to the next node's, and the one with most weight is first. */
typedef struct fc_mesh_node {
    size_t terms;
    uint32_t number, cell; /* in the whole grid, and in the mesh */
} fc_mesh_node;

/* Starts as {0}. */
typedef struct fc_weights {
    fc_arena arena;
    fc_list nodes; /* of fc_mesh_node, by rising number, and one more that ends the last's terms */
    fc_list terms; /* of fc_term */
    size_t count;  /* of nodes */
    fc_shares shares;
} fc_weights;

/* Clear them even if this fails. */
fc_status fc_find_weights(fc_weights *weights, fc_open_mesh *mesh, const fc_grid *grid,
                          fc_error *error);
void fc_weights_clear(fc_weights *weights);

/* Writes `components` values for each node, from as many for each point. */
void fc_interpolate_points(const fc_weights *weights, const double *at_points, int components,
                           int threads, double *at_nodes);

/* The same for one component, from the node's cell or its nearest point. */
void fc_take_nearest(const fc_weights *weights, const fc_array *view, double *at_nodes);

#endif
