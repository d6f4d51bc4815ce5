/* A V-cycle over the levels, with Jacobi smoothing, which gives the same result in any order. The
 * cycle is symmetric and positive definite, so it can precondition conjugate gradients. */
#ifndef FC_DOMAIN_MULTIGRID_H
#define FC_DOMAIN_MULTIGRID_H

#include "domain/level.h"

/* Sets the level's `spare` to its matrix times `values`, whose halo it brings up to date. */
void fc_multigrid_multiply(const fc_level *level, double *values, int threads);

/* Sets the level's `x` to about the inverse of its matrix times its `rhs`. */
void fc_multigrid_cycle(fc_level *level, int threads);

#endif
