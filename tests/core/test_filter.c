/* fc/filter.h, in a pipeline of a few lines. Its input is a plug flow of speed 2, in which the age
 * at node i is i / 2. */
#include <fc/filter.h>

#include "support.h"
#include "test_piv.h"

enum { N = 40, ROWS = 3, NODES = N * ROWS, FRAMES = 4, MOST_ARRAYS = 16 };

static const double times[FRAMES] = {0, 50, 100, 150};

typedef struct output {
    fc_layout layout;
    int count;
    fc_array_info info[MOST_ARRAYS];
    char names[MOST_ARRAYS][32], texts[256];
    double values[MOST_ARRAYS][3 * NODES];
} output;

typedef struct node {
    fc_filter *filter;
    struct node *input; /* NULL for the plug flow */
    fc_pipeline pipeline;
    fc_description description;
    fc_request asked;
    int takes, errors, warnings;
    bool unreadable, broken, cancelled;
    double cancel_at, time;
    char said[FC_MESSAGE_SIZE], progress[80];
    output output;
} node;

static node first, second;

static fc_status update(node *n, double time);

/* The host */

static void begin(void *user, const char *label)
{
    node *n = user;
    n->cancelled = false;
    snprintf(n->progress, sizeof n->progress, "%s", label);
}

static int ask(void *user, const fc_request *request, int now)
{
    node *n = user;
    n->asked = *request;
    return now && n->unreadable;
}

static int take(void *user, int selects, fc_dataset **dataset)
{
    static float velocity[NODES][2];
    node *n = user;
    assert_false(selects);
    n->takes++;
    if (n->input) {
        const output *o = &n->input->output;
        assert_int_equal(update(n->input, n->asked.time), FC_OK);
        *dataset = fc_dataset_new(&o->layout, NULL, NULL);
        for (int i = 0; i < o->count; i++)
            fc_dataset_add(*dataset, &o->info[i], o->values[i]);
        return 0;
    }
    for (int i = 0; i < NODES; i++)
        velocity[i][0] = 2;
    *dataset =
        fc_dataset_new(&(fc_layout){.grid = {{N, ROWS, 1}, .spacing = {1, 1, 1}}}, NULL, NULL);
    fc_dataset_add(*dataset, &(fc_array_info){"velocity", FC_AT_NODES, FC_FLOAT32, 2, NODES, 0, 0},
                   velocity);
    return n->broken;
}

static void progress(void *user, double fraction, const char *text)
{
    node *n = user;
    assert_non_null(strstr(text, n->progress));
    n->cancelled |= n->cancel_at > 0 && fraction > n->cancel_at;
}

static int cancelled(void *user)
{
    return ((node *)user)->cancelled;
}

static void say(void *user, int is_error, const char *message)
{
    node *n = user;
    ++*(is_error ? &n->errors : &n->warnings);
    snprintf(n->said, sizeof n->said, "%s", message);
}

static void explain(void *user, fc_error *error)
{
    if (((node *)user)->broken)
        snprintf(error->message, sizeof error->message, "The host's own words.");
}

/* The pipeline */

static int keep_layout(void *user, const fc_layout *layout)
{
    ((output *)user)->layout = *layout;
    return 0;
}

static int keep_array(void *user, const fc_array_info *info, void **values)
{
    output *o = user;
    snprintf(o->names[o->count], sizeof *o->names, "%s", info->name);
    o->info[o->count] = *info;
    o->info[o->count].name = o->names[o->count];
    *values = o->values[o->count++];
    return 0;
}

static int keep_text(void *user, const char *name, const char *const *lines, int count)
{
    char *texts = ((output *)user)->texts;
    if (count == 1)
        snprintf(texts + strlen(texts), sizeof first.output.texts - strlen(texts), "%s=%s;", name,
                 *lines);
    return 0;
}

static double value_of(const node *n, const char *name, int index)
{
    for (int i = 0; i < n->output.count; i++)
        if (strcmp(n->output.names[i], name) == 0)
            return n->output.values[i][index];
    return NAN;
}

static void start(node *n, fc_component component)
{
    const fc_host host = {n, begin, ask, take, progress, cancelled, say, explain};
    fc_filter_destroy(n->filter);
    memset(n, 0, sizeof *n);
    n->filter = fc_filter_new(component, &host);
    n->pipeline = (fc_pipeline){.times = times, .time_count = FRAMES, .stamp = 1, .own_stamp = 1};
}

static void set(node *n, const char *option, double value)
{
    assert_int_equal(fc_settings_set_number(fc_filter_settings(n->filter), option, value, NULL),
                     FC_OK);
    n->pipeline.own_stamp = ++n->pipeline.stamp;
}

static void edit_input(node *n)
{
    n->pipeline.input_stamps[0][0] = ++n->pipeline.stamp;
}

