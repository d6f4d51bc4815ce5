#include "transport/constraints.h"

void fc_constraints_init(fc_constraints *constraints, const fc_domain *domain, fc_arena *arena)
{
    *constraints = (fc_constraints){0};
    constraints->kind = FC_ALLOC(arena, domain->length, uint8_t);
    constraints->unknowns = FC_ALLOC(arena, domain->count, int32_t);
    constraints->boundary = FC_ALLOC(arena, domain->boundary_count, fc_boundary_constraint);
}

void fc_constraints_reset(fc_constraints *constraints)
{
    for (size_t i = 0; i < constraints->count; i++)
        constraints->kind[constraints->unknowns[i]] = FC_FREE;
    constraints->count = constraints->boundary_count = 0;
}

/* RK4's stages are not the solution at their times but Taylor polynomials of it, and exact data at
 * the stages would cost two orders. So the data gets the same polynomials, from the derivatives of
 * the cubic through its samples. */
void fc_constrain_boundary(fc_constraints *constraints, const fc_boundary_node *node,
                           fc_constraint kind, const double samples[4])
{
    const double *g = samples;
    const double first = (-11 * g[0] + 18 * g[1] - 9 * g[2] + 2 * g[3]) / 2;
    const double second = 9 * (2 * g[0] - 5 * g[1] + 4 * g[2] - g[3]);
    const double third = 27 * (g[3] - g[0] + 3 * (g[1] - g[2]));
    fc_constrain(constraints, fc_boundary_unknown(node, 0), kind);
    constraints->boundary[constraints->boundary_count++] =
        (fc_boundary_constraint){node,
                                 kind,
                                 {g[0], g[0] + first / 2, g[0] + first / 2 + second / 4,
                                  g[0] + first + second / 2 + third / 4, g[3]}};
}

/* The modified projection (doi:10.1016/j.jcp.2023.112472, equations 10 to 16) matches a quartic to
 * the end slope and the four inner values. That is the ordinary projection with this quartic's end
 * value, which the node is therefore given. */
static double neumann_value(const fc_boundary_node *node, double slope, const fc_real *values)
{
    if (node->segment->end[node->side] != FC_END_OPEN)
        return values[fc_boundary_unknown(node, 1)] + slope;
    return (48 * values[fc_boundary_unknown(node, 1)] - 36 * values[fc_boundary_unknown(node, 2)] +
            16 * values[fc_boundary_unknown(node, 3)] - 3 * values[fc_boundary_unknown(node, 4)] +
            12 * slope) /
           25;
}

void fc_constraints_apply(const fc_constraints *constraints, int stage, fc_real *values)
{
    for (size_t i = 0; i < constraints->count; i++) {
        const int32_t unknown = constraints->unknowns[i];
        const fc_constraint kind = constraints->kind[unknown];
        if (kind == FC_FIXED_ZERO || kind == FC_FIXED_ONE)
            values[unknown] = kind == FC_FIXED_ONE ? 1 : 0;
    }
    /* The values that are given come first, as the others are worked out from them. */
    for (int derived = 0; derived < 2; derived++)
        for (size_t i = 0; i < constraints->boundary_count; i++) {
            const fc_boundary_constraint *c = &constraints->boundary[i];
            const int32_t unknown = fc_boundary_unknown(c->node, 0);
            if (constraints->kind[unknown] != c->kind || derived != (c->kind != FC_DIRICHLET))
                continue;
            if (c->kind == FC_DIRICHLET)
                values[unknown] = (fc_real)c->data[stage];
            else if (c->kind == FC_NEUMANN)
                values[unknown] = (fc_real)neumann_value(c->node, c->data[stage], values);
            else
                values[unknown] = values[fc_boundary_unknown(c->node, 1)];
        }
}
