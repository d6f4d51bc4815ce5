/* Cutting a series' grid where one of its first frames shows that the ranks get equally much fluid.
 * Until then the slabs are equally thick. */
#ifndef FC_FRAMES_SLABS_H
#define FC_FRAMES_SLABS_H

#include "frames/flow.h"

/* Starts as {0}. */
typedef struct fc_slabs {
    fc_arena arena;
    int nodes[3];      /* of the grid that they were chosen for, or 0 */
    const int *starts; /* as in fc_slab */
} fc_slabs;

void fc_slabs_clear(fc_slabs *slabs);

/* Whether they are yet to be chosen for the frames' lattice. */
bool fc_slabs_are_pending(const fc_slabs *slabs, const fc_lattice *source);

/* Chooses them from a raw flow on `source`, for the lattice of the solution. Collective. */
fc_status fc_slabs_choose(fc_slabs *slabs, const fc_lattice *source, const fc_lattice *lattice,
                          const fc_flow *raw, bool zero_is_wall, fc_error *error);

/* Cuts both lattices there, if slabs have been chosen for them. They then refer to the slabs. */
fc_status fc_slabs_apply(const fc_slabs *slabs, fc_lattice *source, fc_lattice *lattice,
                         fc_error *error);

#endif
