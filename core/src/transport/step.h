/* One time step of one field of ∂c/∂t + v·∇c - ∇·(D∇c) = h, on one domain. Lengths are in cells,
 * and times in the input's unit. Nothing here allocates after fc_stepper_init. */
#ifndef FC_TRANSPORT_STEP_H
#define FC_TRANSPORT_STEP_H

#include "transport/coefficients.h"
#include "transport/constraints.h"
#include "transport/integrators.h"

enum { FC_WORK_FIELDS = 6 };

typedef struct fc_stepper {
    fc_arena arena;
    const fc_sweeper *sweeper; /* borrowed, as is the next */
    const fc_settings *settings;
    bool bounded;
    double kappa_per_diffusivity[3]; /* by d: κ is D in cells² per unit of input time */

    fc_real *work[FC_WORK_FIELDS]; /* free for others between steps */
    fc_real *radial;               /* one more, for the bounded scheme about an axis */
    fc_line_array antidiffusive;   /* the bounded scheme's fluxes */
} fc_stepper;

/* What all fields have in common during a step. The flow is linear in time between two frames, and
 * θ runs from 0 at the first to 1 at the second. */
typedef struct fc_step {
    const fc_coefficients *from, *to; /* one and the same in a steady flow */
    double theta[2];                  /* at the step's start and end */
    double time, dt;
    double rounding; /* the relative error that the clock may leave in dt */
    const fc_past *past;
    bool stabilised; /* it is too long for RK4; see fc_step_rate */
    bool remembered; /* false for a partial step, which only makes a result */
} fc_step;

typedef struct fc_field {
    fc_real *values;
    fc_real *history;  /* for AB4, FC_PAST_STEPS fields: values if bounded, else right-hand sides */
    fc_real low, high; /* the range that it keeps to at the end of the step; may be infinite */
    double scale;      /* about its largest magnitude */
    const fc_constraints *constraints;
    /* h is `source` everywhere, or times a profile that is given per unknown. */
    double source;
    const fc_real *profile[3]; /* by fc_time_level */
    const fc_real *mean_profile;
    fc_real gain[2];       /* `source` times each half of the step, for the bounded scheme */
    bool smooth_at_inflow; /* it grows from 0 there, as with a source term, and does not jump */
} fc_field;

/* At a time in steps from the step's start. */
static inline fc_real fc_theta_at(const fc_step *step, double time)
{
    return (fc_real)(step->theta[0] + time * (step->theta[1] - step->theta[0]));
}

/* Clear the stepper even if this fails. */
fc_status fc_stepper_init(fc_stepper *stepper, const fc_sweeper *sweeper,
                          const fc_settings *settings, fc_error *error);
void fc_stepper_clear(fc_stepper *stepper);

/* One over the longest step between two frames is the sum of these. */
typedef struct fc_step_rate {
    double advection, diffusion;
    double plain; /* that sum for the Integrator itself; a longer step needs the stabilised one */
} fc_step_rate;

/* From the largest values that fc_coefficients have. */
fc_step_rate fc_stable_rate(const fc_lattice *lattice, const fc_settings *settings, double speed,
                            double inflow_rate, double diffusivity);

/* If the scheme fails, it leaves a value that is NaN or out of the field's range. */
void fc_stepper_advance(const fc_stepper *stepper, const fc_step *step, const fc_field *field);

/* The first own unknown whose value is NaN or outside [low, high], or -1. */
ptrdiff_t fc_find_out_of_range(const fc_sweeper *sweeper, const fc_real *values, fc_real low,
                               fc_real high);

#endif
