/* States kept for going back in time, spread as evenly as the budget allows. */
#ifndef FC_STEPPING_CHECKPOINTS_H
#define FC_STEPPING_CHECKPOINTS_H

#include "stepping/state.h"

enum { FC_MOST_CHECKPOINTS = 1024 };

/* Starts as {0} with a comm and a budget. Every rank keeps the same times. */
typedef struct fc_checkpoints {
    fc_comm *comm;
    double budget, bytes; /* the first checkpoint is not counted */
    int count;
    fc_state states[FC_MOST_CHECKPOINTS + 1]; /* in order of time */
} fc_checkpoints;

/* The first must be the start of the run, which is kept whatever the budget; only it can fail. */
fc_status fc_checkpoints_save(fc_checkpoints *checkpoints, const fc_state *state, fc_error *error);
/* The latest at or before `time`, or else the first. */
const fc_state *fc_checkpoints_find(const fc_checkpoints *checkpoints, double time);
void fc_checkpoints_clear(fc_checkpoints *checkpoints);

#endif
