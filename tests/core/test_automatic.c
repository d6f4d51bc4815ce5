/* Automatic's choice on several ranks, and after failures. A vortex in a stream traps fluid, which
 * no dye from the inflow can reach. */
#include <string.h>

#include "failing.h"
#include "support.h"

enum { NX = 30, NY = 20, NODES = NX * NY, CORE = 10 * NX + 12, FRAMES = 7, RANKS = 2 };

typedef struct trial {
    int frames;
    double diffusivity;
    long failing, allocations;
    fc_status first[RANKS], second[RANKS];
    char report[RANKS][4096], choice[RANKS][64];
    double dye[RANKS][NODES];
} trial;

static const double times[FRAMES] = {0, 10, 20, 30, 40, 50, 60};
static double u[NODES], v[NODES];

static int make_flow(void **state)
{
    (void)state;
    for (int node = 0; node < NODES; node++) {
        const int row = node / NX;
        const double a = node % NX - 12.3, b = row - 8.2, e = exp(-(a * a + b * b) / 18);
        u[node] = 1 - 1.5 * b * e;
        v[node] = 1.5 * a * e;
    }
    return 0;
}

static fc_solver *open_solver(const trial *t, const fc_ranks *ranks)
{
    fc_options options = fc_default_options();
    options.dye_source = FC_SOURCE_WHOLE_INFLOW;
    options.mode = FC_MODE_BOTH;
    options.diffusivity = t->diffusivity;
    options.times = times;
    options.frame_count = t->frames;
    options.duration = times[FRAMES - 1];
    options.precision = FC_PRECISION_DOUBLE;
    options.ranks = ranks;
    fc_solver *solver;
    fc_solver_new(&(fc_grid){.nodes = {NX, NY, 1}, .spacing = {1, 1, 1}}, &options, &solver, NULL);
    return solver;
}

static void solve_twice(const fc_ranks *ranks, void *context)
{
    trial *t = context;
    const int rank = ranks->rank;
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.velocity[1].data = v;
    fc_solver *solver = open_solver(t, ranks);
    if (rank == 0)
        fail_allocation(t->failing);
    t->first[rank] = advance(solver, times[FRAMES - 1], &frame, 1, NULL);
    if (rank == 0) {
        t->allocations = allocations;
        counted_thread = 0;
    }
    t->second[rank] = advance(solver, times[FRAMES - 1], &frame, 1, NULL);
    const char *report = "", *choice = fc_solver_choice(solver, "Scheme");
    snprintf(t->choice[rank], sizeof t->choice[rank], "%s", choice ? choice : "");
    fc_solver_read(solver, FC_OUTPUT_DYE, 0, t->dye[rank], NULL);
    fc_solver_report(solver, &report, NULL);
    snprintf(t->report[rank], sizeof t->report[rank], "%s", report);
    fc_solver_destroy(solver);
}

static void assert_alike(const trial *t, int ranks, const trial *expected)
{
    for (int rank = 0; rank < ranks; rank++) {
        assert_int_equal(t->first[rank], t->first[0]);
        assert_int_equal(t->second[rank], FC_OK);
        assert_string_equal(t->report[rank], expected->report[0]);
        assert_memory_equal(t->dye[rank], expected->dye[0], sizeof t->dye[rank]);
    }
}

static void ranks_pass_to_particles_at_the_same_time(void **state)
{
    (void)state;
    static trial alone, t;
    for (int kind = 0; kind < 4; kind++) {
        alone = t = (trial){kind & 1 ? FRAMES : 1, kind & 2 ? 0.009 : 0, .failing = -1};
        run_ranks(1, solve_twice, &alone);
        assert_non_null(strstr(alone.report[0], "(particles) for dye from time"));
        assert_at_most(alone.dye[0][CORE], 0.02);
        run_ranks(RANKS, solve_twice, &t);
        assert_alike(&t, RANKS, &alone);
    }
}

/* Only some are tried, as each takes a whole run, and on several ranks thousands of messages. */
static void a_failed_allocation_changes_no_choice(void **state)
{
    (void)state;
    static trial expected = {FRAMES, .failing = -1}, t;
    run_ranks(1, solve_twice, &expected);
    assert_string_equal(expected.choice[0], "Pathlines");
    for (int ranks = 1; ranks <= RANKS; ranks++) {
        long total = 1, tried = 0, refusals = 0;
        for (long when = -1; when < total; when += 1 + total / (ranks == 1 ? 100 : 12), tried++) {
            t = (trial){FRAMES, .failing = when};
            run_ranks(ranks, solve_twice, &t);
            total = when < 0 ? t.allocations : total;
            refusals += t.first[0] == FC_ERROR_MEMORY;
            assert_alike(&t, ranks, &expected);
        }
        assert_in_range(refusals, tried / 2, tried);
    }
}

static void add_one(void *user, double time, double *values)
{
    (void)user, (void)time;
    for (int node = 0; node < NODES; node++)
        values[node] = 1;
}

static void a_source_function_means_bounded(void **state)
{
    (void)state;
    static double starting[NODES];
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.velocity[1].data = v;
    fc_solver *solver = open_solver(&(trial){.frames = 1}, NULL);
    fc_settings *settings = fc_settings_new(FC_TRANSPORT);
    fc_settings_set_text(settings, "Mode", "Both", NULL);
    fc_settings_set_number(settings, "ComputeStartingFluid", 1, NULL);
    const char *const choices[] = {"Bounded for dye, Pathlines for residence time", "Bounded"};
    for (int has_source = 0; has_source < 2; has_source++) {
        fc_settings_set_equation(settings, has_source ? add_one : NULL, NULL, NULL);
        assert_int_equal(fc_solver_configure(solver, settings, NULL), FC_OK);
        assert_int_equal(advance(solver, 0.5, &frame, 1, NULL), FC_OK);
        assert_string_equal(fc_solver_choice(solver, "Scheme"), choices[has_source]);
        assert_int_equal(fc_solver_read(solver, FC_OUTPUT_STARTING_FLUID, 0, starting, NULL),
                         FC_OK);
        assert_true(starting[0] == 0 && starting[CORE] > 0.99);
    }
    fc_settings_destroy(settings);
    fc_solver_destroy(solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranks_pass_to_particles_at_the_same_time),
        cmocka_unit_test(a_failed_allocation_changes_no_choice),
        cmocka_unit_test(a_source_function_means_bounded),
    };
    return cmocka_run_group_tests(tests, make_flow, NULL);
}
