/* Lines across the slabs. An FC derivative needs its whole segment, so each rank takes an equal
 * share of those lines, and their nodes on other ranks visit it as "guests", numbered after its
 * own. The arithmetic is then that of one rank alone. */
#ifndef FC_DOMAIN_TRANSPOSE_H
#define FC_DOMAIN_TRANSPOSE_H

#include "domain/segments.h"

/* Starts as {0}, which is what it stays unless several ranks own slabs. */
typedef struct fc_transpose {
    fc_comm *comm;        /* borrowed */
    fc_segments segments; /* on this rank's share of the lines */
    size_t *guests;       /* rank r's are the nodes from guests[r] up to guests[r + 1] */
    int planes;
    int32_t *cuts; /* for each own plane, where each rank's lines start, and where the last's end */
    void *buffer;
} fc_transpose;

/* `unknown_at` numbers the own fluid points from 0. Guests are numbered from *nodes, which is
 * raised by their number. All of it lives in `arena`. */
fc_status fc_transpose_init(fc_transpose *transpose, const fc_lattice *lattice,
                            const int32_t *unknown_at, size_t *nodes, fc_arena *arena,
                            fc_error *error);

/* Gives the guests their owners' values, which are of up to 8 bytes. */
void fc_transpose_to_pencil(const fc_transpose *transpose, void *field, size_t size);

/* Adds the guests' values to their owners', or replaces those. */
void fc_transpose_to_slabs(const fc_transpose *transpose, double *field, bool adds);

#endif
