#include "stepping/state.h"

#include <string.h>

#include "sweep/field.h"

static size_t bytes_of(const fc_state *state)
{
    return state->field_bytes * (size_t)state->fields;
}

static fc_status allocate(fc_state *state, bool live, fc_error *error)
{
    fc_status status = fc_need_memory((double)bytes_of(state), error);
    state->arena = (fc_arena){.hot = live};
    if (status == FC_OK) {
        state->data = FC_ALLOC(&state->arena, bytes_of(state), char);
        state->probes = FC_ALLOC(&state->arena, state->probe_count, fc_path);
        status = fc_arena_check(&state->arena, error);
    }
    if (status != FC_OK)
        fc_state_clear(state);
    return status;
}

static void copy_probes(const fc_state *state, const fc_path *probes)
{
    if (state->probe_count > 0)
        memcpy(state->probes, probes, state->probe_count * sizeof *probes);
}

static fc_status make_zeros(fc_state *state, const fc_discretization *d, size_t probe_count,
                            fc_error *error)
{
    const fc_domain *domain = &d->domain;
    const bool remembers = d->problem->settings.integrator == FC_INTEGRATOR_AB4;
    const size_t values = domain->length + (remembers ? FC_PAST_STEPS * domain->count : 0);
    *state =
        (fc_state){.fields = d->problem->fields.count,
                   .probe_count = probe_count,
                   .field_bytes = FC_FIELD_HEADER +
                                  (size_t)fc_whole_vectors((ptrdiff_t)values) * sizeof(fc_real)};
    state->most_bytes = fc_comm_max(domain->lattice->comm, (double)bytes_of(state)) +
                        (double)(probe_count * sizeof(fc_path));
    return allocate(state, true, error);
}

/* An Initial Dye widens the range. */
static void start_field(const fc_state *state, const fc_discretization *d, const fc_flow *flow,
                        int f)
{
    const fc_field_terms *terms = &d->problem->fields.list[f];
    fc_real *values = fc_state_values(state, f);
    fc_range *range = fc_state_range(state, f);
    range->high = fc_highest_given(terms);
    for (size_t i = 0; terms->initial != 0 && i < d->domain.count; i++)
        values[i] = (fc_real)terms->initial;
    if (!terms->general || !flow->initial_dye)
        return;
    fc_pack_field(&d->domain, flow->initial_dye, 1, values);
    for (size_t i = 0; i < d->domain.count; i++)
        *range = (fc_range){fc_min(range->low, values[i]), fc_max(range->high, values[i])};
    range->low = -fc_comm_max(d->domain.lattice->comm, -range->low);
    range->high = fc_comm_max(d->domain.lattice->comm, range->high);
}

fc_status fc_first_state(fc_state *state, const fc_discretization *d, const fc_flow *flow,
                         const fc_probes *probes, fc_error *error)
{
    FC_TRY(make_zeros(state, d, probes->count, error));
    copy_probes(state, probes->seeds);
    state->clock.time = state->clock.event = state->clock.latest_switch =
        d->problem->timeline.start;
    for (int f = 0; f < state->fields; f++)
        start_field(state, d, flow, f);
    return FC_OK;
}

fc_status fc_state_copy(fc_state *to, const fc_state *from, bool live, fc_error *error)
{
    fc_state_clear(to);
    *to = *from;
    FC_TRY(allocate(to, live, error));
    memcpy(to->data, from->data, bytes_of(from));
    copy_probes(to, from->probes);
    return FC_OK;
}

fc_status fc_state_remap(fc_state *state, const fc_discretization *from,
                         const fc_discretization *to, fc_error *error)
{
    fc_state moved;
    FC_TRY(make_zeros(&moved, to, state->probe_count, error));
    copy_probes(&moved, state->probes);
    moved.clock = state->clock;
    moved.clock.past.count = 0;
    fc_status status = FC_OK;
    for (int f = 0; status == FC_OK && f < state->fields; f++) {
        *fc_state_range(&moved, f) = *fc_state_range(state, f);
        status = fc_remap_field(&from->domain, fc_state_values(state, f), &to->domain,
                                fc_state_values(&moved, f), error);
    }
    fc_state_clear(state);
    *state = moved;
    return status;
}

void fc_state_clear(fc_state *state)
{
    fc_arena_free(&state->arena);
    *state = (fc_state){0};
}
