/* The core alone: a spot of dye turns once round the middle of a square, and should come back.
 *
 *     cc rotation.c $(pkg-config --cflags --libs fc) -o rotation */
#include <math.h>
#include <stdio.h>

#include <fc/solver.h>

enum { N = 65, NODES = N * N };

static double u[NODES], v[NODES], start[NODES], dye[NODES];

int main(void)
{
    const double h = 2.0 / (N - 1), turn = 2 * acos(-1);
    const fc_grid grid = {.nodes = {N, N, 1}, .origin = {-1, -1}, .spacing = {h, h}};
    for (int j = 0, node = 0; j < N; j++)
        for (int i = 0; i < N; i++, node++) {
            const double x = -1 + i * h, y = -1 + j * h;
            u[node] = -y;
            v[node] = x;
            start[node] = exp(-50 * ((x - 0.4) * (x - 0.4) + y * y));
        }
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.velocity[1].data = v;
    frame.initial_dye.data = start;

    fc_options options = fc_default_options();
    options.dye_source = FC_SOURCE_NONE;
    options.duration = turn;

    fc_solver *solver = NULL;
    fc_error error;
    fc_status status = fc_solver_new(&grid, &options, &solver, &error);
    /* A steady flow has one frame. For a series, fc_solver_wanted_frame says which to supply. */
    while (status == FC_OK && (status = fc_solver_advance(solver, turn, &error)) == FC_NEED_FRAME)
        status = fc_solver_supply(solver, &frame, &error);
    if (status == FC_OK)
        status = fc_solver_read(solver, FC_OUTPUT_DYE, 0, dye, &error);
    fc_solver_destroy(solver);
    if (status != FC_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    double sum = 0;
    for (int node = 0; node < NODES; node++)
        sum += fabs(dye[node] - start[node]);
    printf("Mean error after one turn: %.1e\n", sum / NODES);
    return 0;
}
