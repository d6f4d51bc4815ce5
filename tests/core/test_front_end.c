/* The interface of front ends: settings by name, datasets in, and named arrays out. In the plug
 * flow here, of speed 2, the age at node i is i / 2. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <fc/metrics.h>

#include "support.h"

enum { N = 40, ROWS = 3, NODES = N * ROWS, FRAMES = 4, MOST_ARRAYS = 16 };

static long allocations, failing = -1;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chose these names. */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    return allocations++ == failing ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static int datasets_alive, datasets_made;

static void release(void *owner)
{
    --*(int *)owner;
}

static fc_dataset *plug_flow(void)
{
    static float velocity[NODES][2];
    static short ramp[NODES];
    for (int node = 0; node < NODES; node++) {
        velocity[node][0] = 2;
        ramp[node] = (short)(10 * (node % N));
    }
    const fc_layout layout = {{{N, ROWS, 1}, {0.5, 0, 0}, {1, 1, 1}, {{0}}}, {7, 0, 0}};
    datasets_alive++;
    datasets_made++;
    fc_dataset *dataset = fc_dataset_new(&layout, &datasets_alive, release);
    fc_dataset_add(dataset, &(fc_array_info){"ramp", FC_AT_NODES, FC_INT16, 1, NODES, 0, 0}, ramp);
    fc_dataset_add(dataset, &(fc_array_info){"U [m/s]", FC_AT_NODES, FC_FLOAT32, 2, NODES, 0, 0},
                   velocity);
    return dataset;
}

typedef struct written {
    fc_layout layout;
    int count;
    fc_array_info info[MOST_ARRAYS];
    char names[MOST_ARRAYS][32];
    double values[MOST_ARRAYS][12 * NODES];
} written;

static int keep_layout(void *user, const fc_layout *layout)
{
    ((written *)user)->layout = *layout;
    return 0;
}

static int pass(void *user, void *owner, fc_place place, const int64_t *sources, size_t count)
{
    (void)user, (void)place, (void)sources, (void)count;
    return owner != &datasets_alive;
}

static int keep_array(void *user, const fc_array_info *info, void **values)
{
    written *w = user;
    snprintf(w->names[w->count], sizeof *w->names, "%s", info->name);
    w->info[w->count] = *info;
    w->info[w->count].name = w->names[w->count];
    *values = w->values[w->count++];
    return 0;
}

static const void *array_called(const written *w, const char *name)
{
    for (int i = 0; i < w->count; i++)
        if (strcmp(w->names[i], name) == 0)
            return w->values[i];
    return NULL;
}

static fc_status solve(fc_solver *solver, double time, written *w, fc_error *error)
{
    fc_status status;
    while ((status = fc_solver_advance(solver, time, error)) == FC_NEED_FRAME)
        if ((status = fc_solver_supply_dataset(solver, plug_flow(), error)) != FC_OK)
            break;
    w->count = 0;
    const fc_writer writer = {sizeof writer, w, keep_layout, pass, keep_array, NULL};
    return status == FC_OK ? fc_solver_write(solver, &writer, error) : status;
}

static fc_settings *refined_age(void)
{
    fc_settings *settings = fc_settings_new(FC_TRANSPORT);
    assert_int_equal(fc_settings_set_text(settings, "Mode", "residence time", NULL), FC_OK);
    assert_int_equal(fc_settings_set_number(settings, "Refinement", 2, NULL), FC_OK);
    assert_int_equal(fc_settings_set_text(settings, "Precision", "Double", NULL), FC_OK);
    return settings;
}

static const double times[FRAMES] = {0, 50, 100, 150};
static written results;

