/* The potential φ whose gradient takes a divergence away: -∇²φ = divergence, on the graph of faces
 * that touch no inflow node. φ is zero at outflow nodes, which so take up any imbalance. */
#ifndef FC_DOMAIN_POISSON_H
#define FC_DOMAIN_POISSON_H

#include "domain/level.h"
#include "util/warnings.h"

typedef struct fc_poisson {
    fc_arena arena;
    const fc_domain *domain; /* borrowed */
    fc_level *finest;
    double *potential, *direction; /* per node of that */
} fc_poisson;

/* Where walls keep the coarse levels from helping, conjugate gradients need a few iterations for
 * each cell of the longest way through the fluid. This allows for a way that winds to and fro. */
static inline int fc_most_iterations(const fc_lattice *lattice)
{
    return 20 * (lattice->whole[0] + lattice->whole[1] + lattice->whole[2]);
}

/* An upper estimate of what one needs, with so many unknowns on this rank. */
double fc_poisson_bytes(const fc_lattice *lattice, double unknowns);

/* `inflow` is per own unknown, as in fc_prepared. Collective. Clear it even if this fails. */
fc_status fc_poisson_init(fc_poisson *poisson, const fc_domain *domain, const float *inflow,
                          fc_error *error);
void fc_poisson_clear(fc_poisson *poisson);

/* At an own unknown. It is ignored at inflow and outflow. */
void fc_poisson_set_divergence(fc_poisson *poisson, size_t unknown, double divergence);

/* Solves once, and returns the iterations that it took. If `most_iterations` do not suffice, it
 * warns, and names `frame`. Collective. */
int fc_poisson_solve(fc_poisson *poisson, int most_iterations, int threads, int frame,
                     fc_warnings *warnings);

/* What to add to the velocity along axis d, in cells, on the face before an own unknown. It is zero
 * at a wall, at the box and at the faces of inflow. */
double fc_poisson_gradient(const fc_poisson *poisson, int d, size_t unknown);

#endif
