/* The range of a field round each unknown. */
#ifndef FC_SWEEP_NEIGHBOURHOOD_H
#define FC_SWEEP_NEIGHBOURHOOD_H

#include "sweep/sweep.h"

/* `least` and `most` are for the `count` unknowns from `first`, and may be changed. */
typedef void fc_neighbourhood_kernel(const void *context, size_t first, size_t count,
                                     fc_real *least, fc_real *most);

/* The kernel is given the fluid of so many of the box's nodes at a time, or of one row. */
enum { FC_RANGE_NODES = 2048 };

/* The length of a workspace's `ranges`. */
static inline ptrdiff_t fc_range_room(const fc_lattice *lattice)
{
    return FC_RANGE_NODES + lattice->n[lattice->axis[0]];
}

/* Calls `kernel`, on several threads, for all own unknowns, with the range of `values` over the
 * fluid in the 3 x 3 x 3 points round each. */
void fc_sweep_neighbourhoods(const fc_sweeper *sweeper, fc_real *values,
                             fc_neighbourhood_kernel *kernel, const void *context);

#endif
