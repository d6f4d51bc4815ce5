/* The nodes that each injection point covers. */
#ifndef FC_PROBLEM_INJECTORS_H
#define FC_PROBLEM_INJECTORS_H

#include "domain/domain.h"

typedef struct fc_needles {
    size_t *first; /* point p has the nodes from first[p] up to first[p + 1] */
    int32_t *nodes;
} fc_needles;

/* The needles live in `arena`. */
fc_status fc_needles_init(fc_needles *needles, const fc_domain *domain, const fc_options *options,
                          fc_arena *arena, fc_error *error);

/* Fails if a point covers no fluid. */
fc_status fc_needles_check(const fc_needles *needles, const fc_domain *domain,
                           const fc_options *options, fc_error *error);

#endif
