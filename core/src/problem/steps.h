/* Refusing a run that would take more than Maximum Steps. */
#ifndef FC_PROBLEM_STEPS_H
#define FC_PROBLEM_STEPS_H

#include "problem/problem.h"

/* What the first frames say of a run, before they are refined. */
typedef struct fc_forecast {
    double fluid_count; /* in the whole refined grid */
    fc_fastest fastest; /* in its cells */
    double diffusivity; /* the largest */
} fc_forecast;

/* What sets the length of the steps. */
typedef enum fc_step_cause {
    FC_SET_BY_FLOW,
    FC_SET_BY_DIFFUSION,
    FC_SET_BY_LIMIT,
    FC_SET_BY_INJECTION
} fc_step_cause;

enum { FC_REASON_SIZE = 512 };

/* These two write the reason for so many steps. */
void fc_blame_time_step(const fc_settings *settings, char reason[FC_REASON_SIZE]);
void fc_blame_speed(const fc_settings *settings, const fc_fastest *fastest,
                    char reason[FC_REASON_SIZE]);

/* Sets the error, for a run that is `length` long in input time. */
fc_status fc_refuse_steps(const fc_settings *settings, double steps, double length,
                          const char *reason, fc_error *error);

/* Fails if a path at this speed would take too many steps in a time of this length. */
fc_status fc_check_path_steps(const fc_problem *problem, const fc_fastest *fastest, double length,
                              fc_error *error);

#endif
