#include "pathlines/cache.h"

void fc_path_cache_init(fc_path_cache *cache, const fc_path_grid *grid, int frames, double bytes,
                        fc_arena *arena)
{
    *cache = (fc_path_cache){grid, FC_ALLOC(arena, (size_t)frames, fc_path_cached), frames,
                             .capacity = bytes / fc_path_frame_bytes(grid)};
}

static void drop(fc_path_cache *cache, int frame)
{
    cache->held -= cache->entries[frame].frame != NULL;
    fc_path_frame_destroy(cache->entries[frame].frame);
    cache->entries[frame].frame = NULL;
}

void fc_path_cache_clear(fc_path_cache *cache)
{
    for (int frame = 0; cache->held > 0; frame++)
        drop(cache, frame);
    fc_path_mask_release(cache->latest_mask);
    cache->latest_mask = NULL;
}

const fc_path_frame *fc_path_cache_use(fc_path_cache *cache, int frame)
{
    fc_path_cached *entry = &cache->entries[frame];
    entry->request = cache->request;
    entry->tick = ++cache->tick;
    return entry->frame;
}

/* Each time that is asked for goes through much the same frames as the one before. So a frame that
 * neither has used goes first. Failing that, the one just used is the last to be needed again. */
static int least_needed(const fc_path_cache *cache, int kept)
{
    int least = -1;
    long long lowest = 0;
    for (int frame = 0; frame < cache->frames; frame++) {
        const fc_path_cached *entry = &cache->entries[frame];
        const long long need =
            entry->request < cache->request - 1 ? entry->tick - 2 * cache->tick : -entry->tick;
        if (entry->frame && frame != kept && (least < 0 || need < lowest)) {
            least = frame;
            lowest = need;
        }
    }
    return least;
}

fc_status fc_path_cache_add(fc_path_cache *cache, const fc_path_sources *sources,
                            const fc_prepared *prepared, int kept, fc_error *error)
{
    /* Kept frames only save time, so they must not take the memory that others need. */
    const bool fits = fc_comm_all(cache->grid->lattice->comm,
                                  fc_memory_fits(8 * fc_path_frame_bytes(cache->grid)));
    const int spare = cache->held + 1 > cache->capacity || !fits ? least_needed(cache, kept) : -1;
    if (spare >= 0)
        drop(cache, spare);
    fc_path_frame *frame;
    FC_TRY(fc_path_frame_new(cache->grid, sources, prepared, cache->latest_mask, &frame, error));
    cache->entries[frame->frame].frame = frame;
    cache->held++;
    fc_path_mask_release(cache->latest_mask);
    cache->latest_mask = fc_path_mask_retain(frame->mask);
    frame->tags = fc_duplicate(&frame->arena, prepared->flow->tags, cache->grid->lattice->count);
    return fc_arena_check(&frame->arena, error);
}
