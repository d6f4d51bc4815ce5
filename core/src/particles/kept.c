#include "particles/kept.h"

void fc_kept_clear(fc_kept *kept)
{
    for (int round = 0; round < FC_ROUNDS; round++)
        fc_list_clear(&kept->rounds[round]);
    fc_arena_free(&kept->arena);
    *kept = (fc_kept){.time = 0};
}

fc_path *fc_kept_find(const fc_kept *kept, const fc_sampling *s, size_t place)
{
    const int32_t *slots = kept->slots[s->round];
    if (!slots || slots[place] == 0)
        return NULL;
    return (fc_path *)kept->rounds[s->round].items +
           (size_t)(slots[place] - 1) * fc_sampling_paths(s);
}

fc_path *fc_kept_add(fc_kept *kept, const fc_sampling *s, size_t place, double budget)
{
    fc_path *paths = fc_kept_find(kept, s, place);
    fc_list *list = &kept->rounds[s->round];
    const size_t size = fc_sampling_paths(s) * sizeof *paths;
    const double bytes = s->round > 0 ? (double)size : 0;
    const bool grows = (list->count + 1) * size > list->bytes;
    if (paths || (bytes > 0 && kept->bytes + bytes > budget) ||
        (grows && !fc_memory_fits(4 * (double)list->bytes)))
        return paths;
    if (!kept->slots[s->round])
        kept->slots[s->round] = FC_ALLOC(&kept->arena, s->nodes.count, int32_t);
    if (!kept->slots[s->round] || !(paths = fc_list_append(list, size)))
        return NULL;
    kept->slots[s->round][place] = (int32_t)list->count;
    kept->bytes += bytes;
    return paths;
}
