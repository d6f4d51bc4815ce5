/* Lines across the slabs. An FC derivative needs its whole segment, so each rank takes some of
 * those lines, its pencil. Fields are transposed from the slabs to the pencils and back. A pencil's
 * unknowns that other ranks own are numbered after the rank's own and its halo's. The arithmetic is
 * then that of one rank alone. */
#ifndef FC_DOMAIN_TRANSPOSE_H
#define FC_DOMAIN_TRANSPOSE_H

#include "domain/segments.h"

/* Consecutive unknowns. */
typedef struct fc_stretch {
    int32_t first, n;
} fc_stretch;

/* Starts as {0}, which is what it stays unless several ranks own slabs. */
typedef struct fc_transpose {
    fc_comm *comm;        /* borrowed */
    fc_segments segments; /* of the pencil */
    size_t *pencil_start; /* of the unknowns that each rank owns, and where the last's end */
    /* The own unknowns in other ranks' pencils, in the order in which the buffer holds them. */
    size_t stretch_count;
    fc_stretch *stretches;
    void *buffer;
    size_t *buffer_start; /* of those in each rank's pencil, and where the last's end */
} fc_transpose;

/* `segments` are the slab's along each axis, and `unknown_at` numbers its fluid points from 0. The
 * pencil's others are numbered from *unknowns, which is raised by their number. All of it lives in
 * `arena`. */
fc_status fc_transpose_init(fc_transpose *transpose, const fc_lattice *lattice,
                            const fc_segments *segments, const int32_t *unknown_at,
                            size_t *unknowns, fc_arena *arena, fc_error *error);

/* Gives the pencil the owners' values, each no larger than a double. */
void fc_transpose_to_pencil(const fc_transpose *transpose, void *field, size_t size);

/* Adds the pencil's values to their owners', or replaces those. They are floats or doubles. */
void fc_transpose_to_slabs(const fc_transpose *transpose, void *field, size_t size, bool adds);

#endif
