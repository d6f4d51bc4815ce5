/* The unknowns whose values are prescribed during one step of one field. */
#ifndef FC_TRANSPORT_CONSTRAINTS_H
#define FC_TRANSPORT_CONSTRAINTS_H

#include "domain/domain.h"
#include "util/real.h"

/* Where two apply to one unknown, the later in this list wins. */
typedef enum fc_constraint {
    FC_FREE,
    FC_COPIED,     /* from its inner neighbour, where flow comes back in through an outflow */
    FC_FIXED_ZERO, /* inflow */
    FC_NEUMANN,    /* this and the next have data from the caller's boundary function */
    FC_DIRICHLET,
    FC_FIXED_ONE /* a dye source, or inflow */
} fc_constraint;

/* The four stages of RK4, then the end of the step. */
enum { FC_STAGE_START = 0, FC_STAGE_END = 4 };

typedef struct fc_boundary_constraint {
    const fc_boundary_node *node;
    fc_constraint kind;
    double data[FC_STAGE_END + 1]; /* the value, or its outward slope per cell */
} fc_boundary_constraint;

typedef struct fc_constraints {
    uint8_t *kind;     /* per unknown, an fc_constraint */
    int32_t *unknowns; /* those that are not free */
    size_t count;
    fc_boundary_constraint *boundary; /* those that are not simply 0 or 1 */
    size_t boundary_count;
} fc_constraints;

void fc_constraints_init(fc_constraints *constraints, const fc_domain *domain, fc_arena *arena);
/* Makes every unknown free. */
void fc_constraints_reset(fc_constraints *constraints);

static inline void fc_constrain(fc_constraints *constraints, int32_t unknown, fc_constraint kind)
{
    if (constraints->kind[unknown] == FC_FREE)
        constraints->unknowns[constraints->count++] = unknown;
    if (kind > constraints->kind[unknown])
        constraints->kind[unknown] = (uint8_t)kind;
}

/* `samples` are the data at 0, 1/3, 2/3 and the whole of the step. Add a boundary node at most
 * once, and in the order of the domain's list. */
void fc_constrain_boundary(fc_constraints *constraints, const fc_boundary_node *node,
                           fc_constraint kind, const double samples[4]);

void fc_constraints_apply(const fc_constraints *constraints, int stage, fc_real *values);

#endif
