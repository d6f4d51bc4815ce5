#ifndef FC_TRANSPORT_SPECTRAL_H
#define FC_TRANSPORT_SPECTRAL_H

#include "transport/step.h"

/* Advances a field by a weighted sum of right-hand sides, and applies the paper's filter. The last
 * of them is the one to keep. */
void fc_filtered_update(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                        const fc_quadrature *rates);

#endif
