#include "transport/integrators.h"

/* RK4 reaches 2√2 along the imaginary axis. */
const fc_stability fc_stable_range[2] = {{2.828, 2.785}, {0.43, 0.3}};

const fc_rk4_stage fc_rk4[4] = {{FC_AT_START, 1.0 / 6, 0.5},
                                {FC_AT_MIDDLE, 1.0 / 3, 0.5},
                                {FC_AT_MIDDLE, 1.0 / 3, 1},
                                {FC_AT_END, 1.0 / 6, 0}};

void fc_past_prepare(fc_past *past, double time, double dt)
{
    /* Extrapolating far beyond the steps that it knows is neither accurate nor stable. */
    if (past->count > 0 && dt > 2 * (time - past->times[(past->count - 1) % FC_PAST_STEPS]))
        past->count = 0;
}

void fc_past_add(fc_past *past, double time)
{
    past->times[past->count++ % FC_PAST_STEPS] = time;
}

/* The weights are the means over the step of the cubic's Lagrange polynomials, by Gauss's two-point
 * rule. Steps differ from frame to frame. For equal ones the weights are (55, -59, 37, -9) / 24, as
 * in equation 18 of doi:10.1016/j.jcp.2023.112472. */
fc_quadrature fc_adams_bashforth(const fc_past *past, double time, double dt,
                                 const fc_real *history, size_t count, const fc_real *present)
{
    fc_quadrature q = {.values[FC_PAST_STEPS] = present};
    for (int k = 0; k < FC_PAST_STEPS; k++) {
        q.values[k] = history + (size_t)k * count;
        q.times[k] = (past->times[k] - time) / dt;
    }
    for (int k = 0; k <= FC_PAST_STEPS; k++)
        for (int sign = -1; sign <= 1; sign += 2) {
            double value = 0.5;
            for (int other = 0; other <= FC_PAST_STEPS; other++)
                if (other != k)
                    value *=
                        (0.5 + sign / sqrt(12) - q.times[other]) / (q.times[k] - q.times[other]);
            q.weights[k] += value;
        }
    return q;
}
