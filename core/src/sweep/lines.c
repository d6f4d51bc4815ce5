#include "sweep/lines.h"

#include <stdlib.h>

/* With the least, the ten or so fields of a group's pass fit a second-level cache of 1 MiB. */
enum { LEAST_GROUP = 65536 / sizeof(fc_real), MOST_GROUP = 16 * LEAST_GROUP };

/* Segments of one group that are alike can share matrices, and those of one transform that. */
typedef struct entry {
    int32_t group;
    int64_t transform; /* tells transforms apart; 0 where matrices are used */
    int64_t kind;      /* the same for segments that are alike */
    const fc_segment *segment;
} entry;

static int64_t kind_of(const fc_segment *s)
{
    return (int64_t)s->n << 8 | s->end[0] << 6 | s->end[1] << 4 | s->mirror[0] << 2 | s->mirror[1];
}

static int64_t transform_of(const fc_segment *s)
{
    return s->end[0] == FC_END_PERIODIC
               ? 4 * (int64_t)s->n
               : 4 * (int64_t)fc_padded_length(s->n) + 1 + fc_segment_is_walled(s);
}

static bool can_share(const entry *a, const entry *b)
{
    return a->group == b->group && a->transform == b->transform &&
           (a->transform != 0 || a->kind == b->kind);
}

static int in_order(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (a->transform != b->transform)
        return a->transform < b->transform ? -1 : 1;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->segment->line != b->segment->line)
        return a->segment->line < b->segment->line ? -1 : 1;
    return (a->segment > b->segment) - (a->segment < b->segment);
}

/* How many of the `count` entries go into the bundle that starts with the first. */
static int lanes_at(const entry *entries, size_t count)
{
    int lanes = 1;
    while (lanes < FC_VECTOR && (size_t)lanes < count && can_share(entries, entries + lanes))
        lanes++;
    return lanes;
}

/* In nodes. A vessel's segments have many lengths, and a group should have enough of each to fill
 * some bundles. That saves a quarter of a step, which is more than the cache does. */
static int32_t group_size(const fc_domain *domain)
{
    enum { LENGTHS = 1024, BUNDLES_PER_LENGTH = 4 };
    bool seen[LENGTHS] = {false};
    const fc_segments *segments = domain->segments;
    int32_t size = 0;
    for (const fc_segment *s = segments->list; s < segments->list + segments->count; s++)
        if (s->n < LENGTHS && !seen[s->n]) {
            seen[s->n] = true;
            size += BUNDLES_PER_LENGTH * FC_VECTOR * s->n;
        }
    return size < LEAST_GROUP ? LEAST_GROUP : size < MOST_GROUP ? size : MOST_GROUP;
}

/* Groups are cut where the segments' lines pass a multiple of `unit`. The entries must be in the
 * order of those. */
static size_t assign_groups(int32_t size, int32_t unit, entry *entries, size_t count)
{
    int32_t group = 0, nodes = 0;
    for (size_t r = 0; r < count; r++) {
        if (nodes >= size &&
            entries[r].segment->line / unit != entries[r - 1].segment->line / unit) {
            group++;
            nodes = 0;
        }
        entries[r].group = group;
        entries[r].kind = kind_of(entries[r].segment);
        nodes += entries[r].segment->n;
    }
    return (size_t)group + 1;
}

/* Whole planes make the groups of the first two of three axes, which are then the same. Returns
 * the number of groups. */
static size_t sort_entries(const fc_domain *domain, int d, entry *entries)
{
    const fc_segments *segments = fc_domain_whole_segments(domain, d);
    const fc_lattice *lattice = domain->lattice;
    const size_t count = segments->count;
    for (size_t r = 0; r < count; r++)
        entries[r].segment = &segments->list[r];
    qsort(entries, count, sizeof *entries, in_order);
    const ptrdiff_t unit = lattice->dims == 3 && d < 2 ? lattice->stride[2]
                           : d == 0                    ? FC_VECTOR * lattice->n[lattice->axis[0]]
                                                       : FC_VECTOR;
    const size_t groups = assign_groups(group_size(domain), (int32_t)unit, entries, count);
    qsort(entries, count, sizeof *entries, in_order);
    for (size_t r = 0, beyond; r < count;) {
        const int lanes = lanes_at(entries + r, count - r);
        const bool multiplied = fc_matrices_pay(entries[r].segment, lanes);
        for (beyond = r + (size_t)lanes; r < beyond; r++)
            entries[r].transform = multiplied ? 0 : transform_of(entries[r].segment);
    }
    qsort(entries, count, sizeof *entries, in_order);
    return groups;
}

static bool has_plain_slope(const fc_bundle *bundle)
{
    for (const fc_segment *s = bundle->segments; s < bundle->segments + bundle->lanes; s++)
        for (int side = 0; side < 2; side++)
            if (s->mirror[side] || (s->end[side] != FC_END_OPEN && s->end[side] != FC_END_PERIODIC))
                return false;
    return true;
}

