#include "pathlines/fields.h"

#include <string.h>

#include "pathlines/interpolate.h"
#include "util/numeric.h"
#include "util/threads.h"

fc_status fc_path_fields_init(fc_path_fields *f, const fc_problem *problem,
                              const fc_path_grid *grid, const fc_flow *flow, bool solves,
                              fc_arena *arena, fc_error *error)
{
    const fc_settings *s = &problem->settings;
    const size_t count = problem->lattice->count;
    *f = (fc_path_fields){.exit_time = s->compute_exit_time ? FC_ALLOC(arena, count, double) : NULL,
                          .ftle = s->compute_ftle ? FC_ALLOC(arena, count, double) : NULL};
    for (int c = 0; s->compute_origin && c < 3; c++)
        f->origin[c] = FC_ALLOC(arena, count, double);
    f->values = FC_ALLOC(arena, (size_t)problem->fields.count, double *);
    for (int k = 0; solves && f->values && k < problem->fields.count; k++)
        if (problem->fields.list[k].injection != FC_FROM_ONE_POINT)
            f->values[k] = FC_ALLOC(arena, count, double);
        else if (!f->dyes)
            f->dyes = FC_ALLOC(arena, count, uint64_t);
    FC_TRY(fc_arena_check(arena, error));
    if (solves && flow->initial_dye)
        return fc_path_values(grid, flow->initial_dye, arena, &f->initial_dye, error);
    return FC_OK;
}

typedef struct past {
    const fc_path_fields *fields;
    const fc_problem *problem;
    const fc_path_set *set;
} past;

/* What a field was where a path ends. */
static double first_value(const past *p, const fc_field_terms *terms, const fc_path *path)
{
    const fc_tracing *t = &p->set->tracing;
    const double began = t->anchor - path->elapsed;
    if (path->state == FC_PATH_LEFT &&
        (terms->one_at_inflow ||
         (terms->injection && fc_injects(&p->problem->settings, FC_DYE_WHOLE_INFLOW) &&
          fc_path_sources_on(t->sources, began, began))))
        return 1;
    if (path->state != FC_PATH_INSIDE && t->anchor != p->problem->timeline.start)
        return 0;
    if (!terms->general || !p->fields->initial_dye)
        return terms->initial;
    return fc_interpolate_cubic(t->grid, p->set->mask->flags, path, p->fields->initial_dye);
}

static double value_of(const past *p, const fc_field_terms *terms, const fc_path *path)
{
    const double scale = p->problem->settings.time_scale;
    const bool dyed = terms->injection && path->dyes;
    const double first = dyed ? 1 : first_value(p, terms, path);
    if (terms->decay > 0)
        return first * exp(-terms->decay * scale * (dyed ? path->dyed : path->elapsed));
    /* With no region, the elapsed time has no rounding from a sum of steps. */
    const double stayed =
        p->set->tracing.has_region ? fc_min(path->age, path->elapsed) : path->elapsed;
    return first + terms->growth * scale * stayed;
}

static void set_past(const void *context, int thread, size_t begin, size_t end)
{
    const past *p = context;
    const fc_path_fields *f = p->fields;
    const fc_fields fields = p->problem->fields;
    (void)thread;
    for (int k = 0; k < fields.count; k++)
        for (size_t i = begin; f->values[k] && i < end; i++)
            f->values[k][p->set->points[i]] = value_of(p, &fields.list[k], &p->set->paths[i]);
    for (size_t i = begin; (f->dyes || f->origin[0]) && i < end; i++) {
        const fc_path *path = &p->set->paths[i];
        const int32_t point = p->set->points[i];
        if (f->dyes)
            f->dyes[point] = path->dyes;
        if (!f->origin[0])
            continue;
        double position[3];
        fc_path_place(p->set->tracing.grid, path->x, position);
        for (int c = 0; c < 3; c++)
            f->origin[c][point] = position[c];
    }
}

void fc_path_fields_set_past(const fc_path_fields *f, const fc_problem *problem,
                             const fc_path_set *set)
{
    const size_t bytes = problem->lattice->count * sizeof(double);
    for (int k = 0; k < problem->fields.count; k++)
        if (f->values[k])
            memset(f->values[k], 0, bytes);
    void *const others[] = {f->dyes, f->origin[0], f->origin[1], f->origin[2]};
    for (size_t a = 0; a < FC_COUNT(others); a++)
        if (others[a])
            memset(others[a], 0, bytes);
    fc_parallel_for(set->threads, set->count, set_past, &(past){f, problem, set});
}

double fc_path_field_at(const fc_path_fields *fields, const fc_problem *problem, int f,
                        size_t point)
{
    return fields->values[f] ? fields->values[f][point]
                             : (double)(fields->dyes[point] >> problem->fields.list[f].point & 1);
}

void fc_path_fields_set_exit(const fc_path_fields *f, const fc_path_set *set)
{
    memset(f->exit_time, 0, set->tracing.grid->lattice->count * sizeof *f->exit_time);
    for (size_t i = 0; i < set->count; i++)
        f->exit_time[set->points[i]] =
            set->paths[i].state == FC_PATH_LEFT ? set->paths[i].elapsed : NAN;
}
