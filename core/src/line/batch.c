#include "line/batch.h"

#include <stdlib.h>

#include "base/numeric.h"
#include "line/dense.h"

/* Runs of one kind can share a pair. */
typedef struct entry {
    int kind;
    int length; /* of the buffer, in nodes */
    bool dense;
    const fc_run *run;
} entry;

static entry classify(const fc_run *run, const fc_transforms *transforms)
{
    if (run->end[0] == FC_END_LOOP)
        return (entry){4 * run->n, run->n, false, run};
    if (run->n <= FC_LONGEST_DENSE && !transforms->exact && !run->mirror[0] && !run->mirror[1])
        return (entry){4 * (run->n / 8) + 1, FC_LONGEST_DENSE + 1, true, run};
    const int length = fc_padded_length(run->n);
    return (entry){4 * length + 2 + fc_run_is_walled(run), length, false, run};
}

static int by_kind_then_place(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return (a->run > b->run) - (a->run < b->run);
}

static bool is_abreast(const fc_pair *pairs)
{
    const fc_run *lead = &pairs[0].run[0];
    for (int line = 0; line < 2 * FC_BATCH_PAIRS; line++) {
        const fc_run *run = &pairs[line / 2].run[line % 2];
        if (run->n != lead->n || !run->nodes)
            return false;
        for (int j = 0; j < run->n; j++)
            if (run->nodes[j] != lead->nodes[j] + line)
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
        pair->run[0] = *lead->run;
        if (e + 1 < count && entries[e + 1].kind == lead->kind)
            pair->run[1] = *entries[++e].run;
        FC_TRY(lead->dense
                   ? fc_dense_attach(pair, transforms, error)
                   : fc_transforms_get(transforms, lead->length, fc_run_is_walled(lead->run),
                                       &pair->transform, error));
        const int longer = pair->run[0].n > pair->run[1].n ? pair->run[0].n : pair->run[1].n;
        pair->size = (2 * ((ptrdiff_t)longer + 1) + 7) / 8 * 8;
        pair->offset = lines->size;
        lines->size += (size_t)pair->size;
        const ptrdiff_t pitch = (2 * (ptrdiff_t)lead->length + 7) / 8 * 8 + 3 * FC_MARGIN;
        if (pitch > lines->pitch)
            lines->pitch = pitch;
    }
    return FC_OK;
}

