#include "frames/cache.h"

#include <stdlib.h>

static fc_cached *find(const fc_cache *cache, int frame)
{
    fc_cached *entry = cache->first;
    while (entry && entry->frame != frame)
        entry = entry->next;
    return entry;
}

fc_cached fc_cache_get(const fc_cache *cache, int frame)
{
    const fc_cached *entry = find(cache, frame);
    return entry ? *entry : (fc_cached){.frame = frame};
}

fc_status fc_cache_entry(fc_cache *cache, int frame, fc_cached **entry, fc_error *error)
{
    if ((*entry = find(cache, frame)))
        return FC_OK;
    if (!(*entry = calloc(1, sizeof **entry))) {
        fc_set_memory_error(error, sizeof **entry);
        return FC_ERROR_MEMORY;
    }
    **entry = (fc_cached){.next = cache->first, .frame = frame};
    cache->first = *entry;
    return FC_OK;
}

void fc_cache_keep(fc_cache *cache, fc_cache_rule *rule, const void *context)
{
    for (fc_cached **link = &cache->first; *link;) {
        fc_cached *entry = *link;
        const unsigned kept = rule(context, entry->frame);
        if (!(kept & FC_DATASET)) {
            fc_dataset_destroy(entry->dataset);
            entry->dataset = NULL;
        }
        if (!(kept & FC_RAW)) {
            fc_flow_destroy(entry->raw);
            entry->raw = NULL;
        }
        if (entry->dataset || entry->raw) {
            link = &entry->next;
        } else {
            *link = entry->next;
            free(entry);
        }
    }
}

typedef struct dropping {
    int frame;
    unsigned forms;
} dropping;

static unsigned all_but(const void *context, int frame)
{
    const dropping *d = context;
    return d->frame < 0 || d->frame == frame ? ~d->forms : FC_ALL_FORMS;
}

void fc_cache_drop(fc_cache *cache, int frame, unsigned forms)
{
    fc_cache_keep(cache, all_but, &(dropping){frame, forms});
}
