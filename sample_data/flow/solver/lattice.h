/* The solver's state, in lattice units: the spacing and the time step are 1.
 *
 * Populations are departures from rest in the incompressible model of He and Luo (1997): their sum
 * is three times the pressure and their first moment is the velocity. In axisymmetric flow they
 * are also multiplied by the radius (after Guo, Han, Shi and Zheng 2009), so that streaming
 * conserves volume exactly. */
#ifndef FLOW_SOLVER_LATTICE_H
#define FLOW_SOLVER_LATTICE_H

#include "solver/flow.h"

#include <stddef.h>
#include <stdint.h>

enum { PLANE_DIRECTIONS = 9, SPACE_DIRECTIONS = 19, NO_NODE = -1 };
enum { NODES_WORTH_THREADS = 8000 };

/* D2Q9 is the first nine of D3Q19. Opposite directions are neighbours in the list. */
static const int DIRECTION[SPACE_DIRECTIONS][3] = {
    {0, 0, 0},  {1, 0, 0},  {-1, 0, 0},  {0, 1, 0},  {0, -1, 0}, {1, 1, 0},   {-1, -1, 0},
    {1, -1, 0}, {-1, 1, 0}, {0, 0, 1},   {0, 0, -1}, {1, 0, 1},  {-1, 0, -1}, {1, 0, -1},
    {-1, 0, 1}, {0, 1, 1},  {0, -1, -1}, {0, 1, -1}, {0, -1, 1}};

static inline int opposite(int q)
{
    return q == 0 ? 0 : ((q - 1) ^ 1) + 1;
}

static inline double direction_weight(int dimensions, int q)
{
    const int *e = DIRECTION[q];
    const int length = e[0] * e[0] + e[1] * e[1] + e[2] * e[2];
    if (length == 2)
        return 1.0 / 36;
    if (dimensions == 2)
        return length == 1 ? 1.0 / 9 : 4.0 / 9;
    return length == 1 ? 1.0 / 18 : 1.0 / 3;
}

/* A population that enters through an inlet or an outlet. */
typedef struct open_link {
    int face;
    int direction;
    int32_t node;  /* the node whose populations it is made from */
    double radius; /* where it crosses the face */
    double x[3];   /* the node's physical position */
} open_link;

typedef struct immersed immersed;

struct flow {
    flow_setup setup;
    int dimensions, directions;
    long steps;

    /* Only nodes outside the fixed solids are stored. */
    int32_t *node_of_cell;
    size_t count;
    size_t stride; /* from one direction's populations to the next's */

    /* After collision: `directions` rows of `stride`, then one value for each open link. Memory
     * traffic sets the speed, and departures from rest lose little in single precision. */
    float *populations, *spare;
    /* Where each population comes from. Walls, mirrors and periodic faces are all in this table. */
    int32_t *source;
    open_link *links;
    size_t link_count;

    float *radius; /* 1 unless the flow is axisymmetric */
    float *base;   /* the viscosity that does not depend on the shear rate */
    float *viscosity;
    float *shear_rate;
    double acceleration;

    unsigned char *covered; /* by an elastic wall */
    immersed *walls[FLOW_MAX_WALLS];
};

static inline int32_t lattice_node(const flow *self, int i, int j, int k)
{
    const int *size = self->setup.size;
    if (i < 0 || j < 0 || k < 0 || i >= size[0] || j >= size[1] || k >= size[2])
        return NO_NODE;
    return self->node_of_cell[((size_t)k * size[1] + j) * size[0] + i];
}

static inline float *population(const flow *self, int q, int32_t node)
{
    return self->populations + q * self->stride + node;
}

/* The radius half-way along the link that reaches `node` in direction q. */
static inline double link_radius(const flow *self, int q, int32_t node)
{
    return self->setup.axisymmetric ? self->radius[node] - 0.5 * DIRECTION[q][1] : 1;
}

/* At viscosities under 3e-4 the regularised collision lets eddies a few cells long grow on the
 * axis. A little drag on the radial velocity of the first rows stops that. */
static inline float hoop_viscosity(float viscosity, float regularised, float per_radius)
{
    return viscosity + regularised * 0.005F * per_radius * per_radius;
}

/* lattice.c */
bool lattice_build(flow *self);
void lattice_position(const flow *self, const int cell[3], double x[3]);

/* boundary.c */
bool boundary_connect(flow *self);
void boundary_apply(flow *self);

/* collide.c */
void stream_and_collide(flow *self);

/* viscosity.c */
double viscosity_at_rest(const flow *self, const int cell[3]);
void viscosity_update(flow *self);

/* immersed.c */
immersed *immersed_new(flow *fluid, const wall_setup *setup);
void immersed_destroy(immersed *self);
bool immersed_step(immersed *self);
const wall *immersed_wall(const immersed *self);

#endif
