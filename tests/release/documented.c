/* A program that follows the C API page of release 1.1, and makes each call that it shows. Do not
 * adapt it to a later release.
 *
 * Unless a test says otherwise, the flow is 2 along a line of length 4. The age is then x / 2, and
 * the exit time (4 - x) / 2. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include <fc/dataset.h>
#include <fc/describe.h>
#include <fc/error.h>
#include <fc/flow_view.h>
#include <fc/frame.h>
#include <fc/grid.h>
#include <fc/mesh.h>
#include <fc/metrics.h>
#include <fc/options.h>
#include <fc/piv.h>
#include <fc/preview.h>
#include <fc/ranks.h>
#include <fc/settings.h>
#include <fc/solver.h>

enum { N = 41, MOST_ARRAYS = 24 };
#define SPACING 0.1
#define SPEED 2.0
/* A tenth of the time that the fluid takes to cross a cell. */
#define MOMENT (0.1 * SPACING / SPEED)

static const fc_layout line = {.grid = {.nodes = {N, 1, 1}, .spacing = {SPACING, 1, 1}}};
static fc_error error;

#define assert_ok(call)                                    \
    do {                                                   \
        if ((call) != FC_OK)                               \
            fail_msg("%s said: %s", #call, error.message); \
    } while (0)

#define assert_near(value, exact, tolerance)                               \
    do {                                                                   \
        const double found = (value), wanted = (exact);                    \
        if (!(fabs(found - wanted) <= (tolerance)))                        \
            fail_msg("%s is %g, and should be %g", #value, found, wanted); \
    } while (0)

/* With structs */

static void advance(fc_solver *solver, double time, const fc_frame *frames)
{
    fc_status status;
    while ((status = fc_solver_advance(solver, time, &error)) == FC_NEED_FRAME)
        assert_ok(fc_solver_supply(solver, &frames[fc_solver_wanted_frame(solver)], &error));
    assert_ok(status);
}

static double hump(double x)
{
    return exp(-8 * x * x);
}

/* The speed rises from 1 to 3 in half a unit of time, and so moves the dye by 1. */
static void a_series_carries_the_dye(void **state)
{
    (void)state;
    const double times[] = {0, 0.5};
    double u[2][N], start[N], dye[N];
    for (int i = 0; i < N; i++) {
        u[0][i] = 1;
        u[1][i] = 3;
        start[i] = hump(i * SPACING - 1.5);
    }
    fc_frame frames[2] = {fc_empty_frame(), fc_empty_frame()};
    for (int k = 0; k < 2; k++) {
        frames[k].velocity[0].data = u[k];
        frames[k].initial_dye.data = start;
    }
    fc_options options = fc_default_options();
    options.dye_source = FC_SOURCE_NONE;
    options.precision = FC_PRECISION_AUTOMATIC;
    options.times = times;
    options.frame_count = 2;

    fc_solver *solver = NULL;
    assert_ok(fc_solver_new(&line.grid, &options, &solver, &error));
    advance(solver, 0.5, frames);
    assert_ok(fc_solver_read(solver, FC_OUTPUT_DYE, 0, dye, &error));
    /* A tenth of a cell times the steepest slope. */
    for (int i = 0; i < N; i++)
        assert_near(dye[i], hump(i * SPACING - 2.5), 0.1 * SPACING * 4 * exp(-0.5));
    fc_solver_destroy(solver);
}

static void pathlines_give_the_age_on_a_ranks_piece(void **state)
{
    (void)state;
    double u[N], age[N - 10];
    for (int i = 0; i < N; i++)
        u[i] = SPEED;
    fc_ranks ranks = fc_one_rank();
    ranks.rank = 0;
    ranks.count = 1;
    ranks.exchange = NULL;
    fc_options options = fc_default_options();
    options.mode = FC_MODE_RESIDENCE_TIME;
    options.scheme = FC_SCHEME_PATHLINES;
    options.ranks = &ranks;
    const fc_piece whole = {.first = {0, 0, 0}, .nodes = {N, 1, 1}};
    const fc_piece end = {.first = {10, 0, 0}, .nodes = {N - 10, 1, 1}};
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.piece = &whole;

    fc_solver *solver = NULL;
    assert_ok(fc_solver_new(&line.grid, &options, &solver, &error));
    advance(solver, 5, &frame);
    assert_ok(fc_solver_read_piece(solver, FC_OUTPUT_RESIDENCE_TIME, 0, &end, age, &error));
    for (int i = 10; i < N; i++)
        assert_near(age[i - 10], i * SPACING / SPEED, MOMENT);
    assert_near(fc_solver_quantity(solver, FC_QUANTITY_PATHLINE_DIFFERENCE), 0, 0);
    assert_int_equal(fc_ranks_agree(&ranks, FC_ERROR_DIVERGED, &error), FC_ERROR_DIVERGED);
    fc_solver_destroy(solver);
}

/* The general equation, for c = x + (1 + t) y with the flow (2, 0) and D = (1 + x) / 20. */

enum { ROWS = 11 };

static void source(void *user, double time, double *values)
{
    (void)user;
    (void)time;
    for (int j = 0; j < ROWS; j++)
        for (int i = 0; i < N; i++)
            values[i + N * j] = j * SPACING + SPEED - 0.05;
}

static fc_condition boundary(void *user, const double x[3], int face, double time, double *value)
{
    (void)user;
    const double given[] = {(1 + time) * x[1], 1, -(1 + time), 1 + time};
    *value = given[face];
    return face == 0 ? FC_CONDITION_DIRICHLET : FC_CONDITION_NEUMANN;
}

static void the_general_equation_takes_a_source_and_boundary_data(void **state)
{
    (void)state;
    double u[ROWS][N], diffusivity[ROWS][N], start[ROWS][N], c[ROWS][N];
    for (int j = 0; j < ROWS; j++)
        for (int i = 0; i < N; i++) {
            u[j][i] = SPEED;
            diffusivity[j][i] = (1 + i * SPACING) / 20;
            start[j][i] = (i + j) * SPACING;
        }
    const fc_grid grid = {.nodes = {N, ROWS, 1}, .spacing = {SPACING, SPACING}};
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.diffusivity.data = diffusivity;
    frame.initial_dye.data = start;
    fc_options options = fc_default_options();
    options.dye_source = FC_SOURCE_NONE;
    options.source = source;
    options.boundary = boundary;
    options.maximum_time_step = 0.002;

    fc_solver *solver = NULL;
    assert_ok(fc_solver_new(&grid, &options, &solver, &error));
    advance(solver, 1, &frame);
    assert_ok(fc_solver_read(solver, FC_OUTPUT_DYE, 0, c, &error));
    assert_true(fc_solver_quantity(solver, FC_QUANTITY_STEPS_TAKEN) >= 500);
    for (int j = 0; j < ROWS; j++)
        for (int i = 0; i < N; i++)
            assert_near(c[j][i], (i + 2 * j) * SPACING, 0.1 * SPACING);
    fc_solver_destroy(solver);
}

/* With names */

typedef struct written {
    int count, report_lines;
    struct {
        char name[64];
        fc_array_info info;
        double values[3 * N];
    } arrays[MOST_ARRAYS];
} written;

static int room(void *user, const fc_array_info *info, void **values)
{
    written *all = user;
    if (info->passed)
        return 0;
    if (all->count == MOST_ARRAYS || info->length * (size_t)info->components > (size_t)3 * N)
        return 1;
    const int n = all->count++;
    snprintf(all->arrays[n].name, sizeof all->arrays[n].name, "%s", info->name);
    all->arrays[n].info = *info;
    all->arrays[n].info.name = all->arrays[n].name;
    *values = all->arrays[n].values;
    return 0;
}

static int text(void *user, const char *name, const char *const *lines, int count)
{
    (void)lines;
    if (strcmp(name, "Report") == 0)
        ((written *)user)->report_lines = count;
    return 0;
}

static fc_writer writer_to(written *all)
{
    all->count = 0;
    return (fc_writer){.size = sizeof(fc_writer), .user = all, .array = room, .text = text};
}

static double value_of(const written *all, const char *name, int index)
{
    for (int n = 0; n < all->count; n++)
        if (strcmp(all->arrays[n].name, name) == 0)
            return all->arrays[n].values[index];
    return NAN;
}

static int datasets_lent;

static void release(void *owner)
{
    --*(int *)owner;
}

static void advance_by_name(fc_solver *solver, double time)
{
    static double velocity[N][3];
    for (int i = 0; i < N; i++)
        velocity[i][0] = SPEED;
    const fc_array_info info = {"velocity", FC_AT_NODES, FC_FLOAT64, .components = 3, .length = N};
    fc_status status;
    while ((status = fc_solver_advance(solver, time, &error)) == FC_NEED_FRAME) {
        fc_dataset *frame = fc_dataset_new(&line, &datasets_lent, release);
        datasets_lent++;
        fc_dataset_add(frame, &info, velocity);
        assert_ok(fc_solver_supply_dataset(solver, frame, &error));
    }
    assert_ok(status);
}

static fc_solver *open_with(const fc_settings *settings)
{
    fc_solver *solver = NULL;
    assert_ok(fc_solver_open(NULL, NULL, 0, 0, &solver, &error));
    assert_ok(fc_solver_configure(solver, settings, &error));
    return solver;
}

static void a_writer_gets_the_age_and_the_report(void **state)
{
    (void)state;
    fc_settings *settings = fc_settings_new(FC_TRANSPORT);
    assert_ok(fc_settings_set_text(settings, "Mode", "Residence Time", &error));
    fc_solver *solver = open_with(settings);
    advance_by_name(solver, 5);
    static written result;
    const fc_writer writer = writer_to(&result);
    assert_ok(fc_solver_write(solver, &writer, &error));
    assert_near(value_of(&result, "ResidenceTime", 30), 1.5, MOMENT);
    assert_true(result.report_lines > 0);
    const char *report = NULL;
    assert_ok(fc_solver_report(solver, &report, &error));
    assert_non_null(strstr(report, "velocity"));
    fc_solver_destroy(solver);
    fc_settings_destroy(settings);
    assert_int_equal(datasets_lent, 0);
}

static void configuring_again_adds_the_fields_along_paths(void **state)
{
    (void)state;
    fc_settings *settings = fc_settings_new(FC_TRANSPORT);
    fc_solver *solver = open_with(settings);
    advance_by_name(solver, 1);
    assert_false(fc_settings_apply(settings, "FTLEWindow"));
    const char *const names[] = {"ComputeExitTime", "ComputeOrigin", "ComputeFTLE",    "FTLEWindow",
                                 "CheckResult",     "ZeroIsWall",    "InvertFluidMask"};
    const double values[] = {1, 1, 1, -0.5, 0, 1, 0};
    for (size_t n = 0; n < sizeof names / sizeof *names; n++)
        assert_ok(fc_settings_set_number(settings, names[n], values[n], &error));
    assert_true(fc_settings_apply(settings, "FTLEWindow"));
    assert_ok(fc_solver_configure(solver, settings, &error));
    advance_by_name(solver, 1);

    double exit_time[N], origin[N][3], ftle[N];
    assert_ok(fc_solver_read(solver, FC_OUTPUT_EXIT_TIME, 0, exit_time, &error));
    assert_ok(fc_solver_read(solver, FC_OUTPUT_ORIGIN, 0, origin, &error));
    assert_ok(fc_solver_read(solver, FC_OUTPUT_FTLE, 0, ftle, &error));
    assert_near(exit_time[30], 0.5, MOMENT);
    assert_near(origin[30][0], 1, SPEED * MOMENT);
    assert_near(ftle[30], 0, 0.01);
    fc_solver_destroy(solver);
    fc_settings_destroy(settings);
}

static void region_metrics_take_what_the_solver_writes(void **state)
{
    (void)state;
    fc_settings *settings = fc_settings_new(FC_TRANSPORT);
    fc_settings *of_region = fc_settings_new(FC_REGION_METRICS);
    assert_ok(fc_settings_set_text(settings, "Mode", "Residence Time", &error));
    fc_solver *solver = open_with(settings);
    fc_metrics *metrics = NULL;
    assert_ok(fc_metrics_open(NULL, of_region, &metrics, &error));
    static written results[2], columns;
    for (int row = 0; row < 2; row++) {
        advance_by_name(solver, 4 + row);
        const fc_writer writer = writer_to(&results[row]);
        assert_ok(fc_solver_write(solver, &writer, &error));
        fc_dataset *result = fc_dataset_new(&line, NULL, NULL);
        for (int n = 0; n < results[row].count; n++)
            fc_dataset_add(result, &results[row].arrays[n].info, results[row].arrays[n].values);
        assert_ok(fc_metrics_add_dataset(metrics, 4 + row, result, &error));
    }
    const fc_writer writer = writer_to(&columns);
    assert_ok(fc_metrics_write(metrics, &writer, &error));
    assert_near(value_of(&columns, "RT1", 1), 2 / SPEED, MOMENT);
    assert_near(value_of(&columns, "RT2", 1), 4 / SPEED, MOMENT);
    fc_metrics_destroy(metrics);
    fc_solver_destroy(solver);
    fc_settings_destroy(of_region);
    fc_settings_destroy(settings);
}

/* For a front end or a binding */

static void the_tables_describe_options_and_outputs(void **state)
{
    (void)state;
    int found = 0;
    const fc_option_info *option;
    for (int i = 0; (option = fc_describe_option(i)); i++)
        found += strcmp(option->name, "TimeScale") == 0 && option->type == FC_OPTION_NUMBER &&
                 option->least <= option->initial && option->initial <= option->most &&
                 option->label && option->help;
    const fc_output_info *output;
    for (int i = 0; (output = fc_describe_output(i)); i++)
        found += strcmp(output->name, "Origin") == 0 && output->components == 3 && output->unit;
    assert_int_equal(found, 2);
    assert_true(strtod(fc_version(), NULL) >= 1.1);
}

static void a_tool_is_named_only_where_its_remedy_is_advised(void **state)
{
    (void)state;
    const fc_grid skewed = {
        .nodes = {9, 9, 1}, .spacing = {1, 1}, .axes = {{1, 0, 0}, {1, 1, 0}, {0, 0, 1}}};
    const fc_options options = fc_default_options();
    fc_solver *solver = NULL;
    assert_int_not_equal(fc_solver_new(&skewed, &options, &solver, &error), FC_OK);
    fc_error_name_tool(&error, FC_REMEDY_RESAMPLE, "Resampler");
    fc_error_name_tool(&error, FC_REMEDY_CROP, "Cropper");
    fc_error_name_tool(&error, FC_REMEDY_SHIFT_TIMES, "Shifter");
    assert_non_null(strstr(error.message, "Resampler"));
    assert_null(strstr(error.message, "Shifter"));
    assert_null(strstr(error.message, "Cropper"));
}

static void each_inline_function_has_an_exported_twin(void **state)
{
    (void)state;
    fc_options options;
    fc_options_init(&options, sizeof options);
    assert_true(options.size == sizeof options && options.time_scale == 1);
    fc_frame frame;
    fc_frame_init(&frame, sizeof frame);
    assert_true(frame.size == fc_empty_frame().size && !frame.velocity[0].data);
    fc_results results;
    fc_results_init(&results, sizeof results);
    assert_true(results.size == fc_empty_results().size && !results.dye.data);
    fc_ranks ranks;
    fc_ranks_init(&ranks, sizeof ranks);
    assert_true(ranks.size == fc_one_rank().size && ranks.count == 1);
    fc_piv_options piv;
    fc_piv_init_options(&piv, sizeof piv);
    assert_true(piv.size == fc_piv_default_options().size && !piv.columns);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_series_carries_the_dye),
        cmocka_unit_test(pathlines_give_the_age_on_a_ranks_piece),
        cmocka_unit_test(the_general_equation_takes_a_source_and_boundary_data),
        cmocka_unit_test(a_writer_gets_the_age_and_the_report),
        cmocka_unit_test(configuring_again_adds_the_fields_along_paths),
        cmocka_unit_test(region_metrics_take_what_the_solver_writes),
        cmocka_unit_test(the_tables_describe_options_and_outputs),
        cmocka_unit_test(a_tool_is_named_only_where_its_remedy_is_advised),
        cmocka_unit_test(each_inline_function_has_an_exported_twin)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
