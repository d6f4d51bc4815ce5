#include "particles/cache.h"

#include "pathlines/walk.h"

void fc_path_cache_clear(fc_path_cache *cache)
{
    fc_path_mask_release(cache->latest_mask);
    cache->latest_mask = NULL;
}

fc_status fc_path_cache_use(fc_path_cache *cache, int frame, const fc_path_frame **found,
                            fc_error *error)
{
    FC_TRY(fc_pool_use(cache->pool, &cache->entries[frame], error));
    *found = cache->entries[frame].item;
    return FC_OK;
}

static void destroy_frame(void *frame)
{
    fc_path_frame_destroy(frame);
}

static fc_status complete(const fc_path_cache *cache, const fc_flow *flow, fc_path_frame *frame,
                          fc_error *error)
{
    const fc_path_grid *grid = cache->grid;
    fc_held_alloc(&frame->held, &frame->tags, grid->lattice->count, 1);
    FC_TRY(fc_arena_check(&frame->held.arena, error));
    memcpy(frame->tags, flow->tags, grid->lattice->count);
    return fc_walk_prepare(grid, &cache->problem->settings, flow, frame, error);
}

fc_status fc_path_cache_add(fc_path_cache *cache, const fc_path_sources *sources,
                            const fc_prepared *prepared, fc_error *error)
{
    fc_comm *comm = cache->pool->comm;
    fc_entry *entry = &cache->entries[prepared->flow->frame];
    if (entry->item)
        return FC_OK;
    fc_path_frame *frame;
    FC_TRY(fc_path_frame_new(cache->grid, sources, prepared, cache->latest_mask, &frame, error));
    const fc_status status =
        fc_comm_agree(comm, complete(cache, prepared->flow, frame, error), error);
    if (status != FC_OK) {
        fc_path_frame_destroy(frame);
        return status;
    }
    const bool own_mask = cache->latest_mask && frame->mask != cache->latest_mask;
    if (own_mask)
        fc_path_mask_drop_walls(cache->latest_mask);
    fc_path_mask_release(cache->latest_mask);
    cache->latest_mask = fc_path_mask_retain(frame->mask);
    const double mask_bytes = own_mask ? fc_comm_max(comm, frame->mask->arena.bytes) : 0;
    return fc_pool_add(cache->pool, entry,
                       (fc_entry){frame, &frame->held, destroy_frame, .other_bytes = mask_bytes},
                       error);
}
