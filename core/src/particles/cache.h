/* The frames that paths go through. */
#ifndef FC_PARTICLES_CACHE_H
#define FC_PARTICLES_CACHE_H

#include "particles/pool.h"
#include "pathlines/frame.h"

typedef struct fc_path_cache {
    const fc_problem *problem; /* borrowed, as are the next two */
    const fc_path_grid *grid;
    fc_pool *pool;
    fc_entry *entries; /* by frame */
    fc_path_mask *latest_mask;
} fc_path_cache;

/* The pool has the frames. */
void fc_path_cache_clear(fc_path_cache *cache);

/* Sets *found to NULL if it is not held. */
fc_status fc_path_cache_use(fc_path_cache *cache, int frame, const fc_path_frame **found,
                            fc_error *error);

fc_status fc_path_cache_add(fc_path_cache *cache, const fc_path_sources *sources,
                            const fc_prepared *prepared, fc_error *error);

#endif
