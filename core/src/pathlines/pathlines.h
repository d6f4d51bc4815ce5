/* The equation for D = 0, solved along the path through each node. With another Scheme it finds
 * only the fields that need paths: exit time, origin and FTLE. */
#ifndef FC_PATHLINES_PATHLINES_H
#define FC_PATHLINES_PATHLINES_H

#include "problem/scheme.h"

extern const fc_scheme_functions fc_pathlines;

/* The FTLE Window, or what 0 stands for. */
double fc_ftle_window(const fc_problem *problem);

#endif