static fc_status execute(node *n, double time)
{
    const fc_request wanted = {time, {0, 1, 0}, {0, 1, 0, 1, 0, 0}};
    const fc_writer writer = {sizeof writer, &n->output, keep_layout, NULL, keep_array, keep_text};
    fc_status status;
    do {
        n->output.count = 0;
        n->output.texts[0] = 0;
        fc_filter_request(n->filter, &wanted);
    } while ((status = fc_filter_execute(n->filter, &wanted, &writer, &n->time)) == FC_NEED_FRAME);
    return status;
}

static fc_status update(node *n, double time)
{
    fc_filter_describe(n->filter, &n->pipeline, &n->description);
    return execute(n, time);
}

static node *age_filter(void)
{
    start(&first, FC_TRANSPORT);
    set(&first, "Mode", FC_MODE_RESIDENCE_TIME);
    return &first;
}

/* The tests */

static void frames_are_read_again_only_after_the_input_has_changed(void **state)
{
    (void)state;
    node *n = age_filter();
    assert_int_equal(update(n, 150), FC_OK);
    assert_int_equal(n->description.layout->grid.nodes[0], N);
    assert_int_equal(n->description.time_count, FRAMES);
    assert_int_equal(fc_filter_timing(n->filter), FC_TIMING_SERIES);
    assert_true(n->time == 150);
    assert_at_most(fabs(value_of(n, "ResidenceTime", 30) - 15), 1e-3);
    assert_int_equal(n->takes, FRAMES);

    const double steps = fc_solver_quantity(fc_filter_solver(n->filter), FC_QUANTITY_STEPS_TAKEN);
    assert_int_equal(update(n, 150), FC_OK);
    assert_int_equal(n->takes, FRAMES);
    assert_true(fc_solver_quantity(fc_filter_solver(n->filter), FC_QUANTITY_STEPS_TAKEN) == steps);

    assert_int_equal(update(n, NAN), FC_OK);
    assert_true(n->time == 0);
    n->takes = 0;
    set(n, "Courant", 0.4);
    assert_int_equal(update(n, 0), FC_OK);
    assert_int_equal(n->takes, 0);
    edit_input(n);
    assert_int_equal(update(n, 0), FC_OK);
    assert_true(n->takes > 0 && n->errors + n->warnings == 0);
}

static void a_bad_setting_is_reported_once_until_the_filter_is_edited(void **state)
{
    (void)state;
    node *n = age_filter();
    set(n, "Diffusivity", -1);
    fc_filter_describe(n->filter, &n->pipeline, &n->description);
    assert_true(n->errors == 0 && n->description.layout->grid.nodes[0] == 0);
    assert_null(fc_filter_solver(n->filter));
    assert_int_equal(update(n, 0), FC_ERROR_ARGUMENT);
    edit_input(n);
    assert_int_equal(update(n, 50), FC_ERROR_ARGUMENT);
    assert_int_equal(n->errors, 1);
    assert_string_equal(fc_filter_failure(n->filter), n->said);
    set(n, "Courant", 0.4);
    assert_int_equal(update(n, 50), FC_ERROR_ARGUMENT);
    assert_int_equal(n->errors, 2);
    set(n, "Diffusivity", 0);
    assert_int_equal(update(n, 50), FC_OK);
    assert_string_equal(fc_filter_failure(n->filter), "");
}

static void the_hosts_failures_are_explained_and_not_repeated(void **state)
{
    (void)state;
    node *n = age_filter();
    n->unreadable = true;
    assert_int_equal(update(n, 0), FC_ERROR_DATA);
    assert_non_null(strstr(n->said, "could not be read"));

    n = age_filter();
    assert_int_equal(update(n, 0), FC_OK);
    n->broken = true;
    assert_int_not_equal(update(n, 150), FC_OK);
    assert_string_equal(n->said, "The host's own words.");
    n->takes = 0;
    assert_int_not_equal(update(n, 150), FC_OK);
    assert_true(n->takes == 0 && n->errors == 1);
    n->broken = false;
    assert_int_equal(update(n, 100), FC_OK);
}

static void a_cancelled_run_is_no_error_and_goes_on_later(void **state)
{
    (void)state;
    node *n = age_filter();
    n->cancel_at = 0.5;
    assert_int_equal(update(n, 150), FC_CANCELLED);
    assert_string_equal(n->progress, "FC Transport");
    n->cancel_at = 0;
    assert_int_equal(update(n, 150), FC_OK);
    assert_at_most(fabs(value_of(n, "ResidenceTime", 30) - 15), 1e-3);
    assert_int_equal(n->errors, 0);
}

