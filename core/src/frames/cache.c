#include "frames/cache.h"

static fc_cached *find(const fc_cache *cache, int frame)
{
    fc_cached *entries = cache->items;
    for (size_t i = 0; i < cache->count; i++)
        if (entries[i].frame == frame)
            return &entries[i];
    return NULL;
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
    if (!(*entry = FC_APPEND(cache, fc_cached)))
        return fc_list_failure(cache, error);
    **entry = (fc_cached){.frame = frame};
    return FC_OK;
}

void fc_cache_keep(fc_cache *cache, fc_cache_rule *rule, const void *context)
{
    fc_cached *entries = cache->items;
    for (size_t i = cache->count; i-- > 0;) {
        const unsigned kept = rule(context, entries[i].frame);
        if (!(kept & FC_DATASET)) {
            fc_dataset_destroy(entries[i].dataset);
            entries[i].dataset = NULL;
        }
        if (!(kept & FC_RAW)) {
            fc_flow_destroy(entries[i].raw);
            entries[i].raw = NULL;
        }
        if (!entries[i].dataset && !entries[i].raw)
            entries[i] = entries[--cache->count];
    }
    if (cache->count == 0)
        fc_list_clear(cache);
}

static unsigned all_but(const void *forms, int frame)
{
    (void)frame;
    return ~*(const unsigned *)forms;
}

void fc_cache_drop(fc_cache *cache, unsigned forms)
{
    fc_cache_keep(cache, all_but, &forms);
}
