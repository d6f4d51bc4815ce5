#include "transport/integrators.h"

/* RK4 reaches 2√2 along the imaginary axis. */
const fc_stability fc_stable_range[2] = {{2.828, 2.785}, {0.43, 0.3}};

const fc_stage fc_rk4[4] = {{0, FC_AT_START, 0.5, 1.0 / 6},
                            {0.5, FC_AT_MIDDLE, 0.5, 1.0 / 3},
                            {0.5, FC_AT_MIDDLE, 1, 1.0 / 3},
                            {1, FC_AT_END, 0, 1.0 / 6}};

/* Horner's rule for 1 + z + z²/2 + z³/6 + z⁴/24 + 0.105 z⁵/24. It is of fourth order while the
 * coefficients are constant, and of third otherwise. The last term doubles RK4's range on the real
 * axis. With the damping, any number from 0.1 to 0.11 is stable up to the donor-cell step's own
 * limit, in any mix with advection at a Courant number of up to 0.9. */
const fc_stage fc_stabilised[5] = {{0, FC_AT_START, 0.105, 0},
                                   {0.105, FC_AT_START, 1.0 / 4, 0},
                                   {1.0 / 4, FC_AT_MIDDLE, 1.0 / 3, 0},
                                   {1.0 / 3, FC_AT_MIDDLE, 1.0 / 2, 0},
                                   {1.0 / 2, FC_AT_MIDDLE, 0, 1}};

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
    double times[FC_PAST_STEPS + 1] = {0};
    for (int k = 0; k < FC_PAST_STEPS; k++) {
        q.values[k] = history + (size_t)k * count;
        times[k] = (past->times[k] - time) / dt;
    }
    for (int k = 0; k <= FC_PAST_STEPS; k++)
        for (int sign = -1; sign <= 1; sign += 2) {
            double value = 0.5;
            for (int other = 0; other <= FC_PAST_STEPS; other++)
                if (other != k)
                    value *= (0.5 + sign / sqrt(12) - times[other]) / (times[k] - times[other]);
            q.weights[k] += value;
            q.moments[k] += value * (times[k] - 0.5);
        }
    return q;
}
