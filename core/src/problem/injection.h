/* When dye is injected. */
#ifndef FC_PROBLEM_INJECTION_H
#define FC_PROBLEM_INJECTION_H

#include "problem/problem.h"

bool fc_is_injecting(const fc_problem *problem, double time);
/* The next time after `time` at which injection starts or stops, or infinity. */
double fc_next_switch(const fc_problem *problem, double time);
/* How many of those there are in each unit of time, in the long run. */
double fc_switch_rate(const fc_problem *problem);

#endif
