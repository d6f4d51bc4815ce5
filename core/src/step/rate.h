/* The right-hand side of ∂c/∂t = -v·∇c + ∇·D∇c + h. */
#ifndef FC_STEP_RATE_H
#define FC_STEP_RATE_H

#include "step/stepper.h"

typedef struct fc_stage {
    const double *in;
    int when;      /* 0, 1 or 2: the start, middle or end of the step */
    double weight; /* of this right-hand side in the stepper's rate */
    bool first;    /* it replaces the rate instead of adding to it */
    double *next;  /* if not NULL, gets the field's values plus `reach` times the right-hand side */
    double reach;
} fc_stage;

void fc_evaluate(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                 const fc_stage *stage);

static inline double fc_theta_at(const fc_step *step, int when)
{
    return step->theta[0] + when * (step->theta[1] - step->theta[0]) / 2;
}

static inline bool fc_diffuses(const fc_step *step)
{
    return step->from->diffusion > 0 || step->to->diffusion > 0;
}

/* Simpson's mean of the source over the step. */
static inline double fc_mean_source(const double *const source[3], double growth, size_t node)
{
    return source[0] ? (source[0][node] + 4 * source[1][node] + source[2][node]) / 6 : growth;
}

/* Interpolates the stepper's diffusivity in time, if it has one. */
void fc_set_diffusivity(const fc_stepper *stepper, const fc_step *step, int when);

/* Fills a tile with that diffusivity, in cells² along axis d. */
void fc_gather_diffusivity(const fc_stepper *stepper, int d, const fc_batch *batch, double *tile,
                           ptrdiff_t pitch);

/* The signed distance of a run's node j from the axis of symmetry, in cells. */
static inline double fc_radius_at(const fc_mesh *mesh, const fc_run *run, int j)
{
    return mesh->radius + run->start + j;
}

#endif
