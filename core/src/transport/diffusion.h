/* The parts of diffusion along a bundle of lines. κ is the diffusivity in cells² per unit of time.
 */
#ifndef FC_TRANSPORT_DIFFUSION_H
#define FC_TRANSPORT_DIFFUSION_H

#include "transport/step.h"

static inline bool fc_diffuses(const fc_step *step)
{
    return step->from->most_diffusivity > 0 || step->to->most_diffusivity > 0;
}

static inline bool fc_is_radial(const fc_stepper *stepper, const fc_line *line)
{
    const fc_lattice *lattice = stepper->sweeper->domain->lattice;
    return lattice->axis[line->d] == lattice->radial;
}

/* Uses a pass's last two operands for what fc_line_kappa needs. */
void fc_pass_diffusivity(const fc_step *step, fc_pass *pass);

/* Writes κ at the nodes. If the diffusivity is an array, `rate` gets ∂κ/∂θ. */
void fc_line_kappa(const fc_stepper *stepper, const fc_step *step, fc_real theta,
                   const fc_line *line, fc_real *kappa, fc_real *rate);

/* Turns the slope c' into κ c', which is zero at open ends that have no constraint. */
void fc_times_kappa(const fc_line *line, const fc_field *field, const fc_real *kappa,
                    fc_real *slope);

/* About an axis of symmetry, diffusion gains κ c' / r. This adds `weight` times that to `nodal`,
 * from κ c' at the nodes. */
void fc_add_radial_term(const fc_stepper *stepper, const fc_line *line, const fc_real *flux,
                        fc_real weight, fc_real *nodal);

/* The same two by central differences, which make no new extremes. The first writes κ c' on the
 * faces, and needs the ghosts of fc_copy_ghosts in both inputs. The second writes `nodal`. */
void fc_low_order_diffusion(const fc_line *line, const fc_real *c, const fc_real *kappa,
                            fc_real *faces);
void fc_low_order_radial_term(const fc_stepper *stepper, const fc_line *line, const fc_real *faces,
                              fc_real *nodal);

#endif
