/* One frame in the core's own terms: values at the points of a lattice. */
#ifndef FC_SERIES_FLOW_H
#define FC_SERIES_FLOW_H

#include <stdint.h>

#include <fc/frame.h>

#include "grid/lattice.h"
#include "util/memory.h"
#include "util/warnings.h"

/* A point with neither of the first two tags is a wall. */
enum {
    FC_TAG_FLUID = 1,
    FC_TAG_MISSING = 2, /* has no vector: a gap or a body, and solid unless it is filled */
    FC_TAG_INLET = 4,
    FC_TAG_INFLOW = 8,
    FC_TAG_REGION = 16,
    FC_TAG_FILLED = 32,
    FC_TAG_OUTLIER = 64,
    FC_TAG_MOVING = 128 /* solid in some frames and fluid in others */
};

/* Which of its optional arrays a flow has. */
typedef struct fc_contents {
    bool diffusivity, initial_dye, level;
    bool inflow_mask, region_mask;
} fc_contents;

typedef struct fc_flow {
    fc_arena arena;
    int frame;
    fc_contents has;
    uint8_t *tags;
    double
        *velocity[3]; /* along the lattice's axes, zero outside the fluid; NULL on an unused axis */
    double *diffusivity;
    double *initial_dye;
    double *level;                     /* the fluid mask less its threshold, kept for refinement */
    size_t fluid_count, missing_count; /* in the whole grid */
} fc_flow;

/* On success the caller owns *flow. */
fc_status fc_flow_new(const fc_lattice *lattice, int frame, fc_contents has, fc_flow **flow,
                      fc_error *error);
fc_status fc_flow_copy(const fc_lattice *lattice, const fc_flow *from, fc_flow **flow,
                       fc_error *error);
fc_status fc_flow_from_frame(const fc_lattice *lattice, const fc_options *options, int index,
                             const fc_frame *frame, fc_warnings *warnings, fc_flow **flow,
                             fc_error *error);
void fc_flow_destroy(fc_flow *flow);

/* Among the points from `first` up to `beyond`. */
size_t fc_flow_count_fluid(const fc_flow *flow, size_t first, size_t beyond);

/* Call after changing the own points' tags. It shares them, counts the fluid and missing points,
 * and zeroes the velocity outside the fluid. */
void fc_flow_update(const fc_lattice *lattice, fc_flow *flow);

#endif
