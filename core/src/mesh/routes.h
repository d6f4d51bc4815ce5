/* From the ranks whose pieces of the mesh hold the nodes, to those whose slabs of the grid do. A
 * slab shares its last plane with the next. All functions are collective. */
#ifndef FC_MESH_ROUTES_H
#define FC_MESH_ROUTES_H

#include "mesh/weights.h"

typedef struct fc_routes {
    fc_comm *comm;
    fc_layout layout;    /* of this rank's slab, which may have 0 nodes */
    size_t first, count; /* its nodes, by their numbers in the whole grid */
    size_t own;          /* how many of them no later slab has */
    size_t (*sent)[2];   /* per rank: the first of the found nodes that go there, and how many */
    size_t *received;    /* per rank, and one more: where its nodes start in `numbers` */
    uint32_t *numbers;
} fc_routes;

/* They last as long as the weights. */
fc_status fc_find_routes(fc_routes *routes, fc_open_mesh *mesh, fc_weights *weights,
                         const fc_grid *grid, fc_error *error);

static inline size_t fc_routes_arriving(const fc_routes *routes)
{
    return routes->received[fc_comm_size(routes->comm)];
}

/* Sends a record of `size` bytes for each found node, and receives one for each of `numbers`. */
void fc_route(const fc_routes *routes, const void *found, size_t size, void *arrived);

/* Sets *inside to a byte for each node of the whole grid: 1 if some rank has found it. */
fc_status fc_gather_found(const fc_routes *routes, fc_arena *arena, uint8_t **inside,
                          fc_error *error);

#endif
