#ifndef FC_TRANSPORT_PROJECTION_H
#define FC_TRANSPORT_PROJECTION_H

#include "transport/coefficients.h"

/* Conjugate gradients need a few iterations for each cell of the longest way through the fluid.
 * This allows for a way that winds to and fro several times. */
static inline int fc_most_iterations(const fc_lattice *lattice)
{
    return 20 * (lattice->whole[0] + lattice->whole[1] + lattice->whole[2]);
}

/* Makes the least change to the face velocities that leaves no divergence, except at inflow and
 * outflow nodes. The inflow stays as it is. It sets `projection`, and adds that to `face_velocity`.
 * It warns if the iterations do not suffice. `work` is five fields. */
void fc_project(fc_coefficients *k, const fc_sweeper *sweeper, int iterations,
                fc_real *const work[5], fc_warnings *warnings);

#endif
