#include "frames/flow.h"

#include <string.h>

#include "grid/slab.h"
#include "util/numeric.h"

static double *alloc_if(bool wanted, fc_arena *arena, size_t count)
{
    return wanted ? FC_ALLOC(arena, count, double) : NULL;
}

fc_status fc_flow_new(const fc_lattice *lattice, int frame, fc_contents has, fc_flow **flow,
                      fc_error *error)
{
    const int arrays = lattice->dims + has.diffusivity + has.initial_dye + has.level;
    FC_TRY(fc_need_memory((double)lattice->count * (1 + 8 * arrays), error));

    fc_flow made = {.frame = frame, .has = has, .wild_speed = INFINITY, .unit = {1, 1, 1}};
    fc_arena *arena = &made.arena;
    *flow = FC_ALLOC(arena, 1, fc_flow);
    made.tags = FC_ALLOC(arena, lattice->count, uint8_t);
    for (int a = 0; a < 3; a++)
        made.velocity[a] = alloc_if(lattice->n[a] > 1, arena, lattice->count);
    made.diffusivity = alloc_if(has.diffusivity, arena, lattice->count);
    made.initial_dye = alloc_if(has.initial_dye, arena, lattice->count);
    made.level = alloc_if(has.level, arena, lattice->count);

    const fc_status status = fc_arena_check(arena, error);
    if (status == FC_OK) {
        **flow = made;
    } else {
        fc_arena_free(arena);
        *flow = NULL;
    }
    return status;
}

static void copy_values(double *to, const double *from, size_t count)
{
    if (from && to)
        memcpy(to, from, count * sizeof *to);
}

fc_status fc_flow_copy(const fc_lattice *lattice, const fc_flow *from, fc_flow **flow,
                       fc_error *error)
{
    FC_TRY(fc_flow_new(lattice, from->frame, from->has, flow, error));
    fc_flow *to = *flow;
    memcpy(to->tags, from->tags, lattice->count);
    for (int a = 0; a < 3; a++)
        copy_values(to->velocity[a], from->velocity[a], lattice->count);
    copy_values(to->diffusivity, from->diffusivity, lattice->count);
    copy_values(to->initial_dye, from->initial_dye, lattice->count);
    copy_values(to->level, from->level, lattice->count);
    to->wild_speed = from->wild_speed;
    memcpy(to->unit, from->unit, sizeof to->unit);
    to->in_cells = from->in_cells;
    to->fluid_count = from->fluid_count;
    to->missing_count = from->missing_count;
    to->unmeasured_count = from->unmeasured_count;
    return FC_OK;
}

void fc_flow_destroy(fc_flow *flow)
{
    if (flow)
        fc_arena_free(&flow->arena);
}

ptrdiff_t fc_solid_beyond(const fc_lattice *lattice, const fc_flow *flow, size_t point, int face)
{
    int at[3];
    fc_lattice_indices(lattice, point, at);
    const ptrdiff_t other =
        fc_lattice_shift(lattice, point, at, lattice->axis[face / 2], face % 2 ? 1 : -1);
    return other >= 0 && !fc_is_fluid(flow, (size_t)other) ? other : -1;
}

void fc_flow_update(const fc_lattice *lattice, fc_flow *flow)
{
    fc_slab_exchange_halo(lattice, flow->tags, 1);
    size_t fluid = 0, missing = 0, unmeasured = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        fluid += fc_is_fluid(flow, point);
        missing += (flow->tags[point] & FC_TAG_MISSING) != 0;
        unmeasured += fc_is_unmeasured(flow->tags[point]);
    }
    double counts[] = {(double)fluid, (double)missing, (double)unmeasured};
    fc_comm_reduce(lattice->comm, FC_SUM, counts, FC_COUNT(counts));
    flow->fluid_count = (size_t)counts[0];
    flow->missing_count = (size_t)counts[1];
    flow->unmeasured_count = (size_t)counts[2];
    for (int d = 0; fluid < lattice->count && d < lattice->dims; d++)
        for (size_t point = 0; point < lattice->count; point++)
            if (!(flow->tags[point] & FC_TAG_FLUID))
                flow->velocity[lattice->axis[d]][point] = 0;
}

void fc_cell_rates(const fc_lattice *lattice, const fc_settings *settings, const fc_flow *flow,
                   double rates[3])
{
    for (int a = 0; a < 3; a++)
        rates[a] = flow->in_cells || !flow->velocity[a]
                       ? 1
                       : settings->time_scale * settings->velocity_scale / lattice->h[a];
}

void fc_convert_units(const fc_lattice *lattice, const fc_settings *settings, fc_flow *flow)
{
    double rates[3];
    fc_cell_rates(lattice, settings, flow, rates);
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        flow->unit[a] /= rates[a];
        for (size_t point = 0; point < lattice->count; point++)
            flow->velocity[a][point] *= fc_is_fluid(flow, point) ? rates[a] : 0;
    }
    flow->in_cells = true;
}

fc_fastest fc_find_fastest(const fc_lattice *lattice, const fc_flow *flow, const double rates[3])
{
    double most = 0, sound = 0;
    size_t at = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        double speed = 0;
        for (int d = 0; d < lattice->dims; d++)
            speed += fabs(flow->velocity[lattice->axis[d]][point]) * rates[lattice->axis[d]];
        if (speed <= sound)
            continue;
        if (speed > sound && !fc_is_wild(flow, point))
            sound = speed;
        if (!(speed <= most)) {
            most = isnan(speed) ? INFINITY : speed;
            at = point;
        }
    }
    fc_fastest found = {flow->frame, .sound_speed = fc_comm_max(lattice->comm, sound)};
    fc_lattice_position(lattice, at, found.place);
    found.speed = fc_comm_max_record(lattice->comm, most, found.place, sizeof found.place);
    return found;
}

double fc_most_diffusivity(const fc_lattice *lattice, const fc_settings *settings,
                           const fc_flow *flow)
{
    if (!flow->diffusivity)
        return settings->diffusivity;
    double most = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (fc_is_fluid(flow, point))
            most = fc_max(most, flow->diffusivity[point]);
    return fc_comm_max(lattice->comm, most);
}
