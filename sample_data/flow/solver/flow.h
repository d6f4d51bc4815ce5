/* A lattice Boltzmann solver for incompressible flow: D2Q9, axisymmetric D2Q9 and D3Q19.
 * It follows section 2.3 of doi:10.1016/j.jcp.2023.112472.
 *
 * Everything here is in one consistent set of physical units, divided by the fluid's density.
 * Nodes are the centres of cubic cells, so the box's faces lie half a cell beyond the end nodes.
 * A call that fails says why on standard error and returns false or NULL. */
#ifndef FLOW_SOLVER_FLOW_H
#define FLOW_SOLVER_FLOW_H

#include "solver/wall.h"

#include <stdbool.h>

enum { FLOW_X_MIN, FLOW_X_MAX, FLOW_Y_MIN, FLOW_Y_MAX, FLOW_Z_MIN, FLOW_Z_MAX, FLOW_FACES };
enum { FLOW_MAX_WALLS = 2 };

typedef enum flow_face {
    FLOW_NO_SLIP,
    FLOW_MIRROR, /* a plane of symmetry, or the axis */
    FLOW_PERIODIC,
    FLOW_INLET, /* a given normal velocity */
    FLOW_OUTLET /* no pressure and no normal gradient of velocity, so no normal traction */
} flow_face;

typedef enum flow_collision {
    FLOW_BGK,
    /* Drops the moments that are not hydrodynamic (Latt and Chopard 2006) and damps sound. */
    FLOW_REGULARISED
} flow_collision;

/* Carreau-Yasuda: viscosity + excess (1 + (time * shear rate)^sharpness)^((index - 1)/sharpness).
 * All zero for a Newtonian fluid. */
typedef struct flow_thinning {
    double excess, time, sharpness, index;
} flow_thinning;

/* Zero is a usable default for everything from `corner` on. */
typedef struct flow_setup {
    int size[3]; /* one node along z makes the flow two-dimensional */
    double spacing;
    double time_step;
    double viscosity; /* kinematic, at infinite shear rate */

    double corner[3];
    bool axisymmetric; /* y is the radius, and FLOW_Y_MIN the axis */
    flow_face faces[FLOW_FACES];
    flow_collision collision;
    flow_thinning thinning;

    /* The viscosity rises by up to this much over this length before an outlet along x, so that
     * eddies die before they can turn the outlet into an inlet. */
    double sponge_viscosity, sponge_length;

    int wall_count; /* elastic walls, in two dimensions only */
    wall_setup walls[FLOW_MAX_WALLS];

    const void *context; /* handed to the three functions */
    bool (*is_solid)(const void *context, const double x[3]);
    double (*inflow_speed)(const void *context, int face, const double x[3], double time);
    double (*acceleration)(const void *context, double time); /* along x */
} flow_setup;

typedef struct flow_node {
    bool fluid;
    double velocity[3];
    double pressure;
    double viscosity;
} flow_node;

typedef struct flow flow;

/* Starts from rest. The setup is copied; its context must outlive the flow. */
flow *flow_new(const flow_setup *setup);
void flow_destroy(flow *self);

/* Steps to the time step nearest `time`. Fails if the flow blows up. */
bool flow_advance(flow *self, double time);

const flow_setup *flow_get_setup(const flow *self);
double flow_time(const flow *self);
flow_node flow_at(const flow *self, int i, int j, int k);
const wall *flow_wall(const flow *self, int index);

/* The volume that leaves through a face in unit time, summed from the nodes beside it. */
double flow_through(const flow *self, int face);

#endif
