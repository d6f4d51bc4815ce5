/* The flow through the sides of the box that are left Automatic. Every rank has the whole of each
 * side, and so comes to the same verdict. All functions are collective. */
#ifndef FC_EXAMINE_SIDES_H
#define FC_EXAMINE_SIDES_H

#include "frames/flow.h"

/* Layers of nodes: the side itself, the next one in, and two far into the box. */
enum { FC_AT_SIDE, FC_NEXT_TO_SIDE, FC_QUARTER_WAY, FC_HALFWAY, FC_LAYERS };

typedef struct fc_side {
    int axis, side;
    int n[2];                  /* its nodes along the other two axes; the first runs fastest */
    size_t count;              /* 0 if it is not judged */
    double *inward[FC_LAYERS]; /* the velocity along its normal; 0 where there is no sound vector */
    double *fluid;             /* 1 or 0 on the side itself; in a sum, the number of frames */
    double at_rest;            /* the speed under which nothing is taken to pass */
    double *filled;            /* 1 where the vector is not a measured one, and so no evidence */
    bool *open;                /* the verdict: more than noise passes */
    int evidence;              /* for any of that: 1 if it is weak, and 2 or more if it is plain */
} fc_side;

/* Starts as {0}. */
typedef struct fc_sides {
    fc_arena arena;
    fc_side sides[6];
} fc_sides;

/* With zeros for values. Clear them even if this fails, or the next. */
fc_status fc_sides_init(fc_sides *sides, const fc_lattice *lattice, fc_error *error);
/* With those of a raw flow. */
fc_status fc_sides_read(fc_sides *sides, const fc_lattice *lattice, const fc_flow *flow,
                        fc_error *error);
void fc_sides_clear(fc_sides *sides);

/* Opens what is open in a `sample` of the series, which may have this frame among its own. */
void fc_sides_join(fc_sides *sides, const fc_sides *sample);

/* Whether a node is a wall with a velocity across it. */
static inline bool fc_side_leaks(const fc_side *side, size_t i)
{
    return !side->open[i] && fabs(side->inward[FC_AT_SIDE][i]) > side->at_rest;
}

size_t fc_sides_count_leaks(const fc_sides *sides);

/* If there are any, sets the velocity across the walls to zero. */
void fc_sides_close(const fc_sides *sides, const fc_lattice *lattice, fc_flow *flow);

#endif
