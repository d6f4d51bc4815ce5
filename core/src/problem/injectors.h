/* Where dye is injected: an injector is the fluid in a ball round an injection point, as far as
 * that is joined to the point. */
#ifndef FC_PROBLEM_INJECTORS_H
#define FC_PROBLEM_INJECTORS_H

#include "problem/problem.h"

/* Of the radius. Rounding must not decide for a node that lies exactly on the sphere. */
#define FC_INJECTOR_SLACK (1 + 1e-9)

/* This rank's own part of each. */
typedef struct fc_injectors {
    size_t *first; /* injector p has the grid points from first[p] up to first[p + 1] */
    int32_t *points;
} fc_injectors;

/* They live in `arena`. Collective. */
fc_status fc_injectors_init(fc_injectors *injectors, const fc_problem *problem,
                            const fc_geometry *geometry, fc_arena *arena, fc_error *error);

/* In indices: the injection point, or the nearest fluid node if the radius reaches none. */
void fc_injector_centre(const fc_problem *problem, const fc_geometry *geometry, int injector,
                        double centre[3]);

/* Fails if the dye source covers no fluid, and warns if it will never be on. The flows are those of
 * the first two frames. */
fc_status fc_check_injection(const fc_problem *problem, const fc_prepared *first,
                             const fc_prepared *second, fc_error *error);

#endif
