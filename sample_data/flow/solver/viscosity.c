/* The viscosity of each node: the fluid's own, shear thinning and the sponge. */
#include "solver/lattice.h"

#include <math.h>

static double to_lattice(const flow_setup *setup, double viscosity)
{
    return viscosity * setup->time_step / (setup->spacing * setup->spacing);
}

double viscosity_at_rest(const flow *self, const int cell[3])
{
    const flow_setup *setup = &self->setup;
    double depth = 0;
    for (int face = FLOW_X_MIN; face <= FLOW_X_MAX && setup->sponge_length > 0; face++) {
        const double cells = face == FLOW_X_MAX ? setup->size[0] - cell[0] - 0.5 : cell[0] + 0.5;
        if (setup->faces[face] == FLOW_OUTLET)
            depth = fmax(depth, 1 - cells * setup->spacing / setup->sponge_length);
    }
    return to_lattice(setup, setup->viscosity + setup->sponge_viscosity * depth * depth);
}

void viscosity_update(flow *self)
{
    const flow_setup *setup = &self->setup;
    const flow_thinning *law = &setup->thinning;
    const float excess = (float)to_lattice(setup, law->excess);
    const float time = (float)(law->time / setup->time_step);
    const float inner = (float)law->sharpness, outer = (float)(law->index - 1) / inner;
#pragma omp parallel for schedule(static) if (self->count >= NODES_WORTH_THREADS)
    for (size_t n = 0; n < self->count; n++)
        self->viscosity[n] =
            self->base[n] + excess * powf(1 + powf(time * self->shear_rate[n], inner), outer);
}
