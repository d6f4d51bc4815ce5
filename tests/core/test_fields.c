/* The terms of a field, in every scheme. The flow is a uniform stream u along x, so the fluid at x
 * came in x / u ago, if that is less than the time t, and each value is known exactly. */
#include "driver/solver.h"
#include "support.h"

enum { N = 201, WIDTH = 4 };

static const double spacing = 0.05, speed = 2, time_scale = 0.5, end = 6;

typedef struct method {
    fc_scheme scheme;
    fc_integrator integrator;
} method;

static const method methods[] = {{FC_SCHEME_BOUNDED, FC_INTEGRATOR_RK4},
                                 {FC_SCHEME_BOUNDED, FC_INTEGRATOR_AB4},
                                 {FC_SCHEME_SPECTRAL, FC_INTEGRATOR_RK4},
                                 {FC_SCHEME_SPECTRAL, FC_INTEGRATOR_AB4},
                                 {FC_SCHEME_PATHLINES, FC_INTEGRATOR_RK4}};

/* Gives the dye these terms in place of its own, and solves up to `time`. A `periodic` stream has
 * no inflow. The one injection point covers the stream's whole width, up to x = 1. */
static void solve(method how, fc_field_terms terms, bool periodic, double time, double *values)
{
    static const double point[] = {-1000, 0, 0};
    const fc_grid grid = {.nodes = {N, WIDTH, 1}, .spacing = {spacing, spacing, 1}};
    fc_options options = fc_default_options();
    options.scheme = how.scheme;
    options.integrator = how.integrator;
    options.time_scale = time_scale;
    options.duration = end;
    options.points = point;
    options.point_count = 1;
    options.radius = 1001;
    options.boundaries[0] = options.boundaries[1] =
        periodic ? FC_BOUNDARY_PERIODIC : FC_BOUNDARY_AUTOMATIC;
    static double u[N * WIDTH], v[N * WIDTH];
    for (int i = 0; i < N * WIDTH; i++)
        u[i] = speed;
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.velocity[1].data = v;

    fc_solver *solver;
    assert_int_equal(fc_solver_new(&grid, &options, &solver, NULL), FC_OK);
    while (fc_start(solver, NULL) == FC_NEED_FRAME)
        assert_int_equal(fc_solver_supply(solver, &frame, NULL), FC_OK);
    terms.row = FC_ROW_DYE;
    solver->problem.fields.list[0] = solver->runs.stepped.fields.list[0] = terms;
    assert_int_equal(advance(solver, time, &frame, 1, NULL), FC_OK);
    assert_int_equal(fc_solver_read(solver, FC_OUTPUT_DYE, 0, values, NULL), FC_OK);
    fc_solver_destroy(solver);
}

/* A thousand steps, each rounded to single precision. */
static void a_uniform_field_decays_or_grows_exactly(void **state)
{
    (void)state;
    double values[N * WIDTH];
    for (size_t m = 0; m < FC_COUNT(methods); m++) {
        solve(methods[m], (fc_field_terms){.initial = 3, .decay = 0.8}, true, 1.51, values);
        for (int i = 0; i < N * WIDTH; i++)
            assert_at_most(fabs(values[i] / (3 * exp(-0.8 * 1.51 * time_scale)) - 1), 1e3 * 6e-8);
        solve(methods[m], (fc_field_terms){.initial = 3, .growth = 4}, true, 1.51, values);
        for (int i = 0; i < N * WIDTH; i++)
            assert_at_most(fabs(values[i] / (3 + 4 * 1.51 * time_scale) - 1), 1e3 * 6e-8);
    }
}

/* A grid places a source to within a cell, in which the field changes by k Δx / u. The front is at
 * x = 6 or further on, and what is compared ends well short of it. */
static void a_field_decays_from_where_it_came_in_or_was_injected(void **state)
{
    (void)state;
    const double rate = 0.8;
    double values[N * WIDTH];
    for (size_t m = 0; m < FC_COUNT(methods); m++)
        for (int injected = 0; injected < 2; injected++) {
            solve(methods[m],
                  (fc_field_terms){.injection = injected ? FC_FROM_ALL_SOURCES : FC_NOT_INJECTED,
                                   .initial = 1,
                                   .one_at_inflow = true,
                                   .decay = rate},
                  false, end, values);
            for (int i = 0; i * spacing < 4; i++) {
                const double exact = exp(-rate * fmax(i * spacing - injected, 0) / speed);
                assert_at_most(fabs(values[i] / exact - 1), rate * spacing / speed);
            }
        }
}

static void a_field_that_starts_at_one_marks_the_fluid_that_was_there(void **state)
{
    (void)state;
    double values[N * WIDTH];
    solve(methods[0], (fc_field_terms){.initial = 1}, false, end, values);
    double length = 0;
    for (int i = 0; i < N; i++)
        length += spacing * values[i];
    assert_at_most(fabs(length - ((N - 1) * spacing - speed * time_scale * end)), spacing);
    solve(methods[4], (fc_field_terms){.initial = 1}, false, end - 0.01, values);
    for (int i = 0; i < N; i++)
        assert_true(values[i] == (i * spacing > speed * time_scale * (end - 0.01)));
}

static void check_terms(const fc_field_terms *t)
{
    assert_true(t->growth >= 0 && t->decay >= 0 && t->initial >= 0);
    assert_false(t->growth > 0 && (t->decay > 0 || t->injection || t->general));
    assert_false(t->injection == FC_FROM_ONE_POINT &&
                 (t->decay > 0 || t->initial > 0 || t->one_at_inflow || t->general));
}

static void no_row_has_terms_that_paths_cannot_combine(void **state)
{
    (void)state;
#define FIELD(row, name, unit, help, when, ...) \
    check_terms(&(fc_field_terms){FC_ROW_##row, __VA_ARGS__});
#include "options/fields.def"
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_uniform_field_decays_or_grows_exactly),
        cmocka_unit_test(a_field_decays_from_where_it_came_in_or_was_injected),
        cmocka_unit_test(a_field_that_starts_at_one_marks_the_fluid_that_was_there),
        cmocka_unit_test(no_row_has_terms_that_paths_cannot_combine)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