/* Stray pairs are closed off early, so that the runs after them can still go abreast. */
static void make_batches(fc_lines *lines, const fc_pair *pairs, size_t count)
{
    fc_batch *open = NULL;
    for (size_t p = 0; p < count;) {
        if (p + FC_BATCH_PAIRS <= count && is_abreast(&pairs[p])) {
            lines->batches[lines->batch_count++] = (fc_batch){&pairs[p], FC_BATCH_PAIRS, true};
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

fc_status fc_lines_init(fc_lines *lines, const fc_domain *domain, int d, fc_transforms *transforms,
                        fc_arena *arena, fc_error *error)
{
    const fc_runs *runs = fc_domain_lines(domain, d);
    const size_t count = runs->count;
    fc_arena scratch = {0};
    entry *entries = FC_TAKE(&scratch, count, entry);
    FC_TRY(fc_arena_check(&scratch, error));
    for (size_t r = 0; r < count; r++)
        entries[r] = classify(&runs->list[r], transforms);
    qsort(entries, count, sizeof *entries, by_kind_then_place);
    size_t most = count / 2 + 1, made = 0;
    for (size_t r = 1; r < count; r++)
        most += entries[r].kind != entries[r - 1].kind;

    *lines = (fc_lines){.batches = FC_TAKE(arena, most, fc_batch)};
    fc_pair *pairs = FC_TAKE(arena, most, fc_pair);
    fc_status status = fc_arena_check(arena, error);
    if (status == FC_OK)
        status = make_pairs(lines, entries, count, transforms, pairs, &made, error);
    if (status == FC_OK)
        make_batches(lines, pairs, made);
    fc_arena_free(&scratch);
    return status;
}

void fc_visit_nodes(const fc_batch *batch, fc_node_visitor *visit, const void *context)
{
    size_t begin = 0, end = 0;
    for (int line = 0; line < 2 * batch->count; line++) {
        const fc_run *run = &batch->pairs[line / 2].run[line % 2];
        /* Only a run across a periodic seam has a table. */
        const int piece = run->nodes ? 1 : run->n;
        for (int j = 0; j < run->n; j += piece) {
            const size_t first = (size_t)fc_run_node(run, j);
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

typedef enum motion { GATHER, STORE, ADD } motion;

/* The three motions share their loops; inlining with a constant `how` makes three copies. */
#define INLINE static inline __attribute__((always_inline))

INLINE void move(motion how, double *restrict in_field, double *restrict in_tile)
{
    if (how == GATHER)
        *in_tile = *in_field;
    else
        *in_field = how == ADD ? *in_field + *in_tile : *in_tile;
}

INLINE void move_abreast(motion how, const fc_run *lead, double *restrict field,
                         double *restrict tile, ptrdiff_t pitch)
{
    const int32_t *nodes = lead->nodes;
    for (ptrdiff_t j = 0, n = lead->n; j < n; j++) {
        double *row = field + nodes[j];
        for (int p = 0; p < FC_BATCH_PAIRS; p++) {
            double *in_tile = tile + p * pitch + 2 * j, sum[2];
            if (how == ADD) {
                sum[0] = row[2 * p] + in_tile[0];
                sum[1] = row[2 * p + 1] + in_tile[1];
            }
            memcpy(how == GATHER ? in_tile : row + 2 * p,
                   how == GATHER  ? row + 2 * p
                   : how == STORE ? in_tile
                                  : sum,
                   sizeof sum);
        }
    }
}

INLINE void move_rows(motion how, double *restrict a, double *restrict b, double *restrict tile,
                      ptrdiff_t n)
{
    for (ptrdiff_t j = 0; j < n; j++) {
        move(how, a + j, tile + 2 * j);
        move(how, b + j, tile + 2 * j + 1);
    }
}

INLINE void move_pair(motion how, const fc_pair *pair, double *field, double *tile)
{
    const fc_run *runs = pair->run;
    ptrdiff_t shared = 0;
    if (!runs[0].nodes && !runs[1].nodes) {
        shared = runs[0].n < runs[1].n ? runs[0].n : runs[1].n;
        move_rows(how, field + runs[0].first, field + runs[1].first, tile, shared);
    }
    for (int lane = 0; lane < 2; lane++) {
        const fc_run run = runs[lane];
        for (ptrdiff_t j = shared; j < run.n; j++)
            move(how, field + fc_run_node(&run, (int)j), tile + 2 * j + lane);
    }
}

INLINE void move_batch(motion how, const fc_batch *batch, double *field, double *tile,
                       ptrdiff_t pitch)
{
    if (batch->abreast)
        move_abreast(how, batch->pairs->run, field, tile, pitch);
    else
        for (int p = 0; p < batch->count; p++)
            move_pair(how, &batch->pairs[p], field, tile + p * pitch);
}

FC_VECTORIZED void fc_gather(const fc_batch *batch, const double *field, double *tile,
                             ptrdiff_t pitch)
{
    move_batch(GATHER, batch, (double *)field, tile, pitch);
}

FC_VECTORIZED void fc_scatter(const fc_batch *batch, const double *tile, ptrdiff_t pitch,
                              double *field)
{
    move_batch(STORE, batch, field, (double *)tile, pitch);
}

FC_VECTORIZED void fc_scatter_add(const fc_batch *batch, const double *tile, ptrdiff_t pitch,
                                  double *field)
{
    move_batch(ADD, batch, field, (double *)tile, pitch);
}
