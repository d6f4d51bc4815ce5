/* Solves one manufactured problem, and prints its error and time as JSON.
 *
 *     solve_wave [NAME=NUMBER...]
 *
 * The names are those of `struct wave`, with nx, ny and nz; fd=1 takes finite differences. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "arguments.h"
#include "finite_difference.h"

int main(int argc, char **argv)
{
    (void)argc;
    const int nx = (int)setting(argv, "nx", 20), ny = (int)setting(argv, "ny", nx);
    const wave w = {.n = {nx, ny, (int)setting(argv, "nz", 1)},
                    .h = 1.0 / (ny - 1),
                    .f = setting(argv, "f", 1.75),
                    .f_v = setting(argv, "f_v", 4),
                    .diffusivity = setting(argv, "diffusivity", 0.01),
                    .varying = setting(argv, "varying", 0) != 0,
                    .carried = setting(argv, "carried", 0) != 0,
                    .edges = (wave_edges)setting(argv, "edges", WAVE_DIRICHLET),
                    .scheme = (fc_scheme)setting(argv, "scheme", FC_SCHEME_SPECTRAL),
                    .integrator = (fc_integrator)setting(argv, "integrator", FC_INTEGRATOR_AB4),
                    .end = setting(argv, "end", 0.4),
                    .dt = setting(argv, "dt", 0),
                    .frames = (int)setting(argv, "frames", 1)};
    if (nx > WAVE_MOST_NODES || ny > WAVE_MOST_NODES || w.n[2] > WAVE_MOST_NODES)
        return EXIT_FAILURE;

    fc_error error = {0};
    long steps = 0;
    const clock_t start = clock();
    const double worst =
        setting(argv, "fd", 0) != 0 ? finite_difference_solve(&w, &steps) : wave_solve(&w, &error);
    if (isnan(worst)) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    printf("{\"error\": %.4e, \"seconds\": %.4f, \"steps\": %ld}\n", worst,
           (double)(clock() - start) / CLOCKS_PER_SEC, steps);
    return EXIT_SUCCESS;
}
