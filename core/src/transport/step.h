/* One time step of one field on one domain. Nothing here allocates after fc_stepper_init. */
#ifndef FC_TRANSPORT_STEP_H
#define FC_TRANSPORT_STEP_H

#include "transport/coefficients.h"
#include "transport/constraints.h"

enum { FC_SCRATCH_FIELDS = 6, FC_PAST_STEPS = 3 };

typedef struct fc_stepper {
    fc_arena arena;
    const fc_sweeper *sweeper; /* borrowed, as is the next */
    const fc_options *options;
    bool bounded;
    double spreading[3]; /* by d: turns a physical diffusivity into cells² per unit of input time */

    double *scratch[FC_SCRATCH_FIELDS]; /* free for others between steps */
    double *radial;                     /* one more, for the bounded scheme about an axis */
    double *corrections[3];             /* the bounded scheme's fluxes, by d, stored by pairs */
} fc_stepper;

/* The times of the steps that AB4 remembers. Number k is in slot k % FC_PAST_STEPS. */
typedef struct fc_past {
    long count;
    double times[FC_PAST_STEPS];
} fc_past;

typedef struct fc_step {
    const fc_coefficients *from, *to;
    double theta[2]; /* how far between the two it starts and ends */
    double time, dt;
    const fc_past *past;
    bool remembered; /* false for a step that only looks ahead */
} fc_step;

typedef struct fc_field {
    double *values;
    double *history;  /* FC_PAST_STEPS fields for AB4: values if bounded, else right-hand sides */
    double low, high; /* the range at the end of the step; may be infinite */
    const fc_holds *holds;
    double growth;           /* a source that is the same everywhere; 0 if the next are set */
    const double *source[3]; /* per node at the start, middle and end */
    const double *mean_source;
} fc_field;

/* The integrator's sum over a step. */
typedef struct fc_quadrature {
    const double *values[4];
    double weights[4];
    double times[4]; /* in steps from the step's start */
    double *keep;    /* where AB4 wants the newest to be remembered, or NULL */
} fc_quadrature;

/* `when` is 0, 1 or 2 for the start, middle or end of the step. */
static inline double fc_theta_at(const fc_step *step, int when)
{
    return step->theta[0] + when * (step->theta[1] - step->theta[0]) / 2;
}

/* Clear the stepper even if this fails. */
fc_status fc_stepper_init(fc_stepper *stepper, const fc_sweeper *sweeper, const fc_options *options,
                          fc_error *error);
void fc_stepper_clear(fc_stepper *stepper);

/* The parts that advection and diffusion contribute to one over the longest step between two
 * flows. */
typedef struct fc_pace {
    double advection, diffusion;
} fc_pace;

fc_pace fc_stepper_pace(const fc_stepper *stepper, const fc_coefficients *from,
                        const fc_coefficients *to);

void fc_stepper_advance(const fc_stepper *stepper, const fc_step *step, const fc_field *field);

/* Call before a step, and after a remembered one has been taken by every field. */
void fc_past_prepare(fc_past *past, double time, double dt);
void fc_past_add(fc_past *past, double time);

#endif
