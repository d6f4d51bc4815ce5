/* Connected sets of points, which may reach across ranks. */
#ifndef FC_GRID_COMPONENTS_H
#define FC_GRID_COMPONENTS_H

#include <stdint.h>

#include "grid/lattice.h"

/* Components are numbered from 1. Parts of one component that meet only on other ranks have numbers
 * of their own, and the same name. */
typedef struct fc_components {
    const fc_lattice *lattice; /* borrowed */
    int32_t count;
    int32_t *at;  /* per point; 0 where there is none */
    double *name; /* per component, the same on every rank; in the order of their first points */
    bool *shared; /* per component: other ranks see it too */
} fc_components;

/* Joins points of the same non-zero kind that share a face, if `radius` is 0, or else lie within
 * that many nodes on every axis. `kinds` must be right in the halo. They live in `arena`. */
fc_status fc_components_find(fc_components *components, const fc_lattice *lattice,
                             const uint8_t *kinds, int radius, fc_arena *arena, fc_error *error);

/* `values` has so many `bytes` of doubles for each number from 0, summed over this rank's own
 * points. They become sums over each whole component. */
fc_status fc_components_sum(const fc_components *components, void *values, size_t bytes,
                            fc_error *error);

#endif
