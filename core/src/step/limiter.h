#ifndef FC_STEP_LIMITER_H
#define FC_STEP_LIMITER_H

#include "step/stepper.h"

/* Advances a field by the stepper's rate, as far as that makes no new extremes. It uses up the rate
 * and the scratch fields. */
void fc_limited_update(const fc_stepper *stepper, const fc_step *step, const fc_field *field);

#endif
