/* A frame's velocity while it is being made, with an array for each quantity so that loops over the
 * box vectorise. docs/design/path-velocity.md has the method. Every rank makes all of it, from the
 * same values and in the same order, so no bit of it depends on the ranks.
 *
 * An edge, a face or a cell is kept at its first node. */
#ifndef FC_PATHLINES_FIELD_H
#define FC_PATHLINES_FIELD_H

#include "pathlines/mask.h"

/* A solid node is at rest where the fluid sticks to the wall. It moves where the flow is carried
 * on: at a wall that slips or moves, at an opening, and beyond an open side. */
typedef enum fc_node_kind {
    FC_NODE_AT_REST = 0,
    FC_NODE_FLUID = 1,
    FC_NODE_MOVING = 2,
    FC_NODE_MIRRORED = 4 /* a ghost beyond the axis of symmetry */
} fc_node_kind;

/* All arrays but the last two can be read up to two nodes beyond the box along every axis. */
typedef struct fc_path_field {
    fc_arena arena;
    const fc_path_grid *grid;
    const fc_path_mask *mask;
    ptrdiff_t by[3]; /* the strides, with 0 for an axis that is not in use */
    uint8_t *kind;
    float *velocity[3];
    /* On the edges along axis e, bend[e][d] is how far the mean of component d exceeds that of its
     * two ends. It is zero if either axis is not in use. */
    float *bend[3][3];
    float *shift[3]; /* is added all over the face across each axis */
    float *grade;    /* a graded mask less its threshold, or NULL */
    const float *inflow;
    float *level; /* as in fc_path_frame */
} fc_path_field;

/* Clear the field even if this fails. */
fc_status fc_path_field_init(fc_path_field *field, const fc_path_grid *grid, fc_error *error);
void fc_path_field_clear(fc_path_field *field);

/* One more of its arrays, or NULL. */
float *fc_path_field_array(fc_path_field *field);

/* Replaces *values by their sums over three nodes each way. It may swap these two of its arrays. */
void fc_sum_nearby(const fc_path_field *field, float **values, float **spare);

/* Sets bend[e][d] from the fluid's second differences, on the edges that are all fluid. `work` are
 * two of the field's arrays. */
void fc_find_bends(const fc_path_field *field, float *work[2]);

/* A twelfth of the second difference of `values` along axis e, or 0 unless all three are fluid. */
void fc_find_curvature(const fc_path_field *field, int e, const float *values, float *curvature);

/* Gives the ghosts beyond periodic and open sides their values, for the stages of steps that end
 * near there. */
void fc_extend_field(const fc_path_field *field);

/* The radii, in cells, between which a cell's volume lies, and the integral of the radius over it.
 * One that holds the axis of symmetry counts from there. */
typedef struct fc_ring {
    float inner, outer, measure;
} fc_ring;

/* `first` is the radius of the cell's first node, and `outward` the sign of the fluid's radii. */
static inline fc_ring fc_ring_from(float first, float outward)
{
    const float second = first + 1, holds_axis = (float)(first * second < 0);
    const float inner = first * (1 - holds_axis * (1 + outward) / 2);
    const float outer = second * (1 - holds_axis * (1 - outward) / 2);
    return (fc_ring){inner, outer, (outer - inner) * (outer + inner) / 2};
}

#endif
