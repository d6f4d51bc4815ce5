/* What paths need to know of a flow's masks. Frames with the same masks share it. */
#ifndef FC_PATHLINES_MASK_H
#define FC_PATHLINES_MASK_H

#include "pathlines/border.h"
#include "pathlines/sources.h"

/* A solid node has no flags. A fluid one has these tags of the flow, and the three after them. */
enum {
    FC_PATH_TAGS = FC_TAG_FLUID | FC_TAG_INLET | FC_TAG_INFLOW | FC_TAG_REGION,
    FC_PATH_PLAIN = 2,     /* within a node of it there is no wall, source or edge of the region */
    FC_PATH_SPLIT = 32,    /* a diagonal wall separates it from fluid that shares a cell with it */
    FC_PATH_NEAR_BALL = 64 /* a path in its cell may be in an injector */
};

/* One fluid neighbour's share in the velocity of a solid or ghost node. */
typedef struct fc_wall_term {
    int32_t node;
    int32_t near, far; /* the neighbour, and the next one beyond it, or itself if that is solid */
    float weight;
    bool open;         /* it lies beyond an open side of the box, and is no wall */
    bool near_on_side; /* the neighbour is on such a side */
} fc_wall_term;

typedef struct fc_path_mask {
    fc_arena arena;
    int users;
    uint8_t *flags; /* per node */
    bool has_split; /* in this rank's box */
    fc_injected injected;

    /* Only for making frames, and the larger part. */
    fc_arena walls;
    fc_wall_term *terms; /* for all of a whole box, and else for the nodes that this rank fills */
    size_t term_count;
    fc_border border; /* unless the grid is multilinear */
} fc_path_mask;

/* Gives `known`, which may be NULL, if that is the flow's mask too, and else a new one. `sources`
 * may be NULL. On success the caller releases *mask. */
fc_status fc_path_mask_of(const fc_path_grid *grid, const fc_path_sources *sources,
                          const fc_flow *flow, fc_path_mask *known, fc_path_mask **mask,
                          fc_error *error);
/* Call when no more frames will be made with it. */
void fc_path_mask_drop_walls(fc_path_mask *mask);
fc_path_mask *fc_path_mask_retain(fc_path_mask *mask);
void fc_path_mask_release(fc_path_mask *mask);

#endif
