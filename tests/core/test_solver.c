/* The solver's contract with its caller. In the plug flow here, the age at node i is i. */
#include <float.h>
#include <string.h>

#include <fc/metrics.h>

#include "support.h"

enum { N = 40 };

static const fc_grid line = {.nodes = {N, 1, 1}, .spacing = {1, 1, 1}};

static fc_frame plug_flow(void)
{
    static double ones[N];
    for (int i = 0; i < N; i++)
        ones[i] = 1;
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = ones;
    return frame;
}

static void check_age(fc_solver *solver)
{
    const fc_frame frame = plug_flow();
    double age[N];
    assert_int_equal(advance(solver, 400, &frame, 1, NULL), FC_OK);
    assert_int_equal(fc_solver_read(solver, FC_OUTPUT_RESIDENCE_TIME, 0, age, NULL), FC_OK);
    for (int i = 0; i < N; i++)
        assert_at_most(fabs(age[i] - i), 1e-6);
}

static fc_solver *solver_for(fc_options options)
{
    fc_solver *solver;
    options.mode = FC_MODE_BOTH;
    assert_int_equal(fc_solver_new(&line, &options, &solver, NULL), FC_OK);
    return solver;
}

static void calls_out_of_order_are_refused_and_harmless(void **state)
{
    (void)state;
    fc_solver *solver = solver_for(fc_default_options());
    fc_frame frame = plug_flow();
    fc_error error;
    double values[N];
    assert_int_equal(fc_solver_read(solver, FC_OUTPUT_DYE, 0, values, &error), FC_ERROR_ARGUMENT);
    assert_int_equal(fc_solver_supply(solver, &frame, &error), FC_ERROR_ARGUMENT);
    assert_int_equal(fc_solver_advance(solver, NAN, &error), FC_ERROR_ARGUMENT);
    assert_int_equal(fc_solver_advance(NULL, 1, &error), FC_ERROR_ARGUMENT);
    assert_true(isnan(fc_solver_quantity(solver, FC_QUANTITY_DURATION)));

    assert_int_equal(fc_solver_advance(solver, 1, &error), FC_NEED_FRAME);
    assert_int_equal(fc_solver_supply(solver, NULL, &error), FC_ERROR_ARGUMENT);
    frame.velocity[0].stride = -1;
    assert_int_equal(fc_solver_supply(solver, &frame, &error), FC_ERROR_ARGUMENT);
    frame = fc_empty_frame();
    assert_int_equal(fc_solver_supply(solver, &frame, &error), FC_ERROR_DATA);
    assert_non_null(strstr(error.message, "no velocity"));

    check_age(solver);
    assert_int_equal(fc_solver_read(solver, FC_OUTPUT_SEPARATE_DYE, 0, values, &error),
                     FC_ERROR_ARGUMENT);
    fc_solver_destroy(solver);
    fc_solver_destroy(NULL);
}

static void options_from_an_earlier_release_get_defaults(void **state)
{
    (void)state;
    fc_options options;
    memset(&options, 0xff, sizeof options);
    fc_options_init(&options, offsetof(fc_options, scheme));
    fc_solver *solver = solver_for(options);
    check_age(solver);
    assert_at_most(fabs(fc_solver_quantity(solver, FC_QUANTITY_TIME_STEP) - 0.5), 1e-12);
    fc_solver_destroy(solver);

    fc_error error;
    options.size = sizeof options + 8;
    assert_int_equal(fc_solver_new(&line, &options, &solver, &error), FC_ERROR_ARGUMENT);
    assert_null(solver);
}

static int cancel_at_every_seventh(void *calls, double fraction)
{
    assert_true(fraction > 0 && fraction <= 1);
    return ++*(int *)calls % 7 == 0;
}

/* Returns how often it was cancelled, and sets the steps that it took. */
static int cancel_and_resume(fc_scheme scheme, double *steps)
{
    int calls = 0, cancelled = 0;
    fc_options options = fc_default_options();
    options.scheme = scheme;
    options.progress = cancel_at_every_seventh;
    options.user = &calls;
    fc_solver *solver = solver_for(options);
    const fc_frame frame = plug_flow();
    double age[N];
    for (; advance(solver, 400, &frame, 1, NULL) == FC_CANCELLED; cancelled++)
        assert_int_not_equal(fc_solver_read(solver, FC_OUTPUT_DYE, 0, age, NULL), FC_OK);
    check_age(solver);
    *steps = fc_solver_quantity(solver, FC_QUANTITY_STEPS_TAKEN);
    fc_solver_destroy(solver);
    return cancelled;
}

static void a_cancelled_run_goes_on_where_it_stopped(void **state)
{
    (void)state;
    double steps;
    assert_int_equal(cancel_and_resume(FC_SCHEME_BOUNDED, &steps), 800 / 7);
    assert_int_equal(steps, 800);

    fc_solver *undisturbed = solver_for(fc_default_options());
    check_age(undisturbed);
    assert_true(cancel_and_resume(FC_SCHEME_AUTOMATIC, &steps) >= 800 / 7);
    assert_true(steps == fc_solver_quantity(undisturbed, FC_QUANTITY_STEPS_TAKEN));
    fc_solver_destroy(undisturbed);
}

