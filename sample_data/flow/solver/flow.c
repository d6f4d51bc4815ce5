/* The solver's public face: checks a setup, runs the clock, and converts from lattice units. */
#include "solver/fail.h"
#include "solver/lattice.h"

#include <math.h>
#include <stdlib.h>

/* The shear rate changes over hundreds of steps, and its powers cost more than a step does. */
enum { STEPS_PER_VISCOSITY = 16, STEPS_PER_CHECK = 1024 };

/* Populations are indexed by 32 bits. */
static const double MAX_CELLS = 5e7;

static bool positive(double value)
{
    return value > 0 && isfinite(value);
}

static bool check_faces(const flow_setup *setup)
{
    for (int face = 0; face < FLOW_FACES; face++) {
        if (setup->faces[face] == FLOW_PERIODIC && setup->faces[face ^ 1] != FLOW_PERIODIC)
            return FLOW_FAIL("A periodic face needs a periodic face opposite.");
        if (setup->faces[face] == FLOW_INLET && !setup->inflow_speed)
            return FLOW_FAIL("An inlet needs an inflow speed.");
    }
    if (setup->axisymmetric &&
        (setup->size[2] > 1 || setup->corner[1] != 0 || setup->faces[FLOW_Y_MIN] != FLOW_MIRROR))
        return FLOW_FAIL("Axisymmetric flow needs a plane grid with a mirror at y = 0.");
    return true;
}

static bool check_setup(const flow_setup *setup)
{
    const int *size = setup->size;
    if (size[0] < 1 || size[1] < 1 || size[2] < 1 ||
        (double)size[0] * size[1] * size[2] > MAX_CELLS)
        return FLOW_FAIL("The grid is %d x %d x %d. It must have from 1 to %.0f nodes.", size[0],
                         size[1], size[2], MAX_CELLS);
    if (!positive(setup->spacing) || !positive(setup->time_step) || !positive(setup->viscosity))
        return FLOW_FAIL("The spacing, the time step and the viscosity must be positive.");
    const flow_thinning *law = &setup->thinning;
    if (law->excess != 0 &&
        !(positive(law->excess) && positive(law->time) && positive(law->sharpness)))
        return FLOW_FAIL("Shear thinning needs a positive excess viscosity, time and sharpness.");
    if (setup->wall_count < 0 || setup->wall_count > (size[2] == 1 ? FLOW_MAX_WALLS : 0))
        return FLOW_FAIL("A plane grid takes up to %d elastic walls, and a 3D grid none.",
                         FLOW_MAX_WALLS);
    return check_faces(setup);
}

flow *flow_new(const flow_setup *setup)
{
    if (!check_setup(setup))
        return NULL;
    flow *self = calloc(1, sizeof *self);
    if (!self) {
        (void)FLOW_NO_MEMORY();
        return NULL;
    }
    self->setup = *setup;
    self->dimensions = setup->size[2] == 1 ? 2 : 3;
    self->directions = self->dimensions == 2 ? PLANE_DIRECTIONS : SPACE_DIRECTIONS;
    bool built = lattice_build(self);
    for (int w = 0; built && w < setup->wall_count; w++) {
        self->walls[w] = immersed_new(self, &setup->walls[w]);
        built = self->walls[w] != NULL;
    }
    if (!built) {
        flow_destroy(self);
        return NULL;
    }
    if (setup->thinning.excess > 0)
        viscosity_update(self);
    return self;
}

void flow_destroy(flow *self)
{
    if (!self)
        return;
    for (int w = 0; w < FLOW_MAX_WALLS; w++)
        immersed_destroy(self->walls[w]);
    free(self->node_of_cell);
    free(self->populations);
    free(self->spare);
    free(self->source);
    free(self->links);
    free(self->radius);
    free(self->base);
    free(self->viscosity);
    free(self->shear_rate);
    free(self->covered);
    free(self);
}

/* A shear rate of one per step is far beyond any flow that the lattice can carry. */
static bool check_stable(const flow *self)
{
    for (size_t n = 0; n < self->count; n++)
        if (!self->covered[n] && !(self->shear_rate[n] < 1))
            return FLOW_FAIL(FLOW_BLOW_UP, flow_time(self));
    return true;
}

static bool step(flow *self)
{
    const flow_setup *setup = &self->setup;
    boundary_apply(self);
    for (int w = 0; w < setup->wall_count; w++)
        if (!immersed_step(self->walls[w]))
            return false;
    self->steps++;
    if (setup->acceleration)
        self->acceleration = setup->acceleration(setup->context, flow_time(self)) *
                             setup->time_step * setup->time_step / setup->spacing;
    stream_and_collide(self);
    if (self->steps % STEPS_PER_VISCOSITY == 0 && setup->thinning.excess > 0)
        viscosity_update(self);
    return self->steps % STEPS_PER_CHECK != 0 || check_stable(self);
}

bool flow_advance(flow *self, double time)
{
    const long last = lround(time / self->setup.time_step);
    while (self->steps < last)
        if (!step(self))
            return false;
    return check_stable(self);
}

const flow_setup *flow_get_setup(const flow *self)
{
    return &self->setup;
}

double flow_time(const flow *self)
{
    return (double)self->steps * self->setup.time_step;
}

const wall *flow_wall(const flow *self, int index)
{
    return immersed_wall(self->walls[index]);
}

flow_node flow_at(const flow *self, int i, int j, int k)
{
    const int32_t node = lattice_node(self, i, j, k);
    if (node == NO_NODE || self->covered[node])
        return (flow_node){.fluid = false};
    const double r = self->radius[node], viscosity = self->viscosity[node];
    double pressure = 0, u[3] = {0};
    for (int q = 0; q < self->directions; q++) {
        const double f = *population(self, q, node) / r;
        pressure += f / 3;
        for (int a = 0; a < 3; a++)
            u[a] += DIRECTION[q][a] * f;
    }
    /* The populations have had the whole step's force, and the velocity only half of it. */
    u[0] -= self->acceleration / 2;
    if (self->setup.axisymmetric) {
        const float regularised = (float)(self->setup.collision == FLOW_REGULARISED);
        const double hoop = hoop_viscosity(self->viscosity[node], regularised, (float)(1 / r));
        u[1] = (u[1] - pressure / (2 * r)) / (1 - hoop / (r * r));
    }
    const double speed = self->setup.spacing / self->setup.time_step;
    return (flow_node){.fluid = true,
                       .velocity = {u[0] * speed, u[1] * speed, u[2] * speed},
                       .pressure = pressure * speed * speed,
                       .viscosity = viscosity * speed * self->setup.spacing};
}

double flow_through(const flow *self, int face)
{
    const flow_setup *setup = &self->setup;
    const int a = face / 2, b = (a + 1) % 3, c = (a + 2) % 3;
    int cell[3];
    cell[a] = face % 2 ? setup->size[a] - 1 : 0;
    double sum = 0;
    for (cell[b] = 0; cell[b] < setup->size[b]; cell[b]++)
        for (cell[c] = 0; cell[c] < setup->size[c]; cell[c]++)
            sum += flow_at(self, cell[0], cell[1], cell[2]).velocity[a] *
                   (setup->axisymmetric ? 2 * M_PI * (cell[1] + 0.5) * setup->spacing : 1);
    return (face % 2 ? sum : -sum) * pow(setup->spacing, self->dimensions - 1);
}
