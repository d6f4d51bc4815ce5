/* The solver's insides, shared by the files of this folder. */
#ifndef FC_DRIVER_SOLVER_H
#define FC_DRIVER_SOLVER_H

#include <fc/solver.h>

#include "driver/runs.h"
#include "pathlines/motion.h"
#include "pathlines/preview.h"
#include "series/series.h"

enum { FC_MOST_REPORT_LINES = 15, FC_REPORT_LINE_SIZE = 512 };

struct fc_solver {
    /* For as long as the input stays. */
    fc_arena arena;
    fc_comm *comm;
    const double *times;
    int time_count;
    bool continuous;
    fc_input input;
    fc_examiner examiner;
    fc_motions motions; /* for as long as the findings stay too, as is the next */
    fc_preview preview;

    /* For as long as the settings stay. */
    fc_arena configuration, start; /* the second for what completes the problem */
    bool configured, within_limits;
    fc_settings settings; /* as they were given */
    fc_warnings warnings;
    fc_series series;
    fc_problem problem;
    double picked_point[3];
    double pattern_ratio;   /* how far the vorticity moves over how far the fluid does, or NaN */
    const char *why_double; /* if Automatic has chosen that precision, or else NULL */
    const double *output_times;
    fc_runs runs; /* they start when the first advance has completed the problem */

    double target, fraction;          /* of the latest advance; the second as it was reported */
    double latest_arrival;            /* the time of the latest result, or else the first time */
    char choice[FC_REPORT_LINE_SIZE]; /* the latest that was asked for */
    bool arrived;                     /* there is a result to read */
    char report[FC_MOST_REPORT_LINES * FC_REPORT_LINE_SIZE + 1]; /* the latest that was asked for */
};

/* Once it has arrived. */
static inline const fc_run *fc_main_run(const fc_solver *solver)
{
    return fc_main_runner(&solver->runs)->run;
}

/* Ends a public function whose outcome is `status` and `own`, and tells all ranks of it. */
fc_status fc_solver_finish(fc_solver *solver, fc_status status, fc_error *own, fc_error *error);

/* Fails unless there is a solver, and it is configured. */
fc_status fc_check_configured(const fc_solver *solver, fc_error *error);

/* limits.c: refuses a run that the first frames, before they are refined, show to need too much
 * memory or too many steps, and chooses its precision. It gives FC_NEED_FRAME until it has them. */
fc_status fc_check_limits(fc_solver *solver, fc_error *error);

/* units.c: sets `pattern_ratio`, and warns if that is far from 1. It gives FC_NEED_FRAME until it
 * has the frames to compare. */
fc_status fc_check_units(fc_solver *solver, fc_error *error);
bool fc_units_look_wrong(double pattern_ratio);

/* start.c */
/* It gives FC_NEED_FRAME until it has what that takes. */
fc_status fc_find_duration(fc_solver *solver, fc_error *error);
/* Fills in what is automatic, checks the dye source, and starts the runs. It gives
 * FC_NEED_FRAME until it has the first two frames. */
fc_status fc_start(fc_solver *solver, fc_error *error);

#endif
