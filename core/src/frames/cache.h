/* The one cache of frames. It holds each in up to two forms, and input.c says for how long. */
#ifndef FC_FRAMES_CACHE_H
#define FC_FRAMES_CACHE_H

#include "frames/flow.h"
#include "grid/dataset.h"
#include "util/list.h"

/* Either form may be NULL. The cache owns them. */
typedef struct fc_cached {
    int frame;
    fc_dataset *dataset; /* the front end's own arrays */
    fc_flow *raw;
} fc_cached;

/* Of fc_cached. Starts as {0}. */
typedef fc_list fc_cache;

enum { FC_DATASET = 1, FC_RAW = 2, FC_ALL_FORMS = 3 };

/* What there is of a frame, which may be nothing. */
fc_cached fc_cache_get(const fc_cache *cache, int frame);

/* Finds or makes a frame's entry, which lasts until the cache next changes. */
fc_status fc_cache_entry(fc_cache *cache, int frame, fc_cached **entry, fc_error *error);

/* Returns the forms of a frame that are to stay. */
typedef unsigned fc_cache_rule(const void *context, int frame);

void fc_cache_keep(fc_cache *cache, fc_cache_rule *rule, const void *context);

/* Drops these forms of every frame. */
void fc_cache_drop(fc_cache *cache, unsigned forms);

#endif
