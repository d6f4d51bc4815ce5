#include "sweep/batch.h"

#include <stdlib.h>

#include "fourier/dense.h"
#include "util/numeric.h"

/* A group of neighbouring lines is small enough to stay in cache, and large enough to fill its
 * batches. */
enum { GROUP_NODES = 8192 };

/* Segments of one group and kind can share a pair. */
typedef struct entry {
    int32_t group;
    int kind;
    int length; /* of the buffer, in nodes */
    bool dense;
    const fc_segment *segment;
} entry;

static entry classify(const fc_segment *segment, const fc_transforms *transforms)
{
    if (segment->end[0] == FC_END_PERIODIC)
        return (entry){0, 4 * segment->n, fc_periodic_length(segment->n), false, segment};
    if (segment->n <= FC_LONGEST_DENSE && !transforms->exact && !segment->mirror[0] &&
        !segment->mirror[1])
        return (entry){0, 4 * (segment->n / FC_VECTOR) + 1, FC_LONGEST_DENSE + 1, true, segment};
    const int length = fc_padded_length(segment->n);
    return (entry){0, 4 * length + 2 + fc_segment_is_walled(segment), length, false, segment};
}

static bool match(const entry *a, const entry *b)
{
    return a->group == b->group && a->kind == b->kind;
}

static int in_order(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->segment->line != b->segment->line)
        return a->segment->line < b->segment->line ? -1 : 1;
    return (a->segment > b->segment) - (a->segment < b->segment);
}

static bool is_adjacent(const fc_pair *pairs)
{
    const fc_segment *lead = &pairs[0].segment[0];
    for (int line = 0; line < FC_LANES * FC_BATCH_PAIRS; line++) {
        const fc_segment *segment = &pairs[line / FC_LANES].segment[line % FC_LANES];
        if (!segment->offsets || segment->offsets != lead->offsets ||
            segment->first != lead->first + line)
            return false;
    }
    return true;
}

static fc_status make_pairs(fc_lines *lines, const entry *entries, size_t count,
                            fc_transforms *transforms, fc_pair *pairs, size_t *made,
                            fc_error *error)
{
    for (size_t e = 0; e < count; e++) {
        fc_pair *pair = &pairs[(*made)++];
        const entry *lead = &entries[e];
        pair->segment[0] = *lead->segment;
        if (e + 1 < count && match(&entries[e + 1], lead))
            pair->segment[1] = *entries[++e].segment;
        const int period =
            lead->segment->end[0] == FC_END_PERIODIC ? lead->segment->n : lead->length;
        FC_TRY(lead->dense ? fc_dense_attach(pair, transforms, error)
                           : fc_transforms_get(transforms, lead->length, period,
                                               fc_segment_is_walled(lead->segment),
                                               &pair->transform, error));
        const int longer =
            pair->segment[0].n > pair->segment[1].n ? pair->segment[0].n : pair->segment[1].n;
        pair->size = fc_whole_vectors(fc_index(longer + 1, 0));
        pair->offset = lines->size;
        lines->size += (size_t)pair->size;
        const ptrdiff_t pitch = fc_whole_vectors(fc_index(lead->length, 0)) + 3 * FC_MARGIN;
        if (pitch > lines->pitch)
            lines->pitch = pitch;
    }
    return FC_OK;
}

/* Eight segments side by side share a cache line in each row, or two. The batch before has mostly
 * brought in the first. */
static uint16_t choose_prefetched(const fc_batch *batch)
{
    unsigned prefetched = 0;
    for (int r = 0, width = 0; r < FC_LANES * batch->count; r++) {
        const fc_segment *segment = fc_batch_segment(batch, r);
        const fc_segment *next =
            r + 1 < FC_LANES * batch->count ? fc_batch_segment(batch, r + 1) : segment;
        const bool ends = next->line != segment->line + 1;
        if (!segment->offsets || ends || ++width == FC_VECTOR) {
            prefetched |= 1U << r;
            width = 0;
        }
    }
    return (uint16_t)prefetched;
}

/* Stray pairs are closed off early, so that the segments after them can still be moved row
 * by row. */