static void find_adjacent(fc_bundle *bundle)
{
    for (int lane = 0; lane < bundle->lanes; lane++) {
        const fc_segment *s = bundle->segments + lane;
        int run = 1, lanes = 1;
        while (lane + run < bundle->lanes && s[run].offsets == s->offsets &&
               (!s->offsets || (s[run].n == s->n && s[run].first == s->first + run)))
            run++;
        while (2 * lanes <= run)
            lanes *= 2;
        bundle->adjacent[lane] = (uint8_t)lanes;
    }
}

/* Returns the place after the last that it has written. */
static fc_bundle_end *list_ends(const fc_bundle *bundle, fc_bundle_end *end)
{
    const ptrdiff_t row = bundle->lanes;
    for (int lane = 0, lanes; lane < row; lane += lanes) {
        const fc_segment *s = bundle->segments + lane;
        for (lanes = 1; lane + lanes < row && fc_segments_are_alike(s, s + lanes);)
            lanes++;
        const ptrdiff_t last = (s->n - 1) * row + lane;
        *end++ = (fc_bundle_end){s, lanes, s->end[0], 1, 0, lane, lane};
        *end++ = (fc_bundle_end){s, lanes, s->end[1], -1, s->n - 1, last, last + row};
    }
    return end;
}

static fc_status make_bundles(fc_lines *lines, const entry *entries, size_t count,
                              fc_operators *operators, fc_arena *arena, fc_error *error)
{
    size_t most_ends = 0;
    for (size_t r = 0; r < count; r += (size_t)lanes_at(entries + r, count - r))
        lines->bundle_count++;
    for (size_t r = 1; r < count; r++)
        most_ends += entries[r].kind != entries[r - 1].kind;
    fc_bundle *bundle = lines->bundles = FC_ALLOC(arena, lines->bundle_count, fc_bundle);
    fc_bundle_end *end = FC_ALLOC(arena, 2 * (most_ends + lines->bundle_count), fc_bundle_end);
    fc_segment *segments = FC_ALLOC(arena, count, fc_segment);
    lines->groups = FC_ALLOC(arena, lines->group_count + 1, size_t);
    lines->unknowns = FC_ALLOC(arena, lines->group_count + 1, size_t);
    FC_TRY(fc_arena_check(arena, error));

    for (size_t r = 0, unknowns = 0; r < count; r += (size_t)bundle++->lanes) {
        *bundle = (fc_bundle){
            .segments = segments + r, .lanes = lanes_at(entries + r, count - r), .ends = end};
        for (size_t e = r; e < r + (size_t)bundle->lanes; e++) {
            segments[e] = *entries[e].segment;
            unknowns += (size_t)segments[e].n;
        }
        const fc_segment *longest = &bundle->segments[bundle->lanes - 1];
        FC_TRY(fc_transform_for(longest, &operators->transforms, &bundle->transform, error));
        if (entries[r].transform == 0)
            FC_TRY(fc_matrices_get(operators, longest, bundle->lanes, &bundle->matrices, error));
        find_adjacent(bundle);
        end = list_ends(bundle, end);
        bundle->end_count = (int)(end - bundle->ends);
        bundle->plain_slope = has_plain_slope(bundle);
        bundle->size = fc_whole_vectors((longest->n + (ptrdiff_t)1) * bundle->lanes);

        lines->groups[entries[r].group + 1] = (size_t)(bundle - lines->bundles) + 1;
        lines->unknowns[entries[r].group + 1] = unknowns;
        if (bundle->size > lines->largest_bundle)
            lines->largest_bundle = bundle->size;
        if (bundle->transform->length > lines->longest_transform)
            lines->longest_transform = bundle->transform->length;
    }
    return FC_OK;
}

static int by_place(const void *left, const void *right)
{
    const fc_bundle *a = left, *b = right;
    const int32_t first = a->segments[a->lanes / 2].line, second = b->segments[b->lanes / 2].line;
    if (first != second)
        return first < second ? -1 : 1;
    return (a->segments > b->segments) - (a->segments < b->segments);
}

/* A bundle then finds in cache what its neighbours have brought in. */
static void order_bundles(fc_lines *lines)
{
    for (const size_t *group = lines->groups; group < lines->groups + lines->group_count; group++)
        qsort(lines->bundles + group[0], group[1] - group[0], sizeof *lines->bundles, by_place);
    for (size_t b = 0; b < lines->bundle_count; b++) {
        lines->bundles[b].offset = lines->size;
        lines->size += (size_t)lines->bundles[b].size;
    }
}

fc_status fc_lines_init(fc_lines *lines, const fc_domain *domain, int d, fc_operators *operators,
                        fc_arena *arena, fc_error *error)
{
    const size_t count = fc_domain_whole_segments(domain, d)->count;
    FC_SCRATCH(scratch);
    entry *entries = FC_ALLOC(&scratch, count, entry);
    FC_TRY(fc_arena_check(&scratch, error));
    *lines = (fc_lines){.group_count = sort_entries(domain, d, entries)};
    FC_TRY(make_bundles(lines, entries, count, operators, arena, error));
    order_bundles(lines);
    return FC_OK;
}
