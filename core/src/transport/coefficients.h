/* The equation's coefficients at one frame: a prepared flow, laid out for stepping on one domain.
 * All are linear in the frame's values, so they can be interpolated in time. */
#ifndef FC_TRANSPORT_COEFFICIENTS_H
#define FC_TRANSPORT_COEFFICIENTS_H

#include "problem/steps.h"
#include "sweep/sweep.h"

typedef struct fc_coefficients {
    fc_arena arena;
    int frame; /* -1 while it holds none */

    fc_line_array u; /* at the nodes, in cells per unit of input time */

    /* Only for the bounded scheme. */
    fc_line_array face_velocity; /* U = H[u], with the projection added */
    fc_line_array projection;    /* what Remove Divergence has added, or NULL */
    fc_real *divergence;         /* per unknown, δH[u] summed over the axes */
    fc_real *net_divergence;     /* δU, which is the same array if there is no projection */

    /* Per unknown. */
    uint8_t *tags;
    float *inflow;        /* as in fc_prepared */
    fc_real *diffusivity; /* physical; NULL if it is constant */
    fc_real *region;      /* 1 in the Region Mask, else 0; NULL if there is none */

    float *inward; /* per boundary node, the velocity into the domain */

    /* Of the whole grid. */
    fc_fastest fastest;
    bool flows_into_inflow;
    double most_inflow_rate; /* the largest sum of the speeds into a node through its faces */
    double most_diffusivity;
} fc_coefficients;

/* Clear them even if this fails. */
fc_status fc_coefficients_init(fc_coefficients *k, const fc_sweeper *sweeper,
                               const fc_settings *settings, fc_contents has, fc_error *error);
void fc_coefficients_clear(fc_coefficients *k);

/* The flow must have the domain's mask. `work` is a field. */
fc_status fc_coefficients_load(fc_coefficients *k, const fc_sweeper *sweeper,
                               const fc_settings *settings, const fc_prepared *prepared,
                               fc_real *work, fc_warnings *warnings, fc_error *error);

/* Writes one value per unknown: the velocity along axis d, `theta` of the way between
 * two frames. */
void fc_coefficients_velocity(const fc_coefficients *from, const fc_coefficients *to, double theta,
                              const fc_sweeper *sweeper, int d, fc_real *velocity);

#endif
