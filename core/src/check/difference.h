/* How far a residence time is from the ages of probe particles. */
#ifndef FC_CHECK_DIFFERENCE_H
#define FC_CHECK_DIFFERENCE_H

#include "check/field.h"
#include "check/probes.h"
#include "check/windows.h"

/* Room for one comparison. */
typedef struct fc_comparison {
    const fc_probes *probes; /* borrowed */
    fc_path *ends;
    fc_field_sample *values;
    struct fc_probe_sample *samples;
    fc_windows windows;
} fc_comparison;

/* For probes that have their seeds. It lives in `arena`. */
fc_status fc_comparison_init(fc_comparison *comparison, const fc_probes *probes, fc_arena *arena,
                             fc_error *error);

/* Differences are relative to the probes' age, and negative where the field is too low. */
typedef struct fc_difference {
    bool walks;
    double mean;                  /* the mean size. With walks, their noise is in it. */
    double certain;               /* as much of that as stands out from their noise */
    double place[3], there;       /* where they add up to the most, and their mean there */
    double worst_place[3], worst; /* the same for the largest mean that is no chance; 0 for walks */
} fc_difference;

/* `paths` are the probes at an earlier time in the interval, and stay as they are. Collective. */
fc_status fc_compare_with_probes(const fc_comparison *comparison, const fc_path *paths,
                                 const fc_checked_field *age, long long interval, double time,
                                 fc_difference *difference, fc_error *error);

#endif