static void named_arrays_go_in_and_come_out(void **state)
{
    (void)state;
    fc_settings *settings = refined_age();
    fc_solver *solver;
    assert_int_equal(fc_solver_open(NULL, times, FRAMES, 0, &solver, NULL), FC_OK);
    assert_int_equal(fc_solver_configure(solver, settings, NULL), FC_OK);
    fc_settings_destroy(settings);
    datasets_made = 0;
    assert_int_equal(solve(solver, 150, &results, NULL), FC_OK);
    assert_int_equal(datasets_made, FRAMES);
    fc_solver_destroy(solver);
    assert_int_equal(datasets_alive, 0);

    assert_int_equal(results.layout.first[0], 14);
    assert_int_equal(results.layout.grid.nodes[0], 2 * N - 1);
    assert_true(results.layout.grid.spacing[0] == 0.5 && results.layout.grid.origin[0] == 0.5);
    assert_null(array_called(&results, "Dye"));
    const double *age = array_called(&results, "ResidenceTime");
    const short *ramp = array_called(&results, "ramp");
    for (int i = 0; i < 2 * N - 1; i++) {
        assert_at_most(fabs(age[i] - i / 4.0), 1e-6);
        assert_int_equal(ramp[i], 5 * i);
    }

    /* The mean of that age is a quarter of the length, and so is half the volume over the inflow.
     */
    fc_dataset *dataset = fc_dataset_new(&results.layout, NULL, NULL);
    for (int i = 0; i < results.count; i++)
        fc_dataset_add(dataset, &results.info[i], results.values[i]);
    fc_metrics *metrics;
    static written table;
    settings = fc_settings_new(FC_REGION_METRICS);
    assert_int_equal(fc_metrics_open(NULL, settings, &metrics, NULL), FC_OK);
    assert_int_equal(fc_metrics_add_dataset(metrics, 150, dataset, NULL), FC_OK);
    const fc_writer writer = {sizeof writer, &table, .array = keep_array};
    assert_int_equal(fc_metrics_write(metrics, &writer, NULL), FC_OK);
    assert_at_most(fabs(*(const double *)array_called(&table, "RT1") - (N - 1) / 4.0), 1e-6);
    assert_at_most(fabs(*(const double *)array_called(&table, "RT2") - (N - 1) / 2.0), 1e-6);
    fc_metrics_destroy(metrics);
    fc_settings_destroy(settings);
}

static void every_allocation_may_fail_and_be_retried(void **state)
{
    (void)state;
    fc_settings *settings = refined_age();
    for (long fail = -1, total = 0; fail < total; fail++) {
        allocations = 0;
        failing = fail;
        fc_solver *solver;
        fc_error error;
        fc_status status = fc_solver_open(NULL, times, FRAMES, 0, &solver, &error);
        if (status == FC_OK && (status = fc_solver_configure(solver, settings, &error)) == FC_OK &&
            (status = solve(solver, 1, &results, &error)) != FC_OK)
            assert_int_equal(solve(solver, 1, &results, NULL), FC_OK);
        total = fail < 0 ? allocations : total;
        assert_true(status == FC_OK || strstr(error.message, "not enough memory"));
        assert_at_most(fabs(((const double *)array_called(&results, "ResidenceTime"))[N] - 1),
                       1e-9);
        fc_solver_destroy(solver);
        assert_int_equal(datasets_alive, 0);
    }
    failing = -1;
    fc_settings_destroy(settings);
}

static void refused(fc_status status, const fc_error *error, const char *words)
{
    assert_int_equal(status, FC_ERROR_ARGUMENT);
    assert_non_null(strstr(error->message, words));
}

static void the_report_is_text(void **state)
{
    (void)state;
    fc_settings *settings = refined_age();
    fc_solver *solver;
    fc_error e;
    const char *text;
    assert_int_equal(fc_solver_open(NULL, times, FRAMES, 0, &solver, NULL), FC_OK);
    assert_int_equal(fc_solver_configure(solver, settings, NULL), FC_OK);
    refused(fc_solver_report(solver, &text, &e), &e, "nothing to read");
    assert_int_equal(solve(solver, 50, &results, NULL), FC_OK);
    assert_int_equal(fc_solver_report(solver, &text, NULL), FC_OK);
    assert_non_null(
        strstr(text, "\nSides: x min inflow, x max outflow, y min wall, y max wall.\n"));
    assert_non_null(strstr(text, "\nFrames: 4; the fluid moves up to 100 cells from one"));
    assert_int_equal(fc_solver_report(solver, NULL, NULL), FC_ERROR_ARGUMENT);
    fc_solver_destroy(solver);
    fc_settings_destroy(settings);
}

