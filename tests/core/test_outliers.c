/* The normalised median test. A component's residual is (v - m) / (r + ε): m is the median of the
 * neighbours, r is the median of their distances from m, and ε is 2% of the mean speed. */
#include <string.h>

#include "examine/outliers.h"
#include "examine/wild.h"
#include "flows.h"

/* `speeds` are along (cosine, sine), and NaN where there is no vector. */
static bool middle_fails(fc_grid grid, const double *speeds, double cosine, double sine,
                         double threshold)
{
    const fc_lattice lattice = lattice_of(grid, FC_BOUNDARY_AUTOMATIC);
    fc_flow *flow = uniform_flow(&lattice, cosine, sine);
    for (size_t point = 0; point < lattice.count; point++) {
        for (int a = 0; a < lattice.dims; a++)
            flow->velocity[a][point] *= speeds[point];
        flow->tags[point] = isnan(speeds[point]) ? FC_TAG_MISSING : FC_TAG_FLUID;
    }
    fc_flow_update(&lattice, flow);
    fc_mark_outliers(&lattice, threshold, flow);
    const uint8_t tags = flow->tags[lattice.count / 2];
    fc_flow_destroy(flow);
    assert_true(tags == FC_TAG_FLUID || tags == (FC_TAG_MISSING | FC_TAG_OUTLIER));
    return tags != FC_TAG_FLUID;
}

/* The margin is only for rounding. */
static void check_residual(fc_grid grid, const double *speeds, double cosine, double sine,
                           double residual)
{
    assert_true(middle_fails(grid, speeds, cosine, sine, residual * (1 - 1e-12)));
    assert_false(middle_fails(grid, speeds, cosine, sine, residual * (1 + 1e-12)));
}

/* The neighbours are 5, 8, 9, 10, 12, 13, 15 and 18, so m = 11. Their distances are 1, 1, 2, 2, 3,
 * 4, 6 and 7, so r = 2.5. They add up to 90. */
static void the_residual_in_a_plane_is_of_eight_neighbours(void **state)
{
    (void)state;
    const fc_grid grid = unit_grid(3, 3, 1);
    double speeds[] = {12, 5, 18, 9, 18, 13, 8, 15, 10};
    /* The mean is 108 / 9 = 12, so ε = 0.24. */
    check_residual(grid, speeds, 1, 0, 7 / 2.74);
    check_residual(grid, speeds, 0, -1, 7 / 2.74);
    /* Each component has its own m and r, and their residuals add like a vector's. */
    check_residual(grid, speeds, 0.6, 0.8, hypot(4.2 / (1.5 + 0.24), 5.6 / (2 + 0.24)));
    /* Too slow counts as well. The mean is 90 / 9, so ε = 0.2. */
    speeds[4] = 0;
    check_residual(grid, speeds, 1, 0, 11 / 2.7);
}

/* The same neighbours. The first mean is 900 / 9 = 100, so the wild vector counts as 500. */
static void a_wild_vector_does_not_inflate_the_noise_floor(void **state)
{
    (void)state;
    const double speeds[] = {12, 5, 18, 9, 810, 13, 8, 15, 10};
    check_residual(unit_grid(3, 3, 1), speeds, 1, 0, 799 / (2.5 + 0.02 * 590 / 9));
}

static void missing_neighbours_are_left_out(void **state)
{
    (void)state;
    const fc_grid grid = unit_grid(3, 3, 1);
    /* m = 10. The distances are 0, 1, 2, 2, 3, 5 and 5, so r = 2. The mean is 90 / 8. */
    const double seven[] = {12, 5, NAN, 9, 18, 13, 8, 15, 10};
    check_residual(grid, seven, 1, 0, 8 / 2.225);
    /* m = 9. The distances are 0, 3 and 4, so r = 3. The mean is 44 / 4. */
    double few[] = {12, 5, NAN, 9, 18, NAN, NAN, NAN, NAN};
    check_residual(grid, few, 1, 0, 9 / 3.22);
    /* Two cannot outvote one. */
    few[0] = NAN;
    assert_false(middle_fails(grid, few, 1, 0, 1e-9));
}

static void a_line_has_four_neighbours_and_a_volume_26(void **state)
{
    (void)state;
    /* Of 8, 9, 11 and 14, m = 10. The distances are 1, 1, 2 and 4, so r = 1.5. The mean is 10. */
    const double line[] = {3, 8, 14, 20, 9, 11, 5};
    check_residual(unit_grid(7, 1, 1), line, 1, 0, 10 / 1.7);

    /* Of 1 to 26, m = 13.5. The distances are 0.5 to 12.5, each twice, so r = 6.5. The mean is
     * (351 + 54) / 27 = 15. */
    double volume[27];
    for (int p = 0; p < 27; p++)
        volume[p] = p < 13 ? p + 1 : p > 13 ? p : 54;
    check_residual(unit_grid(3, 3, 3), volume, 1, 0, 40.5 / 6.8);
}

