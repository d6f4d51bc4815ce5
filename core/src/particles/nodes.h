/* This rank's fluid nodes on one mask, where paths start. */
#ifndef FC_PARTICLES_NODES_H
#define FC_PARTICLES_NODES_H

#include "pathlines/mask.h"

typedef struct fc_start_node {
    int32_t at[3];
    int32_t node, point;
} fc_start_node;

typedef struct fc_start_nodes {
    size_t count;
    fc_start_node *list;
} fc_start_nodes;

/* They live in `arena`. */
fc_status fc_list_nodes(fc_start_nodes *nodes, const fc_path_grid *grid, const fc_path_mask *mask,
                        fc_arena *arena, fc_error *error);

/* The nodes from two before one to two after it, along an axis. Where the fluid ends, the last
 * stands in for those beyond. */
void fc_nodes_along(const fc_path_grid *grid, const uint8_t *flags, const fc_start_node *middle,
                    int d, size_t line[5]);

#endif
