/* What the solver's tests share. */
#ifndef FC_TESTS_SUPPORT_H
#define FC_TESTS_SUPPORT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <fc/solver.h>

#define assert_at_most(value, bound)                                                   \
    do {                                                                               \
        const double measured = (value);                                               \
        if (!(measured <= (bound)))                                                    \
            fail_msg("%s is %g, which is over %g", #value, measured, (double)(bound)); \
    } while (0)

/* From 0 to 1, the same on every platform. */
static inline double random_share(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) / 9007199254740992.0;
}

/* Advances, with frame i of the series taken from frames[i % count]. */
static inline fc_status advance(fc_solver *solver, double time, const fc_frame *frames, int count,
                                fc_error *error)
{
    fc_status status;
    while ((status = fc_solver_advance(solver, time, error)) == FC_NEED_FRAME)
        if ((status = fc_solver_supply(solver, &frames[fc_solver_wanted_frame(solver) % count],
                                       error)) != FC_OK)
            break;
    return status;
}

/* A vortex round a block, in a square of `n` nodes a side: u, v and the fluid mask. */
static inline fc_frame vortex(int n, double *values)
{
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++) {
            const double x = acos(-1) * i / (n - 1), y = acos(-1) * j / (n - 1);
            double *node = values + 3 * (j * n + i);
            node[0] = sin(x) * cos(y);
            node[1] = -cos(x) * sin(y);
            node[2] = hypot(x - 1.3, y - 1.8) > 0.4;
        }
    fc_frame frame = fc_empty_frame();
    frame.velocity[0] = (fc_array){.data = values, .stride = 3};
    frame.velocity[1] = (fc_array){.data = values + 1, .stride = 3};
    frame.fluid_mask = (fc_array){.data = values + 2, .stride = 3};
    return frame;
}

#endif
