/* What a solver keeps when it is configured again, and the two ways of giving it options. */
#include <string.h>

#include "driver/solver.h"
#include "options/structs.h"
#include "support.h"
#include "util/numeric.h"

enum { NX = 28, NY = 16, N = NX * NY, FRAMES = 12, MOST = 4 * N };

/* A noisy channel with a graded mask, a line at rest, a shadow, dropped vectors and outliers. */
static fc_frame measured(int index)
{
    static double u[N], v[N], fluid[N];
    uint64_t seed = (uint64_t)index;
    for (int p = 0; p < N; p++) {
        const int x = p % NX, y = p / NX;
        const bool rests = x > 3 && x < 8 && y == 4;
        const bool missing = (x >= 12 && x < 14) || (p > NX && (p + 5 * index) % 37 == 0);
        u[p] = missing ? NAN : rests ? 0 : (p % 53 == index ? 3 : 1) + 0.1 * random_share(&seed);
        v[p] = rests ? 0 : 0.1 * (random_share(&seed) - 0.5);
        fluid[p] = fmin(hypot(x - 21, y - 8 - index % 2) / 4, 1);
    }
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.velocity[1].data = v;
    frame.fluid_mask.data = fluid;
    return frame;
}

typedef struct outcome {
    fc_status status;
    int reads;
    double age[MOST];
    unsigned char kinds[MOST];
    double findings[N + 2];
} outcome;

static void solve(fc_solver *solver, const fc_settings *settings, outcome *out)
{
    memset(out, 0, sizeof *out);
    out->status = fc_solver_configure(solver, settings, NULL);
    while (out->status == FC_OK &&
           (out->status = fc_solver_advance(solver, 1, NULL)) == FC_NEED_FRAME) {
        const fc_frame frame = measured(fc_solver_wanted_frame(solver));
        out->status = fc_solver_supply(solver, &frame, NULL);
        out->reads++;
    }
    fc_solver_read(solver, FC_OUTPUT_RESIDENCE_TIME, 0, out->age, NULL);
    fc_solver_read(solver, FC_OUTPUT_NODE_KIND, 0, out->kinds, NULL);
    const fc_examiner *e = &solver->examiner;
    for (int p = 0; out->status == FC_OK && p < N; p++)
        out->findings[p] =
            (fc_survey_is_complete(&e->survey) ? e->survey.seen[p] + 16 * e->survey.rest[p] : 0) +
            64 * (e->strips.bridged && e->strips.bridged[p]);
    out->findings[N] = e->survey.has_rest;
    for (int face = 0; face < 6; face++)
        out->findings[N + 1] += (double)e->sample.sides.sides[face].count;
}