enum { NX = 12, NY = 9, WILD = 7 + 3 * NX };

/* Node (7, 3) lies at (13.5, 14, 5). */
static const fc_grid plane = {.nodes = {NX, NY, 1}, .origin = {10, 20, 5}, .spacing = {0.5, -2, 1}};

/* A stream of speed 1 along x, with another speed in its last four rows, and one vector along y. */
static warning_log warnings_of(double wild, double last_rows)
{
    const fc_lattice lattice = lattice_of(plane, FC_BOUNDARY_AUTOMATIC);
    fc_flow *flow = uniform_flow(&lattice, 1, 0);
    flow->frame = 4;
    for (int p = NX * (NY - 4); p < NX * NY; p++)
        flow->velocity[0][p] = last_rows;
    flow->velocity[0][WILD] = 0;
    flow->velocity[1][WILD] = wild;
    warning_log log;
    fc_warnings warnings = warnings_to(&log);
    assert_int_equal(fc_find_wild_vectors(&lattice, flow, NULL), FC_OK);
    fc_warn_of_wild_vectors(&lattice, flow, &warnings);
    fc_flow_destroy(flow);
    return log;
}

static void an_outlier_is_wild_if_it_is_twice_as_fast_as_any_sound_vector(void **state)
{
    (void)state;
    assert_int_equal(warnings_of(1.99, 1).count, 0);
    assert_int_equal(warnings_of(2.01, 1).count, 1);
    assert_int_equal(warnings_of(19.9, 10).count, 0);
    assert_int_equal(warnings_of(20.1, 10).count, 1);
    /* The fastest vectors are sound here. */
    assert_int_equal(warnings_of(5, 100).count, 0);
}

static void the_warning_gives_the_place_and_a_remedy(void **state)
{
    (void)state;
    warning_log log = warnings_of(-30, 1);
    assert_non_null(strstr(log.latest, "speed 30 at (13.5, 14, 5) in frame 4"));
    assert_non_null(strstr(log.latest, "Turn on Replace Outliers"));
}

/* The wild vector has a speed of 30, in a uniform flow along x. */
static void expect_warning_or_replacement(double wild_u, double wild_v)
{
    double u[NX * NY], v[NX * NY] = {[WILD] = wild_v};
    for (int p = 0; p < NX * NY; p++)
        u[p] = p == WILD ? wild_u : 1;
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.velocity[1].data = v;
    for (int replace = 0; replace <= 1; replace++) {
        warning_log log = {0};
        fc_options options = fc_default_options();
        options.mode = FC_MODE_RESIDENCE_TIME;
        options.scheme = FC_SCHEME_BOUNDED; /* particles would take the wild vector for noise */
        options.replace_outliers = replace;
        options.warning = log_warning;
        options.user = &log;
        fc_solver *solver;
        assert_int_equal(fc_solver_new(&plane, &options, &solver, NULL), FC_OK);
        assert_int_equal(advance(solver, 0.25, &frame, 1, NULL), FC_OK);
        assert_int_equal(log.count, !replace);
        assert_true(replace || strstr(log.latest, "speed 30 at (13.5, 14, 5) in frame 0"));
        unsigned char filled[NX * NY];
        float used[NX * NY][3];
        assert_int_equal(fc_solver_read(solver, FC_OUTPUT_FILLED, 0, filled, NULL), FC_OK);
        assert_int_equal(fc_solver_read(solver, FC_OUTPUT_VELOCITY, 0, used, NULL), FC_OK);
        for (int p = 0; p < NX * NY; p++) {
            assert_int_equal(filled[p], replace && p == WILD ? FC_FILLED_OUTLIER : FC_FILLED_NO);
            /* The fill's tolerance. */
            assert_at_most(fabs(used[p][0] - (replace ? 1 : u[p])), 1e-6);
        }
        fc_solver_destroy(solver);
    }
}

static void a_solver_either_warns_of_a_wild_vector_or_replaces_it(void **state)
{
    (void)state;
    expect_warning_or_replacement(24, 18);
    /* Here v has no residual, and its neighbours have no spread either. */
    expect_warning_or_replacement(30, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_residual_in_a_plane_is_of_eight_neighbours),
        cmocka_unit_test(a_wild_vector_does_not_inflate_the_noise_floor),
        cmocka_unit_test(missing_neighbours_are_left_out),
        cmocka_unit_test(a_line_has_four_neighbours_and_a_volume_26),
        cmocka_unit_test(an_outlier_is_wild_if_it_is_twice_as_fast_as_any_sound_vector),
        cmocka_unit_test(the_warning_gives_the_place_and_a_remedy),
        cmocka_unit_test(a_solver_either_warns_of_a_wild_vector_or_replaces_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
