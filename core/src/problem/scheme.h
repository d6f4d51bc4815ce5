/* Between the driver and a scheme. The driver aims a run at a time. Then, until the run has
 * arrived, it loads the frame that the run wants, or lets it advance if it wants none. A scheme
 * never sees the caller, the series or the outputs. On several ranks, all its functions but
 * `destroy` and `forget` are collective. */
#ifndef FC_PROBLEM_SCHEME_H
#define FC_PROBLEM_SCHEME_H

#include "problem/steps.h"
#include "problem/verdict.h"

/* What a scheme tells the driver. Its own struct starts with this. */
typedef struct fc_run {
    unsigned groups;  /* of fields that it is to give, which the driver sets before it aims */
    int wanted_frame; /* or -1 */
    bool arrived;
    double time, fraction;      /* how far it has come since it was aimed at a new time */
    double steps_taken;         /* partial and repeated ones included */
    bool has_inflow;            /* on this rank, at any time so far */
    const fc_verdict *verdicts; /* of time steps, for each group, as far as they have ever come */

    /* Once it has arrived. */
    double time_step; /* of the latest whole step, or NaN */
    double speed;     /* the largest, of the frame at or before the time */
    double steps;     /* from the start, whatever was asked for before; an estimate for paths */
    fc_step_cause step_cause;
    size_t fluid_count;
    double difference; /* of the residence time from that along paths, if it is checked */
} fc_run;

/* What can be read once a run has arrived. */
typedef enum fc_reading {
    FC_READ_FIELD,    /* number `index` of fc_fields */
    FC_READ_VELOCITY, /* along the lattice's axis[index], in cells per unit of input time */
    FC_READ_INFLOW,   /* as in fc_prepared */
    FC_READ_TAGS,     /* those that either of the frames round the time has */

    /* Only from paths. */
    FC_READ_EXIT_TIME,
    FC_READ_ORIGIN, /* coordinate `index` */
    FC_READ_FTLE
} fc_reading;

typedef struct fc_scheme_functions {
    /* Before there is a run: fails if it would take too many steps, and adds to *bytes about what
     * it needs on this rank, caches aside. */
    fc_status (*foresee)(const fc_problem *problem, const fc_forecast *forecast, double *bytes,
                         fc_error *error);
    /* On success the caller owns *run, which borrows the problem. */
    fc_status (*create)(const fc_problem *problem, fc_run **run, fc_error *error);
    void (*destroy)(fc_run *run);

    /* The time may be earlier than before, or the same. */
    fc_status (*aim)(fc_run *run, double time, fc_error *error);
    /* The prepared flow lasts only during the call. `again` says that it will soon be wanted once
     * more. */
    fc_status (*load)(fc_run *run, const fc_prepared *prepared, bool *again, fc_error *error);
    /* Does a short piece of work. Progress is reported, and can be cancelled, between two. */
    fc_status (*advance)(fc_run *run, fc_error *error);
    /* Writes one value for each own point, which is 0 in a solid. */
    void (*read)(const fc_run *run, fc_reading what, int index, double *points);

    /* Called after any failure, even another rank's. Drops all that it may have spoilt. */
    void (*forget)(fc_run *run);
} fc_scheme_functions;

#endif
