#ifndef FC_TRANSPORT_PROJECTION_H
#define FC_TRANSPORT_PROJECTION_H

#include "transport/coefficients.h"

/* Makes the least change to a loaded flow's faces that leaves no divergence, except at its inflow
 * and outflow nodes. The inflow stays as it is. Sets the flow's `change`; `scratch` is five fields.
 */
void fc_project(fc_coefficients *flow, const fc_sweeper *sweeper, double *const scratch[5]);

#endif
