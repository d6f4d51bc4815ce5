/* Choosing slabs that hold equally much fluid. */
#ifndef FC_GRID_BALANCE_H
#define FC_GRID_BALANCE_H

#include "grid/lattice.h"

/* `fluid` counts the fluid nodes in each plane of the unrefined grid. This writes the `starts` of
 * an fc_slab, such that the fullest slab is within a plane of the least it can be. It returns false
 * if the lattice's own slabs are about as good. */
bool fc_balance_slabs(const fc_lattice *lattice, const double *fluid, int *starts);

#endif
