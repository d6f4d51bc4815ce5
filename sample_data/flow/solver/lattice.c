/* Numbers the fluid nodes and allocates their fields. */
#include "solver/lattice.h"

#include "solver/fail.h"

#include <stdlib.h>

void lattice_position(const flow *self, const int cell[3], double x[3])
{
    for (int a = 0; a < 3; a++)
        x[a] = a < self->dimensions ? self->setup.corner[a] + (cell[a] + 0.5) * self->setup.spacing
                                    : 0;
}

static void cell_of_index(const flow *self, size_t index, int cell[3])
{
    for (int a = 0; a < 3; a++) {
        cell[a] = (int)(index % self->setup.size[a]);
        index /= self->setup.size[a];
    }
}

static void number_nodes(flow *self, size_t cells)
{
    const flow_setup *setup = &self->setup;
    for (size_t index = 0; index < cells; index++) {
        int cell[3];
        double x[3];
        cell_of_index(self, index, cell);
        lattice_position(self, cell, x);
        const bool solid = setup->is_solid && setup->is_solid(setup->context, x);
        self->node_of_cell[index] = solid ? NO_NODE : (int32_t)self->count++;
    }
}

bool lattice_build(flow *self)
{
    const int *size = self->setup.size;
    const size_t cells = (size_t)size[0] * size[1] * size[2];
    self->node_of_cell = malloc(cells * sizeof *self->node_of_cell);
    if (!self->node_of_cell)
        return FLOW_NO_MEMORY();
    number_nodes(self, cells);
    if (self->count == 0)
        return FLOW_FAIL("Every node is solid. Check the geometry against the grid.");

    /* An odd number of cache lines keeps the directions out of each other's cache sets. */
    self->stride = ((self->count + 15) / 16 | 1) * 16;
    self->radius = calloc(self->count, sizeof(float));
    self->base = calloc(self->count, sizeof(float));
    self->viscosity = calloc(self->count, sizeof(float));
    self->shear_rate = calloc(self->count, sizeof(float));
    self->covered = calloc(self->count, 1);
    if (!self->radius || !self->base || !self->viscosity || !self->shear_rate || !self->covered)
        return FLOW_NO_MEMORY();

    for (size_t index = 0; index < cells; index++) {
        const int32_t node = self->node_of_cell[index];
        if (node == NO_NODE)
            continue;
        int cell[3];
        cell_of_index(self, index, cell);
        self->radius[node] = self->setup.axisymmetric ? (float)cell[1] + 0.5F : 1;
        self->viscosity[node] = self->base[node] = (float)viscosity_at_rest(self, cell);
    }
    if (!boundary_connect(self))
        return false;

    const size_t length = self->directions * self->stride + self->link_count;
    self->populations = calloc(length, sizeof(float));
    self->spare = calloc(length, sizeof(float));
    return (self->populations && self->spare) || FLOW_NO_MEMORY();
}
