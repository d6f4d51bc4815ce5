#include "particles/measure.h"

#include "pathlines/interpolate.h"
#include "pathlines/trace.h"
#include "util/numeric.h"

static void find_range_of_dye(fc_beginning *b, const fc_flow *flow)
{
    const fc_lattice *lattice = b->grid->lattice;
    const bool injected = b->problem->settings.dye_source != FC_DYE_NONE;
    double ends[2] = {0, injected}; /* minus the lowest, and the highest */
    for (size_t point = lattice->begin; flow->initial_dye && point < lattice->end; point++)
        if (fc_is_fluid(flow, point)) {
            ends[0] = fc_max(ends[0], -flow->initial_dye[point]);
            ends[1] = fc_max(ends[1], flow->initial_dye[point]);
        }
    fc_comm_reduce(lattice->comm, FC_MAX, ends, 2);
    b->least_dye = -ends[0];
    b->most_dye = ends[1];
}

fc_status fc_beginning_init(fc_beginning *b, const fc_problem *problem, const fc_path_grid *grid,
                            const fc_prepared *first, fc_arena *arena, fc_error *error)
{
    const fc_flow *flow = first->flow;
    const fc_settings *s = &problem->settings;
    *b = (fc_beginning){problem, grid, .has_region = flow->has.region_mask,
                        .speed = first->fastest.speed,
                        .diffusivity = fc_most_diffusivity(grid->lattice, s, flow) * s->time_scale};
    FC_TRY(fc_path_sources_init(&b->sources, problem, first->geometry, arena, error));
    find_range_of_dye(b, flow);
    if (!flow->initial_dye)
        return FC_OK;
    return fc_path_values(grid, flow->initial_dye, arena, &b->initial_dye, error);
}

static void list_fields(fc_measure *m)
{
    const fc_beginning *b = m->from;
    const fc_problem *problem = b->problem;
    const fc_settings *s = &problem->settings;
    for (int f = 0; f < problem->fields.count; f++)
        if ((int)fc_group_of(&problem->fields.list[f]) == m->kind) {
            m->injected |= problem->fields.list[f].injection && s->dye_source != FC_DYE_NONE;
            m->fields[m->count++] = f;
        }
    /* Asking for one more field at the nodes must not change the others. */
    m->judged = m->kind == FC_CELL_FIELDS ? m->count : 1;
    const double growth = m->count > 0 ? problem->fields.list[m->fields[0]].growth : 0;
    m->grows = growth > 0;
    if (m->grows)
        m->range = growth * s->time_scale * s->duration;
    else if (m->kind == FC_CELL_FIELDS && b->most_dye > b->least_dye)
        m->range = b->most_dye - b->least_dye;
    m->walks = s->diffusivity_array.name || s->diffusivity > 0 || b->diffusivity > 0;
    m->count++;
}

fc_measure fc_measure_of(const fc_beginning *b, int kind, double direction)
{
    fc_measure m = {b, kind, direction, .range = 1};
    if (kind < FC_GROUPS) {
        list_fields(&m);
    } else if (kind == FC_EXITS) {
        m.count = 3;
        m.judged = 1;
        m.range = b->problem->settings.duration;
    } else {
        m.count = b->grid->dims + 2;
        m.judged = b->grid->dims + (kind == FC_FLOW_MAP);
    }
    return m;
}

fc_tracing fc_measure_tracing(const fc_measure *m, double time, long long interval,
                              fc_path_frames frames)
{
    const fc_beginning *b = m->from;
    fc_tracing t = {.grid = b->grid,
                    .anchor = time,
                    .direction = m->direction,
                    .cells = 2 * b->problem->settings.courant,
                    .longest = INFINITY,
                    .in_proportion = m->kind == FC_FLOW_MAP,
                    .has_region = b->has_region,
                    .ends_outside_region = b->has_region && m->kind == FC_EXITS,
                    .sources = m->injected ? &b->sources : NULL};
    fc_tracing_enter(&t, &b->problem->timeline, interval, frames);
    return t;
}

/* What a field was where a path ends. */
static double first_value(const fc_beginning *b, const fc_tracing *t, const fc_path_mask *mask,
                          const fc_field_terms *terms, const fc_path *path)
{
    const double began = t->anchor - path->elapsed;
    if (path->state == FC_PATH_LEFT &&
        (terms->one_at_inflow ||
         (terms->injection && fc_injects(&b->problem->settings, FC_DYE_WHOLE_INFLOW) &&
          fc_path_sources_on(&b->sources, began, began))))
        return 1;
    if (path->state != FC_PATH_INSIDE && t->anchor != b->problem->timeline.start)
        return 0;
    if (!terms->general || !b->initial_dye)
        return terms->initial;
    return fc_interpolate_cubic(t->grid, mask->flags, path, b->initial_dye);
}

static double field_value(const fc_beginning *b, const fc_tracing *t, const fc_path_mask *mask,
                          const fc_field_terms *terms, const fc_path *path, const double *further)
{
    const double scale = b->problem->settings.time_scale;
    const bool dyed = terms->injection == FC_FROM_ONE_POINT ? path->dyes >> terms->point & 1
                                                            : terms->injection && path->dyes;
    const double first = dyed ? 1 : further ? *further : first_value(b, t, mask, terms, path);
    if (terms->decay > 0)
        return first * exp(-terms->decay * scale * (dyed ? path->dyed : path->elapsed));
    /* With no region, the elapsed time has no rounding from a sum of steps. */
    const double stayed = t->has_region ? fc_min(path->age, path->elapsed) : path->elapsed;
    return first + terms->growth * scale * stayed;
}

void fc_measure_path(const fc_measure *m, const fc_tracing *t, const fc_path_mask *mask,
                     const int32_t start[3], const fc_path *path, const double *further,
                     double *values)
{
    const int last = m->count - 1;
    const double beyond = further ? further[last] : path->state == FC_PATH_INSIDE ? m->range : 0;
    values[last] = path->elapsed / m->from->problem->settings.duration * m->range + beyond;
    if (m->kind < FC_GROUPS) {
        for (int v = 0; v < last; v++)
            values[v] = field_value(m->from, t, mask, &m->from->problem->fields.list[m->fields[v]],
                                    path, further ? further + v : NULL);
        return;
    }
    for (int v = 0; v < last - 1; v++)
        values[v] = (m->kind == FC_EXITS ? path->elapsed : path->x[v] - start[v]) +
                    (further ? further[v] : 0);
    values[last - 1] = further               ? further[last - 1] > 0.5
                       : m->kind == FC_EXITS ? path->state == FC_PATH_LEFT
                                             : path->state != FC_PATH_INSIDE;
}
