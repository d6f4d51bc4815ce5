/* Connected sets of points, which may reach across ranks. */
#ifndef FC_GRID_COMPONENTS_H
#define FC_GRID_COMPONENTS_H

#include <stdint.h>

#include "grid/lattice.h"

/* Patches are numbered from 1. Parts of one patch that meet only on other ranks have numbers of
 * their own, and the same name. */
typedef struct fc_components {
    fc_arena arena;
    const fc_lattice *lattice; /* borrowed */
    int32_t count;
    int32_t *at;  /* per point; 0 where there is none */
    double *name; /* per patch, the same on every rank */
    bool *shared; /* per patch: other ranks see it too */
} fc_components;

/* Joins points of the same non-zero kind that share a face, if `reach` is 0, or else lie within
 * that many nodes on every axis. `kinds` must be right in the halo. Clear the patches even if this
 * fails.
 */
fc_status fc_components_find(fc_components *patches, const fc_lattice *lattice,
                             const uint8_t *kinds, int reach, fc_error *error);
void fc_components_clear(fc_components *patches);

/* `sums` has `size` bytes of doubles for each number from 0, summed over this rank's own points.
 * They become sums over each whole patch. */
fc_status fc_components_sum(const fc_components *patches, void *sums, size_t size, fc_error *error);

#endif
