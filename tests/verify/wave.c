#include "wave.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLES = 40 };

static const double two_pi = 6.28318530717958647692;

typedef struct run {
    const wave *w;
    wave_tables tables;
    double ripple[2][2][WAVE_MOST_NODES]; /* D's factor along x and y, and its slope */
} run;

static int dims_of(const wave *w)
{
    return w->n[2] > 1 ? 3 : 2;
}

double wave_drift(const wave *w, int axis)
{
    static const double paper[] = {-0.25, 0.25, 0.15}, carried[] = {0.7, -0.45, 0.3};
    return (w->carried ? carried : paper)[axis];
}

static void factor(const wave *w, int axis, double x, double time, double *value, double *slope)
{
    const double omega = two_pi * w->f, phase = omega * (x - wave_drift(w, axis) * time);
    const double decay = w->carried ? exp(-w->diffusivity * omega * omega * time) : 1;
    *value = axis < dims_of(w) ? decay * cos(phase) : 1;
    if (slope)
        *slope = axis < dims_of(w) ? -omega * decay * sin(phase) : 0;
}

void wave_tabulate(const wave *w, double time, wave_tables *tables)
{
    const double swing = cos(two_pi * w->f_v * time);
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < w->n[a]; i++) {
            const double x = i * w->h, shape = a == 1 ? sin(two_pi * x) : cos(two_pi * x);
            factor(w, a, x, time, &tables->value[a][i], &tables->slope[a][i]);
            tables->flow[a][i] = w->carried ? 0 : shape * swing - wave_drift(w, a);
        }
}

/* h = (v - κ - ∇D)·∇c - D Δc */
static void source(void *user, double time, double *h)
{
    run *r = user;
    const wave *w = r->w;
    const wave_tables *t = &r->tables;
    const double bend = dims_of(w) * pow(two_pi * w->f, 2);
    const double depth = w->varying ? w->diffusivity * (1 - time) / 2 : 0;
    wave_tabulate(w, time, &r->tables);
    for (int k = 0; k < w->n[2]; k++)
        for (int j = 0; j < w->n[1]; j++, h += w->n[0]) {
            const double rest = t->value[1][j] * t->value[2][k];
            const double by_y = t->slope[1][j] * t->value[2][k];
            const double across = t->flow[1][j] * by_y +
                                  t->flow[2][k] * t->value[1][j] * t->slope[2][k] +
                                  w->diffusivity * bend * rest;
            const double ripple = depth * r->ripple[1][0][j], tilt = depth * r->ripple[1][1][j];
            for (int i = 0; i < w->n[0]; i++)
                h[i] = (t->flow[0][i] - ripple * r->ripple[0][1][i]) * t->slope[0][i] * rest +
                       t->value[0][i] *
                           (across + r->ripple[0][0][i] * (ripple * bend * rest - tilt * by_y));
        }
}

static fc_condition condition(const wave *w, const double x[3], int face)
{
    const int axis = face / 2;
    const bool leaves = (wave_drift(w, axis) > 0) == face % 2;
    if (w->edges == WAVE_OPEN && leaves)
        return w->diffusivity > 0 ? FC_CONDITION_NEUMANN : FC_CONDITION_DEFAULT;
    const bool neumann = w->edges == WAVE_NEUMANN || (w->edges == WAVE_MIXED && x[!axis] > 0.49);
    return neumann ? FC_CONDITION_NEUMANN : FC_CONDITION_DIRICHLET;
}

static fc_condition boundary(void *user, const double x[3], int face, double time, double *data)
{
    const wave *w = ((run *)user)->w;
    const fc_condition kind = condition(w, x, face);
    *data = 1;
    for (int a = 0; a < dims_of(w); a++) {
        const bool normal = kind == FC_CONDITION_NEUMANN && a == face / 2;
        double value, slope;
        factor(w, a, x[a], time, &value, normal ? &slope : NULL);
        *data *= normal ? (face % 2 ? slope : -slope) : value;
    }
    return kind;
}

