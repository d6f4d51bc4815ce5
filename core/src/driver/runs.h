/* The solver's two runs, and which of them gives each group of fields. */
#ifndef FC_DRIVER_RUNS_H
#define FC_DRIVER_RUNS_H

#include "problem/scheme.h"

/* A scheme at work. */
typedef struct fc_runner {
    const fc_scheme_functions *scheme;
    fc_run *run;   /* NULL until it is first needed */
    double target; /* the time that it is aimed at, or NaN */
    bool active;   /* the latest time that was asked for needs it */
} fc_runner;

enum { FC_STEP_RUN, FC_PATH_RUN, FC_RUNS };

/* Starts as {0}. */
typedef struct fc_runs {
    const fc_problem *problem;   /* borrowed; NULL until they have started */
    fc_problem stepped;          /* the same, with only the fields that start on the grid */
    fc_verdict ahead[FC_GROUPS]; /* why Automatic gives a group no time steps at all */
    fc_runner of[FC_RUNS];
} fc_runs;

/* Sets `ahead`. */
void fc_runs_foresee(fc_runs *runs, const fc_problem *problem, const fc_forecast *forecast);

/* The problem that the time steps solve, which may have no fields. They are listed in `list`,
 * unless that is NULL. */
fc_problem fc_stepped_problem(const fc_runs *runs, const fc_problem *problem, fc_field_terms *list);
const fc_scheme_functions *fc_stepping_of(const fc_settings *settings);
/* Whether there is work for paths from the first time on. */
bool fc_starts_with_paths(const fc_runs *runs, const fc_problem *problem);

/* Completes the problem with its fields, which live in `arena`. */
fc_status fc_runs_start(fc_runs *runs, fc_problem *problem, fc_arena *arena, fc_error *error);
void fc_runs_forget(fc_runs *runs);
void fc_runs_clear(fc_runs *runs);

/* Aims the runs that a time needs, by what is known so far. Call it again after any work, as the
 * time steps may have found a fault. Collective. */
fc_status fc_runs_aim(fc_runs *runs, double time, fc_error *error);

/* What has been found against time steps for a group up to a time, or NULL. */
const fc_verdict *fc_verdict_at(const fc_runs *runs, fc_group group, double time);

/* The rest are for the latest time that they were aimed at. */

/* NULL if the group has no fields. */
const fc_runner *fc_runner_of(const fc_runs *runs, fc_group group);
/* The one that tells of the flow: the time steps, if they are active. */
static inline const fc_runner *fc_main_runner(const fc_runs *runs)
{
    return &runs->of[runs->of[FC_STEP_RUN].active ? FC_STEP_RUN : FC_PATH_RUN];
}

/* As a scheme's `read`, from the run that has it. A field is one of the whole problem. */
void fc_runs_read(const fc_runs *runs, fc_reading what, int index, double *points);

#endif
