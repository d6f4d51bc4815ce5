/* The segments of one axis, in pairs and batches. A batch is moved at once between a field and a
 * tile, which holds its pairs' buffers one after another. So even an axis with a stride uses the
 * whole of every cache line that it touches. */
#ifndef FC_SWEEP_BATCH_H
#define FC_SWEEP_BATCH_H

#include "domain/domain.h"
#include "fourier/pair.h"

enum { FC_BATCH_PAIRS = 8 };

typedef struct fc_batch {
    const fc_pair *pairs;
    int count;
    bool adjacent;       /* it is full, and its segments are equally long and lie side by side */
    uint16_t prefetched; /* a bit per segment: between them, these touch all of its cache lines */
} fc_batch;

typedef struct fc_lines {
    size_t batch_count;
    fc_batch *batches;
    size_t group_count;
    size_t *groups;  /* group g has the batches from groups[g] up to groups[g + 1] */
    size_t size;     /* of an array that stores every pair */
    ptrdiff_t pitch; /* from one pair's buffer to the next in a tile */
} fc_lines;

/* The lines live in `arena`, and refer to the domain and the transforms. In 3D, the first two axes
 * have the same groups. */
fc_status fc_lines_init(fc_lines *lines, const fc_domain *domain, int d, fc_transforms *transforms,
                        fc_arena *arena, fc_error *error);

static inline const fc_segment *fc_batch_segment(const fc_batch *batch, int line)
{
    return &batch->pairs[line / FC_LANES].segment[line % FC_LANES];
}

/* Works on the unknowns from `begin` up to `end`, each by itself. */
typedef void fc_range_kernel(const void *context, size_t begin, size_t end);

/* Visits the unknowns of a batch of the first axis, in as few ranges as there can be. */
void fc_visit_unknowns(const fc_batch *batch, fc_range_kernel *visit, const void *context);

void fc_gather(const fc_batch *batch, const fc_real *field, fc_real *tile, ptrdiff_t pitch);
void fc_scatter(const fc_batch *batch, const fc_real *tile, ptrdiff_t pitch, fc_real *field);
void fc_scatter_add(const fc_batch *batch, const fc_real *tile, ptrdiff_t pitch, fc_real *field);

#endif
