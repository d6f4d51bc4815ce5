/* The solver's insides, shared by the files of this folder. */
#ifndef FC_DRIVER_SOLVER_H
#define FC_DRIVER_SOLVER_H

#include <fc/solver.h>

#include "options/check.h"
#include "series/series.h"
#include "series/timeline.h"
#include "stepping/checkpoints.h"
#include "stepping/discretization.h"
#include "util/thread_tuner.h"

/* Where each field is among the state's, or -1. The separate dyes follow one another. */
typedef struct fc_roster {
    int dye, age, separate, count;
} fc_roster;

struct fc_solver {
    fc_arena arena;
    fc_options options; /* with its own times and points, and what was automatic filled in */
    double *points;
    bool picks_point, picks_duration;
    fc_comm *comm;
    fc_warnings warnings;
    fc_timeline timeline;
    fc_roster roster;
    fc_feed feed;
    fc_transforms transforms;
    fc_thread_tuner tuner;
    fc_checkpoints checkpoints; /* empty until the run has started */

    fc_scene *scene;
    fc_state state;  /* empty when it has to be restored */
    bool displaced;  /* the state has reached a knot, and is still on the mask before it */
    bool surveying;  /* for walls that move */
    bool has_inflow; /* at any time so far */

    double target, departure; /* of the current advance */
    bool arrived;             /* there is a result to read */
    bool looked_ahead;        /* the result is the scene's `ahead`, not the state */
    double theta;             /* how far it is from the current frame to the next */
    double steps_taken;
};

/* cast.c: the scene and its flows */

/* Each gives FC_NEED_FRAME until the scene holds the knot's frame as current, or as next. */
fc_status fc_cast_now(fc_solver *solver, long long knot, fc_error *error);
fc_status fc_cast_next(fc_solver *solver, long long knot, fc_error *error);

/* start.c */

/* Fills in automatic options, checks the dye source, and makes the first state and checkpoint. */
fc_status fc_start(fc_solver *solver, fc_error *error);

/* pace.c: the steps' times */

typedef struct fc_stride {
    double end;        /* of the next step; may be infinite */
    double dt;         /* of every step in this segment */
    bool ends_segment; /* and with it, perhaps, the time between two knots */
    bool ends_knot;
    bool switches; /* injection starts or stops at its end */
} fc_stride;

/* Needs the current and the next frame. Fails if the whole run would take too many steps. */
fc_status fc_next_stride(fc_solver *solver, fc_stride *stride, fc_error *error);

/* march.c: stepping every field */

/* Steps from the state's time to `end`. A whole step changes the state's fields; one that looks
 * ahead writes the scene's `ahead`. Neither moves the clock. */
fc_status fc_march(fc_solver *solver, double end, bool whole, fc_error *error);
/* Writes the first state to `ahead`, with the dye that is being injected. */
void fc_show_start(fc_solver *solver);

/* How far `time` is from the current knot to the next. */
double fc_theta(const fc_solver *solver, double time);

#endif
