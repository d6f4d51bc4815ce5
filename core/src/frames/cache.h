/* The one cache of frames. It holds each in up to two forms, and input.c says for how long. */
#ifndef FC_FRAMES_CACHE_H
#define FC_FRAMES_CACHE_H

#include "frames/flow.h"
#include "grid/dataset.h"

/* Either form may be NULL. The cache owns them. */
typedef struct fc_cached {
    struct fc_cached *next;
    int frame;
    fc_dataset *dataset; /* the front end's own arrays */
    fc_flow *raw;
} fc_cached;

/* Starts as {0}. */
typedef struct fc_cache {
    fc_cached *first;
} fc_cache;

enum { FC_DATASET = 1, FC_RAW = 2, FC_ALL_FORMS = 3 };

/* What there is of a frame, which may be nothing. */
fc_cached fc_cache_get(const fc_cache *cache, int frame);

/* Finds or makes a frame's entry, which lasts until the next fc_cache_keep. */
fc_status fc_cache_entry(fc_cache *cache, int frame, fc_cached **entry, fc_error *error);

/* Returns the forms of a frame that are to stay. */
typedef unsigned fc_cache_rule(const void *context, int frame);

void fc_cache_keep(fc_cache *cache, fc_cache_rule *rule, const void *context);

/* Drops these forms of one frame, or of all if that is -1. */
void fc_cache_drop(fc_cache *cache, int frame, unsigned forms);

#endif
