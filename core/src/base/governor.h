/* Falls back to one thread while more are slower. On a busy machine a thread that has lost its core
 * holds up all the others, many times in each step. The results are the same either way. */
#ifndef FC_BASE_GOVERNOR_H
#define FC_BASE_GOVERNOR_H

#include <stdbool.h>

/* Starts as {0}. */
typedef struct fc_governor {
    double alone;  /* the best time of one thread per unit of work, or 0 */
    double credit; /* what the team has saved of late, in steps of one thread */
    int rest;      /* the steps for which one thread is still to work alone */
    int steps;
    bool together;
    double started;
} fc_governor;

/* Returns whether the next step should use every thread. */
bool fc_governor_begin(fc_governor *governor);
void fc_governor_end(fc_governor *governor, double work);

#endif
