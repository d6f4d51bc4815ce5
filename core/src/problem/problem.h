/* What is to be solved, whatever the scheme. It does not change during a run. */
#ifndef FC_PROBLEM_PROBLEM_H
#define FC_PROBLEM_PROBLEM_H

#include "series/flow.h"
#include "series/timeline.h"

/* The number of each field that is solved, or -1. The separate dyes follow one another. */
typedef struct fc_fields {
    int dye, age, first_separate, count;
} fc_fields;

typedef struct fc_problem {
    fc_settings settings; /* with what was automatic filled in, and no points unless they inject */
    fc_timeline timeline;
    fc_fields fields;
    const fc_lattice *lattice; /* borrowed, as is the next */
    fc_warnings *warnings;
} fc_problem;

#endif
