/* The finite-time Lyapunov exponent, ln σ / T. σ is the largest singular value of the flow map's
 * gradient, which is taken by differences between the paths of neighbouring nodes. A path that has
 * left says nothing more. So the window is crossed in stages, and a node that loses its own path,
 * or both neighbours' along an axis, takes its value over the time up to the stage before. */
#ifndef FC_PARTICLES_FTLE_H
#define FC_PARTICLES_FTLE_H

#include "particles/nodes.h"
#include "particles/set.h"

/* Starts as {0}. */
typedef struct fc_ftle {
    fc_arena arena;
    const fc_path_set *set;      /* borrowed, as are the next two */
    const fc_start_nodes *nodes; /* of its paths */
    double *values;              /* per point, per unit of input time */

    /* Per point, at the latest stage. */
    double elapsed;
    double (*moved)[3];
    uint8_t *state, *next_state;
    bool *settled;
} fc_ftle;

/* For a set that has just started. Until the first stage, the value is the limit of a short window:
 * the largest rate of strain. */
fc_status fc_ftle_start(fc_ftle *ftle, const fc_path_set *set, const fc_start_nodes *nodes,
                        double *values, fc_error *error);
/* Call whenever the set has reached the end of a stage. */
void fc_ftle_add_stage(fc_ftle *ftle);
/* Completes the values. */
void fc_ftle_finish(fc_ftle *ftle);
void fc_ftle_clear(fc_ftle *ftle);

#endif
