#include "transport/constraints.h"

void fc_holds_init(fc_holds *holds, const fc_domain *domain, fc_arena *arena)
{
    *holds = (fc_holds){0};
    holds->held = FC_ALLOC(arena, domain->room, uint8_t);
    holds->nodes = FC_ALLOC(arena, domain->count, int32_t);
    holds->ports = FC_ALLOC(arena, domain->port_count, fc_port_hold);
}

void fc_holds_release(fc_holds *holds)
{
    for (size_t i = 0; i < holds->count; i++)
        holds->held[holds->nodes[i]] = FC_HOLD_NONE;
    holds->count = holds->port_count = 0;
}

/* RK4's stages are not the solution at their times but Taylor polynomials of it, and exact data at
 * the stages would cost two orders. So the data gets the same polynomials, from the cubic through
 * its samples. */
void fc_hold_port(fc_holds *holds, const fc_boundary_node *port, fc_hold kind,
                  const double samples[4])
{
    const double *g = samples;
    const double first = (-11 * g[0] + 18 * g[1] - 9 * g[2] + 2 * g[3]) / 2;
    const double second = 9 * (2 * g[0] - 5 * g[1] + 4 * g[2] - g[3]);
    const double third = 27 * (g[3] - g[0] + 3 * (g[1] - g[2]));
    fc_hold_node(holds, fc_boundary_unknown(port, 0), kind);
    holds->ports[holds->port_count++] =
        (fc_port_hold){port,
                       kind,
                       {g[0], g[0] + first / 2, g[0] + first / 2 + second / 4,
                        g[0] + first + second / 2 + third / 4, g[3]}};
}

/* The paper's modified projection matches a quartic to the end slope and the four inner values.
 * That is the ordinary projection with this quartic's end value, which the node then holds. */
static double neumann_value(const fc_boundary_node *port, double slope, const double *values)
{
    if (port->segment->end[port->side] != FC_END_OPEN)
        return values[fc_boundary_unknown(port, 1)] + slope;
    return (48 * values[fc_boundary_unknown(port, 1)] - 36 * values[fc_boundary_unknown(port, 2)] +
            16 * values[fc_boundary_unknown(port, 3)] - 3 * values[fc_boundary_unknown(port, 4)] +
            12 * slope) /
           25;
}

void fc_holds_apply(const fc_holds *holds, int stage, double *values)
{
    for (size_t i = 0; i < holds->count; i++) {
        const int32_t node = holds->nodes[i];
        if (holds->held[node] == FC_HOLD_ZERO || holds->held[node] == FC_HOLD_ONE)
            values[node] = holds->held[node] == FC_HOLD_ONE;
    }
    /* The values that are given come first, as the others are worked out from them. */
    for (int pass = 0; pass < 2; pass++)
        for (const fc_port_hold *h = holds->ports; h < holds->ports + holds->port_count; h++) {
            const int32_t node = fc_boundary_unknown(h->port, 0);
            if (holds->held[node] != h->kind || pass != (h->kind != FC_HOLD_DIRICHLET))
                continue;
            if (h->kind == FC_HOLD_DIRICHLET)
                values[node] = h->data[stage];
            else if (h->kind == FC_HOLD_NEUMANN)
                values[node] = neumann_value(h->port, h->data[stage], values);
            else
                values[node] = values[fc_boundary_unknown(h->port, 1)];
        }
}
