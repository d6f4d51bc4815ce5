/* What is to be solved, whatever the scheme. It does not change during a run. */
#ifndef FC_PROBLEM_PROBLEM_H
#define FC_PROBLEM_PROBLEM_H

#include "frames/timeline.h"
#include "problem/fields.h"
#include "series/prepare.h"

typedef struct fc_problem {
    fc_settings settings; /* with what was automatic filled in, and no points unless they inject */
    fc_timeline timeline;
    fc_fields fields;
    const fc_lattice *lattice; /* borrowed, as is the next */
    fc_warnings *warnings;
    bool shares_cache; /* between time steps and paths */
} fc_problem;

/* What one run may keep to save time. */
static inline double fc_cache_bytes(const fc_problem *problem)
{
    return problem->settings.cache_size * 1024 * 1024 / (problem->shares_cache ? 2 : 1);
}

#endif