static void make_batches(fc_lines *lines, const fc_pair *pairs, size_t count)
{
    fc_batch *open = NULL;
    for (size_t p = 0; p < count;) {
        if (p + FC_BATCH_PAIRS <= count && is_adjacent(&pairs[p])) {
            lines->batches[lines->batch_count++] = (fc_batch){&pairs[p], FC_BATCH_PAIRS, true, 0};
            open = NULL;
            p += FC_BATCH_PAIRS;
            continue;
        }
        if (!open || open->count == FC_BATCH_PAIRS) {
            open = &lines->batches[lines->batch_count++];
            open->pairs = &pairs[p];
        }
        open->count++;
        p++;
    }
}

/* Groups are cut where the segments' lines pass a multiple of `unit`. The entries must be in the
 * order of those. */
static size_t assign_groups(int32_t unit, entry *entries, size_t count)
{
    int32_t group = 0, nodes = 0;
    for (size_t r = 0; r < count; r++) {
        if (nodes >= GROUP_NODES &&
            entries[r].segment->line / unit != entries[r - 1].segment->line / unit) {
            group++;
            nodes = 0;
        }
        entries[r].group = group;
        nodes += entries[r].segment->n;
    }
    return (size_t)group + 1;
}

/* Whole planes make the groups of the first two of three axes, which are then the same. */
static size_t sort_entries(const fc_domain *domain, int d, const fc_transforms *transforms,
                           entry *entries)
{
    const fc_segments *segments = fc_domain_whole_segments(domain, d);
    const fc_lattice *lattice = domain->lattice;
    for (size_t r = 0; r < segments->count; r++)
        entries[r].segment = &segments->list[r];
    qsort(entries, segments->count, sizeof *entries, in_order);
    for (size_t r = 0; r < segments->count; r++)
        entries[r] = classify(entries[r].segment, transforms);
    const int32_t unit =
        lattice->dims == 3 && d < 2 ? (int32_t)lattice->stride[2] : FC_LANES * FC_BATCH_PAIRS;
    const size_t groups =
        d > 0 || lattice->dims == 3 ? assign_groups(unit, entries, segments->count) : 1;
    qsort(entries, segments->count, sizeof *entries, in_order);
    return groups;
}

fc_status fc_lines_init(fc_lines *lines, const fc_domain *domain, int d, fc_transforms *transforms,
                        fc_arena *arena, fc_error *error)
{
    const size_t count = fc_domain_whole_segments(domain, d)->count;
    fc_arena scratch = {0};
    entry *entries = FC_ALLOC(&scratch, count, entry);
    FC_TRY(fc_arena_check(&scratch, error));
    const size_t groups = sort_entries(domain, d, transforms, entries);
    size_t most = count / 2 + 1;
    for (size_t r = 1; r < count; r++)
        most += !match(&entries[r], &entries[r - 1]);

    *lines = (fc_lines){.batches = FC_ALLOC(arena, most, fc_batch),
                        .group_count = groups,
                        .groups = FC_ALLOC(arena, groups + 1, size_t)};
    fc_pair *pairs = FC_ALLOC(arena, most, fc_pair);
    fc_status status = fc_arena_check(arena, error);
    for (size_t g = 0, first = 0, beyond = 0; status == FC_OK && g < groups; g++, first = beyond) {
        while (beyond < count && (size_t)entries[beyond].group == g)
            beyond++;
        size_t made = 0;
        status =
            make_pairs(lines, entries + first, beyond - first, transforms, pairs, &made, error);
        if (status == FC_OK)
            make_batches(lines, pairs, made);
        pairs += made;
        lines->groups[g + 1] = lines->batch_count;
    }
    for (size_t b = 0; status == FC_OK && b < lines->batch_count; b++)
        lines->batches[b].prefetched = choose_prefetched(&lines->batches[b]);
    fc_arena_free(&scratch);
    return status;
}

void fc_visit_unknowns(const fc_batch *batch, fc_range_kernel *visit, const void *context)
{
    size_t begin = 0, end = 0;
    for (int line = 0; line < FC_LANES * batch->count; line++) {
        const fc_segment *segment = fc_batch_segment(batch, line);
        /* Only a segment across a periodic seam has a table. */
        const int piece = segment->offsets ? 1 : segment->n;
        for (int j = 0; j < segment->n; j += piece) {
            const size_t first = (size_t)fc_segment_unknown(segment, j);
            if (first != end) {
                if (end > begin)
                    visit(context, begin, end);
                begin = first;
            }
            end = first + (size_t)piece;
        }
    }
    visit(context, begin, end);
}
