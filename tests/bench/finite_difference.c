/* Tuned as a fair peer should be: one fused, vectorised pass per step, with the velocity and the
 * source formed on the fly from tables along each axis. */
#include "finite_difference.h"

#include <stdlib.h>

#include "util/numeric.h"

enum { SAMPLES = 40 };

/* `rates` are the last three right-hand sides, newest first; the oldest is overwritten. */
FC_VECTORIZED static void step(const wave *w, const wave_tables *t, double dt, const double *c,
                               double *const rates[3], double *next)
{
    const ptrdiff_t n = w->n[0];
    const double half = 0.5 / w->h, spread = w->diffusivity / (w->h * w->h);
    const double bend = 2 * w->diffusivity * pow(2 * FC_PI * w->f, 2), drift = wave_drift(w, 0);
    for (ptrdiff_t j = 1; j + 1 < w->n[1]; j++) {
        const double v = t->flow[1][j] + wave_drift(w, 1), rest = t->value[1][j];
        const double across = t->flow[1][j] * t->slope[1][j] + bend * rest, *row = c + j * n;
        double *r0 = rates[0] + j * n, *r1 = rates[1] + j * n, *r2 = rates[2] + j * n;
#pragma omp simd
        for (ptrdiff_t i = 1; i < n - 1; i++) {
            const double rate =
                t->flow[0][i] * t->slope[0][i] * rest + t->value[0][i] * across -
                half * ((t->flow[0][i] + drift) * (row[i + 1] - row[i - 1]) +
                        v * (row[i + n] - row[i - n])) +
                spread * (row[i + 1] + row[i - 1] + row[i + n] + row[i - n] - 4 * row[i]);
            next[j * n + i] = row[i] + dt / 24 * (55 * rate - 59 * r0[i] + 37 * r1[i] - 9 * r2[i]);
            r2[i] = rate;
        }
    }
}

static void set_exact(const wave *w, const wave_tables *t, bool only_edges, double *c)
{
    for (int j = 0; j < w->n[1]; j++) {
        const int stride = only_edges && j > 0 && j + 1 < w->n[1] ? w->n[0] - 1 : 1;
        for (int i = 0; i < w->n[0]; i += stride)
            c[j * w->n[0] + i] = t->value[0][i] * t->value[1][j];
    }
}

double finite_difference_solve(const wave *w, long *steps)
{
    const double limit = 1 / (8 * w->diffusivity / (0.3 * w->h * w->h) + 2 / (0.43 * w->h));
    const long between = lround(ceil(w->end / SAMPLES / (w->dt > 0 ? w->dt : 0.9 * limit) - 1e-6));
    const double dt = w->end / (double)(*steps = SAMPLES * between);
    const size_t count = (size_t)w->n[0] * (size_t)w->n[1];
    double *memory = calloc(5 * count, sizeof *memory), worst = 0;
    wave_tables *tables = malloc(sizeof *tables);
    if (!memory || !tables)
        abort();
    double *c = memory, *next = c + count,
           *rates[3] = {next + count, next + 2 * count, next + 3 * count};

    /* It starts from the exact solution at three earlier times. */
    wave_tabulate(w, -3 * dt, tables);
    for (long s = -3; s < *steps; s++) {
        set_exact(w, tables, s > 0, c);
        step(w, tables, dt, c, rates, next);
        double *const newest = rates[2], *const spare = c;
        rates[2] = rates[1];
        rates[1] = rates[0];
        rates[0] = newest;
        c = next;
        next = spare;
        wave_tabulate(w, (double)(s + 1) * dt, tables);
        if (s < 0 || (s + 1) % between)
            continue;
        set_exact(w, tables, true, c);
        set_exact(w, tables, false, next);
        for (size_t node = 0; node < count; node++)
            worst = fmax(worst, fabs(c[node] - next[node]));
    }
    free(tables);
    free(memory);
    return worst;
}
