#ifndef FC_SWEEP_NEIGHBOURHOOD_H
#define FC_SWEEP_NEIGHBOURHOOD_H

#include "sweep/sweep.h"

typedef void fc_bounds_visitor(const void *context, size_t first, size_t count, double *least,
                               double *most);

/* Calls `visit`, on several threads, for each span of own nodes with the range of `values` over the
 * fluid in the 3 x 3 x 3 points round each node. */
void fc_visit_bounds(const fc_sweeper *sweeper, double *values, fc_bounds_visitor *visit,
                     const void *context);

#endif
