#include "domain/pencils.h"

#include <stdlib.h>

#include "util/numeric.h"

/* Work is counted in nodes. A segment's ends cost about as much as this many more. */
enum { WORK_OF_ENDS = 4 };

/* What is summed over the ranks for each block. */
enum { NODES, PLANES, WORK, SUMS };

typedef struct block {
    double key; /* the plane of its fluid's centroid, and then its rank */
    size_t index;
} block;

static int by_key(const void *left, const void *right)
{
    const block *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* A segment that goes on from the slab before has had its ends counted there. */
static void sum_blocks(const fc_lattice *lattice, const int32_t *unknown_at,
                       const fc_segments *across, double *sums)
{
    const int axis = lattice->slab.axis;
    for (const fc_segment *s = across->list; s < across->list + across->count; s++) {
        double *sum = sums + (size_t)s->line / FC_BLOCK_LINES * SUMS;
        const ptrdiff_t before =
            s->line + (s->start - lattice->offset[axis] - 1) * lattice->stride[axis];
        sum[NODES] += s->n;
        sum[PLANES] += s->n * (s->start + (s->n - 1) / 2.0);
        sum[WORK] += s->n + (before >= 0 && unknown_at[before] >= 0 ? 0 : WORK_OF_ENDS);
    }
}

/* Replaces the work in each rank's slab with its share of the `work` across the slabs. */
static void share_out(double *shares, int ranks, double work)
{
    double each = work / ranks, total = 0;
    for (int rank = 0; rank < ranks; rank++)
        each += shares[rank] / ranks;
    for (int rank = 0; rank < ranks; rank++)
        total += shares[rank] = fc_max(0, each - shares[rank]);
    for (int rank = 0; total > 0 && rank < ranks; rank++)
        shares[rank] *= work / total;
}

fc_status fc_assign_pencils(const fc_lattice *lattice, const fc_segments *segments,
                            const int32_t *unknown_at, fc_arena *arena, fc_pencils *pencils,
                            fc_error *error)
{
    const int ranks = fc_comm_size(lattice->comm), last = lattice->dims - 1;
    const size_t all = ((size_t)lattice->stride[lattice->slab.axis] - 1) / FC_BLOCK_LINES + 1;
    double *sums = FC_ALLOC(arena, SUMS * all + (size_t)ranks, double);
    block *blocks = FC_ALLOC(arena, all, block);
    pencils->blocks = FC_ALLOC(arena, all, size_t);
    pencils->first = FC_ALLOC(arena, (size_t)ranks + 1, size_t);
    FC_TRY(fc_arena_check(arena, error));
    double *shares = sums + SUMS * all, work = 0;
    sum_blocks(lattice, unknown_at, &segments[last], sums);
    for (int d = 0; d < last; d++)
        for (size_t s = 0; s < segments[d].count; s++)
            shares[fc_comm_rank(lattice->comm)] += segments[d].list[s].n + WORK_OF_ENDS;
    fc_comm_reduce(lattice->comm, FC_SUM, sums, SUMS * all + (size_t)ranks);

    size_t count = 0;
    for (size_t b = 0; b < all; b++) {
        const double *sum = sums + b * SUMS;
        work += sum[WORK];
        if (sum[NODES] > 0)
            blocks[count++] = (block){round(sum[PLANES] / sum[NODES]), b};
    }
    qsort(blocks, count, sizeof *blocks, by_key);
    share_out(shares, ranks, work);
    double room = 0;
    size_t b = 0;
    for (int rank = 0; rank < ranks; rank++) {
        for (room += shares[rank]; b < count; b++) {
            const double more = sums[blocks[b].index * SUMS + WORK];
            if (more / 2 > room && rank + 1 < ranks)
                break;
            room -= more;
            blocks[b].key = rank;
        }
        pencils->first[rank + 1] = b;
    }
    qsort(blocks, count, sizeof *blocks, by_key);
    for (b = 0; b < count; b++)
        pencils->blocks[b] = blocks[b].index;
    return FC_OK;
}