/* Writes five doubles per node: the velocity, D and c. */
static void sample(run *r, double time, double *out)
{
    const wave *w = r->w;
    const wave_tables *t = &r->tables;
    wave_tabulate(w, time, &r->tables);
    for (int k = 0; k < w->n[2]; k++)
        for (int j = 0; j < w->n[1]; j++)
            for (int i = 0; i < w->n[0]; i++, out += 5) {
                out[0] = t->flow[0][i] + wave_drift(w, 0);
                out[1] = t->flow[1][j] + wave_drift(w, 1);
                out[2] = t->flow[2][k] + wave_drift(w, 2);
                out[3] =
                    w->diffusivity * (1 + (1 - time) / 2 * r->ripple[0][0][i] * r->ripple[1][0][j]);
                out[4] = t->value[0][i] * t->value[1][j] * t->value[2][k];
            }
}

static double march(run *r, fc_solver *solver, const double *times, double *given, double *dye,
                    fc_error *error)
{
    const wave *w = r->w;
    fc_frame frame = fc_empty_frame();
    for (int a = 0; a < dims_of(w); a++)
        frame.velocity[a] = (fc_array){.data = given + a, .stride = 5};
    frame.diffusivity = (fc_array){.data = w->varying ? given + 3 : NULL, .stride = 5};
    frame.initial_dye = (fc_array){.data = given + 4, .stride = 5};
    double worst = 0;
    for (int s = 1; s <= SAMPLES; s++) {
        const double time = w->end * s / SAMPLES;
        fc_status status;
        while ((status = fc_solver_advance(solver, time, error)) == FC_NEED_FRAME) {
            sample(r, times[fc_solver_wanted_frame(solver)], given);
            if (fc_solver_supply(solver, &frame, error) != FC_OK)
                return NAN;
        }
        if (status != FC_OK || fc_solver_read(solver, FC_OUTPUT_DYE, 0, dye, error) != FC_OK)
            return NAN;
        sample(r, time, given);
        for (int node = 0; node < w->n[0] * w->n[1] * w->n[2]; node++)
            worst = fmax(worst, fabs(dye[node] - given[5 * node + 4]));
    }
    return worst;
}

double wave_solve(const wave *w, fc_error *error)
{
    const size_t count = (size_t)w->n[0] * (size_t)w->n[1] * (size_t)w->n[2];
    run *r = calloc(1, sizeof *r);
    double *times = calloc((size_t)w->frames + 1 + 6 * count, sizeof *times);
    if (!r || !times)
        abort();
    r->w = w;
    for (int i = 0; i < WAVE_MOST_NODES; i++) {
        r->ripple[0][0][i] = sin(two_pi * i * w->h);
        r->ripple[1][0][i] = cos(two_pi * i * w->h);
        r->ripple[0][1][i] = two_pi * r->ripple[1][0][i];
        r->ripple[1][1][i] = -two_pi * r->ripple[0][0][i];
    }
    for (int i = 0; i <= w->frames; i++)
        times[i] = w->end * i / w->frames;

    const fc_grid grid = {.nodes = {w->n[0], w->n[1], w->n[2]}, .spacing = {w->h, w->h, w->h}};
    fc_options options = fc_default_options();
    options.dye_source = FC_SOURCE_NONE;
    options.diffusivity = w->diffusivity;
    options.precision = FC_PRECISION_DOUBLE;
    options.times = times;
    options.frame_count = w->frames + 1;
    options.scheme = w->scheme;
    options.integrator = w->integrator;
    options.maximum_time_step = w->dt;
    options.cache_size = 0;
    options.threads = 1;
    options.source = w->carried ? NULL : source;
    options.boundary = boundary;
    options.user = r;

    fc_solver *solver = NULL;
    double *given = times + w->frames + 1, worst = NAN;
    if (fc_solver_new(&grid, &options, &solver, error) == FC_OK)
        worst = march(r, solver, times, given, given + 5 * count, error);
    fc_solver_destroy(solver);
    free(times);
    free(r);
    return worst;
}
