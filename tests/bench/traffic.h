/* The core's ranks on plain MPI, with a count of what this one sends. */
#ifndef FC_TESTS_TRAFFIC_H
#define FC_TESTS_TRAFFIC_H

#include <fc/ranks.h>

typedef struct traffic {
    double bytes, seconds;
    double bulk, votes; /* exchanges of fields, and of a few numbers */
} traffic;

/* Starts MPI, which ends when the program does. */
fc_ranks start_ranks(traffic *count);

double most_on_any_rank(double value);

#endif
