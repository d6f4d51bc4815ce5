/* The bounded scheme's limiter and its checks, in uniform flow round a periodic line or plane. The
 * exact solution is the initial field, moved along. */
#include <string.h>

#include "flows.h"

enum { LINE = 96, SIDE = 40, MOST = SIDE * SIDE };

/* Some hundreds of steps, each with a few roundings of values near 1. */
static const double rounding = 1e-12;

typedef struct advection {
    fc_lattice lattice;
    discretized s;
    int count;
    double u, v;
    double low, high; /* the field's range */
    double c[MOST];
} advection;

static void begin(advection *a, int nx, int ny, double u, double v)
{
    *a = (advection){.lattice = lattice_of(unit_grid(nx, ny, 1), FC_BOUNDARY_PERIODIC),
                     .count = nx * ny,
                     .u = u,
                     .v = v,
                     .high = 1};
    discretize(&a->s, &a->lattice, uniform_flow(&a->lattice, u, v), false);
}

/* Returns whether the check after the step finds every value in range. */
static bool take_step(advection *a, double dt)
{
    const fc_discretization *d = a->s.d;
    const fc_step step = {
        .from = d->now, .to = d->now, .dt = dt, .rounding = rounding, .past = &(fc_past){0}};
    const fc_field field = {.values = d->partial,
                            .low = a->low,
                            .high = a->high,
                            .scale = 1,
                            .constraints = &d->constraints};
    memcpy(field.values, a->c, (size_t)a->count * sizeof *a->c);
    fc_stepper_advance(&d->stepper, &step, &field);
    memcpy(a->c, field.values, (size_t)a->count * sizeof *a->c);
    return fc_find_out_of_range(&d->sweeper, field.values, a->low, a->high) < 0;
}

static double beside(const advection *a, const double *c, int point, int di, int dj)
{
    const int nx = a->lattice.n[0], ny = a->lattice.n[1];
    return c[(point % nx + di + nx) % nx + nx * ((point / nx + dj + ny) % ny)];
}

static void take_donor_cell_step(const advection *a, double dt, double *c)
{
    double old[MOST];
    memcpy(old, c, sizeof old);
    for (int p = 0; p < a->count; p++)
        c[p] += dt * fabs(a->u) * (beside(a, old, p, a->u > 0 ? -1 : 1, 0) - old[p]) +
                dt * fabs(a->v) * (beside(a, old, p, 0, a->v > 0 ? -1 : 1) - old[p]);
}

static double sum_of(const advection *a, const double *c)
{
    double sum = 0;
    for (int p = 0; p < a->count; p++)
        sum += c[p];
    return sum;
}

static double mean_distance(const advection *a, const double *c, const double *other)
{
    double sum = 0;
    for (int p = 0; p < a->count; p++)
        sum += fabs(c[p] - other[p]);
    return sum / a->count;
}

/* `inside` over the middle half of each axis. */
static void set_square(advection *a, double outside, double inside)
{
    const int nx = a->lattice.n[0], ny = a->lattice.n[1];
    for (int p = 0; p < a->count; p++) {
        const bool in_x = (p % nx + 3 * nx / 4) % nx < nx / 2;
        const bool in_y = ny == 1 || (p / nx + 3 * ny / 4) % ny < ny / 2;
        a->c[p] = in_x && in_y ? inside : outside;
    }
}

/* Half the least of three second differences along an axis, if `sign` times each is negative. */
static double smooth_rise(const advection *a, const double *c, int p, int di, int dj, int sign)
{
    double least = INFINITY;
    for (int k = -1; k <= 1; k++)
        least = fmin(least, sign * (2 * beside(a, c, p, k * di, k * dj) -
                                    beside(a, c, p, (k - 1) * di, (k - 1) * dj) -
                                    beside(a, c, p, (k + 1) * di, (k + 1) * dj)));
    return fmax(least, 0) / 2;
}

/* No node may pass the values that it and its neighbours had, except by the rise of a smooth peak
 * or the fall of a smooth trough. */
