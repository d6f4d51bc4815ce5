/* The public functions of the preview. */
#include <fc/preview.h>

#include "driver/solver.h"
#include "problem/automatic.h"

static fc_status load(fc_solver *solver, int *complete, fc_error *error)
{
    FC_TRY(fc_check_configured(solver, error));
    if (!complete)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_preview_load needs a flag to set.");
    fc_preview *preview = &solver->preview;
    FC_TRY(fc_find_duration(solver, error));
    FC_TRY(fc_check_limits(solver, error));
    if (fc_preview_wants_frame(preview, &solver->problem)) {
        const fc_prepared *prepared;
        FC_TRY(fc_series_request(&solver->series, &solver->examiner, preview->loaded, &prepared,
                                 error));
        FC_TRY(fc_comm_agree(solver->comm,
                             fc_preview_add(preview, &solver->problem, prepared, error), error));
    }
    *complete = !fc_preview_wants_frame(preview, &solver->problem);
    return FC_OK;
}

fc_status fc_preview_load(fc_solver *solver, int *complete, fc_error *error)
{
    fc_error own;
    return fc_solver_finish(solver, load(solver, complete, &own), &own, error);
}

typedef enum question { PICK, RAKE, PATHS } question;

static fc_status answer(fc_solver *solver, question asked, const double *given, const double **xyz,
                        size_t *count, fc_error *error)
{
    FC_TRY(fc_check_configured(solver, error));
    if (!given || !xyz || !count)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The preview needs coordinates, and a list and a count to set.");
    fc_preview *preview = &solver->preview;
    const int shown = solver->input.shown;
    const double radius = solver->settings.radius;
    *xyz = NULL;
    *count = preview->points.count = 0;
    /* After new settings, the lattice and the duration are found again first. */
    if (preview->loaded == 0 || !solver->within_limits || solver->problem.settings.duration == 0)
        return FC_OK;
    FC_TRY(asked == PICK ? fc_find_sighted(preview, shown, given, error)
           : asked == PATHS
               ? fc_trace_preview(preview, &solver->problem, given, error)
               : fc_lay_rake(preview, shown, given,
                             radius > 0 ? radius : fc_automatic_radius(&solver->input.source),
                             error));
    *xyz = preview->points.items;
    *count = preview->points.count;
    return FC_OK;
}

fc_status fc_preview_pick(fc_solver *solver, const double ends[6], const double **xyz,
                          size_t *count, fc_error *error)
{
    return answer(solver, PICK, ends, xyz, count, error);
}

fc_status fc_preview_rake(fc_solver *solver, const double ends[6], const double **xyz,
                          size_t *count, fc_error *error)
{
    return answer(solver, RAKE, ends, xyz, count, error);
}

fc_status fc_preview_paths(fc_solver *solver, const double point[3], const double **xyz,
                           size_t *count, fc_error *error)
{
    return answer(solver, PATHS, point, xyz, count, error);
}
