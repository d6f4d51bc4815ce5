/* Lines across the slabs. An FC derivative needs its whole run, so each rank takes an equal share
 * of those lines, and their nodes on other ranks visit it as "guests", numbered after its own. The
 * arithmetic is then that of one rank alone. */
#ifndef FC_DOMAIN_TRANSIT_H
#define FC_DOMAIN_TRANSIT_H

#include "domain/runs.h"

/* Starts as {0}, which is what it stays unless several ranks own slabs. */
typedef struct fc_transit {
    fc_party *party; /* borrowed */
    fc_runs runs;    /* on this rank's share of the lines */
    size_t *guests;  /* rank r's are the nodes from guests[r] up to guests[r + 1] */
    int planes;
    int32_t *cuts; /* for each own plane, where each rank's lines start, and where the last's end */
    void *buffer;
} fc_transit;

/* `node_at` numbers the own fluid sites from 0. Guests are numbered from *nodes, which is raised by
 * their number. All of it lives in `arena`. */
fc_status fc_transit_init(fc_transit *transit, const fc_mesh *mesh, const int32_t *node_at,
                          size_t *nodes, fc_arena *arena, fc_error *error);

/* Gives the guests their owners' values, which are of up to 8 bytes. */
void fc_transit_fetch(const fc_transit *transit, void *field, size_t size);

/* Adds the guests' values to their owners', or replaces those. */
void fc_transit_return(const fc_transit *transit, double *field, bool adds);

#endif
