/* -∇² on one grid of a multigrid hierarchy, as a graph. The finest has the domain's unknowns. A
 * node of a coarser one is the aggregate of up to two finer ones along each axis.
 *
 * Aggregates are counted from the corner of the whole grid, and sums are taken in its order, so no
 * value depends on the slabs. An aggregate belongs to the owner of its first plane. */
#ifndef FC_DOMAIN_LEVEL_H
#define FC_DOMAIN_LEVEL_H

#include "domain/domain.h"

/* Two nodes whose value is always zero. No flux crosses a face to the first. */
enum { FC_CLOSED_NODE, FC_FIXED_NODE, FC_FIRST_NODE };

/* The weights in a node's row of the matrix. Face 2d + side is before or after it along axis d. */
typedef struct fc_couplings {
    double face[6];
    double fixed[3]; /* of the faces along each axis to where the value is fixed */
    double shift;
} fc_couplings;

typedef struct fc_level {
    const fc_lattice *lattice; /* borrowed */
    struct fc_level *coarser;  /* NULL once the whole grid is one node */
    bool finest;
    int halvings[3]; /* of each axis d since the finest */

    fc_lattice box; /* its planes, with a halo of one; it has no geometry */
    int planes[2];  /* of the whole level that this rank owns, which may be none */
    int ranks[2];   /* that own the planes before and after those, or -1 */
    int32_t *node_at, *point_of;

    /* Nodes are in the order of the box: the halo before `begin`, and again from `end`. */
    size_t begin, end, count;
    size_t edge[2];          /* the own nodes in the first and the last plane */
    int32_t *neighbours;     /* per node and face */
    fc_couplings *couplings; /* per node; on the finest, one for all */
    double *diagonal;

    size_t children[2]; /* the nodes of this rank's aggregates, from the first up to the second */
    int32_t *parent;    /* per child, on the coarser level */

    double *rhs, *x, *spare; /* per node, for a solver */
} fc_level;

/* Builds all levels, which live in `arena`. Unknowns with positive `inflow` are closed, and those
 * with negative are fixed. `shift` is added to the diagonal. Collective. */
fc_status fc_levels_new(const fc_domain *domain, const float *inflow, double shift, fc_arena *arena,
                        fc_level **finest, fc_error *error);

/* Gives the halo its owners' values. */
void fc_level_exchange_halo(const fc_level *level, double *values);

/* Sets the coarser level's `rhs` to the sums of these values over its aggregates. */
void fc_level_restrict(const fc_level *level, double *values);

/* Adds the coarser level's `x` to this one's, whose halo must be up to date. */
void fc_level_prolong(const fc_level *level);

/* The point of the finest level's box that is a point of the lattice. */
static inline size_t fc_level_point(const fc_level *finest, size_t point)
{
    return point - finest->lattice->begin + finest->box.begin;
}

#endif
