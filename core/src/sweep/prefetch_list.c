#include "sweep/prefetch_list.h"

enum {
    LINE = 8,            /* doubles in a cache line */
    LONGEST_LISTED = 700 /* doubles; the processor finds a longer stretch by itself */
};

fc_prefetch *fc_prefetch_new(fc_arena *arena, ptrdiff_t pitch)
{
    const size_t arrays = 3 * FC_MOST_PASSED + FC_MOST_RIDING + 1;
    fc_prefetch *prefetch = FC_ALLOC(arena, 1, fc_prefetch);
    if (prefetch)
        prefetch->lines = FC_ALLOC(arena, arrays * FC_BATCH_PAIRS * (size_t)pitch, const double *);
    return prefetch;
}

static void list_range(fc_prefetch *prefetch, const double *values, ptrdiff_t count)
{
    const double **line = prefetch->lines + prefetch->count;
    for (ptrdiff_t i = 0; i < count; i += LINE)
        *line++ = values + i;
    prefetch->count = (size_t)(line - prefetch->lines);
}

static void list_field(fc_prefetch *prefetch, const fc_batch *batch, const double *field)
{
    for (int line = 0; field && line < 2 * batch->count; line++) {
        const fc_segment *segment = &batch->pairs[line / 2].segment[line % 2];
        if (!segment->offsets) {
            list_range(prefetch, field + segment->first,
                       2 * segment->n < LONGEST_LISTED ? segment->n : 0);
        } else if (batch->scouts >> line & 1) {
            const double **list = prefetch->lines + prefetch->count;
            for (int j = 0; j < segment->n; j++)
                list[j] = field + segment->first + segment->offsets[j];
            prefetch->count += (size_t)segment->n;
        }
    }
}

void fc_prefetch_batch(fc_prefetch *prefetch, const fc_pass *pass, int d, const fc_batch *batch)
{
    const fc_pair *first = batch->pairs, *last = first + batch->count - 1;
    prefetch->count = prefetch->done = 0;
    for (int f = 0; f < FC_MOST_PASSED; f++)
        list_field(prefetch, batch, pass->reads[f]);
    for (int f = 0; d == 0 && f < FC_MOST_RIDING; f++)
        list_field(prefetch, batch, pass->riding[f]);
    for (int f = 0; first->size < LONGEST_LISTED && f < FC_MOST_PASSED; f++)
        if (pass->stored[f])
            list_range(prefetch, pass->stored[f][d] + first->offset,
                       (ptrdiff_t)(last->offset - first->offset) + last->size);
    for (int f = 0; f < FC_MOST_PASSED; f++)
        list_field(prefetch, batch, pass->adds[f]);
    prefetch->burst = prefetch->count / (prefetch->calls ? prefetch->calls : 1) + 1;
    prefetch->calls = 0;
}
