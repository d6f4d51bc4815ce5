/* Why, and from when, time steps on the grid are not good enough for a group of fields. */
#ifndef FC_PROBLEM_VERDICT_H
#define FC_PROBLEM_VERDICT_H

#include "problem/steps.h"

typedef enum fc_fault {
    FC_NO_FAULT,
    FC_NO_DIFFUSION, /* this and the next are known before any step */
    FC_WEAK_DIFFUSION,
    FC_THIN_LAYER,
    FC_MEAN_DIFFERS, /* from the probes, as does the next */
    FC_REGION_DIFFERS,
    FC_EDDY_LEAKS
} fc_fault;

typedef struct fc_verdict {
    fc_fault fault;
    double time, place[3];
    double error; /* relative, and negative if the field is too low; NaN if it was not measured */
} fc_verdict;

static inline bool fc_verdict_holds(const fc_verdict *verdict, const fc_timeline *timeline,
                                    double time)
{
    return verdict->fault != FC_NO_FAULT &&
           verdict->time <= time + fc_time_tolerance(timeline, time);
}

/* What can be said of a group before any step. */
fc_verdict fc_verdict_ahead(const fc_problem *problem, fc_group group, const fc_forecast *forecast);

/* Such as "residence time". */
const char *fc_group_name(const fc_settings *settings, fc_group group);

enum { FC_FAULT_SIZE = 160 };

/* Writes a clause such as "the grid puts it 12% too low in the eddy near (4, 3, 0)". */
void fc_describe_fault(const fc_verdict *verdict, char text[FC_FAULT_SIZE]);

#endif
