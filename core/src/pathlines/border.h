/* Where a mask's fluid meets what is not fluid, listed so that each frame's work on its walls is in
 * proportion to their area. */
#ifndef FC_PATHLINES_BORDER_H
#define FC_PATHLINES_BORDER_H

#include "pathlines/grid.h"

enum { FC_LINE_NODES = 4 };

/* Nodes in a row away from a wall, of which the first `known` are fluid. */
typedef struct fc_node_line {
    int32_t nodes[FC_LINE_NODES];
    int known;
} fc_node_line;

/* An edge from a fluid node to a solid one. The wall cuts it somewhere. */
typedef struct fc_cut_edge {
    int32_t solid;
    fc_node_line line;  /* from its fluid node on */
    fc_node_line data;  /* the same in the planes of the unrefined grid */
    float steepness;    /* the part of the wall's normal that is along it */
    uint8_t axis, side; /* of the solid node */
    bool on_box;        /* that is a ghost, so the wall is across the axis */
} fc_cut_edge;

typedef struct fc_border {
    int32_t *nodes; /* the fluid ones that have some other kind within a node */
    size_t node_count;
    fc_cut_edge *edges;
    size_t edge_count;
} fc_border;

/* `nodes` and `node_count` must be set. The grid is whole, and the edges live in `arena`. */
fc_status fc_find_cut_edges(const fc_path_grid *grid, const uint8_t *flags, fc_border *border,
                            fc_arena *arena, fc_error *error);

#endif
