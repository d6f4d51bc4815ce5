#include "transport/coefficients.h"

#include <string.h>

#include "sweep/field.h"
#include "transport/projection.h"

fc_status fc_coefficients_init(fc_coefficients *k, const fc_sweeper *sweeper,
                               const fc_settings *settings, fc_contents has, fc_error *error)
{
    const fc_domain *domain = sweeper->domain;
    *k = (fc_coefficients){.arena.hot = true, .frame = -1};
    fc_arena *arena = &k->arena;
    fc_line_array_init(k->u, sweeper, arena);
    if (fc_steps_bounded(settings)) {
        fc_line_array_init(k->face_velocity, sweeper, arena);
        k->divergence = k->net_divergence = FC_ALLOC(arena, domain->length, fc_real);
    }
    if (settings->remove_divergence) {
        fc_line_array_init(k->projection, sweeper, arena);
        k->net_divergence = FC_ALLOC(arena, domain->length, fc_real);
    }
    k->tags = FC_ALLOC(arena, domain->count, uint8_t);
    k->inflow = FC_ALLOC(arena, domain->count, float);
    k->diffusivity = has.diffusivity ? FC_ALLOC(arena, domain->length, fc_real) : NULL;
    k->region = has.region_mask ? FC_ALLOC(arena, domain->count, fc_real) : NULL;
    k->inward = FC_ALLOC(arena, domain->boundary_count, float);
    return fc_arena_check(arena, error);
}

void fc_coefficients_clear(fc_coefficients *k)
{
    fc_arena_free(&k->arena);
}

static void store_velocity(const void *context, const fc_line *line)
{
    const fc_coefficients *k = context;
    fc_store_bundle(line->bundle, line->operand[0], false, fc_on_line(line, k->u));
    if (!k->divergence)
        return;
    fc_apply(line, FC_FACES, line->operand[0], line->scratch[0]);
    fc_store_bundle(line->bundle, line->scratch[0], true, fc_on_line(line, k->face_velocity));
}

static void load_velocity(fc_coefficients *k, const fc_sweeper *sweeper,
                          const fc_prepared *prepared, fc_real *work)
{
    const fc_domain *domain = sweeper->domain;
    for (int d = 0; d < domain->lattice->dims; d++) {
        fc_pack_field(domain, prepared->flow->velocity[domain->lattice->axis[d]], 1, work);
        fc_sweep_axis(sweeper, d,
                      &(fc_pass){k, .along = store_velocity, .operands = {{.from = work}}});
    }
    for (size_t b = 0; b < domain->boundary_count; b++) {
        const fc_boundary_node *node = &domain->boundary[b];
        const size_t point = (size_t)domain->point_of[fc_boundary_unknown(node, 0)];
        const double u = prepared->flow->velocity[domain->lattice->axis[node->d]][point];
        k->inward[b] = fc_boundary_speed(prepared, node->side ? -u : u);
    }
    k->fastest = prepared->fastest;
    k->flows_into_inflow = prepared->flows_into_inflow;
}

static void load_properties(fc_coefficients *k, const fc_domain *domain,
                            const fc_settings *settings, const fc_prepared *prepared)
{
    const fc_flow *flow = prepared->flow;
    for (size_t i = 0; i < domain->count; i++) {
        k->tags[i] = flow->tags[domain->point_of[i]];
        k->inflow[i] = prepared->inflow[domain->point_of[i]];
        if (k->region)
            k->region[i] = k->tags[i] & FC_TAG_REGION ? 1 : 0;
    }
    k->most_diffusivity = fc_most_diffusivity(domain->lattice, settings, flow);
    if (k->diffusivity) {
        fc_pack_field(domain, flow->diffusivity, 1, k->diffusivity);
        fc_transpose_to_pencil(&domain->transpose, k->diffusivity, sizeof *k->diffusivity);
    }
}

enum { DIVERGENCE, INFLOW_RATE };

FC_VECTORIZED static void sum_faces(const void *context, const fc_line *line)
{
    const fc_coefficients *k = context;
    const ptrdiff_t row = line->bundle->lanes;
    fc_real *u = line->scratch[0];
    fc_real *divergence = line->operand[DIVERGENCE], *inflow_rate = line->operand[INFLOW_RATE];
    memcpy(u, fc_on_line(line, k->face_velocity), (size_t)line->bundle->size * sizeof *u);
    for (ptrdiff_t i = 0; i < fc_bundle_size(line->bundle); i++)
        divergence[i] = u[i + row] - u[i];
    /* The donor-cell scheme brings nothing new in through an outer face. */
    for (int e = 0; e < line->bundle->end_count; e++) {
        const fc_bundle_end end = line->bundle->ends[e];
        if (end.kind != FC_END_PERIODIC)
            memset(u + end.face, 0, (size_t)end.lanes * sizeof *u);
    }
    for (ptrdiff_t i = 0; i < fc_bundle_size(line->bundle); i++)
        inflow_rate[i] = fc_positive(u[i]) - fc_negative(u[i + row]);
}

static void find_divergence(fc_coefficients *k, const fc_sweeper *sweeper, fc_real *divergence,
                            fc_real *work)
{
    fc_sweep(sweeper, &(fc_pass){k, .along = sum_faces,
                                 .operands = {[DIVERGENCE] = {.to = divergence, FC_SUMS},
                                              [INFLOW_RATE] = {.to = work, FC_SUMS}}});
    double most = 0;
    for (size_t i = 0; i < sweeper->domain->count; i++)
        most = fc_max(most, work[i]);
    k->most_inflow_rate = fc_comm_max(sweeper->domain->lattice->comm, most);
}

fc_status fc_coefficients_load(fc_coefficients *k, const fc_sweeper *sweeper,
                               const fc_settings *settings, const fc_prepared *prepared,
                               fc_real *work, fc_warnings *warnings, fc_error *error)
{
    k->frame = prepared->flow->frame;
    load_velocity(k, sweeper, prepared, work);
    load_properties(k, sweeper->domain, settings, prepared);
    if (k->divergence)
        find_divergence(k, sweeper, k->divergence, work);
    if (settings->remove_divergence) {
        const int iterations = fc_most_iterations(sweeper->domain->lattice);
        FC_TRY(fc_project(k, sweeper, iterations, work, warnings, error));
        find_divergence(k, sweeper, k->net_divergence, work);
    }
    return FC_OK;
}

typedef struct interpolation {
    const fc_coefficients *from, *to;
    fc_real theta;
} interpolation;

static void interpolate_velocity(const void *context, const fc_line *line)
{
    const interpolation *between = context;
    const fc_real *from = fc_on_line(line, between->from->u),
                  *to = fc_on_line(line, between->to->u);
    for (ptrdiff_t i = 0; i < line->bundle->size; i++)
        line->operand[0][i] = fc_lerp(from[i], to[i], between->theta);
}

void fc_coefficients_velocity(const fc_coefficients *from, const fc_coefficients *to, double theta,
                              const fc_sweeper *sweeper, int d, fc_real *velocity)
{
    fc_sweep_axis(sweeper, d,
                  &(fc_pass){&(interpolation){from, to, (fc_real)theta},
                             .along = interpolate_velocity,
                             .operands = {{.to = velocity, FC_REPLACES}}});
}
