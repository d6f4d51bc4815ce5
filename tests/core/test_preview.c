/* The preview, in flows whose paths are known. */
#include <fc/preview.h>

#include "support.h"

enum { N = 21, FRAMES = 5, NODES = N * N * N };

typedef struct setup {
    fc_solver *solver;
    double values[FRAMES][NODES][4]; /* u, v, w and the fluid mask */
    const double *xyz;
    size_t count;
} setup;

static setup s;
static const double times[FRAMES] = {0, 1, 2, 3, 4};

/* The nodes are 0.5 apart, from -5 to 5. A flat grid lies at z = -5. */
static void open_flow(int depth, fc_options options, void (*flow)(const double *, double, double *))
{
    const fc_grid grid = {{N, N, depth}, {-5, -5, -5}, {0.5, 0.5, 0.5}, {{0}}};
    for (int frame = 0; frame < FRAMES; frame++)
        for (int node = 0; node < N * N * depth; node++) {
            const int i = node % N, j = node / N % N, k = node / N / N;
            flow((double[]){i / 2.0 - 5, j / 2.0 - 5, k / 2.0 - 5}, frame, s.values[frame][node]);
        }
    assert_int_equal(fc_solver_new(&grid, &options, &s.solver, NULL), FC_OK);
}

static int load(void)
{
    int complete;
    fc_status status;
    while ((status = fc_preview_load(s.solver, &complete, NULL)) == FC_NEED_FRAME) {
        const double *values = s.values[fc_solver_wanted_frame(s.solver)][0];
        fc_frame frame = fc_empty_frame();
        for (int c = 0; c < 3; c++)
            frame.velocity[c] = (fc_array){.data = values + c, .stride = 4};
        frame.fluid_mask = (fc_array){.data = values + 3, .stride = 4};
        assert_int_equal(fc_solver_supply(s.solver, &frame, NULL), FC_OK);
    }
    assert_int_equal(status, FC_OK);
    return complete;
}

static int close_flow(void **state)
{
    (void)state;
    fc_solver_destroy(s.solver);
    return 0;
}

static size_t ask(fc_status (*question)(fc_solver *, const double *, const double **, size_t *,
                                        fc_error *),
                  const double *given)
{
    assert_int_equal(question(s.solver, given, &s.xyz, &s.count, NULL), FC_OK);
    return s.count;
}

static void set(double *values, double u, double v, double w, bool fluid)
{
    values[0] = u * fluid;
    values[1] = v * fluid;
    values[2] = w * fluid;
    values[3] = fluid;
}

static void round_a_block(const double *x, double time, double *values)
{
    (void)time;
    set(values, -x[1], x[0], 0, fmax(fabs(x[0]), fabs(x[1])) > 1.2);
}

static void a_steady_path_is_a_circle_and_none_starts_in_a_solid(void **state)
{
    (void)state;
    fc_options options = fc_default_options();
    options.duration = 5;
    open_flow(1, options, round_a_block);
    assert_int_equal(ask(fc_preview_paths, (double[]){3.3, 0, -5}), 0);
    assert_true(load());
    assert_true(ask(fc_preview_paths, (double[]){3.3, 0, 7}) > 20);
    for (const double *x = s.xyz; x < s.xyz + 3 * (s.count - 1); x += 3)
        assert_at_most(fabs(hypot(x[0], x[1]) - 3.3) + fabs(x[2] + 5), 1e-3);
    const double *last = s.xyz + 3 * (s.count - 2);
    assert_at_most(hypot(last[0] - 3.3 * cos(5), last[1] - 3.3 * sin(5)), 2e-3);
    assert_true(isnan(last[3]));
    assert_int_equal(ask(fc_preview_paths, (double[]){0.5, 0, -5}), 0);
}

static void a_pick_and_a_rake_keep_to_the_fluid(void **state)
{
    (void)state;
    open_flow(1, fc_default_options(), round_a_block);
    load();
    assert_int_equal(ask(fc_preview_pick, (double[]){1, 1, 5, 2, 1.5, 0}), 1);
    assert_at_most(fabs(s.xyz[0] - 3) + fabs(s.xyz[1] - 2) + fabs(s.xyz[2] + 5), 1e-12);
    assert_int_equal(ask(fc_preview_pick, (double[]){1, 0, 5, 1, 0, 0}), 0);
    assert_int_equal(ask(fc_preview_pick, (double[]){6, 0, 5, 6, 0, 0}), 0);
    assert_int_equal(ask(fc_preview_pick, (double[]){3, 0, -5, 3, 1, -5}), 0);
    assert_int_equal(ask(fc_preview_pick, (double[]){NAN, 0, 5, 3, 0, 0}), 0);
    /* The radius is two cells, so there are points at y = -3, 0 and 3, or 0 is in the block. */
    assert_int_equal(ask(fc_preview_rake, (double[]){3, -3, -5, 3, 3.1, -5}), 3);
    assert_int_equal(ask(fc_preview_rake, (double[]){0, -3, -5, 0, 3.1, -5}), 2);
    assert_at_most(fabs(s.xyz[1] + 3) + fabs(s.xyz[4] - 3.1), 1e-12);
}

