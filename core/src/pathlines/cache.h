/* The frames that paths go through, kept within a budget. All ranks keep the same ones. */
#ifndef FC_PATHLINES_CACHE_H
#define FC_PATHLINES_CACHE_H

#include "pathlines/frame.h"

typedef struct fc_path_cached {
    fc_path_frame *frame;    /* or NULL */
    long long request, tick; /* when it was last used */
} fc_path_cached;

typedef struct fc_path_cache {
    const fc_path_grid *grid; /* borrowed */
    fc_path_cached *entries;  /* by frame */
    int frames, held;
    double capacity;   /* in frames */
    long long request; /* the user counts it up for each new time */
    long long tick;
    fc_path_mask *latest_mask;
} fc_path_cache;

/* It lives in `arena`, but must be cleared before that is freed. */
void fc_path_cache_init(fc_path_cache *cache, const fc_path_grid *grid, int frames, double bytes,
                        fc_arena *arena);
void fc_path_cache_clear(fc_path_cache *cache);

/* NULL if it is not held. */
const fc_path_frame *fc_path_cache_use(fc_path_cache *cache, int frame);

/* Makes room if need be, but keeps the frame `kept`, whatever the budget. */
fc_status fc_path_cache_add(fc_path_cache *cache, const fc_path_sources *sources,
                            const fc_prepared *prepared, int kept, fc_error *error);

#endif
