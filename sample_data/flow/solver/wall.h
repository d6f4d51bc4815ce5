/* An elastic wall in the plane, with stretching and bending: the structure equation of
 * doi:10.1016/j.jcp.2023.112472, by linear elements with lumped mass. As a tube it also has hoop
 * stress, which that equation leaves out and without which a tube could hold no pressure. */
#ifndef FLOW_SOLVER_WALL_H
#define FLOW_SOLVER_WALL_H

#include <stdbool.h>

/* At rest the wall's mid-line runs along x at height y, and it is clamped at `start`. */
typedef struct wall_setup {
    double start, end, y;
    bool free_end; /* otherwise `end` is clamped too */
    int elements;
    double thickness;
    double mass;       /* per unit area */
    double stretching; /* E h */
    double bending;    /* E I */
    double damping;    /* force per unit area and velocity, from the tissue around */
    double load;       /* a steady force per unit area along y, beside the fluid's */
} wall_setup;

typedef struct wall_point {
    double x[2], velocity[2];
    double force[2]; /* from outside, per unit width. A step uses it up. */
} wall_point;

typedef struct wall {
    wall_setup setup;
    bool tube;
    double time_step;
    wall_point points[]; /* one more than the elements */
} wall;

/* Release it with free(). */
wall *wall_new(const wall_setup *setup, bool tube, double time_step);

/* `drag` is how much the outside force per unit area falls per unit of velocity gained in this
 * step. Taking that implicitly keeps a light wall stable in a heavy fluid. */
void wall_step(wall *self, const double drag[2]);

/* The element over `x`, and how far along it. Beyond the ends it is the nearest point. */
int wall_locate(const wall *self, double x, double *fraction);

/* The height of the mid-line over `x`. */
double wall_height(const wall *self, double x);

/* The lowest and highest cell that the wall fills in the column from `left` to `left + spacing`,
 * for rows that start at `bottom`. Neighbouring columns always share a row, so that the wall is
 * tight even across corners. False if the wall does not reach the column's centre. */
bool wall_rows(const wall *self, double left, double bottom, double spacing, int rows[2]);

#endif
