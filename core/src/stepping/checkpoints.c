#include "stepping/checkpoints.h"

#include <math.h>
#include <string.h>

const fc_state *fc_checkpoints_find(const fc_checkpoints *checkpoints, double time)
{
    int i = checkpoints->count - 1;
    while (i > 0 && checkpoints->states[i].clock.time > time)
        i--;
    return &checkpoints->states[i];
}

/* The checkpoint whose loss leaves the shortest stretch to redo. For the last one, the stretch to
 * come is taken to be as long as the one before it. */
static int least_needed(const fc_checkpoints *checkpoints)
{
    const fc_state *states = checkpoints->states;
    int least = 1;
    double shortest = INFINITY;
    for (int i = 1; i < checkpoints->count; i++) {
        const double before = states[i].clock.steps - states[i - 1].clock.steps;
        const double after =
            i + 1 < checkpoints->count ? states[i + 1].clock.steps - states[i].clock.steps : before;
        if (before + after < shortest) {
            shortest = before + after;
            least = i;
        }
    }
    return least;
}

static void remove_at(fc_checkpoints *checkpoints, int i)
{
    fc_state *state = &checkpoints->states[i];
    checkpoints->bytes -= state->most_bytes;
    fc_state_clear(state);
    memmove(state, state + 1, (size_t)(--checkpoints->count - i) * sizeof *state);
}

fc_status fc_checkpoints_save(fc_checkpoints *checkpoints, const fc_state *state, fc_error *error)
{
    if (checkpoints->count == 0) {
        const fc_status status = fc_comm_agree(
            checkpoints->comm, fc_state_copy(checkpoints->states, state, false, error), error);
        checkpoints->count = status == FC_OK;
        if (status != FC_OK)
            fc_state_clear(checkpoints->states);
        return status;
    }
    const int at = (int)(fc_checkpoints_find(checkpoints, state->clock.time) - checkpoints->states);
    if (checkpoints->states[at].clock.steps == state->clock.steps ||
        state->most_bytes > checkpoints->budget)
        return FC_OK;
    /* Checkpoints only save time, so they must not take the memory that others need. */
    fc_state copy = {0};
    if (!fc_comm_all(checkpoints->comm, fc_memory_fits(8 * state->most_bytes) &&
                                            fc_state_copy(&copy, state, false, NULL) == FC_OK)) {
        fc_state_clear(&copy);
        return FC_OK;
    }
    fc_state *place = &checkpoints->states[at + 1];
    memmove(place + 1, place, (size_t)(checkpoints->count++ - at - 1) * sizeof *place);
    *place = copy;
    checkpoints->bytes += state->most_bytes;
    while (checkpoints->bytes > checkpoints->budget || checkpoints->count > FC_MOST_CHECKPOINTS)
        remove_at(checkpoints, least_needed(checkpoints));
    return FC_OK;
}

void fc_checkpoints_clear(fc_checkpoints *checkpoints)
{
    while (checkpoints->count > 0)
        fc_state_clear(&checkpoints->states[--checkpoints->count]);
    checkpoints->bytes = 0;
}
