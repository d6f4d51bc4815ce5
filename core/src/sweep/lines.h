/* The segments of one axis, sorted into bundles. Neighbouring lines form a group, which is small
 * enough to stay in cache and large enough to fill its bundles. */
#ifndef FC_SWEEP_LINES_H
#define FC_SWEEP_LINES_H

#include "domain/domain.h"
#include "sweep/matrices.h"

typedef struct fc_lines {
    size_t bundle_count;
    fc_bundle *bundles;
    size_t group_count;
    size_t *groups;   /* group g has the bundles from groups[g] up to groups[g + 1] */
    size_t *unknowns; /* and along the first axis, the unknowns in the same way */
    size_t size;      /* of an array that stores every bundle */
    ptrdiff_t largest_bundle;
    int longest_transform;
} fc_lines;

/* The lines live in `arena`, and refer to the domain and the operators. In 3D, the first two axes
 * have the same groups. */
fc_status fc_lines_init(fc_lines *lines, const fc_domain *domain, int d, fc_operators *operators,
                        fc_arena *arena, fc_error *error);

#endif
