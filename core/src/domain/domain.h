/* The fluid of a geometry. Its points are the unknowns, numbered in the grid's order. Every field
 * holds only those, so work and memory follow the fluid and not the box. A rank's own unknowns come
 * first, then its halo's, then the rest of its pencil.
 *
 * From here on `d` counts the axes that are in use, from 0 to dims - 1. */
#ifndef FC_DOMAIN_DOMAIN_H
#define FC_DOMAIN_DOMAIN_H

#include "domain/transpose.h"
#include "geometry/geometry.h"

/* A segment along the first axis, never wrapped. */
typedef struct fc_span {
    int32_t first, n, start;
} fc_span;

/* An open end of a segment. A corner of the box is one for each of its faces. */
typedef struct fc_boundary_node {
    const fc_segment *segment;
    int d, side;
    fc_boundary kind;
} fc_boundary_node;

typedef struct fc_domain {
    fc_arena arena;
    fc_geometry *geometry; /* retained */
    const fc_lattice *lattice;
    size_t count;        /* of the own unknowns */
    size_t known;        /* with the halo's */
    size_t length;       /* with the pencil's too; the length of a field that is swept */
    int32_t *unknown_at; /* per point, -1 in a solid */
    int32_t *point_of;   /* per own and halo unknown */
    /* The own unknowns within 1, 2, ... planes of each end of the slab, and the same beyond it. */
    size_t edge[2][FC_HALO], halo[2][FC_HALO];

    fc_segments segments[3]; /* cut off at the slab */
    fc_transpose transpose;
    size_t boundary_count;
    fc_boundary_node *boundary; /* in the order of their axes */

    size_t row_count;
    size_t *row_spans; /* row r has the spans from row_spans[r] up to row_spans[r + 1] */
    fc_span *spans;
} fc_domain;

/* With `open_walls`, segments end at the mask as they do at the box. Clear the domain even if this
 * fails. */
fc_status fc_domain_init(fc_domain *domain, fc_geometry *geometry, bool open_walls,
                         fc_error *error);
void fc_domain_clear(fc_domain *domain);

/* Gives the unknowns within `depth` planes of the slab their owners' values, of `size`
 * bytes each. */
void fc_domain_exchange_halo(const fc_domain *domain, void *field, size_t size, int depth);

/* Whether the lines along an axis pass through several ranks. */
static inline bool fc_domain_is_split(const fc_domain *domain, int d)
{
    return domain->transpose.comm && d == domain->lattice->dims - 1;
}

/* The whole segments that this rank differentiates. */
static inline const fc_segments *fc_domain_whole_segments(const fc_domain *domain, int d)
{
    return fc_domain_is_split(domain, d) ? &domain->transpose.segments : &domain->segments[d];
}

/* The unknown `depth` steps into the fluid from a boundary node. */
static inline int32_t fc_boundary_unknown(const fc_boundary_node *node, int depth)
{
    return fc_segment_unknown(node->segment, node->side ? node->segment->n - 1 - depth : depth);
}

#endif
