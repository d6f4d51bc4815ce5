/* The equation, solved along paths back from each node. The driver says for which groups of fields.
 * The same run finds the outputs that only paths give: exit time, origin and FTLE. */
#ifndef FC_PARTICLES_PATHLINES_H
#define FC_PARTICLES_PATHLINES_H

#include "problem/scheme.h"

extern const fc_scheme_functions fc_pathlines;

/* The FTLE Window, or what 0 stands for. */
double fc_ftle_window(const fc_problem *problem);

#endif
