/* How values along grid lines lie in a buffer. A bundle is up to FC_VECTOR segments of one axis,
 * side by side. Each is a lane, and a row holds the same node of every lane. So one vector
 * instruction works on all the segments, whichever axis they run along and however short they are.
 *
 * An index i stands for a node of one lane, and also for the face before that node. With `row` the
 * number of lanes, c[i - row] is the node before, and node i lies between faces i and i + row.
 * Loops run over all indices. What lies past the end of a segment means nothing. */
#ifndef FC_SWEEP_BUNDLE_H
#define FC_SWEEP_BUNDLE_H

#include "fourier/fc_gram.h"
#include "util/real.h"

enum {
    FC_GHOSTS = 2,                    /* nodes beyond each end that a stencil may read */
    FC_MARGIN = FC_GHOSTS * FC_VECTOR /* spare values before and after a buffer */
};

/* One end of neighbouring lanes whose segments are alike. */
typedef struct fc_bundle_end {
    const fc_segment *segments;
    int lanes;
    fc_end kind;
    int inward;           /* 1 at the first node, -1 at the last */
    int j;                /* the end node's number in the segments */
    ptrdiff_t node, face; /* the first lane's indices of that node, and of its outer face */
} fc_bundle_end;

typedef struct fc_bundle {
    const fc_segment *segments;
    int lanes;
    int end_count;
    const fc_bundle_end *ends;
    /* Whether FC_SLOPE is the difference of FC_FACES: every end is FC_END_OPEN or FC_END_PERIODIC,
     * and none is on an axis. */
    bool plain_slope;
    const fc_transform *transform;
    const struct fc_matrices *matrices; /* NULL where the transforms cost less */
    ptrdiff_t size; /* the indices that cover every node and face, in whole vectors */
    size_t offset;  /* of this bundle in an array that stores every bundle of the axis */
    /* At the first of 1, 2, 4, ... lanes that move to and from a field together: how many. In the
     * field they lie side by side, or else each has its nodes one after another. */
    uint8_t adjacent[FC_VECTOR];
} fc_bundle;

/* The size again, in a form that tells the compiler that no loop needs a remainder. */
static inline ptrdiff_t fc_bundle_size(const fc_bundle *bundle)
{
    return bundle->size & -FC_VECTOR;
}

/* Whether two segments have the same operators. */
static inline bool fc_segments_are_alike(const fc_segment *a, const fc_segment *b)
{
    return a->n == b->n && a->end[0] == b->end[0] && a->end[1] == b->end[1] &&
           a->mirror[0] == b->mirror[0] && a->mirror[1] == b->mirror[1];
}

/* Gives the node just outside each end that end's value, or its true one on a periodic line. */
void fc_copy_ghosts(const fc_bundle *bundle, fc_real *values);

/* Gives those nodes one value, except on a periodic line. */
void fc_set_ghosts(const fc_bundle *bundle, fc_real outside, fc_real *values);

/* Writes the first FC_GHOSTS values of the Fourier continuation beyond each end. */
void fc_extend(const fc_bundle *bundle, fc_real *values);

/* Stores the values of each segment's nodes, or faces, and zeros after them. */
void fc_store_bundle(const fc_bundle *bundle, const fc_real *values, bool faces, fc_real *stored);

/* Between a field and a buffer. */
void fc_gather(const fc_bundle *bundle, const fc_real *field, fc_real *buffer);
void fc_scatter(const fc_bundle *bundle, const fc_real *buffer, fc_real *field);
void fc_scatter_add(const fc_bundle *bundle, const fc_real *buffer, fc_real *field);

#endif
