/* Choosing which rank differentiates which of the lines across the slabs. */
#ifndef FC_DOMAIN_PENCILS_H
#define FC_DOMAIN_PENCILS_H

#include "domain/segments.h"

/* Lines go in blocks of neighbours, so that a sweep finds as many side by side as it has lanes. */
enum { FC_BLOCK_LINES = 16 };

/* Rank r has blocks[first[r]] up to blocks[first[r + 1]], in rising order. Block b starts at line
 * b * FC_BLOCK_LINES. No rank has one that is all solid. */
typedef struct fc_pencils {
    size_t *blocks, *first;
} fc_pencils;

/* Gives the ranks equal work in all, and each the lines whose fluid lies nearest to its slab.
 * `segments` are this rank's along each axis, cut off at its slab, and `unknown_at` is -1 in a
 * solid. The result lives in `arena`. */
fc_status fc_assign_pencils(const fc_lattice *lattice, const fc_segments *segments,
                            const int32_t *unknown_at, fc_arena *arena, fc_pencils *pencils,
                            fc_error *error);

#endif
