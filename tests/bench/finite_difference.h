#ifndef FC_TESTS_FINITE_DIFFERENCE_H
#define FC_TESTS_FINITE_DIFFERENCE_H

#include "wave.h"

/* The paper's peer: second-order central differences and AB4, for a 2D wave with Dirichlet edges
 * and constant D. With dt 0 it takes 90% of the longest stable step. Returns what wave_solve does,
 * and sets *steps. */
double finite_difference_solve(const wave *w, long *steps);

#endif
