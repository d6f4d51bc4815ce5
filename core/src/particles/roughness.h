/* Where a snapshot of single paths cannot be trusted between its nodes. The four nodes that an
 * interpolation uses often look smooth by chance where a field is not resolved. A path that tries
 * one snapshot after another would find such a place, and so be biased. */
#ifndef FC_PARTICLES_ROUGHNESS_H
#define FC_PARTICLES_ROUGHNESS_H

#include "particles/snapshot.h"

/* Gives a complete snapshot its `thirds` and `filaments`. */
fc_status fc_find_snapshot_roughness(fc_snapshot *snapshot, const fc_measure *m, fc_error *error);

#endif
