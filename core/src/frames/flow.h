/* One frame in the core's own terms: values at the points of a lattice. It is raw as it has been
 * imported, and series/prepare.h makes of that what a scheme takes. */
#ifndef FC_FRAMES_FLOW_H
#define FC_FRAMES_FLOW_H

#include <stdint.h>

#include "grid/lattice.h"
#include "options/settings.h"
#include "util/numeric.h"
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
    bool graded; /* the fluid mask has several values in both the fluid and the solid */
    bool fluid_mask, inflow_mask, region_mask;
} fc_contents;

typedef struct fc_flow {
    fc_arena arena;
    int frame;
    fc_contents has;
    uint8_t *tags;
    /* Along the lattice's axes, zero outside the fluid, and NULL on an unused axis. It is in the
     * input's unit until fc_convert_units. */
    double *velocity[3];
    double *diffusivity;
    double *initial_dye;
    double *level; /* the fluid mask less its threshold, if it is graded or will be refined */
    size_t fluid_count, missing_count, unmeasured_count; /* in the whole grid */
    double wild_speed; /* in the input's unit; a faster vector is wild. May be infinite. */
    double unit[3];    /* of `velocity`, in the input's unit */
    bool in_cells;     /* it has been converted */
} fc_flow;

/* On success the caller owns *flow. */
fc_status fc_flow_new(const fc_lattice *lattice, int frame, fc_contents has, fc_flow **flow,
                      fc_error *error);
fc_status fc_flow_copy(const fc_lattice *lattice, const fc_flow *from, fc_flow **flow,
                       fc_error *error);
void fc_flow_destroy(fc_flow *flow);

static inline bool fc_is_fluid(const fc_flow *flow, size_t point)
{
    return flow->tags[point] & FC_TAG_FLUID;
}

/* An outlier was measured, so it says nothing about bodies. */
static inline bool fc_is_unmeasured(uint8_t tags)
{
    return (tags & (FC_TAG_MISSING | FC_TAG_OUTLIER)) == FC_TAG_MISSING;
}

static inline void fc_velocity_at(const fc_flow *flow, size_t point, double v[3])
{
    for (int a = 0; a < 3; a++)
        v[a] = flow->velocity[a] ? flow->velocity[a][point] : 0;
}

/* The same times a factor for each axis, such as those of fc_cell_rates. */
static inline void fc_scaled_velocity(const fc_flow *flow, const double rates[3], size_t point,
                                      double v[3])
{
    for (int a = 0; a < 3; a++)
        v[a] = flow->velocity[a] ? flow->velocity[a][point] * rates[a] : 0;
}

/* Such a vector is used, unless it is replaced, but nothing is decided by it. */
static inline bool fc_is_wild(const fc_flow *flow, size_t point)
{
    if (isinf(flow->wild_speed))
        return false;
    double v[3];
    fc_scaled_velocity(flow, flow->unit, point, v);
    return fc_norm(v) > flow->wild_speed;
}

/* The solid point beyond one of a point's faces, or -1. Face 2 d is the low one along axis d. */
ptrdiff_t fc_solid_beyond(const fc_lattice *lattice, const fc_flow *flow, size_t point, int face);

/* Call after changing the own points' tags. It exchanges their halo, counts them, and zeroes the
 * velocity outside the fluid. */
void fc_flow_update(const fc_lattice *lattice, fc_flow *flow);

/* The factors that take the velocity to cells per unit of input time, and taking it there. */
void fc_cell_rates(const fc_lattice *lattice, const fc_settings *settings, const fc_flow *flow,
                   double rates[3]);
void fc_convert_units(const fc_lattice *lattice, const fc_settings *settings, fc_flow *flow);

/* Of the fastest flow. A velocity across the boundary that is slower is a solver's or a file's
 * rounding. Taken as inflow, it would soak up dye by diffusion. */
#define FC_AT_REST 1e-4

/* The largest sum over the axes of |u| times its rate, in the whole grid. */
typedef struct fc_fastest {
    int frame;
    double speed, place[3];
    double sound_speed; /* the same with wild vectors left out */
} fc_fastest;

fc_fastest fc_find_fastest(const fc_lattice *lattice, const fc_flow *flow, const double rates[3]);

/* In the fluid of the whole grid. */
double fc_most_diffusivity(const fc_lattice *lattice, const fc_settings *settings,
                           const fc_flow *flow);

#endif
