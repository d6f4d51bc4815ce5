/* Solvers with the outputs along paths, which fc_options has no members for. */
#ifndef FC_TESTS_PATHS_H
#define FC_TESTS_PATHS_H

#include <fc/solver.h>

#include "options/structs.h"

/* Exit time, origin and FTLE. It asserts nothing, as the threads of other ranks call it too. */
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
