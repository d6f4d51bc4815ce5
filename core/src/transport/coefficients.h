/* A frame made ready for stepping on one domain. Lengths are in cells, times in the input's unit.
 */
#ifndef FC_TRANSPORT_COEFFICIENTS_H
#define FC_TRANSPORT_COEFFICIENTS_H

#include "sweep/sweep.h"

typedef struct fc_coefficients {
    fc_arena arena;
    int frame; /* -1 while it holds none */

    double *u[3];       /* by d, stored by pairs */
    double *face[3];    /* FC_FACES of u; linear in u, so it can be interpolated in time too */
    double *divergence; /* per node, of the faces. Only the bounded scheme has these two. */
    double *change[3];  /* what removing the divergence has added to the faces, or NULL */
    double *remainder;  /* the divergence after that; `divergence` itself if there is no change */

    uint8_t *tags;       /* per node, as are the next three */
    float *entry;        /* positive where flow enters the domain, negative where it leaves */
    double *diffusivity; /* physical; NULL if it is constant */
    double *growth;      /* of residence time; NULL if it is the same everywhere */
    float *inward;       /* per port, the velocity into the domain */

    /* These are of the whole grid. */
    double speed;      /* the largest sum of |u| over the axes */
    double intake;     /* the largest sum of the speeds into a node through its faces */
    double diffusion;  /* the largest diffusivity */
    double fastest[3]; /* where `speed` is reached */
    bool has_openings; /* that were found, not named */
} fc_coefficients;

/* Clear the flow even if this fails. */
fc_status fc_coefficients_init(fc_coefficients *flow, const fc_sweeper *sweeper,
                               const fc_options *options, fc_contents has, fc_error *error);
void fc_coefficients_clear(fc_coefficients *flow);

/* Nodes that are solid in the sample, about to be covered by a wall, keep the values of `earlier`.
 * `scratch` is five fields. */
fc_status fc_coefficients_load(fc_coefficients *flow, const fc_sweeper *sweeper,
                               const fc_options *options, const fc_flow *sample,
                               const fc_coefficients *earlier, double *const scratch[5],
                               fc_error *error);

/* Writes one value per node: the velocity along axis d, `theta` of the way between two flows. */
void fc_coefficients_velocity(const fc_coefficients *from, const fc_coefficients *to, double theta,
                              const fc_sweeper *sweeper, int d, double *velocity);

#endif
