/* The cost of a bounded RK4 step against the FFTW transforms that it contains.
 *
 *     step_cost NX NY NZ [THREADS [FLUID_SHARE [FRAMES]]]
 *
 * Prints nanoseconds per fluid node for both, and the solver's bytes. With a share under 1 the
 * fluid is a tilted pipe. One frame is a steady flow; the default is two. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include <fftw3.h>

#include <fc/solver.h>

#include "line/transform.h"

/* Four stages and the filter. */
enum { TRANSFORMS_PER_AXIS = 5 };

static double now(void)
{
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double bytes_in_use(void)
{
    char line[128] = "", *resident;
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file)
        return NAN;
    const int read = fgets(line, sizeof line, file) != NULL;
    fclose(file);
    strtol(line, &resident, 10);
    return read ? (double)strtol(resident, NULL, 10) * (double)sysconf(_SC_PAGESIZE) : NAN;
}

/* Seconds per node for one forward and one inverse transform of every line of a full box: two
 * lines at a time, with the solver's own length and plan, and always in cache. */
static double bare_transforms(int n)
{
    const int length = fc_padded_length(n), repeats = 2000000 / length;
    const unsigned flags = FFTW_ESTIMATE | FFTW_NO_BUFFERING;
    fftw_complex *a = fftw_alloc_complex((size_t)length), *b = fftw_alloc_complex((size_t)length);
    fftw_plan forward = fftw_plan_dft_1d(length, a, b, FFTW_FORWARD, flags);
    fftw_plan backward = fftw_plan_dft_1d(length, b, a, FFTW_BACKWARD, flags | FFTW_DESTROY_INPUT);
    memset(a, 0, (size_t)length * sizeof *a);
    const double start = now();
    for (int r = 0; r < repeats; r++) {
        fftw_execute(forward);
        fftw_execute(backward);
    }
    const double seconds = now() - start;
    fftw_destroy_plan(forward);
    fftw_destroy_plan(backward);
    fftw_free(a);
    fftw_free(b);
    return seconds / repeats / (2 * n);
}

/* A swirling flow that is full of dye, in five floats per node: velocity, dye and fluid. */
static void fill(const int n[3], double share, float *values)
{
    for (int k = 0; k < n[2]; k++)
        for (int j = 0; j < n[1]; j++)
            for (int i = 0; i < n[0]; i++, values += 5) {
                const double x = (double)i / n[0] - 0.5, y = (double)j / n[1] - 0.5;
                const double z = n[2] > 1 ? (double)k / n[2] - 0.5 : 0;
                values[0] = (float)(0.5 - y);
                values[1] = (float)x;
                values[2] = n[2] > 1 ? (float)(0.3 * x) : 0;
                values[3] = (float)(0.5 + 0.5 * sin(20 * x) * cos(17 * y + 11 * z));
                values[4] = (float)(share >= 1 ||
                                    pow(y - 0.3 * x, 2) + pow(z - 0.2 * x, 2) < share / acos(-1));
            }
}

static void advance(fc_solver *solver, const fc_frame *frame, double time)
{
    fc_error error;
    fc_status status;
    while ((status = fc_solver_advance(solver, time, &error)) == FC_NEED_FRAME)
        if ((status = fc_solver_supply(solver, frame, &error)) != FC_OK)
            break;
    if (status != FC_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

int main(int argc, char **argv)
{
    if (argc < 4)
        return EXIT_FAILURE;
    fc_grid grid = {.spacing = {1, 1, 1}};
    for (int a = 0; a < 3; a++)
        grid.nodes[a] = (int)strtol(argv[a + 1], NULL, 10);
    const size_t count = (size_t)grid.nodes[0] * (size_t)grid.nodes[1] * (size_t)grid.nodes[2];
    float *values = malloc(5 * count * sizeof *values);
    if (!values)
        return EXIT_FAILURE;
    fill(grid.nodes, argc > 5 ? strtod(argv[5], NULL) : 1, values);
    fc_frame frame = fc_empty_frame();
    fc_array *views[] = {&frame.velocity[0], &frame.velocity[1], &frame.velocity[2],
                         &frame.initial_dye, &frame.fluid_mask};
    for (int v = 0; v < 5; v++)
        *views[v] = (fc_array){values + v, FC_FLOAT32, 5, 0, 0};

    const double times[] = {0, 1e4}, step = 0.25;
    fc_options options = fc_default_options();
    options.dye_source = FC_SOURCE_NONE;
    options.times = times;
    options.frame_count = argc > 6 && argv[6][0] == '1' ? 1 : 2;
    options.duration = times[1];
    options.maximum_time_step = step;
    options.cache_size = 0;
    options.threads = argc > 4 ? (int)strtol(argv[4], NULL, 10) : 1;
    const double held = bytes_in_use();
    fc_solver *solver;
    if (fc_solver_new(&grid, &options, &solver, NULL) != FC_OK) {
        free(values);
        return EXIT_FAILURE;
    }
    advance(solver, &frame, step);

    /* The two take turns, and the best round of each counts, as other work only ever adds time. */
    const double nodes = fc_solver_quantity(solver, FC_QUANTITY_FLUID_NODES);
    const double steps = ceil(2e6 / nodes);
    double solving = INFINITY, bare = INFINITY;
    for (int round = 1; round <= (nodes < 5e5 ? 31 : 7); round++) {
        const double start = now(), before = fc_solver_quantity(solver, FC_QUANTITY_STEPS_TAKEN);
        advance(solver, &frame, step * (1 + round * steps));
        const double taken = fc_solver_quantity(solver, FC_QUANTITY_STEPS_TAKEN) - before;
        solving = fmin(solving, (now() - start) / taken / nodes);
        double transforms = 0;
        for (int a = 0; a < 3; a++)
            transforms += grid.nodes[a] > 1 ? bare_transforms(grid.nodes[a]) : 0;
        bare = fmin(bare, TRANSFORMS_PER_AXIS * transforms);
    }
    printf("{\"nodes\": %.0f, \"step\": %.2f, \"transforms\": %.2f, \"bytes\": %.0f}\n", nodes,
           1e9 * solving, 1e9 * bare, (bytes_in_use() - held) / nodes);
    fc_solver_destroy(solver);
    free(values);
    return EXIT_SUCCESS;
}
