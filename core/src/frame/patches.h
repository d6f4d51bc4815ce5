/* Connected sets of sites, which may reach across ranks. */
#ifndef FC_FRAME_PATCHES_H
#define FC_FRAME_PATCHES_H

#include <stdint.h>

#include "frame/mesh.h"

/* Patches are numbered from 1. Parts of one patch that meet only on other ranks have numbers of
 * their own, and the same name. */
typedef struct fc_patches {
    fc_arena arena;
    const fc_mesh *mesh; /* borrowed */
    int32_t count;
    int32_t *at;  /* per site; 0 where there is none */
    double *name; /* per patch, the same on every rank */
    bool *shared; /* per patch: other ranks see it too */
} fc_patches;

/* Joins sites of the same non-zero kind that share a face, if `reach` is 0, or else lie within that
 * many nodes on every axis. `kinds` must be right in the halo. Clear the patches even if this
 * fails.
 */
fc_status fc_patches_find(fc_patches *patches, const fc_mesh *mesh, const uint8_t *kinds, int reach,
                          fc_error *error);
void fc_patches_clear(fc_patches *patches);

/* `sums` has `size` bytes of doubles for each number from 0, summed over this rank's own sites.
 * They become sums over each whole patch. */
fc_status fc_patches_sum(const fc_patches *patches, void *sums, size_t size, fc_error *error);

#endif
