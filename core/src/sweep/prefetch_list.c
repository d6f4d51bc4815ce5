#include "sweep/prefetch_list.h"

/* In values. The processor finds a longer stretch by itself. */
enum { LONGEST_LISTED = 700 };

fc_prefetch *fc_prefetch_new(fc_arena *arena, ptrdiff_t pitch)
{
    const size_t arrays = 2 * (FC_OPERANDS + FC_HINTS);
    fc_prefetch *prefetch = FC_ALLOC(arena, 1, fc_prefetch);
    if (prefetch)
        prefetch->lines = FC_ALLOC(arena, arrays * FC_BATCH_PAIRS * (size_t)pitch, const fc_real *);
    return prefetch;
}

static void list_range(fc_prefetch *prefetch, const fc_real *values, ptrdiff_t count)
{
    const fc_real **line = prefetch->lines + prefetch->count;
    for (ptrdiff_t i = 0; i < count; i += FC_VECTOR)
        *line++ = values + i;
    prefetch->count = (size_t)(line - prefetch->lines);
}

static void list_field(fc_prefetch *prefetch, const fc_batch *batch, const fc_real *field)
{
    for (int line = 0; field && line < FC_LANES * batch->count; line++) {
        const fc_segment *segment = fc_batch_segment(batch, line);
        if (!segment->offsets) {
            list_range(prefetch, field + segment->first,
                       FC_LANES * segment->n < LONGEST_LISTED ? segment->n : 0);
        } else if (batch->prefetched >> line & 1) {
            const fc_real **list = prefetch->lines + prefetch->count;
            for (int j = 0; j < segment->n; j++)
                list[j] = field + segment->first + segment->offsets[j];
            prefetch->count += (size_t)segment->n;
        }
    }
}

/* In the order in which they will be wanted. */
void fc_prefetch_batch(fc_prefetch *prefetch, const fc_pass *pass, int d, const fc_batch *batch)
{
    const fc_pair *first = batch->pairs, *last = first + batch->count - 1;
    prefetch->count = prefetch->done = 0;
    for (int o = 0; o < FC_OPERANDS; o++)
        list_field(prefetch, batch, pass->operands[o].from);
    for (int h = 0; d == 0 && h < FC_HINTS; h++)
        list_field(prefetch, batch, pass->other_fields[h]);
    for (int h = 0; first->size < LONGEST_LISTED && h < FC_HINTS; h++)
        if (pass->line_arrays[h])
            list_range(prefetch, pass->line_arrays[h][d] + first->offset,
                       (ptrdiff_t)(last->offset - first->offset) + last->size);
    for (int o = 0; o < FC_OPERANDS; o++)
        list_field(prefetch, batch, pass->operands[o].to);
    prefetch->burst = prefetch->count / (prefetch->calls ? prefetch->calls : 1) + 1;
    prefetch->calls = 0;
}
