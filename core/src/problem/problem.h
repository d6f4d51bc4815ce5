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
} fc_problem;

/* What one run may keep to save time. Beside another Scheme, paths are a run of their own. */
static inline double fc_cache_bytes(const fc_problem *problem)
{
    const fc_settings *s = &problem->settings;
    const int runs = s->scheme != FC_SCHEME_PATHLINES && fc_needs_paths(s) ? 2 : 1;
    return s->cache_size * 1024 * 1024 / runs;
}

#endif
