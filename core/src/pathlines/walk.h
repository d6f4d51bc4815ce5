/* Diffusion as a random walk. */
#ifndef FC_PATHLINES_WALK_H
#define FC_PATHLINES_WALK_H

#include "pathlines/path.h"

/* From 0 up to 1. The sequence depends only on the state, and is the same on every platform. */
double fc_random(uint64_t *state);

/* Gives a frame what walks need of its flow. Collective. */
fc_status fc_walk_prepare(const fc_path_grid *grid, const fc_settings *settings,
                          const fc_flow *flow, fc_path_frame *frame, fc_error *error);

/* Makes a tracing that has entered its frames a random walk, if they have diffusion. It shortens
 * `longest` if need be. */
void fc_walk_enter(fc_tracing *t);

/* The longest step of a walk, in input time. `diffusivity` is in length² per input time. */
double fc_longest_walk_step(const fc_path_grid *grid, double diffusivity);

/* Makes the random move for the time that the path is `undiffused`. */
void fc_path_diffuse(const fc_tracing *t, fc_path *path);

#endif