static void wrong_names_values_and_calls_are_refused(void **state)
{
    (void)state;
    fc_settings *settings = refined_age(), *other = fc_settings_new(FC_PIV_READER);
    fc_error e;
    refused(fc_settings_set_number(settings, "FlipY", 1, &e), &e, "no option \"FlipY\"");
    refused(fc_settings_set_number(NULL, "Cycles", 1, &e), &e, "no option");
    refused(fc_settings_set_number(settings, "Cycles", 1.5, &e), &e, "whole number");
    refused(fc_settings_set_text(settings, "Cycles", "2", &e), &e, "does not take a text");
    refused(fc_settings_set_text(settings, "Mode", "Bot", &e), &e, "Dye, Residence Time or Both");
    assert_string_equal(fc_settings_text(settings, "Mode"), "Residence Time");
    assert_false(fc_settings_apply(settings, "InjectionRadius"));
    assert_true(fc_settings_apply(settings, "RegionMask"));

    fc_solver *solver;
    const fc_frame frame = fc_empty_frame();
    assert_int_equal(fc_solver_open(NULL, NULL, 0, 0, &solver, NULL), FC_OK);
    refused(fc_solver_advance(solver, 1, &e), &e, "configure");
    refused(fc_solver_supply_dataset(solver, plug_flow(), &e), &e, "configure");
    refused(fc_solver_configure(solver, other, &e), &e, "something else");
    fc_settings_set_number(settings, "GapFrames", 16, NULL);
    refused(fc_solver_configure(solver, settings, &e), &e, "Set it to a number from 1 to 15");
    fc_settings_set_number(settings, "GapFrames", 15, NULL);
    assert_int_equal(fc_solver_configure(solver, settings, NULL), FC_OK);
    refused(fc_solver_supply_dataset(solver, plug_flow(), &e), &e, "No frame is wanted");
    refused(fc_solver_write(solver, NULL, &e), &e, "nothing to read");
    assert_int_equal(fc_solver_advance(solver, 1, NULL), FC_NEED_FRAME);
    refused(fc_solver_supply(solver, &frame, &e), &e, "takes datasets");
    assert_int_equal(solve(solver, 1, &results, NULL), FC_OK);
    refused(fc_solver_write(solver, &(fc_writer){.size = sizeof(fc_writer)}, &e), &e, "incomplete");
    fc_solver_destroy(solver);
    assert_int_equal(datasets_alive, 0);
    fc_settings_destroy(settings);
    fc_settings_destroy(other);
}

static void a_message_names_a_tool_only_if_the_front_end_does(void **state)
{
    (void)state;
    const double x[] = {0, 1, 5}, zero[3] = {0};
    fc_dataset *dataset = fc_dataset_new(&(fc_layout){.grid.nodes = {3, 1, 1}}, NULL, NULL);
    fc_dataset_set_coordinates(dataset, (fc_array[]){{.data = x}, {.data = zero}, {.data = zero}},
                               0);
    fc_settings *settings = refined_age();
    fc_solver *solver;
    fc_error error;
    assert_int_equal(fc_solver_open(NULL, NULL, 0, 0, &solver, NULL), FC_OK);
    assert_int_equal(fc_solver_configure(solver, settings, NULL), FC_OK);
    assert_int_equal(fc_solver_advance(solver, 0, NULL), FC_NEED_FRAME);
    assert_int_equal(fc_solver_supply_dataset(solver, dataset, &error), FC_ERROR_DATA);
    fc_solver_destroy(solver);
    fc_settings_destroy(settings);
    assert_non_null(strstr(error.message, "Resample the input on one uniform grid first."));
    fc_error_name_tool(&error, FC_REMEDY_CROP, "scissors");
    fc_error_name_tool(&error, FC_REMEDY_RESAMPLE, "griddata");
    assert_non_null(strstr(error.message, "on one uniform grid with griddata first."));
    assert_null(strstr(error.message, "scissors"));
}

static void the_inline_initialisers_have_exported_twins(void **state)
{
    (void)state;
    fc_frame frame, empty_frame = fc_empty_frame();
    fc_results sums, empty_sums = fc_empty_results();
    fc_ranks ranks, one = fc_one_rank();
    memset(&frame, 1, sizeof frame);
    memset(&sums, 1, sizeof sums);
    memset(&ranks, 1, sizeof ranks);
    fc_frame_init(&frame, sizeof frame);
    fc_results_init(&sums, sizeof sums);
    fc_ranks_init(&ranks, sizeof ranks);
    assert_memory_equal(&frame, &empty_frame, sizeof frame);
    assert_memory_equal(&sums, &empty_sums, sizeof sums);
    assert_memory_equal(&ranks, &one, sizeof ranks);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(named_arrays_go_in_and_come_out),
        cmocka_unit_test(every_allocation_may_fail_and_be_retried),
        cmocka_unit_test(the_report_is_text),
        cmocka_unit_test(wrong_names_values_and_calls_are_refused),
        cmocka_unit_test(a_message_names_a_tool_only_if_the_front_end_does),
        cmocka_unit_test(the_inline_initialisers_have_exported_twins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
