/* A masked grid that is large enough to be swept in groups. Turning it round
 * gives every line other neighbours, groups and partners, and must not change the result. */
#include "post.h"
#include "support.h"

enum { N = 56, NODES = N * N * N };

typedef struct job {
    int turns, threads;
    fc_precision precision;
    fc_status status;
    double dye[NODES];
} job;

/* The point that lies where `point` of the unturned grid does. */
static int turned(int point, int turns)
{
    const int at[] = {point % N, point / N % N, point / (N * N)};
    return at[turns] + N * (at[(turns + 1) % 3] + N * at[(turns + 2) % 3]);
}

static void solve(const fc_ranks *ranks, void *context)
{
    static double inputs[2][NODES][5];
    job *j = (job *)context + ranks->rank;
    double(*values)[5] = inputs[ranks->rank];
    for (int point = 0; point < NODES; point++) {
        const int at[] = {point % N, point / N % N, point / (N * N)};
        const double x = at[0] - 27.3, y = at[1] - 28.1, z = at[2] - 26.8;
        const double velocity[] = {0.8 - y / N, x / N, 0.3 + x / (2 * N)};
        double *node = values[turned(point, j->turns)];
        for (int c = 0; c < 3; c++)
            node[c] = velocity[(c + j->turns) % 3];
        node[3] = 0.5 + 0.4 * sin(x / 4) * cos(y / 5 + z / 3);
        node[4] = hypot(y - 0.2 * x, z + 0.1 * x) < 28 && hypot(x, y) > 4;
    }
    fc_frame frame = fc_empty_frame();
    fc_array *views[] = {frame.velocity, frame.velocity + 1, frame.velocity + 2, &frame.initial_dye,
                         &frame.fluid_mask};
    for (int v = 0; v < 5; v++)
        *views[v] = (fc_array){.data = &values[0][v], .stride = 5};
    const fc_grid grid = {.nodes = {N, N, N}, .spacing = {1, 1, 1}};
    fc_options options = fc_default_options();
    options.scheme = FC_SCHEME_BOUNDED;
    options.dye_source = FC_SOURCE_NONE;
    options.find_openings = 0;
    options.duration = 0.5;
    options.threads = j->threads;
    options.precision = j->precision;
    options.ranks = ranks;
    fc_solver *solver;
    fc_error error;
    j->status = fc_solver_new(&grid, &options, &solver, &error);
    if (j->status == FC_OK)
        j->status = advance(solver, options.duration, &frame, 1, &error);
    if (j->status == FC_OK)
        j->status = fc_solver_read(solver, FC_OUTPUT_DYE, 0, j->dye, &error);
    if (j->status != FC_OK)
        fprintf(stderr, "%s\n", error.message);
    else if (!(fc_solver_quantity(solver, FC_QUANTITY_FLUID_NODES) > 1e5))
        j->status = FC_ERROR_DATA;
    fc_solver_destroy(solver);
}

static void check_divisions(fc_precision precision, double rounding)
{
    static job plain = {.threads = 1}, others[2];
    plain.precision = others[0].precision = others[1].precision = precision;
    run_ranks(1, solve, &plain);
    assert_int_equal(plain.status, FC_OK);
    const struct {
        int turns, threads, ranks;
        double bound;
    } ways[] = {{0, 2, 1, 0},
                {1, 1, 1, rounding},
                {2, 2, 1, rounding},
                {0, 1, 2, rounding},
                {1, 2, 2, rounding}};
    for (size_t w = 0; w < sizeof ways / sizeof ways[0]; w++) {
        others[0].turns = others[1].turns = ways[w].turns;
        others[0].threads = others[1].threads = ways[w].threads;
        run_ranks(ways[w].ranks, solve, others);
        assert_int_equal(others[0].status, FC_OK);
        for (int point = 0; point < NODES; point++)
            assert_at_most(fabs(others[0].dye[turned(point, ways[w].turns)] - plain.dye[point]),
                           ways[w].bound);
    }
}

/* Single precision's is a hundred times its last bit. */
static void the_division_of_the_work_does_not_show(void **state)
{
    (void)state;
    check_divisions(FC_PRECISION_DOUBLE, 1e-11);
    check_divisions(FC_PRECISION_SINGLE, 1.2e-5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_division_of_the_work_does_not_show)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
