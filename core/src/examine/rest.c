#include "examine/rest.h"

void fc_rest_add(const fc_lattice *lattice, const fc_flow *flow, uint8_t *seen)
{
    for (size_t point = 0; point < lattice->count; point++) {
        bool moves = false;
        for (int d = 0; d < lattice->dims; d++)
            moves |= flow->velocity[lattice->axis[d]][point] != 0;
        if (fc_is_fluid(flow, point))
            seen[point] |= moves ? FC_SEEN_MOVING : FC_SEEN_AT_REST;
    }
}

static bool has_resting_neighbour(const fc_lattice *lattice, const uint8_t *seen, size_t point)
{
    fc_nearby around[FC_MOST_AROUND];
    for (int k = fc_lattice_around(lattice, point, 1, around); k-- > 0;)
        if (seen[around[k].point] == FC_SEEN_AT_REST)
            return true;
    return false;
}

/* The cell that has the point as its first corner. */
static bool starts_resting_cell(const fc_lattice *lattice, const uint8_t *seen, size_t point)
{
    int at[3];
    size_t corners[8] = {point};
    fc_lattice_indices(lattice, point, at);
    for (int d = 0, count = 1; d < lattice->dims; d++, count *= 2)
        for (int c = 0; c < count; c++) {
            const ptrdiff_t next = fc_lattice_shift(lattice, corners[c], at, lattice->axis[d], 1);
            if (next < 0 || seen[next] != FC_SEEN_AT_REST)
                return false;
            corners[count + c] = (size_t)next;
        }
    return true;
}

void fc_rest_make_walls(const fc_lattice *lattice, const uint8_t *seen, fc_flow *flow)
{
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (seen[point] == FC_SEEN_AT_REST && has_resting_neighbour(lattice, seen, point))
            flow->tags[point] = 0;
}

bool fc_rest_has_region(const fc_lattice *lattice, const fc_settings *settings, const uint8_t *seen,
                        double place[3])
{
    size_t point = lattice->begin;
    while (point < lattice->end &&
           !(seen[point] == FC_SEEN_AT_REST &&
             (settings->zero_is_wall ? has_resting_neighbour : starts_resting_cell)(lattice, seen,
                                                                                    point)))
        point++;
    fc_lattice_position(lattice, point < lattice->end ? point : 0, place);
    return fc_comm_max_record(lattice->comm, point < lattice->end, place, 3 * sizeof *place) > 0;
}

fc_status fc_flow_has_rest(const fc_lattice *lattice, const fc_settings *settings,
                           const fc_flow *flow, bool *has, fc_error *error)
{
    FC_SCRATCH(arena);
    uint8_t *seen = FC_ALLOC(&arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    fc_rest_add(lattice, flow, seen);
    *has = fc_rest_has_region(lattice, settings, seen, (double[3]){0});
    return FC_OK;
}

void fc_warn_of_rest(const fc_lattice *lattice, const fc_settings *settings, const uint8_t *seen,
                     fc_warnings *warnings)
{
    double x[3], counts[2] = {0};
    fc_rest_has_region(lattice, settings, seen, x);
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (seen[point])
            counts[seen[point] != FC_SEEN_AT_REST]++;
    fc_comm_reduce(lattice->comm, FC_SUM, counts, 2);
    /* With nothing else, it is diffusion in still fluid. */
    if (counts[1] > 0)
        fc_warn(warnings, FC_WARNING_AT_REST,
                "%.0f nodes, as at (%g, %g, %g), have exactly zero velocity in every frame, and "
                "there is no mask. They are taken as still fluid, which ages and which dye can "
                "diffuse through. If they are solid, turn on Zero Is Wall, or choose a Fluid Mask.",
                counts[0], x[0], x[1], x[2]);
}
