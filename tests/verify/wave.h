/* The paper's manufactured solution, in two or three dimensions:
 *
 *     c = Π cos 2πf (x_a - κ_a t),    v = (cos 2πx, sin 2πy, cos 2πz) cos 2π f_v t
 *
 * with the source h that makes it one, diffusion term included. */
#ifndef FC_TESTS_WAVE_H
#define FC_TESTS_WAVE_H

#include <stdbool.h>

#include <fc/solver.h>

enum { WAVE_MOST_NODES = 1024 };

typedef enum wave_edges {
    WAVE_DIRICHLET,
    WAVE_NEUMANN,
    WAVE_MIXED, /* each kind on one half of every face */
    WAVE_OPEN   /* Dirichlet where flow enters; where it leaves, Neumann if it diffuses */
} wave_edges;

typedef struct wave {
    int n[3];
    double h;
    double f, f_v;
    double diffusivity;
    bool varying; /* D (1 + (1 - t) sin 2πx cos 2πy / 2) */
    bool carried; /* the flow is κ, and the wave decays freely, with no source */
    wave_edges edges;

    fc_scheme scheme;
    fc_integrator integrator;
    double end, dt; /* dt 0 leaves the step to the solver */
    int frames;     /* intervals at which the flow is sampled */
} wave;

/* The solution's factors along each axis at one time. */
typedef struct wave_tables {
    double value[3][WAVE_MOST_NODES], slope[3][WAVE_MOST_NODES];
    double flow[3][WAVE_MOST_NODES]; /* v - κ */
} wave_tables;

double wave_drift(const wave *w, int axis); /* κ */
void wave_tabulate(const wave *w, double time, wave_tables *tables);

/* Solves it with the core. Returns the largest error over all nodes at 40 even times, or NaN with
 * `error` set. */
double wave_solve(const wave *w, fc_error *error);

#endif
