#include "sweep/field.h"

#include "grid/extrapolate.h"

void fc_pack_field(const fc_domain *domain, const double *points, double scale, fc_real *unknowns)
{
    for (size_t i = 0; i < domain->count; i++)
        unknowns[i] = (fc_real)(scale * points[domain->point_of[i]]);
}

fc_status fc_remap_field(const fc_domain *from, const fc_real *old, const fc_domain *to,
                         fc_real *values, fc_error *error)
{
    const fc_lattice *lattice = to->lattice;
    FC_SCRATCH(arena);
    uint8_t *state = FC_ALLOC(&arena, lattice->count, uint8_t);
    double *box = FC_ALLOC(&arena, lattice->count, double);
    size_t *queue = FC_ALLOC(&arena, to->count, size_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t i = 0; i < to->count; i++) {
        const int32_t point = to->point_of[i], before = from->unknown_at[point];
        state[point] = before >= 0 ? FC_VALUE_KNOWN : FC_VALUE_WANTED;
        box[point] = before >= 0 ? old[before] : 0;
    }
    fc_extrapolate(lattice, state, box, queue);
    fc_pack_field(to, box, 1, values);
    return FC_OK;
}
