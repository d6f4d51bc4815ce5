/* Choosing between single and double precision. */
#ifndef FC_PROBLEM_PRECISION_H
#define FC_PROBLEM_PRECISION_H

#include "problem/problem.h"

/* What bears on the choice, beyond the settings. */
typedef struct fc_precision_needs {
    double steps;     /* in single precision */
    bool saves_steps; /* whether double precision takes more */
    double low, high; /* of the initial dye, or 0 */
} fc_precision_needs;

/* Widens the needs by the flow's initial dye, on all ranks. */
void fc_note_initial_dye(const fc_lattice *lattice, const fc_flow *flow, fc_precision_needs *needs);

/* Gives Single or Double, and a few words on why it is Double if that was not asked for. Fails if
 * Single was asked for, and cannot hold the numbers. */
fc_status fc_choose_precision(const fc_problem *problem, const fc_precision_needs *needs,
                              int *precision, const char **reason, fc_error *error);

#endif
