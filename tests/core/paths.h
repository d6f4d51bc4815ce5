/* Solvers that use particles. */
#ifndef FC_TESTS_PATHS_H
#define FC_TESTS_PATHS_H

#include "driver/solver.h"
#include "options/structs.h"

/* The sanitizers slow particles many times over, so the costlier tests then take fewer trials. */
#ifdef __SANITIZE_ADDRESS__
enum { THINNING = 11 };
#else
enum { THINNING = 1 };
#endif

/* Whether particles gave a group of fields, at the time that was last reached. */
static inline bool is_traced(const fc_solver *solver, fc_group group)
{
    return fc_runner_of(&solver->runs, group) == &solver->runs.of[FC_PATH_RUN];
}

/* Exit time, origin and FTLE, which fc_options has no members for. It asserts nothing, as the
 * threads of other ranks call it too. */
static inline fc_status add_path_outputs(fc_solver *solver, const fc_options *given, double window,
                                         fc_error *error)
{
    fc_options options;
    fc_settings settings;
    fc_accept_options(given, &options, &settings, NULL);
    settings.compute_exit_time = settings.compute_origin = settings.compute_ftle = 1;
    settings.ftle_window = window;
    return fc_solver_configure(solver, &settings, error);
}

#endif
