/* Whether the grid resolves the layers that diffusion makes in a field c. Mixing wears down c².
 * Diffusion does so at a rate of Σ κ (δc)² over the axes, in cells. The scheme's limiter and
 * damping act only on what bends within a few cells, at a rate that goes with Σ |u| (δ²c)². */
#ifndef FC_CHECK_LAYERS_H
#define FC_CHECK_LAYERS_H

#include "check/field.h"
#include "check/windows.h"
#include "problem/verdict.h"

/* Room to work in. It is only needed with diffusion. */
typedef struct fc_layers {
    double *points; /* for fc_spread_field */
    fc_windows windows;
} fc_layers;

/* It lives in `arena`. */
fc_status fc_layers_init(fc_layers *layers, const fc_path_grid *grid, fc_arena *arena,
                         fc_error *error);

/* Per input time. */
typedef struct fc_mixing {
    double by_grid, by_diffusion;
} fc_mixing;

/* At a node of this rank, for a field from fc_spread_field, at t->theta. */
fc_mixing fc_mixing_at(const fc_tracing *t, const double *points, const int32_t at[3]);

/* Roughly, from 0 to 1: how much of what this mixing has taken across a layer is the grid's error.
 */
double fc_share_of_grid(fc_mixing mixing);

/* For a field that grows. Sets the verdict's fault and place if there is a region with unresolved
 * layers that put it off by about `tolerance` or more. `rate` is its growth per input time.
 * Collective. */
void fc_judge_layers(const fc_layers *layers, const fc_tracing *t, const fc_checked_field *field,
                     double rate, double tolerance, fc_verdict *verdict);

#endif
