/* The fluid of one mask. Its nodes are numbered in the order of their sites, and every field holds
 * only those, so work and memory follow the fluid and not the box.
 *
 * From here on `d` counts the axes that are in use, from 0 to dims - 1. */
#ifndef FC_DOMAIN_DOMAIN_H
#define FC_DOMAIN_DOMAIN_H

#include "frame/sample.h"

typedef enum fc_end {
    FC_END_WALL,  /* nothing crosses the face beyond the last node */
    FC_END_OPEN,  /* the last node lies on an open boundary */
    FC_END_SHORT, /* the same, on a run with too few nodes for two polynomial fits */
    FC_END_LOOP   /* a periodic line with no wall on it */
} fc_end;

enum { FC_SHORTEST_FIT = 10 };

/* Where the axis of symmetry is, at a run's end that meets it. */
typedef enum fc_mirror { FC_MIRROR_NONE, FC_MIRROR_ON_FACE, FC_MIRROR_ON_NODE } fc_mirror;

/* Consecutive fluid nodes on a grid line. */
typedef struct fc_run {
    int32_t first;        /* node */
    int32_t n;            /* 0 for no run at all */
    int32_t start;        /* the first node's index along the axis */
    uint8_t end[2];       /* fc_end */
    uint8_t mirror[2];    /* fc_mirror */
    const int32_t *nodes; /* NULL if they are first, first + 1, ... */
} fc_run;

/* A run along the first axis, never wrapped. */
typedef struct fc_span {
    int32_t first, n, start;
} fc_span;

/* An open end of a run. */
typedef struct fc_port {
    const fc_run *run;
    int d, side;
    fc_boundary kind;
    bool on_axis; /* of symmetry */
} fc_port;

typedef struct fc_domain {
    fc_arena arena;
    const fc_mesh *mesh; /* borrowed */
    size_t count;
    int32_t *node_at; /* per site, -1 in a solid */
    int32_t *site_of; /* per node */

    size_t run_count[3];
    fc_run *runs[3]; /* in the order of their first nodes */
    size_t port_count;
    fc_port *ports; /* in the order of their axes */

    size_t row_count;
    size_t *row_spans; /* row r has the spans from row_spans[r] up to row_spans[r + 1] */
    fc_span *spans;
} fc_domain;

/* With `open_walls`, runs end at the mask as they do at the box. Clear the domain even if this
 * fails. */
fc_status fc_domain_init(fc_domain *domain, const fc_mesh *mesh, const fc_sample *sample,
                         bool open_walls, fc_error *error);
void fc_domain_clear(fc_domain *domain);

bool fc_domain_matches(const fc_domain *domain, const fc_sample *sample);

/* From one value per site to one per node. */
void fc_domain_pack(const fc_domain *domain, const double *sites, double scale, double *nodes);

/* Moves a field to another mask. Uncovered nodes take the mean of their fluid neighbours. */
fc_status fc_domain_remap(const fc_domain *from, const double *old, const fc_domain *to,
                          double *values, fc_error *error);

static inline int32_t fc_run_node(const fc_run *run, int i)
{
    return run->nodes ? run->nodes[i] : run->first + i;
}

/* The node `depth` steps into the fluid from a port. */
static inline int32_t fc_port_node(const fc_port *port, int depth)
{
    return fc_run_node(port->run, port->side ? port->run->n - 1 - depth : depth);
}

#endif
