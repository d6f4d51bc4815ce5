/* All that a run carries from one step to the next. */
#ifndef FC_STEPPING_STATE_H
#define FC_STEPPING_STATE_H

#include "check/probes.h"
#include "stepping/clock.h"

/* The range that the exact solution keeps to. */
typedef struct fc_range {
    double low, high;
} fc_range;

/* Empty, as {0}, if it has no data. */
typedef struct fc_state {
    fc_arena arena;
    fc_clock clock;
    int fields;
    size_t field_bytes; /* each field is its range, on a cache line, then its values and history */
    double most_bytes;  /* of all fields, on any rank */
    char *data;
    fc_path *probes; /* at some time in the clock's interval, up to its own */
    size_t probe_count;
} fc_state;

/* At the start of the run. The flow is the first, on the discretization's mask. */
fc_status fc_first_state(fc_state *state, const fc_discretization *discretization,
                         const fc_flow *flow, const fc_probes *probes, fc_error *error);
/* Replaces `to`. On failure that is empty. A `live` copy is one that will be stepped. */
fc_status fc_state_copy(fc_state *to, const fc_state *from, bool live, fc_error *error);
/* Moves the fields to another mask. */
fc_status fc_state_remap(fc_state *state, const fc_discretization *from,
                         const fc_discretization *to, fc_error *error);
void fc_state_clear(fc_state *state);

enum { FC_FIELD_HEADER = 64 };

static inline fc_range *fc_state_range(const fc_state *state, int field)
{
    return (fc_range *)(state->data + (size_t)field * state->field_bytes);
}

static inline fc_real *fc_state_values(const fc_state *state, int field)
{
    return (fc_real *)((char *)fc_state_range(state, field) + FC_FIELD_HEADER);
}

#endif
