#ifndef FC_STEPPING_STEPPING_H
#define FC_STEPPING_STEPPING_H

#include "problem/scheme.h"

/* The bounded and the spectral scheme, which step fields on the grid forward in time. The second is
 * the same source in single precision; see util/real.h. */
extern const fc_scheme_functions fc_stepping, fc_stepping_single;

/* About how many steps that would take. */
double fc_foreseen_steps_single(const fc_problem *problem, const fc_forecast *forecast);

#endif
