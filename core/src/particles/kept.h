/* In a steady flow, the paths back from a later time continue those from an earlier one. So they
 * are kept as they were after their last whole step. */
#ifndef FC_PARTICLES_KEPT_H
#define FC_PARTICLES_KEPT_H

#include "particles/sampling.h"
#include "util/list.h"

/* Starts as {0}. */
typedef struct fc_kept {
    fc_arena arena;
    double time;               /* that they have been traced for, at most */
    double bytes;              /* of the rounds after the first */
    int32_t *slots[FC_ROUNDS]; /* per node of the list: 1 more than its item, or 0; may be NULL */
    fc_list rounds[FC_ROUNDS]; /* each item is a node's paths */
} fc_kept;

void fc_kept_clear(fc_kept *kept);

/* A node's paths of the sampling's round, or NULL. */
fc_path *fc_kept_find(const fc_kept *kept, const fc_sampling *s, size_t place);

/* The same, but makes room for them if the budget and the memory allow. The first round is kept
 * whatever the budget. */
fc_path *fc_kept_add(fc_kept *kept, const fc_sampling *s, size_t place, double budget);

#endif
