/* Defaults that depend on the flow. All are collective. */
#ifndef FC_PROBLEM_AUTOMATIC_H
#define FC_PROBLEM_AUTOMATIC_H

#include "problem/problem.h"

/* From the grid before it is refined. */
double fc_automatic_radius(const fc_lattice *source);

/* For a steady flow. */
double fc_automatic_duration(const fc_lattice *lattice, const fc_settings *settings,
                             const fc_flow *flow);

/* A point whose dye will travel far and wide within the problem's duration, from the first two
 * frames. */
fc_status fc_automatic_point(const fc_problem *problem, const fc_prepared *first,
                             const fc_prepared *second, double position[3], fc_error *error);

#endif
