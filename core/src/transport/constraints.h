/* The nodes whose values are prescribed during one step of one field. */
#ifndef FC_TRANSPORT_CONSTRAINTS_H
#define FC_TRANSPORT_CONSTRAINTS_H

#include "domain/domain.h"

/* Where two apply to one node, the later wins. */
typedef enum fc_hold {
    FC_HOLD_NONE,
    FC_HOLD_COPY, /* its inner neighbour's value, where flow comes back in through an outflow */
    FC_HOLD_ZERO,
    FC_HOLD_NEUMANN,
    FC_HOLD_DIRICHLET,
    FC_HOLD_ONE
} fc_hold;

/* The four stages of RK4, then the end of the step. */
enum { FC_STAGE_START = 0, FC_STAGE_END = 4 };

typedef struct fc_port_hold {
    const fc_boundary_node *port;
    fc_hold kind;
    double data[FC_STAGE_END + 1]; /* the value, or its outward slope per cell */
} fc_port_hold;

typedef struct fc_holds {
    uint8_t *held; /* per node, an fc_hold */
    int32_t *nodes;
    size_t count;
    fc_port_hold *ports;
    size_t port_count;
} fc_holds;

void fc_holds_init(fc_holds *holds, const fc_domain *domain, fc_arena *arena);
void fc_holds_release(fc_holds *holds);

static inline void fc_hold_node(fc_holds *holds, int32_t node, fc_hold kind)
{
    if (holds->held[node] == FC_HOLD_NONE)
        holds->nodes[holds->count++] = node;
    if (kind > holds->held[node])
        holds->held[node] = (uint8_t)kind;
}

/* `samples` are the data at 0, 1/3, 2/3 and the whole of the step. Add a port at most once, and in
 * the order of the domain's list. */
void fc_hold_port(fc_holds *holds, const fc_boundary_node *port, fc_hold kind,
                  const double samples[4]);

void fc_holds_apply(const fc_holds *holds, int stage, double *values);

#endif
