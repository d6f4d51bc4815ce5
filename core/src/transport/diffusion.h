/* Diffusion along one pair of runs, in cells. */
#ifndef FC_TRANSPORT_DIFFUSION_H
#define FC_TRANSPORT_DIFFUSION_H

#include "transport/step.h"

static inline bool fc_diffuses(const fc_step *step)
{
    return step->from->diffusion > 0 || step->to->diffusion > 0;
}

/* Fills the tile `kappa` with the diffusivity along axis d. If that is an array, the tile `change`
 * gets its difference between the two flows. */
void fc_gather_diffusivity(const fc_stepper *stepper, const fc_step *step, double theta, int d,
                           const fc_batch *batch, ptrdiff_t pitch, double *kappa, double *change);

/* Turns the slope c' into κ c', zero at open ends that are not held. */
void fc_weigh_slope(const fc_pair *pair, const uint8_t *held, const double *kappa, double *slope);

/* Adds `weight` times κ c' / r to `nodal`, from κ c' at the nodes. */
void fc_add_radial(const fc_lattice *lattice, const fc_pair *pair, const double *flux,
                   double weight, double *nodal);

/* The same two to second order, which makes no new extremes. The first writes κ c' on the faces and
 * needs the ghosts of fc_copy_ghosts in both inputs; the second writes `nodal`. */
void fc_plain_diffusion(const fc_pair *pair, const double *c, const double *kappa, double *faces);
void fc_plain_radial(const fc_lattice *lattice, const fc_pair *pair, const double *faces,
                     double *nodal);

#endif
