/* How far a residence time is from the ages of probe particles. */
#ifndef FC_PATHLINES_CHECK_H
#define FC_PATHLINES_CHECK_H

#include "pathlines/probes.h"

/* Starts as {0}. */
typedef struct fc_check {
    fc_probes probes;
    /* Room for one comparison, in the probes' arena. */
    fc_path *ends;
    struct fc_check_sums *sums;
    struct fc_check_sample *samples;
} fc_check;

/* As fc_probes_load. */
fc_status fc_check_load(fc_check *check, const fc_problem *problem, const fc_prepared *prepared,
                        int kept, fc_error *error);
void fc_check_clear(fc_check *check);

/* A field in physical time, on the mask of the interval. */
typedef struct fc_checked_age {
    const int32_t *unknown_at; /* per point of the lattice */
    fc_array values;           /* per unknown */
    long long interval;
    double time;
} fc_checked_age;

/* Sets *difference to the mean difference over the mean age, and warns if that is large. `paths`
 * are the probes at an earlier time in the interval, and stay as they are. Collective. */
fc_status fc_check_age(const fc_check *check, const fc_path *paths, const fc_checked_age *age,
                       double *difference, fc_error *error);

#endif
