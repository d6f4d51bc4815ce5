#ifndef FC_TRANSPORT_PROJECTION_H
#define FC_TRANSPORT_PROJECTION_H

#include "domain/poisson.h"
#include "transport/coefficients.h"

/* Makes the least change to the face velocities that leaves no divergence, except at inflow and
 * outflow nodes. The inflow stays as it is. It sets `projection`, and adds that to `face_velocity`.
 * It warns if the iterations do not suffice. `work` is a field. */
fc_status fc_project(fc_coefficients *k, const fc_sweeper *sweeper, int iterations, fc_real *work,
                     fc_warnings *warnings, fc_error *error);

#endif
