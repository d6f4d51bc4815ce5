/* The times of the steps. Time is cut at events, which are frames and switches of the injection,
 * and the stretch between two events into equal steps. None of that depends on which times are
 * asked for. */
#ifndef FC_STEPPING_CLOCK_H
#define FC_STEPPING_CLOCK_H

#include "stepping/discretization.h"

typedef struct fc_clock {
    double time;
    long long interval;    /* of the timeline, which holds `time` */
    double event;          /* the time of the latest */
    double latest_switch;  /* of the injection, or the start */
    long long since_event; /* steps */
    double steps;          /* since the start */
    double dt;             /* of the latest step, as is the next */
    fc_step_cause cause;
    fc_past past;
} fc_clock;

/* The next whole step. */
typedef struct fc_planned_step {
    double end;    /* may be infinite */
    double dt;     /* of every step up to the next event */
    bool at_event; /* it ends at one: either of the next two, or where stabilised steps begin */
    bool at_frame, at_switch;
    bool stabilised; /* as in fc_step */
    fc_step_cause cause;
} fc_planned_step;

double fc_foreseen_steps(const fc_problem *problem, const fc_forecast *forecast);
/* Fails if a run of such a flow would take too many steps. */
fc_status fc_foresee_steps(const fc_problem *problem, const fc_forecast *forecast, fc_error *error);

/* Needs the present and the next frame. Fails if the whole run would take too many steps, and warns
 * if reaching `target` will take long. */
fc_status fc_plan_step(const fc_clock *clock, const fc_discretization *discretization,
                       double target, fc_planned_step *step, fc_error *error);

/* Moves the clock to the end of a step that has been taken. */
void fc_clock_advance(fc_clock *clock, const fc_planned_step *step);

/* The relative error that planning and rounding may leave in a step's length. */
double fc_step_rounding(const fc_timeline *timeline, const fc_planned_step *step, double end);

#endif
