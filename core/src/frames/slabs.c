#include "frames/slabs.h"

#include <string.h>

#include "grid/balance.h"
#include "grid/slab.h"

void fc_slabs_clear(fc_slabs *slabs)
{
    fc_arena_free(&slabs->arena);
    *slabs = (fc_slabs){0};
}

bool fc_slabs_are_pending(const fc_slabs *slabs, const fc_lattice *source)
{
    return source->slab.owners > 1 && memcmp(slabs->nodes, source->whole, sizeof slabs->nodes) != 0;
}

static void count_fluid(const fc_lattice *source, const fc_flow *raw, bool zero_is_wall,
                        double *per_plane)
{
    const int axis = source->slab.axis;
    for (size_t point = source->begin; point < source->end; point++) {
        bool moves = !zero_is_wall;
        for (int d = 0; d < source->dims && !moves; d++)
            moves = raw->velocity[source->axis[d]][point] != 0;
        if (moves && fc_is_fluid(raw, point))
            per_plane[source->offset[axis] + (ptrdiff_t)point / source->stride[axis]]++;
    }
    fc_comm_reduce(source->comm, FC_SUM, per_plane, (size_t)source->slab.planes);
}

fc_status fc_slabs_choose(fc_slabs *slabs, const fc_lattice *source, const fc_lattice *lattice,
                          const fc_flow *raw, bool zero_is_wall, fc_error *error)
{
    fc_slabs_clear(slabs);
    double *fluid = FC_ALLOC(&slabs->arena, (size_t)source->slab.planes, double);
    int *starts = FC_ALLOC(&slabs->arena, (size_t)source->slab.owners + 1, int);
    FC_TRY(fc_arena_check(&slabs->arena, error));
    count_fluid(source, raw, zero_is_wall, fluid);
    FC_TRY(fc_comm_agree(source->comm, FC_OK, error));
    slabs->starts = fc_balance_slabs(lattice, fluid, starts) ? starts : NULL;
    memcpy(slabs->nodes, source->whole, sizeof slabs->nodes);
    return FC_OK;
}

fc_status fc_slabs_apply(const fc_slabs *slabs, fc_lattice *source, fc_lattice *lattice,
                         fc_error *error)
{
    if (source->slab.owners == 1 || fc_slabs_are_pending(slabs, source))
        return FC_OK;
    source->slab.starts = lattice->slab.starts = slabs->starts;
    FC_TRY(fc_slab_cut(source, error));
    return fc_slab_cut(lattice, error);
}
