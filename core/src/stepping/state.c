#include "stepping/state.h"

static fc_status allocate(fc_state *state, bool live, fc_error *error)
{
    fc_status status = fc_need_memory((double)state->size * sizeof *state->data, error);
    state->arena = (fc_arena){.hot = live};
    if (status == FC_OK) {
        state->data = FC_ALLOC(&state->arena, state->size, double);
        status = fc_arena_check(&state->arena, error);
    }
    if (status != FC_OK)
        *state = (fc_state){0};
    return status;
}

fc_status fc_state_init(fc_state *state, const fc_stepper *stepper, int fields, fc_error *error)
{
    const bool remembers = stepper->options->integrator == FC_INTEGRATOR_AB4;
    const fc_domain *domain = stepper->sweeper->domain;
    const size_t values = domain->room + (remembers ? FC_PAST_STEPS * domain->count : 0);
    /* Every field starts on a cache line. */
    const size_t field_size = FC_FIELD_HEADER + (values + 7) / 8 * 8;
    *state = (fc_state){.field_size = field_size, .size = field_size * (size_t)fields};
    state->most_bytes =
        fc_comm_max(domain->lattice->comm, (double)state->size * sizeof *state->data);
    return allocate(state, true, error);
}

fc_status fc_state_copy(fc_state *to, const fc_state *from, bool live, fc_error *error)
{
    fc_state_clear(to);
    *to = *from;
    FC_TRY(allocate(to, live, error));
    memcpy(to->data, from->data, from->size * sizeof *from->data);
    return FC_OK;
}

void fc_state_clear(fc_state *state)
{
    fc_arena_free(&state->arena);
    *state = (fc_state){0};
}