static void check_local_bounds(const advection *a, const double *old)
{
    for (int p = 0; p < a->count; p++)
        for (int sign = -1; sign <= 1; sign += 2) {
            double most = sign * old[p];
            for (int k = 0; k < 9 && sign * a->c[p] > most; k++)
                most = fmax(most, sign * beside(a, old, p, k % 3 - 1, k / 3 - 1));
            if (sign * a->c[p] > most)
                assert_at_most(sign * a->c[p] - most, smooth_rise(a, old, p, 1, 0, sign) +
                                                          smooth_rise(a, old, p, 0, 1, sign) +
                                                          rounding);
        }
}

/* Carries a square once round the box, at a Courant number of 1/2. */
static void check_one_period(advection *a, double outside, double inside)
{
    double exact[MOST], donor[MOST], old[MOST];
    set_square(a, outside, inside);
    memcpy(exact, a->c, sizeof exact);
    memcpy(donor, a->c, sizeof donor);
    const double dt = 0.5 / (fabs(a->u) + fabs(a->v));
    for (long step = lround(a->lattice.n[0] / dt); step > 0; step--) {
        memcpy(old, a->c, sizeof old);
        assert_true(take_step(a, dt));
        take_donor_cell_step(a, dt, donor);
        check_local_bounds(a, old);
        assert_at_most(fabs(sum_of(a, a->c) - sum_of(a, exact)), a->count * rounding);
        /* A front's shoulder can pass for a smooth peak. What that adds up to must stay far under
         * the 9% of the jump by which a Fourier series overshoots. */
        for (int p = 0; p < a->count; p++)
            assert_at_most(fabs(a->c[p] - (inside + outside) / 2) / (inside - outside), 0.5 + 0.02);
    }
    /* The donor cell spreads a jump to a standard deviation of √(n (1 - |u| dt)), which is 5 to 7
     * cells here. A quarter of its error is a front of under 2. */
    assert_at_most(mean_distance(a, a->c, exact), mean_distance(a, donor, exact) / 4);
    discretized_clear(&a->s);
}

static void a_square_wave_stays_sharp_bounded_and_conserved(void **state)
{
    (void)state;
    advection a;
    for (int u = -1; u <= 1; u += 2) {
        begin(&a, LINE, 1, u, 0);
        check_one_period(&a, 0, 1);
        begin(&a, LINE, 1, u, 0);
        check_one_period(&a, 0.25, 0.75);
        begin(&a, SIDE, SIDE, u, 1);
        check_one_period(&a, 0.25, 0.75);
    }
}

/* Next to a jump between flat parts, the second differences change sign or vanish. So there is no
 * allowance, and each node keeps within the values that its neighbours had. The levels are well
 * inside the field's range, which therefore does none of the limiting. */
static void a_step_keeps_within_its_neighbours(void **state)
{
    (void)state;
    for (int tenths = 1; tenths <= 9; tenths++) {
        advection a;
        begin(&a, SIDE, SIDE, 0.75, -0.25);
        for (int p = 0; p < a.count; p++)
            a.c[p] = 0.2 + 0.2 * floor(p % SIDE / 10.0);
        double old[MOST];
        memcpy(old, a.c, sizeof old);
        assert_true(take_step(&a, tenths / 10.0));
        for (int p = 0; p < a.count; p++) {
            const double left = beside(&a, old, p, -1, 0), right = beside(&a, old, p, 1, 0);
            assert_at_most(a.c[p], fmax(old[p], fmax(left, right)) + rounding);
            assert_at_most(fmin(old[p], fmin(left, right)), a.c[p] + rounding);
        }
        /* The flow takes 0.75 dt of the jump across the face between nodes 9 and 10. */
        double gained = 0;
        for (int i = 5; i < 15; i++)
            gained += a.c[i] - old[i];
        assert_at_most(fabs(gained + 0.2 * 0.75 * tenths / 10), rounding);
        assert_at_most(fabs(sum_of(&a, a.c) - sum_of(&a, old)), a.count * rounding);
        discretized_clear(&a.s);
    }
}

