#include "series/prepare.h"

#include <string.h>

#include "frames/refine.h"

static void apply(const fc_lattice *lattice, const fc_findings *found, fc_flow *flow)
{
    if (!found->tags)
        return;
    memcpy(flow->tags, found->tags, lattice->count);
    for (size_t i = 0; i < found->replacement_count; i++)
        for (int d = 0; d < lattice->dims; d++) {
            const fc_replacement *r = &found->replacements[i];
            flow->velocity[lattice->axis[d]][r->point] = r->velocity[lattice->axis[d]];
        }
    fc_flow_update(lattice, flow);
}

/* At a node of several openings, a named one wins, and otherwise inflow. */
static void add_inflow(fc_prepared *p, const fc_opening_node *node)
{
    double v[3];
    fc_velocity_at(p->flow, (size_t)node->point, v);
    const bool is_patch = node->source >= FC_NAMED_PATCH;
    const double across = fc_dot(v, node->normal);
    const float inward = is_patch ? (float)across : fc_boundary_speed(p, across);
    const float inflow = node->kind == FC_BOUNDARY_INFLOW    ? 1
                         : node->kind == FC_BOUNDARY_OUTFLOW ? -1
                                                             : inward;
    float *at = &p->inflow[node->point];
    if (!is_patch)
        *at = inflow > 0 || *at > 0 ? fmaxf(inflow, *at) : fminf(inflow, *at);
    else if (node->source == FC_NAMED_PATCH || *at <= 0)
        *at = inflow;
    p->flows_into_inflow |= node->kind == FC_BOUNDARY_INFLOW && (is_patch || inward < 0);
}

static fc_status complete(const fc_preparation *how, fc_flow *flow, const fc_openings *openings,
                          fc_prepared **prepared, fc_error *error)
{
    const fc_lattice *lattice = how->lattice;
    fc_prepared *p = FC_ALLOC(&flow->arena, 1, fc_prepared);
    float *inflow = FC_ALLOC(&flow->arena, lattice->count, float);
    FC_TRY(fc_arena_check(&flow->arena, error));
    *p = (fc_prepared){flow, .inflow = inflow,
                       .removes_divergence = how->settings->remove_divergence,
                       .has_found_openings = openings->in_mask};
    FC_TRY(fc_geometry_of(lattice, flow->tags, openings, how->known, &p->geometry, error));
    fc_convert_units(lattice, how->settings, flow);
    p->fastest = fc_find_fastest(lattice, flow, (double[]){1, 1, 1});
    for (size_t i = 0; i < p->geometry->node_count; i++)
        add_inflow(p, &p->geometry->nodes[i]);
    p->flows_into_inflow = fc_comm_any(lattice->comm, p->flows_into_inflow);
    fc_warn_of_weak_inlet(openings, flow, how->warnings);
    *prepared = p;
    return FC_OK;
}

fc_status fc_prepare_anew(const fc_preparation *how, fc_flow *flow, bool search,
                          fc_prepared **prepared, fc_error *error)
{
    FC_CLEARED_BY(fc_openings_clear) fc_openings openings = {.in_mask = false};
    fc_status status =
        fc_find_openings(how->lattice, how->settings, flow, search, &openings, error);
    if (status == FC_OK)
        status = complete(how, flow, &openings, prepared, error);
    if (status != FC_OK)
        fc_flow_destroy(flow);
    return status;
}

fc_status fc_prepare(const fc_preparation *how, fc_flow *raw, const fc_findings *found,
                     fc_prepared **prepared, fc_error *error)
{
    const int factor = how->settings->refinement;
    fc_flow *fine = NULL;
    apply(how->source, found, raw);
    fc_status status = factor > 1
                           ? fc_flow_refine(how->source, raw, factor, how->lattice, &fine, error)
                           : complete(how, raw, &found->openings, prepared, error);
    if (fine || status != FC_OK)
        fc_flow_destroy(raw);
    if (fine)
        status = fc_prepare_anew(how, fine, found->openings.has_seeds, prepared, error);
    if (status == FC_OK)
        (*prepared)->walls_have_moved = found->walls_have_moved;
    return status;
}

void fc_prepared_destroy(fc_prepared *prepared)
{
    if (!prepared)
        return;
    fc_geometry_release(prepared->geometry);
    fc_flow_destroy(prepared->flow);
}
