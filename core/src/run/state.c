#include "run/state.h"

#include <stdlib.h>

static fc_status allocate(fc_state *state, fc_error *error)
{
    const double bytes = (double)state->size * sizeof *state->data;
    state->data = fc_memory_fits(bytes) ? calloc(state->size, sizeof *state->data) : NULL;
    if (state->data)
        return FC_OK;
    *state = (fc_state){0};
    fc_set_memory_error(error, bytes);
    return FC_ERROR_MEMORY;
}

fc_status fc_state_init(fc_state *state, const fc_stepper *stepper, int fields, fc_error *error)
{
    const bool remembers = stepper->options->integrator == FC_INTEGRATOR_AB4;
    const size_t field_size =
        FC_FIELD_HEADER + stepper->sweeper->domain->count * (remembers ? 1 + FC_PAST_STEPS : 1);
    *state = (fc_state){.field_size = field_size, .size = field_size * (size_t)fields};
    return allocate(state, error);
}

fc_status fc_state_copy(fc_state *to, const fc_state *from, fc_error *error)
{
    fc_state_clear(to);
    *to = *from;
    FC_TRY(allocate(to, error));
    memcpy(to->data, from->data, from->size * sizeof *from->data);
    return FC_OK;
}

void fc_state_clear(fc_state *state)
{
    free(state->data);
    *state = (fc_state){0};
}
