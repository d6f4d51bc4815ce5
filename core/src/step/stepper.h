/* One time step of one field on one domain. Nothing here allocates after fc_stepper_init. */
#ifndef FC_STEP_STEPPER_H
#define FC_STEP_STEPPER_H

#include "step/flow.h"
#include "step/holds.h"

enum { FC_SCRATCH_FIELDS = 5, FC_PAST_STEPS = 3 };

typedef struct fc_stepper {
    fc_arena arena;
    const fc_sweeper *sweeper; /* borrowed, as is the next */
    const fc_options *options;
    bool bounded;
    double spreading[3]; /* by d: turns a physical diffusivity into cells² per unit of input time */

    double *scratch[FC_SCRATCH_FIELDS]; /* free for others between steps */
    double *diffusivity;                /* per node, at the current stage; NULL if constant */

    /* A right-hand side without its source, or a weighted sum of them. It starts with one value
     * per node; the bounded scheme keeps its fluxes apart, stored by pairs from flux_at[d]. */
    double *rate;
    size_t rate_size, flux_at[3];
} fc_stepper;

/* The times of the right-hand sides that AB4 remembers. Number k is in slot k % FC_PAST_STEPS. */
typedef struct fc_past {
    long count;
    double times[FC_PAST_STEPS];
} fc_past;

typedef struct fc_step {
    const fc_flow *from, *to;
    double theta[2]; /* how far between the two it starts and ends */
    double time, dt;
    const fc_past *past;
    bool remembered; /* false for a step that only looks ahead */
} fc_step;

typedef struct fc_field {
    double *values;
    double *history;  /* FC_PAST_STEPS rates, for AB4 */
    double low, high; /* the range at the end of the step; may be infinite */
    const fc_holds *holds;
    double growth;           /* a source that is the same everywhere, unless the next are set */
    const double *source[3]; /* per node at the start, middle and end */
} fc_field;

/* Clear the stepper even if this fails. */
fc_status fc_stepper_init(fc_stepper *stepper, const fc_sweeper *sweeper, const fc_options *options,
                          fc_contents has, fc_error *error);
void fc_stepper_clear(fc_stepper *stepper);

/* The parts that advection and diffusion contribute to one over the longest step between two
 * flows. */
typedef struct fc_pace {
    double advection, diffusion;
} fc_pace;

fc_pace fc_stepper_pace(const fc_stepper *stepper, const fc_flow *from, const fc_flow *to);

void fc_stepper_advance(const fc_stepper *stepper, const fc_step *step, const fc_field *field);

/* Call before a step, and after a remembered one has been taken by every field. */
void fc_past_prepare(fc_past *past, double time, double dt);
void fc_past_add(fc_past *past, double time);

#endif