static void points_come_a_number_at_a_time(void **state)
{
    (void)state;
    node *n = &first;
    start(n, FC_TRANSPORT);
    for (int i = 0; i < 3; i++)
        fc_filter_add_coordinate(n->filter, FC_NOT_PLACED);
    fc_filter_describe(n->filter, &n->pipeline, &n->description);
    double picked[4];
    assert_int_equal(fc_filter_suggest(n->filter, picked), FC_OK);
    assert_int_equal(update(n, 0), FC_OK);
    assert_true(value_of(n, "Dye", (int)lround(picked[0]) + N * (int)lround(picked[1])) == 1);

    fc_filter_clear_coordinates(n->filter);
    fc_filter_add_coordinate(n->filter, 30);
    fc_filter_add_coordinate(n->filter, 1);
    set(n, "InjectionRadius", 1);
    assert_int_equal(update(n, 0), FC_ERROR_ARGUMENT);
    assert_non_null(strstr(n->said, "has 2 numbers"));
    fc_filter_add_coordinate(n->filter, 0);
    set(n, "InjectionRadius", 0.5);
    assert_int_equal(update(n, 0), FC_OK);
    assert_true(value_of(n, "Dye", N + 30) == 1 && value_of(n, "Dye", N + 20) == 0);
}

static void the_table_has_a_row_for_each_time(void **state)
{
    (void)state;
    node *n = &second;
    start(n, FC_REGION_METRICS);
    n->input = age_filter();
    n->cancel_at = 0.3;
    assert_int_equal(update(n, 0), FC_CANCELLED);
    n->cancel_at = 0;
    assert_int_equal(execute(n, 0), FC_OK);
    assert_true(n->description.time_count == 0 && !n->description.layout && isnan(n->time));
    for (int row = 0; row < FRAMES; row++)
        assert_true(value_of(n, "Time", row) == times[row]);
    assert_at_most(fabs(value_of(n, "MeanResidenceTime", FRAMES - 1) - (N - 1) / 4.0), 1e-3);
}

static void the_flow_view_keeps_the_grid_and_the_times(void **state)
{
    (void)state;
    node *n = &second;
    start(n, FC_FLOW_VIEW);
    n->input = age_filter();
    assert_int_equal(update(n, 50), FC_OK);
    assert_true(n->description.time_count == -1 && !n->description.layout && first.time == 50);
    assert_string_equal(n->output.names[0], "FlowSpeed");
    float speed;
    memcpy(&speed, n->output.values[0], sizeof speed);
    assert_at_most(fabsf(speed - 2), 1e-6);
}

/* Each file has only zeros, which is worth a warning. */
static void the_reader_warns_on_reading_and_ten_times_at_most(void **state)
{
    (void)state;
    enum { FILES = 12 };
    node *n = &first;
    start(n, FC_PIV_READER);
    for (int file = 0; file < FILES; file++) {
        char name[32];
        snprintf(name, sizeof name, "%d.txt", file);
        write_text(name, "x[mm] y[mm] u[mm/s] v[mm/s]\n0 0 0 0\n1 0 0 0\n0 1 0 0\n1 1 0 0\n");
        fc_filter_add_name(n->filter, name);
    }
    fc_filter_describe(n->filter, &n->pipeline, &n->description);
    assert_int_equal(n->warnings, 0);
    set(n, "FrameInterval", 0.5);
    assert_int_equal(update(n, 0.7), FC_OK);
    assert_true(n->description.time_count == FILES && n->time == 0.5);
    assert_non_null(strstr(n->output.texts, FC_UNITS_FROM_ARRAY "=PIV Reader;"));
    assert_int_equal(execute(n, 0.5), FC_OK);
    assert_int_equal(n->warnings, 1);
    for (int file = 0; file < FILES; file++)
        assert_int_equal(execute(n, 0.5 * file), FC_OK);
    assert_int_equal(n->warnings, 10);
    assert_non_null(strstr(n->said, "Further warnings are not shown."));
}

static int destroy_filters(void **state)
{
    (void)state;
    fc_filter_destroy(first.filter);
    fc_filter_destroy(second.filter);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_are_read_again_only_after_the_input_has_changed),
        cmocka_unit_test(a_bad_setting_is_reported_once_until_the_filter_is_edited),
        cmocka_unit_test(the_hosts_failures_are_explained_and_not_repeated),
        cmocka_unit_test(a_cancelled_run_is_no_error_and_goes_on_later),
        cmocka_unit_test(points_come_a_number_at_a_time),
        cmocka_unit_test(the_table_has_a_row_for_each_time),
        cmocka_unit_test(the_flow_view_keeps_the_grid_and_the_times),
        PIV_TEST(the_reader_warns_on_reading_and_ten_times_at_most)};
    return cmocka_run_group_tests(tests, NULL, destroy_filters);
}
