/* The cost of a bounded RK4 step against the FFTW transforms that it contains.
 *
 *     step_cost NX NY NZ [threads=1] [share=1] [steady=0] [periodic=0] [rounds=7] [bare=1]
 *               [lopsided=0]
 *
 * Prints nanoseconds and bytes per fluid node, and under mpirun the first rank's traffic per step.
 * With a share under 1 the fluid is a tilted pipe. bare=0 leaves out the transforms, for profiling.
 * lopsided=1 narrows the fluid beyond 0.45 of the z axis to a thin branch.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <fftw3.h>

#include <fc/solver.h>

#include "arguments.h"
#include "fourier/transform.h"
#include "traffic.h"

/* Four stages and the filter. */
enum { TRANSFORMS_PER_AXIS = 5 };

static const double time_step = 0.25;

static double now(void)
{
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The resident size, now ("VmRSS:") or at its peak ("VmHWM:"). */
static double bytes_in_use(const char *key)
{
    char line[256];
    double bytes = NAN;
    FILE *file = fopen("/proc/self/status", "r");
    while (file && fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0)
            bytes = 1024 * strtod(line + strlen(key), NULL);
    if (file)
        fclose(file);
    return bytes;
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
static void fill(const int n[3], const fc_piece *piece, double share, int lopsided, float *values)
{
    for (int k = piece->first[2]; k < piece->first[2] + piece->nodes[2]; k++)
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
                if (lopsided && z > -0.05 && hypot(x, y) > 0.1)
                    values[4] = 0;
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

/* The two take turns, and the best round of each counts, as other work only ever adds time. */
static void time_steps(fc_solver *solver, const int n[3], const fc_frame *frame, char **arguments,
                       traffic *sent)
{
    const double nodes = fc_solver_quantity(solver, FC_QUANTITY_FLUID_NODES);
    const double steps = ceil(1e6 / nodes);
    double solving = INFINITY, bare = INFINITY;
    traffic best = {0};
    for (int round = 1; round <= setting(arguments, "rounds", 7); round++) {
        most_on_any_rank(0);
        *sent = (traffic){0};
        const double start = now();
        advance(solver, frame, time_step * (2 + round * steps));
        const double seconds = most_on_any_rank(now() - start);
        best = seconds < solving ? *sent : best;
        solving = fmin(solving, seconds);
        double transforms = 0;
        for (int a = 0; a < 3 && setting(arguments, "bare", 1) != 0; a++)
            transforms += n[a] > 1 ? bare_transforms(n[a]) : 0;
        bare = fmin(bare, TRANSFORMS_PER_AXIS * transforms);
    }
    printf("{\"nodes\": %.0f, \"step\": %.2f, \"transforms\": %.2f, \"sent\": %.0f, \"bulk\": "
           "%.1f, \"votes\": %.1f, \"waiting\": %.3f",
           nodes, 1e9 * solving / steps / nodes, 1e9 * bare, best.bytes / steps, best.bulk / steps,
           best.votes / steps, best.seconds / solving);
}

int main(int argc, char **argv)
{
    static traffic sent;
    if (argc < 4)
        return EXIT_FAILURE;
    const fc_ranks ranks = start_ranks(&sent);
    if (ranks.rank > 0 && !freopen("/dev/null", "w", stdout))
        return EXIT_FAILURE;
    fc_grid grid = {.spacing = {1, 1, 1}};
    fc_piece piece = {0};
    for (int a = 0; a < 3; a++)
        grid.nodes[a] = piece.nodes[a] = (int)strtol(argv[a + 1], NULL, 10);
    piece.first[2] = grid.nodes[2] * ranks.rank / ranks.count;
    piece.nodes[2] = grid.nodes[2] * (ranks.rank + 1) / ranks.count - piece.first[2];
    const size_t count = (size_t)piece.nodes[0] * (size_t)piece.nodes[1] * (size_t)piece.nodes[2];
    float *values = malloc(5 * count * sizeof *values);
    if (!values)
        return EXIT_FAILURE;
    fill(grid.nodes, &piece, setting(argv, "share", 1), setting(argv, "lopsided", 0) != 0, values);
    fc_frame frame = fc_empty_frame();
    fc_array *views[] = {&frame.velocity[0], &frame.velocity[1], &frame.velocity[2],
                         &frame.initial_dye, &frame.fluid_mask};
    for (int v = 0; v < 5; v++)
        *views[v] = (fc_array){values + v, FC_FLOAT32, 5, 0, 0};
    frame.piece = &piece;

    /* The third frame comes once all memory is in use, so that the peak shows. */
    const double times[] = {0, time_step, 1e4};
    fc_options options = fc_default_options();
    options.dye_source = FC_SOURCE_NONE;
    options.times = times;
    options.frame_count = setting(argv, "steady", 0) != 0 ? 1 : 3;
    options.duration = times[2];
    options.maximum_time_step = time_step;
    options.cache_size = 0;
    options.threads = (int)setting(argv, "threads", 1);
    options.precision = (fc_precision)setting(argv, "precision", FC_PRECISION_AUTOMATIC);
    options.ranks = &ranks;
    for (int face = 0; face < 6 && setting(argv, "periodic", 0) != 0; face++)
        options.boundaries[face] = FC_BOUNDARY_PERIODIC;
    const double held = bytes_in_use("VmRSS:");
    fc_solver *solver;
    if (fc_solver_new(&grid, &options, &solver, NULL) != FC_OK) {
        free(values);
        return EXIT_FAILURE;
    }
    advance(solver, &frame, 2 * time_step);
    time_steps(solver, grid.nodes, &frame, argv, &sent);

    const double nodes = fc_solver_quantity(solver, FC_QUANTITY_FLUID_NODES);
    const double bytes = most_on_any_rank(bytes_in_use("VmRSS:") - held);
    const double peak = most_on_any_rank(bytes_in_use("VmHWM:") - held);
    printf(", \"bytes\": %.0f, \"peak\": %.0f}\n", bytes / nodes, peak / nodes);
    fc_solver_destroy(solver);
    free(values);
    return EXIT_SUCCESS;
}
