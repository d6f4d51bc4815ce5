/* All that a run carries from one step to the next, and stored copies of it. */
#ifndef FC_STEPPING_STATE_H
#define FC_STEPPING_STATE_H

#include "transport/step.h"

/* Time is cut into segments at frames and where injection switches, and each segment into equal
 * steps. None of that depends on which times are asked for. */
typedef struct fc_clock {
    long long knot; /* the latest at or before `time` */
    double segment; /* when the current one began */
    long long step; /* taken in it */
    double time;
    double steps; /* taken since the start */
    double dt;    /* of the latest */
    fc_past past;
} fc_clock;

/* Each field is its range, then its values, then any history. */
enum { FC_RANGE_LOW, FC_RANGE_HIGH, FC_FIELD_HEADER = 8 };

typedef struct fc_state {
    fc_arena arena;
    fc_clock clock;
    size_t field_size, size; /* in doubles */
    double most_bytes;       /* on any rank */
    double *data;
} fc_state;

/* Zeroed fields for a stepper's domain. */
fc_status fc_state_init(fc_state *state, const fc_stepper *stepper, int fields, fc_error *error);
/* Replaces `to`, which may be {0}. On failure it is {0}. A `live` copy is one that will be stepped.
 */
fc_status fc_state_copy(fc_state *to, const fc_state *from, bool live, fc_error *error);
void fc_state_clear(fc_state *state);

static inline double *fc_state_range(const fc_state *state, int field)
{
    return state->data + (size_t)field * state->field_size;
}

static inline double *fc_state_values(const fc_state *state, int field)
{
    return fc_state_range(state, field) + FC_FIELD_HEADER;
}

#endif