static double gaussian(double x, double width)
{
    return exp(-pow(remainder(x, LINE) / width, 2) / 2);
}

/* The peak starts between two nodes and ends on one, so it has to rise above every initial value.
 * Clipping would cost at least that rise, which is 0.8% of its height. RK4's own phase error is
 * (k dt)⁵ / 120 a step, which over this Gaussian's spectrum and 81 steps adds up to 1e-4. */
static void a_smooth_peak_or_trough_is_not_clipped(void **state)
{
    (void)state;
    const double width = 4, start = 20.5, dt = 0.5;
    const int steps = 81;
    for (int sign = -1; sign <= 1; sign += 2) {
        advection a;
        const double height = 0.4 * sign;
        begin(&a, LINE, 1, 1, 0);
        for (int i = 0; i < LINE; i++)
            a.c[i] = 0.5 + height * gaussian(i - start, width);
        for (int step = 0; step < steps; step++)
            assert_true(take_step(&a, dt));
        for (int i = 0; i < LINE; i++)
            assert_at_most(fabs((a.c[i] - 0.5) / height - gaussian(i - start - steps * dt, width)),
                           2e-4);
        discretized_clear(&a.s);
    }
}

/* The donor cell multiplies a zigzag by 1 - 2 u dt. The FC derivative does not see it, so the
 * high-order step only damps it, and by less. The antidiffusive flux would restore the difference,
 * and the bounds leave room for that. But it is under a quarter of the zigzag's height, so the cut
 * takes all of it, and leaves the donor cell's result. */
static void a_zigzag_decays_as_fast_as_with_the_donor_cell(void **state)
{
    (void)state;
    for (int tenths = 1; tenths <= 4; tenths++) {
        advection a;
        const double dt = tenths / 10.0;
        begin(&a, LINE, 1, 1, 0);
        for (int i = 0; i < LINE; i++)
            a.c[i] = i % 2 ? 0.75 : 0.25;
        assert_true(take_step(&a, dt));
        for (int i = 0; i < LINE; i++)
            assert_at_most(fabs(a.c[i] - 0.5 - (i % 2 ? 0.25 : -0.25) * (1 - 2 * dt)), rounding);
        discretized_clear(&a.s);
    }
}

/* On a flat field every fraction R is 0, and at a jump some are not. A NaN must survive both. */
static void a_nan_in_a_coefficient_is_found(void **state)
{
    (void)state;
    advection a;
    begin(&a, SIDE, SIDE, 1, -1);
    const fc_discretization *d = a.s.d;
    for (int kind = 0; kind < 4; kind++)
        for (int i = 0; i < SIDE; i += 5) {
            fc_real *coefficient = on_line(d, kind / 2 ? d->now->face_velocity : d->now->u,
                                           kind % 2, point_at(&a.lattice, i, i), 0);
            const fc_real sound = *coefficient;
            for (int inside = 0; inside <= 1; inside++) {
                set_square(&a, 0, inside);
                assert_true(take_step(&a, 0.25));
                *coefficient = NAN;
                assert_false(take_step(&a, 0.25));
                *coefficient = sound;
            }
        }
    discretized_clear(&a.s);
}

/* Past a Courant number of 1, the donor cell overshoots a jump by the excess. That is a fault even
 * where the result stays inside the field's range. */
static void a_step_too_long_for_the_donor_cell_is_found(void **state)
{
    (void)state;
    const double courants[] = {1, 1 + 1e-6, 1.2, 3};
    advection a;
    begin(&a, LINE, 1, 1, 0);
    for (size_t k = 0; k < FC_COUNT(courants); k++) {
        set_square(&a, 0, 1);
        assert_int_equal(take_step(&a, courants[k]), courants[k] <= 1);
        set_square(&a, 0.45, 0.55);
        assert_int_equal(take_step(&a, courants[k]), courants[k] <= 1);
    }
    discretized_clear(&a.s);
}