static void the_callers_floating_point_mode_is_kept(void **state)
{
    (void)state;
    fc_solver *solver = solver_for(fc_default_options());
    check_age(solver);
    fc_solver_destroy(solver);
    volatile double tiny = DBL_MIN;
    tiny = tiny / 4;
    assert_true(tiny * 4 == DBL_MIN);
}

static void broken_source(void *user, double time, double *values)
{
    (void)user;
    for (int i = 0; i < N; i++)
        values[i] = time > 1 ? NAN : 0;
}

static void a_callback_that_gives_nan_is_named(void **state)
{
    (void)state;
    fc_options options = fc_default_options();
    options.source = broken_source;
    fc_solver *solver = solver_for(options);
    const fc_frame frame = plug_flow();
    fc_error error;
    assert_int_equal(advance(solver, 2, &frame, 1, &error), FC_ERROR_DATA);
    assert_non_null(strstr(error.message, "source function"));
    assert_int_equal(advance(solver, 0.5, &frame, 1, &error), FC_OK);
    fc_solver_destroy(solver);
}

static fc_condition sloping_ends(void *user, const double x[3], int face, double time,
                                 double *value)
{
    (void)user, (void)x, (void)time;
    *value = face ? 0.5 : 3;
    return face ? FC_CONDITION_NEUMANN : FC_CONDITION_DIRICHLET;
}

/* Diffusion alone between nodes 5 and 29 settles on c = 3 + (x - 5) / 2. */
static void boundary_data_applies_at_a_masks_wall_too(void **state)
{
    (void)state;
    double rest[N] = {0}, fluid[N], dye[N];
    for (int i = 0; i < N; i++)
        fluid[i] = i >= 5 && i < 30;
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = rest;
    frame.fluid_mask.data = fluid;
    fc_options options = fc_default_options();
    options.dye_source = FC_SOURCE_NONE;
    options.diffusivity = 1;
    options.boundary = sloping_ends;
    for (options.scheme = FC_SCHEME_BOUNDED; options.scheme <= FC_SCHEME_SPECTRAL;
         options.scheme++) {
        fc_solver *solver = solver_for(options);
        assert_int_equal(advance(solver, 3000, &frame, 1, NULL), FC_OK);
        assert_int_equal(fc_solver_read(solver, FC_OUTPUT_DYE, 0, dye, NULL), FC_OK);
        for (int i = 5; i < 30; i++)
            assert_at_most(fabs(dye[i] - 3 - (i - 5) / 2.0), 1e-3);
        fc_solver_destroy(solver);
    }
}

static void metrics_of_plug_flow(void **state)
{
    (void)state;
    const fc_options options = fc_default_options();
    fc_solver *solver = solver_for(options);
    unsigned char kinds[N];
    float velocity[3 * N];
    double age[N], rt1, rt2;
    check_age(solver);
    fc_solver_read(solver, FC_OUTPUT_NODE_KIND, 0, kinds, NULL);
    fc_solver_read(solver, FC_OUTPUT_VELOCITY, 0, velocity, NULL);
    fc_solver_read(solver, FC_OUTPUT_RESIDENCE_TIME, 0, age, NULL);
    fc_solver_destroy(solver);

    fc_metrics *metrics;
    fc_results results = fc_empty_results();
    assert_int_equal(fc_metrics_new(&line, &options, &metrics, NULL), FC_OK);
    assert_int_equal(fc_metrics_add(metrics, 400, &results, NULL), FC_ERROR_ARGUMENT);
    results.node_kind = (fc_array){.data = kinds, .type = FC_UINT8};
    results.residence_time.data = age;
    for (int c = 0; c < 3; c++)
        results.velocity[c] = (fc_array){.data = velocity + c, .type = FC_FLOAT32, .stride = 3};
    assert_int_equal(fc_metrics_add(metrics, 400, &results, NULL), FC_OK);
    assert_int_equal(fc_metrics_add(metrics, 400, &results, NULL), FC_ERROR_ARGUMENT);
    assert_int_equal(fc_metrics_read(metrics, FC_COLUMN_RT1, 0, &rt1, NULL), FC_OK);
    assert_int_equal(fc_metrics_read(metrics, FC_COLUMN_RT2, 0, &rt2, NULL), FC_OK);
    assert_at_most(fabs(rt1 - (N - 1) / 2.0) + fabs(rt2 - (N - 1)), 1e-6);
    fc_metrics_destroy(metrics);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_out_of_order_are_refused_and_harmless),
        cmocka_unit_test(options_from_an_earlier_release_get_defaults),
        cmocka_unit_test(a_cancelled_run_goes_on_where_it_stopped),
        cmocka_unit_test(the_callers_floating_point_mode_is_kept),
        cmocka_unit_test(a_callback_that_gives_nan_is_named),
        cmocka_unit_test(boundary_data_applies_at_a_masks_wall_too),
        cmocka_unit_test(metrics_of_plug_flow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
