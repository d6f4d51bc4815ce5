/* The end of a bounded step. The field takes a donor-cell step, which cannot overshoot, and then as
 * much of the correction towards the FC step as keeps it free of new extremes. On a smooth field
 * that is all of it.
 *
 * The equation is linear in c, and the flow is linear in time. So the integrator's weighted sum of
 * right-hand sides needs only two weighted sums of c: its mean, and its drift within the step. */
#ifndef FC_TRANSPORT_BOUNDED_H
#define FC_TRANSPORT_BOUNDED_H

#include "transport/step.h"

typedef struct fc_limiter {
    const fc_stepper *stepper;
    const fc_step *step;
    const fc_field *field;
    fc_quadrature quadrature; /* of the field's values */
    double theta;             /* at the middle of the step */

    /* Per node. The first three may be the quadrature's own arrays. */
    double *mean;
    double *drift;       /* the mean of c times (θ - theta) */
    double *safe;        /* the donor-cell result, without the second half of the source */
    double *gain, *loss; /* the corrections' sums by sign, then the share of each that fits */
    /* How far a smooth peak may rise above its neighbours, or a trough sink if negative. At a
     * saddle the axes cancel, and there the neighbours leave room enough. */
    double *bulge;
    double *radial; /* the correction to diffusion's radial term, or NULL */
} fc_limiter;

void fc_limited_update(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                       const fc_quadrature *quadrature);

/* The first half: fills the arrays above, and the stepper's corrections. */
void fc_split_step(const fc_limiter *limiter);

#endif
