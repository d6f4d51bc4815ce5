/* Everything that is built for one mask, with the coefficients at both ends of the present
 * interval. A mask holds from its frame until the next, so one that moves gets a new discretization
 * each time. */
#ifndef FC_STEPPING_DISCRETIZATION_H
#define FC_STEPPING_DISCRETIZATION_H

#include "problem/injectors.h"
#include "transport/step.h"

typedef struct fc_discretization {
    fc_arena arena;
    const fc_problem *problem; /* borrowed */
    fc_domain domain;
    fc_sweeper sweeper;
    fc_stepper stepper;
    fc_constraints constraints;
    fc_injectors injectors;

    fc_coefficients coefficients[2];
    fc_coefficients *now, *next; /* one and the same in a steady flow */
    bool next_fits;              /* the next frame has this mask too */

    /* The unknowns that may be inflow or inlet between `now` and `next`. */
    int32_t *inlets;
    size_t inlet_count;

    fc_real *partial; /* every field after a partial step, the domain's `length` apart */

    /* For the source function: its values by point, and by unknown at three times and
     * on average. */
    double *source_points, source_time[3];
    fc_real *source[3], *mean_source;
} fc_discretization;

/* What one and its state need, with so many unknowns on this rank and in all. */
double fc_discretization_bytes(const fc_problem *problem, double unknowns, double in_all);

/* For the geometry of a prepared flow. On success the caller owns *made, which borrows the
 * operators. */
fc_status fc_discretization_new(const fc_problem *problem, const fc_prepared *prepared,
                                fc_operators *operators, fc_discretization **made, fc_error *error);
void fc_discretization_destroy(fc_discretization *discretization);

/* The flow must have this mask. In a series, this forgets the next frame. */
fc_status fc_load_now(fc_discretization *discretization, const fc_prepared *prepared,
                      fc_error *error);
/* The flow may have another mask. */
fc_status fc_load_next(fc_discretization *discretization, const fc_prepared *prepared,
                       fc_error *error);
/* Makes the next frame, which must fit, the present one. */
void fc_next_interval(fc_discretization *discretization);

static inline double fc_inflow_at(const fc_discretization *d, int32_t unknown, double theta)
{
    const double now = d->now->inflow[unknown];
    return theta > 0 ? now + theta * (d->next->inflow[unknown] - now) : now;
}

#endif
