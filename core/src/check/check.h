/* Checking the fields that are stepped on the grid. For a Scheme that the user has chosen, a fault
 * is a warning. For Automatic, it passes the group of fields to particles.
 *
 * Verdicts are reached after certain whole steps, when the run first takes them. So they depend on
 * the data and settings alone. All functions that return a status are collective. */
#ifndef FC_CHECK_CHECK_H
#define FC_CHECK_CHECK_H

#include "check/difference.h"
#include "check/markers.h"

/* Starts as {0}. */
typedef struct fc_check {
    fc_arena arena;
    fc_check_frames frames;
    fc_probes probes; /* there are none without a field that they can be compared with */
    fc_comparison comparison;
    fc_layers layers;
    fc_markers markers;
    bool begun;
    bool spoilt; /* by a failure, on all ranks alike; the run must start again */
    double steps, next_for_age, next_for_eddies; /* counts of whole steps */
    fc_verdict verdicts[FC_GROUPS];
} fc_check;

/* The number of the field that is checked for a group, or -1. */
int fc_checked_field_of(const fc_problem *problem, fc_group group);

/* As fc_check_frames_load. It does nothing if no field is checked. */
fc_status fc_check_load(fc_check *check, const fc_problem *problem, const fc_prepared *prepared,
                        int kept, fc_error *error);
void fc_check_clear(fc_check *check);

/* Call at the start and after each whole step, with the number of steps so far and the probes'
 * state. After a step that ends `at_frame`, the moment is still on the mask before that. */
fc_status fc_check_step(fc_check *check, const fc_moment *given, double steps, bool at_frame,
                        fc_path *probes, fc_error *error);

/* For a time that is shown. Sets *difference to the mean difference from the probes over their mean
 * age, or 0 if there are none. Warns of the faults up to then. */
fc_status fc_check_result(const fc_check *check, const fc_moment *now, const fc_path *probes,
                          double *difference, fc_error *error);

#endif
