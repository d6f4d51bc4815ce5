/* Diffusion as a random walk. */
#ifndef FC_PATHLINES_WALK_H
#define FC_PATHLINES_WALK_H

#include "pathlines/path.h"

/* SplitMix64, of Steele, Lea and Flood (2014). */
static inline uint64_t fc_random_bits(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

/* From 0 up to 1. The sequence depends only on the state, and is the same on every platform. */
double fc_random(uint64_t *state);

/* Gives a frame what walks need of its flow. Its diffusivity is NaN outside the fluid.
 * Collective. */
fc_status fc_walk_prepare(const fc_path_grid *grid, const fc_settings *settings,
                          const fc_flow *flow, fc_path_frame *frame, fc_error *error);

/* Makes a tracing that has entered its frames a random walk, if they have diffusion. It shortens
 * `longest` if need be. */
void fc_walk_enter(fc_tracing *t);

/* The longest step of a walk, in input time. `diffusivity` is in length² per input time. */
double fc_longest_walk_step(const fc_path_grid *grid, double diffusivity);

#endif
