/* The viscosity of each node: the fluid's own, shear thinning, eddy viscosity and the sponge. */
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
    for (int face = 0; face < 2 * self->dimensions && setup->sponge_length > 0; face++) {
        const int a = face / 2;
        const double cells = face % 2 ? setup->size[a] - cell[a] - 0.5 : cell[a] + 0.5;
        if (setup->faces[face] == FLOW_OUTLET)
            depth = fmax(depth, 1 - cells * setup->spacing / setup->sponge_length);
    }
    return to_lattice(setup, setup->viscosity + setup->sponge_viscosity * depth * depth);
}

void viscosity_update(flow *self)
{
    const flow_setup *setup = &self->setup;
    const flow_thinning *law = &setup->thinning;
    const double excess = to_lattice(setup, law->excess), time = law->time / setup->time_step;
    const double eddy = setup->smagorinsky * setup->smagorinsky;
#pragma omp parallel for schedule(static) if (excess > 0)
    for (size_t n = 0; n < self->count; n++) {
        const double shear_rate = self->shear_rate[n];
        self->viscosity[n] = self->base[n] + eddy * shear_rate;
        if (excess > 0)
            self->viscosity[n] += excess * pow(1 + pow(time * shear_rate, law->sharpness),
                                               (law->index - 1) / law->sharpness);
    }
}
