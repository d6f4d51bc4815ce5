/* Falls back to one thread while more are slower. On a busy machine a thread that has lost its core
 * holds up all the others, many times in each step. The results are the same either way. */
#ifndef FC_UTIL_THREAD_TUNER_H
#define FC_UTIL_THREAD_TUNER_H

#include <stdbool.h>

/* Starts as {0}. */
typedef struct fc_thread_tuner {
    double alone;  /* the best time of one thread per unit of work, or 0 */
    double credit; /* what the threads have saved of late, in steps of one thread */
    int rest;      /* the steps for which one thread is still to work alone */
    int steps;
    bool together;
    double started;
} fc_thread_tuner;

/* Returns whether the next step should use every thread. */
bool fc_thread_tuner_begin(fc_thread_tuner *tuner);
void fc_thread_tuner_end(fc_thread_tuner *tuner, double work);

#endif
