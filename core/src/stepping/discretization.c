#include "stepping/discretization.h"

#include "domain/poisson.h"
#include "grid/slab.h"

/* An upper estimate, in values per unknown: two sets of coefficients, the stepper, tables, and
 * three copies of each field (the present, a partial step's, the first checkpoint). Only those that
 * are swept have room for the pencil. */
double fc_discretization_bytes(const fc_problem *problem, double unknowns, double in_all)
{
    const fc_lattice *lattice = problem->lattice;
    const fc_settings *settings = &problem->settings;
    const int fields = problem->fields.count, dims = lattice->dims;
    const double pencil = lattice->slab.owners > 1 ? in_all / fc_comm_size(lattice->comm) : 0;
    const double coefficients = (problem->timeline.steady ? 1 : 2) *
                                (2 * dims + 2 + (settings->remove_divergence ? dims + 1 : 0));
    const double history = settings->integrator == FC_INTEGRATOR_AB4 ? FC_PAST_STEPS : 0;
    const double values =
        coefficients + FC_WORK_FIELDS + 1 + 1.5 * dims + fields * (3 + 2 * history);
    return sizeof(fc_real) * (values * unknowns + (FC_WORK_FIELDS + 3 + 3 * fields) * pencil) +
           sizeof(int32_t) * (double)lattice->count +
           (settings->remove_divergence ? fc_poisson_bytes(lattice, unknowns) : 0);
}

static fc_status build(fc_discretization *d, const fc_prepared *prepared, fc_operators *operators,
                       fc_error *error)
{
    const fc_problem *problem = d->problem;
    const fc_settings *settings = &problem->settings;
    const bool series = !problem->timeline.steady;
    d->now = &d->coefficients[0];
    d->next = &d->coefficients[series];
    FC_TRY(fc_domain_init(&d->domain, prepared->geometry, settings->boundary, error));
    FC_TRY(fc_sweeper_init(&d->sweeper, &d->domain, operators, settings->threads, error));
    FC_TRY(fc_stepper_init(&d->stepper, &d->sweeper, settings, error));
    for (int k = 0; k <= series; k++)
        FC_TRY(fc_coefficients_init(&d->coefficients[k], &d->sweeper, settings, prepared->flow->has,
                                    error));

    fc_arena *arena = &d->arena;
    const size_t count = d->domain.count;
    fc_constraints_init(&d->constraints, &d->domain, arena);
    d->inlets = FC_ALLOC(arena, count, int32_t);
    d->partial = FC_ALLOC(arena, d->domain.length * (size_t)problem->fields.count, fc_real);
    if (settings->source) {
        d->source_points = FC_ALLOC(arena, problem->lattice->count, double);
        d->mean_source = FC_ALLOC(arena, count, fc_real);
        for (fc_time_level level = FC_AT_START; level <= FC_AT_END; level++) {
            d->source[level] = FC_ALLOC(arena, count, fc_real);
            d->source_time[level] = NAN;
        }
    }
    return fc_injectors_init(&d->injectors, problem, prepared->geometry, arena, error);
}

fc_status fc_discretization_new(const fc_problem *problem, const fc_prepared *prepared,
                                fc_operators *operators, fc_discretization **made, fc_error *error)
{
    const fc_geometry *geometry = prepared->geometry;
    const double own = (double)fc_count_fluid(geometry, 0, problem->lattice->count);
    FC_TRY(fc_comm_need_memory(problem->lattice->comm,
                               fc_discretization_bytes(problem, own, (double)geometry->fluid_count),
                               error));
    fc_arena arena = {0};
    *made = FC_ALLOC(&arena, 1, fc_discretization);
    FC_TRY(fc_arena_check(&arena, error));
    **made = (fc_discretization){.arena = arena, .problem = problem};
    const fc_status status = build(*made, prepared, operators, error);
    if (status != FC_OK) {
        fc_discretization_destroy(*made);
        *made = NULL;
    }
    return status;
}

void fc_discretization_destroy(fc_discretization *d)
{
    if (!d)
        return;
    fc_coefficients_clear(&d->coefficients[0]);
    fc_coefficients_clear(&d->coefficients[1]);
    fc_stepper_clear(&d->stepper);
    fc_sweeper_clear(&d->sweeper);
    fc_domain_clear(&d->domain);
    fc_arena_free(&d->arena);
}

static void list_inlets(fc_discretization *d, const fc_coefficients *next)
{
    d->inlet_count = 0;
    for (size_t i = 0; i < d->domain.count; i++)
        if (d->now->inflow[i] > 0 || next->inflow[i] > 0 || d->now->tags[i] & FC_TAG_INLET)
            d->inlets[d->inlet_count++] = (int32_t)i;
}

static fc_status load(fc_discretization *d, fc_coefficients *coefficients,
                      const fc_prepared *prepared, fc_error *error)
{
    FC_TRY(fc_coefficients_load(coefficients, &d->sweeper, &d->problem->settings, prepared,
                                d->stepper.work[0], d->problem->warnings, error));
    list_inlets(d, coefficients);
    return FC_OK;
}

fc_status fc_load_now(fc_discretization *d, const fc_prepared *prepared, fc_error *error)
{
    d->next->frame = -1;
    return load(d, d->now, prepared, error);
}

/* Gives a copy of the next frame the present mask. Points that a wall is about to cover keep their
 * present values. */
static void keep_present_mask(const fc_discretization *d, fc_flow *next)
{
    const fc_lattice *lattice = d->domain.lattice;
    fc_real *const *velocity = d->stepper.work;
    for (int k = 0; k < lattice->dims; k++)
        fc_coefficients_velocity(d->now, d->now, 0, &d->sweeper, k, velocity[k]);
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        const int32_t i = d->domain.unknown_at[point];
        uint8_t *tags = &next->tags[point];
        if (i < 0) {
            *tags &= FC_TAG_MOVING;
        } else if (!fc_is_fluid(next, point)) {
            *tags = (uint8_t)((d->now->tags[i] & ~FC_TAG_MOVING) | (*tags & FC_TAG_MOVING));
            for (int k = 0; k < lattice->dims; k++)
                next->velocity[lattice->axis[k]][point] = velocity[k][i];
            if (next->diffusivity)
                next->diffusivity[point] = d->now->diffusivity[i];
        }
    }
    for (int k = 0; k < lattice->dims; k++)
        fc_slab_exchange_halo(lattice, next->velocity[lattice->axis[k]], sizeof(double));
    fc_flow_update(lattice, next);
}

fc_status fc_load_next(fc_discretization *d, const fc_prepared *prepared, fc_error *error)
{
    const fc_problem *problem = d->problem;
    d->next_fits = fc_same_fluid(d->domain.geometry, prepared->geometry);
    if (d->next_fits)
        return load(d, d->next, prepared, error);
    fc_flow *copy;
    fc_prepared *held;
    FC_TRY(fc_flow_copy(problem->lattice, prepared->flow, &copy, error));
    keep_present_mask(d, copy);
    const fc_preparation how = {problem->lattice, problem->lattice, &problem->settings,
                                &(fc_warnings){0}, d->domain.geometry};
    FC_TRY(fc_prepare_anew(&how, copy, prepared->has_found_openings, &held, error));
    const fc_status status = load(d, d->next, held, error);
    fc_prepared_destroy(held);
    return status;
}

void fc_next_interval(fc_discretization *d)
{
    fc_coefficients *spare = d->now;
    d->now = d->next;
    d->next = spare;
    spare->frame = -1;
    list_inlets(d, d->now);
}
