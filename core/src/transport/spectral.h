#ifndef FC_TRANSPORT_SPECTRAL_H
#define FC_TRANSPORT_SPECTRAL_H

#include "transport/step.h"

/* By AB4 if `multistep`, or else by RK4. `remember`, unless NULL, gets the right-hand side at the
 * start. */
void fc_spectral_step(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                      bool multistep, fc_real *remember);

#endif
