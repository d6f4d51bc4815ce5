/* Where each population streams from, and what comes in at the inlets and outlets. */
#include "solver/fail.h"
#include "solver/lattice.h"

#include <stdlib.h>
#include <string.h>

enum { NO_FACE = -1 };

static int direction_index(const int e[3])
{
    int q = 0;
    while (memcmp(DIRECTION[q], e, sizeof DIRECTION[q]) != 0)
        q++;
    return q;
}

/* Follows a population back one step. The link's face is NO_FACE unless it is an open one. */
static open_link trace(const flow *self, const int cell[3], int q)
{
    const int32_t node = lattice_node(self, cell[0], cell[1], cell[2]);
    open_link link = {.face = NO_FACE, .radius = link_radius(self, q, node)};
    lattice_position(self, cell, link.x);
    int from[3], e[3], inlet = NO_FACE;
    bool blocked = false;
    for (int a = 0; a < 3; a++) {
        const int size = self->setup.size[a];
        e[a] = DIRECTION[q][a];
        from[a] = cell[a] - e[a];
        if (from[a] >= 0 && from[a] < size)
            continue;
        const int face = 2 * a + (from[a] >= size);
        const flow_face kind = self->setup.faces[face];
        from[a] = kind == FLOW_PERIODIC ? (from[a] + size) % size : cell[a];
        if (kind == FLOW_MIRROR)
            e[a] = -e[a];
        else if (kind == FLOW_OUTLET)
            link.face = face;
        else if (kind == FLOW_INLET)
            inlet = face;
        else if (kind == FLOW_NO_SLIP)
            blocked = true;
    }
    link.node = lattice_node(self, from[0], from[1], from[2]);
    link.direction = direction_index(e);
    /* An inlet also takes the links at its rim, which makes its flow rate exact. */
    if (inlet != NO_FACE || blocked || link.node == NO_NODE) {
        link.face = inlet;
        link.node = node;
        link.direction = opposite(q);
    }
    return link;
}

static bool add_link(flow *self, const open_link *link, size_t *capacity)
{
    if (self->link_count == *capacity) {
        *capacity = 2 * *capacity + 256;
        open_link *grown = realloc(self->links, *capacity * sizeof *grown);
        if (!grown)
            return FLOW_NO_MEMORY();
        self->links = grown;
    }
    self->links[self->link_count++] = *link;
    return true;
}

static bool connect_cell(flow *self, const int cell[3], size_t *capacity)
{
    const int32_t node = lattice_node(self, cell[0], cell[1], cell[2]);
    for (int q = 0; node != NO_NODE && q < self->directions; q++) {
        const open_link link = trace(self, cell, q);
        size_t source = link.direction * self->stride + link.node;
        if (link.face != NO_FACE) {
            source = self->directions * self->stride + self->link_count;
            if (!add_link(self, &link, capacity))
                return false;
        }
        self->source[q * self->stride + node] = (int32_t)source;
    }
    return true;
}

bool boundary_connect(flow *self)
{
    self->source = calloc(self->directions * self->stride, sizeof *self->source);
    if (!self->source)
        return FLOW_NO_MEMORY();
    const int *size = self->setup.size;
    size_t capacity = 0;
    for (int k = 0; k < size[2]; k++)
        for (int j = 0; j < size[1]; j++)
            for (int i = 0; i < size[0]; i++)
                if (!connect_cell(self, (const int[3]){i, j, k}, &capacity))
                    return false;
    return true;
}

void boundary_apply(flow *self)
{
    const flow_setup *setup = &self->setup;
    const double time = ((double)self->steps + 0.5) * setup->time_step;
    float *incoming = population(self, self->directions, 0);
    double change = 0;
    for (size_t n = 0; n < self->link_count; n++) {
        const open_link *link = &self->links[n];
        const bool inlet = setup->faces[link->face] == FLOW_INLET;
        const bool known = n > 0 && link[-1].node == link->node && link[-1].face == link->face;
        if (!known && inlet) {
            /* Bounce-back from a face that moves with the fluid. */
            change = 6 * setup->inflow_speed(setup->context, link->face, link->x, time) *
                     setup->time_step / setup->spacing;
        } else if (!known) {
            /* A copy of the last node with the opposite pressure leaves none on the face. */
            change = 0;
            for (int q = 0; q < self->directions; q++)
                change -= 2 * *population(self, q, link->node);
        }
        incoming[n] = (float)(*population(self, link->direction, link->node) +
                              direction_weight(self->dimensions, link->direction) * change *
                                  (inlet ? link->radius : 1));
    }
}