/* The last pass trims the result to the field's range. Only rounding error may go that way. */
static void a_value_out_of_range_is_found_and_not_clamped(void **state)
{
    (void)state;
    advection a;
    begin(&a, LINE, 1, 1, 0);
    for (int sign = -1; sign <= 1; sign += 2) {
        set_square(&a, 0.5, 0.5 + sign * (0.5 + rounding / 10));
        assert_true(take_step(&a, 0.5));
        set_square(&a, 0.5, 0.5 + sign * (0.5 + rounding * 10));
        assert_false(take_step(&a, 0.5));
    }
    discretized_clear(&a.s);
}

/* Runs a line with ends of one kind, from the dye that is given to the dye at `time`. */
static fc_status solve_line(fc_boundary ends, double u, double diffusivity, double time,
                            double dye[LINE], fc_error *error)
{
    const fc_grid grid = unit_grid(LINE, 1, 1);
    fc_options options = fc_default_options();
    options.scheme = FC_SCHEME_BOUNDED;
    options.precision = FC_PRECISION_DOUBLE;
    options.dye_source = FC_SOURCE_NONE;
    options.boundaries[0] = options.boundaries[1] = ends;
    options.diffusivity = diffusivity;
    options.duration = time;
    double velocity[LINE];
    for (int i = 0; i < LINE; i++)
        velocity[i] = u;
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = velocity;
    frame.initial_dye.data = dye;
    fc_solver *solver;
    assert_int_equal(fc_solver_new(&grid, &options, &solver, NULL), FC_OK);
    const fc_status status = advance(solver, time, &frame, 1, error);
    assert_int_equal(fc_solver_read(solver, FC_OUTPUT_DYE, 0, dye, NULL) == FC_OK, status == FC_OK);
    fc_solver_destroy(solver);
    return status;
}

static void a_field_that_overflows_has_diverged(void **state)
{
    (void)state;
    double dye[LINE];
    fc_error error;
    for (int i = 0; i < LINE; i++)
        dye[i] = i < LINE / 2 ? 1e308 : 0;
    assert_int_equal(solve_line(FC_BOUNDARY_PERIODIC, 1, 0, 5, dye, &error), FC_ERROR_DIVERGED);
    assert_non_null(strstr(error.message, "huge values"));

    double mean = 0;
    for (int i = 0; i < LINE; i++)
        dye[i] = i < LINE / 2 ? 1e200 : 0;
    assert_int_equal(solve_line(FC_BOUNDARY_PERIODIC, 1, 0, 5, dye, &error), FC_OK);
    for (int i = 0; i < LINE; i++)
        mean += dye[i] / 1e200 / LINE;
    assert_at_most(fabs(mean - 0.5), rounding);
}

/* A ramp has a slope at both walls, and a different one at each, so any flux there would show. */
static void no_dye_diffuses_through_a_wall(void **state)
{
    (void)state;
    double dye[LINE], before = 0, after = 0;
    for (int i = 0; i < LINE; i++)
        before += dye[i] = 0.25 + 0.5 * pow((double)i / LINE, 2);
    const double highest = dye[LINE - 1];
    assert_int_equal(solve_line(FC_BOUNDARY_WALL, 0, 1, 20, dye, NULL), FC_OK);
    for (int i = 0; i < LINE; i++)
        after += dye[i];
    assert_at_most(fabs(after - before), LINE * rounding);
    /* A slope s at a wall lowers its value by 2 s √(D t / π), which is 0.05. */
    assert_at_most(dye[LINE - 1], highest - 0.04);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_square_wave_stays_sharp_bounded_and_conserved),
        cmocka_unit_test(a_step_keeps_within_its_neighbours),
        cmocka_unit_test(a_smooth_peak_or_trough_is_not_clipped),
        cmocka_unit_test(a_zigzag_decays_as_fast_as_with_the_donor_cell),
        cmocka_unit_test(a_nan_in_a_coefficient_is_found),
        cmocka_unit_test(a_step_too_long_for_the_donor_cell_is_found),
        cmocka_unit_test(a_value_out_of_range_is_found_and_not_clamped),
        cmocka_unit_test(a_field_that_overflows_has_diverged),
        cmocka_unit_test(no_dye_diffuses_through_a_wall),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
