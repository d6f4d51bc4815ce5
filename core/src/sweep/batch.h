/* The segments of one axis, in pairs and batches. A batch is moved between a field and a tile at
 * once, so that a strided axis uses every cache line that it touches in full. */
#ifndef FC_SWEEP_BATCH_H
#define FC_SWEEP_BATCH_H

#include "fourier/fc_gram.h"

enum { FC_BATCH_PAIRS = 8 };

typedef struct fc_batch {
    const fc_pair *pairs;
    int count;
    bool abreast; /* a full batch of segments of one length, whose nodes are next to each other in
                     every row */
    uint16_t
        scouts; /* one bit per segment: between them, these touch all of the batch's cache lines */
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

typedef void fc_node_visitor(const void *context, size_t begin, size_t end);

/* Visits the nodes of a batch of the first axis, in as few ranges as there can be. */
void fc_visit_nodes(const fc_batch *batch, fc_node_visitor *visit, const void *context);

void fc_gather(const fc_batch *batch, const double *field, double *tile, ptrdiff_t pitch);
void fc_scatter(const fc_batch *batch, const double *tile, ptrdiff_t pitch, double *field);
void fc_scatter_add(const fc_batch *batch, const double *tile, ptrdiff_t pitch, double *field);

#endif