static fc_solver *new_solver(void)
{
    static const double times[FRAMES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    const fc_grid grid = {.nodes = {NX, NY, 1}, .spacing = {1, 1, 1}};
    fc_options options = fc_default_options();
    options.times = times;
    options.frame_count = FRAMES;
    fc_solver *solver;
    assert_int_equal(fc_solver_new(&grid, &options, &solver, NULL), FC_OK);
    return solver;
}

static fc_settings usual_settings(void)
{
    fc_settings settings = fc_default_settings(FC_TRANSPORT);
    settings.mode = FC_MODE_BOTH;
    settings.threads = 1;
    return settings;
}

/* Returns whether the option is of a type that this can change. */
static bool change(fc_settings *settings, const fc_option_info *option)
{
    if (option->type == FC_OPTION_FACES)
        settings->boundaries[2] = FC_BOUNDARY_WALL;
    const double value = fc_number_of(settings, option);
    const double other = option->type == FC_OPTION_NUMBER    ? 1.6 * value + (value == 0)
                         : option->type == FC_OPTION_INTEGER ? value + 1
                                                             : value == 0;
    return option->type == FC_OPTION_FACES ||
           (!isnan(value) && fc_settings_set_number(settings, option->name, other, NULL) == FC_OK);
}

/* It fails for an option that bears on a finding, and is not listed with it. */
static void a_changed_option_gives_what_a_new_solver_gives(void **state)
{
    (void)state;
    static outcome kept, fresh;
    const fc_option_info *option;
    for (int outliers = 0; outliers < 2; outliers++)
        for (int i = 0; (option = fc_describe_option(i)); i++) {
            fc_settings before = usual_settings();
            before.replace_outliers = outliers;
            fc_settings after = before;
            if (option->component != FC_TRANSPORT || !change(&after, option))
                continue;
            fc_solver *solvers[] = {new_solver(), new_solver()};
            solve(solvers[0], &before, &kept);
            assert_int_equal(kept.status, FC_OK);
            solve(solvers[0], &after, &kept);
            solve(solvers[1], &after, &fresh);
            bool same = kept.status == fresh.status;
            for (int p = 0; p < MOST; p++)
                same &= kept.age[p] == fresh.age[p] && kept.kinds[p] == fresh.kinds[p];
            for (size_t k = 0; k < FC_COUNT(kept.findings); k++)
                same &= kept.findings[k] == fresh.findings[k];
            if (!same)
                fail_msg("%s leaves a finding stale", option->name);
            fc_solver_destroy(solvers[0]);
            fc_solver_destroy(solvers[1]);
        }
}

static void a_new_injection_point_reads_only_the_frames_that_it_needs(void **state)
{
    (void)state;
    static outcome out;
    fc_settings settings = usual_settings();
    fc_solver *solver = new_solver();
    solve(solver, &settings, &out);
    assert_true(out.reads >= FRAMES);
    settings.points = (fc_points){(double[]){3, 9, 0}, 1};
    settings.diffusivity = 0.1;
    settings.remove_divergence = 1;
    solve(solver, &settings, &out);
    assert_int_equal(out.status, FC_OK);
    /* Frames 0 and 1, and the three after them that fill their gaps. */
    assert_int_equal(out.reads, 2 + 3);
    fc_solver_destroy(solver);
}

static void the_struct_has_the_defaults_of_the_table(void **state)
{
    (void)state;
    const fc_options defaults = fc_default_options();
    const fc_settings by_name = fc_default_settings(FC_TRANSPORT);
    fc_options options;
    fc_settings settings;
    assert_int_equal(fc_accept_options(&defaults, &options, &settings, NULL), FC_OK);
    const fc_option_info *option;
    for (int i = 0; (option = fc_describe_option(i)); i++)
        if (!isnan(fc_number_of(&by_name, option)))
            assert_true(fc_number_of(&settings, option) == option->initial);
}

enum { LINE = 33 };

static void heat(void *user, double time, double *values)
{
    (void)time;
    for (int i = 0; i < LINE; i++)
        values[i] = *(double *)user;
}

static fc_condition cold(void *user, const double position[3], int face, double time, double *value)
{
    (void)user, (void)position, (void)face, (void)time;
    *value = 1;
    return FC_CONDITION_DIRICHLET;
}

static int room(void *user, const fc_array_info *info, void **values)
{
    static double unwanted[3 * LINE];
    *values = strcmp(info->name, "Dye") == 0 ? user : unwanted;
    return 0;
}

/* c = 1 + h x (1 - x) / 2 D is steady, and the slowest mode is down to exp(-π² D t) = 3e-9. */
static void settings_by_name_take_the_general_equation(void **state)
{
    (void)state;
    double rate = 6, velocity[LINE] = {0}, dye[LINE];
    fc_settings *settings = fc_settings_new(FC_TRANSPORT);
    fc_settings_set_equation(settings, heat, cold, &rate);
    fc_settings_set_callbacks(settings, NULL, NULL, NULL);
    assert_int_equal(fc_settings_set_text(settings, "DyeSource", "None", NULL), FC_OK);
    assert_int_equal(fc_settings_set_text(settings, "Scheme", "Spectral", NULL), FC_OK);
    assert_int_equal(fc_settings_set_number(settings, "Diffusivity", 1, NULL), FC_OK);
    fc_solver *solver;
    fc_status status;
    assert_int_equal(fc_solver_open(NULL, NULL, 0, 0, &solver, NULL), FC_OK);
    assert_int_equal(fc_solver_configure(solver, settings, NULL), FC_OK);
    while ((status = fc_solver_advance(solver, 2, NULL)) == FC_NEED_FRAME) {
        const fc_layout line = {
            .grid = {.nodes = {LINE, 1, 1}, .spacing = {1.0 / (LINE - 1), 1, 1}}};
        fc_dataset *frame = fc_dataset_new(&line, NULL, NULL);
        fc_dataset_add(frame, &(fc_array_info){"u", FC_AT_NODES, FC_FLOAT64, 1, .length = LINE},
                       velocity);
        assert_int_equal(fc_solver_supply_dataset(solver, frame, NULL), FC_OK);
    }
    assert_int_equal(status, FC_OK);
    const fc_writer writer = {.size = sizeof writer, .user = dye, .array = room};
    assert_int_equal(fc_solver_write(solver, &writer, NULL), FC_OK);
    for (int i = 0; i < LINE; i++) {
        const double x = (double)i / (LINE - 1);
        assert_at_most(fabs(dye[i] - (1 + rate * x * (1 - x) / 2)), 1e-6);
    }
    fc_solver_destroy(solver);
    fc_settings_destroy(settings);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_changed_option_gives_what_a_new_solver_gives),
        cmocka_unit_test(a_new_injection_point_reads_only_the_frames_that_it_needs),
        cmocka_unit_test(the_struct_has_the_defaults_of_the_table),
        cmocka_unit_test(settings_by_name_take_the_general_equation)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
