/* Finding the eddies of a flow at one time, by their closed streamlines. All functions are
 * collective, and give every rank the same. */
#ifndef FC_CHECK_EDDIES_H
#define FC_CHECK_EDDIES_H

#include "check/frames.h"

/* A streamline. Its lengths are in cells. */
typedef struct fc_orbit {
    fc_path path; /* where it ends */
    double low[3], high[3];
    double way, steps;
    int eddy; /* its number, or -1 if the streamline is not closed */
} fc_orbit;

/* Follows the streamline from where each orbit's path is, in the flow at t->theta. Those that are
 * closed get the eddy 0. */
fc_status fc_follow_orbits(const fc_tracing *t, fc_orbit *orbits, size_t count, fc_error *error);

typedef struct fc_eddies {
    int count;
    fc_orbit *orbits; /* all closed; the first of each eddy is its outermost */
    size_t orbit_count;
    double crossing; /* the time in which the mean speed covers the grid; infinite at rest */
} fc_eddies;

/* They live in `arena`. */
fc_status fc_find_eddies(const fc_tracing *t, fc_arena *arena, fc_eddies *eddies, fc_error *error);

#endif
