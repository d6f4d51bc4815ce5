/* The range of a field round each unknown. */
#ifndef FC_SWEEP_NEIGHBOURHOOD_H
#define FC_SWEEP_NEIGHBOURHOOD_H

#include "sweep/sweep.h"

/* `least` and `most` are for the `count` unknowns from `first`, and may be changed. */
typedef void fc_neighbourhood_kernel(const void *context, size_t first, size_t count,
                                     fc_real *least, fc_real *most);

/* Calls `kernel`, on several threads, for all own unknowns, with the range of `values` over the
 * fluid in the 3 x 3 x 3 points round each. */
void fc_sweep_neighbourhoods(const fc_sweeper *sweeper, fc_real *values,
                             fc_neighbourhood_kernel *kernel, const void *context);

#endif
