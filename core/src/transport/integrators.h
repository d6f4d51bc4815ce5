/* The time integrators: classical Runge-Kutta, a stabilised one for diffusion, and Adams-Bashforth.
 */
#ifndef FC_TRANSPORT_INTEGRATORS_H
#define FC_TRANSPORT_INTEGRATORS_H

#include "util/real.h"

/* Within a step, in half steps from its start. */
typedef enum fc_time_level { FC_AT_START, FC_AT_MIDDLE, FC_AT_END } fc_time_level;

/* How far Δt times an eigenvalue may reach along the imaginary and the negative real axis. */
typedef struct fc_stability {
    double imaginary, real;
} fc_stability;

extern const fc_stability fc_stable_range[2]; /* by fc_integrator */

/* One evaluation of the right-hand side. The next stage is c plus `next` times Δt times it. */
typedef struct fc_stage {
    double time;         /* in steps from the step's start */
    fc_time_level level; /* the nearest to that */
    double next;
    double weight; /* in the whole step */
} fc_stage;

extern const fc_stage fc_rk4[4], fc_stabilised[5];

/* A mean over the step, as a weighted sum of four fields. */
typedef struct fc_quadrature {
    const fc_real *values[4];
    double weights[4];
    double moments[4]; /* the weights of the mean of c times the steps from the step's middle */
} fc_quadrature;

enum { FC_PAST_STEPS = 3 };

/* The times of the steps that AB4 remembers. Number k is in slot k % FC_PAST_STEPS. */
typedef struct fc_past {
    long long count;
    double times[FC_PAST_STEPS];
} fc_past;

/* Call before a step, and after a whole one has been taken by every field. */
void fc_past_prepare(fc_past *past, double time, double dt);
void fc_past_add(fc_past *past, double time);

/* AB4's sum over the fields of `history`, which have `count` values each, and `present`. */
fc_quadrature fc_adams_bashforth(const fc_past *past, double time, double dt,
                                 const fc_real *history, size_t count, const fc_real *present);

#endif