static void turning(const double *x, double time, double *values)
{
    (void)x;
    set(values, 1, time / 2, 0, true);
}

/* From (-4, -4) at time r, the fluid is at y = -4 + (t^2 - r^2) / 4 when x = -4 + t - r. */
static int check_turning_paths(double end)
{
    ask(fc_preview_paths, (double[]){-4, -4, -5});
    int paths = 0;
    for (const double *x = s.xyz; x < s.xyz + 3 * s.count; x += 3) {
        const double release = paths * 4.0 / 12, t = release + x[0] + 4;
        if (isnan(x[0])) {
            assert_at_most(fabs(release + x[-3] + 4 - end), 1e-5);
            paths++;
        } else {
            assert_at_most(fabs(x[1] + 4 - (t * t - release * release) / 4), 1e-5);
        }
    }
    return paths;
}

static void paths_in_a_series_grow_with_its_frames_which_outlast_a_new_point(void **state)
{
    (void)state;
    fc_options options = fc_default_options();
    options.times = times;
    options.frame_count = FRAMES;
    open_flow(1, options, turning);
    for (int frame = 0; frame < 3; frame++)
        assert_false(load());
    assert_int_equal(check_turning_paths(2), 6);
    assert_false(load());
    assert_true(load());
    assert_int_equal(check_turning_paths(4), 12);

    fc_settings *settings = fc_settings_new(FC_TRANSPORT);
    fc_settings_set_points(settings, "InjectionPoints", (double[]){1, 1, 0}, 1, NULL);
    assert_int_equal(fc_solver_configure(s.solver, settings, NULL), FC_OK);
    assert_true(load());
    assert_int_equal(check_turning_paths(4), 12);

    fc_settings_set_number(settings, "VelocityScale", 2, NULL);
    fc_settings_set_number(settings, "CacheSize", 0, NULL);
    assert_int_equal(fc_solver_configure(s.solver, settings, NULL), FC_OK);
    fc_settings_destroy(settings);
    assert_false(load());
    assert_true(load());
    ask(fc_preview_paths, (double[]){-4, -4, -5});
    const double *x = s.xyz;
    while (!isnan(x[3]))
        x += 3;
    assert_at_most(fabs(x[0] + 2), 1e-5);
}

/* Along x: a slow one round z = 3, and a fast one round z = -2. */
static void two_pipes(const double *x, double time, double *values)
{
    (void)time;
    const double slow = hypot(x[1], x[2] - 3), fast = hypot(x[1], x[2] + 2);
    set(values, slow < 1.6 ? 1 : 2 * (1 - fast * fast / 5), 0, 0, slow < 1.6 || fast < 2.2);
}

static void in_a_volume_the_fastest_flow_in_sight_is_picked(void **state)
{
    (void)state;
    open_flow(N, fc_default_options(), two_pipes);
    load();
    assert_int_equal(ask(fc_preview_pick, (double[]){1, 0, 20, 1, 0, 19}), 1);
    assert_at_most(fabs(s.xyz[0] - 1) + fabs(s.xyz[1]) + fabs(s.xyz[2] + 2), 0.07);
    assert_int_equal(ask(fc_preview_pick, (double[]){1, -20, 3, 1, 0, 3}), 1);
    assert_at_most(fabs(s.xyz[0] - 1) + fabs(s.xyz[1]) + fabs(s.xyz[2] - 3), 0.07);
    assert_int_equal(ask(fc_preview_pick, (double[]){1, 4, 20, 1, 4, 0}), 0);
    assert_int_equal(ask(fc_preview_pick, (double[]){1, 9, 20, 1, 9, 0}), 0);
    assert_int_equal(ask(fc_preview_pick, (double[]){1, 0, 3, 1, 0, 3}), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_steady_path_is_a_circle_and_none_starts_in_a_solid, close_flow),
        cmocka_unit_test_teardown(a_pick_and_a_rake_keep_to_the_fluid, close_flow),
        cmocka_unit_test_teardown(paths_in_a_series_grow_with_its_frames_which_outlast_a_new_point,
                                  close_flow),
        cmocka_unit_test_teardown(in_a_volume_the_fastest_flow_in_sight_is_picked, close_flow)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
