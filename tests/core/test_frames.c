/* Stepping through a series. The flow round a periodic line is uniform in space and linear in time
 * between frames, so a wave moves by the trapezoid sum of the frames' speeds. */
#include "support.h"

enum { N = 64, FRAMES = 6 };

/* No frame lies on the line through two others, so one that is skipped or kept shows. */
static const double times[FRAMES] = {0, 2, 3, 6, 8, 9.5};
static const double speeds[FRAMES] = {1, 0.2, 1.5, -0.7, 0.6, -0.1};

static double wave(double x)
{
    return 0.5 + 0.25 * sin(2 * acos(-1) * x / N);
}

/* RK4's phase error is (k u dt)⁵ / 120 a step, which is 2e-9 at a Courant number of 1/2. Where the
 * flow turns round, the limiter allows a peak no rise, and may take off as much as it stands above
 * the nodes beside it: k² / 8 of the amplitude, or 3e-4. A wrong frame costs over ten times that.
 */
static void check_at(fc_solver *solver, const fc_frame *frames, int interval, double theta)
{
    double moved = 0;
    for (int k = 0; k < interval; k++)
        moved += (times[k + 1] - times[k]) * (speeds[k] + speeds[k + 1]) / 2;
    const double elapsed = theta * (times[interval + 1] - times[interval]);
    const double speed = speeds[interval] + theta * (speeds[interval + 1] - speeds[interval]);
    moved += elapsed * (speeds[interval] + speed) / 2;

    double dye[N];
    float used[N][3];
    assert_int_equal(advance(solver, times[interval] + elapsed, frames, FRAMES, NULL), FC_OK);
    assert_int_equal(fc_solver_read(solver, FC_OUTPUT_DYE, 0, dye, NULL), FC_OK);
    assert_int_equal(fc_solver_read(solver, FC_OUTPUT_VELOCITY, 0, used, NULL), FC_OK);
    for (int i = 0; i < N; i++) {
        assert_at_most(fabs(dye[i] - wave(i - moved)), 3e-4);
        assert_at_most(fabs(used[i][0] - speed), 1e-6); /* single precision */
    }
}

static void every_frame_moves_the_dye_in_its_own_intervals(void **state)
{
    (void)state;
    double u[FRAMES][N], dye[N];
    fc_frame frames[FRAMES];
    for (int k = 0; k < FRAMES; k++) {
        for (int i = 0; i < N; i++) {
            u[k][i] = speeds[k];
            dye[i] = wave(i);
        }
        frames[k] = fc_empty_frame();
        frames[k].velocity[0].data = u[k];
        frames[k].initial_dye.data = dye;
    }
    const fc_grid grid = {.nodes = {N, 1, 1}, .spacing = {1, 1, 1}};
    fc_options options = fc_default_options();
    options.scheme = FC_SCHEME_BOUNDED;
    options.dye_source = FC_SOURCE_NONE;
    options.boundaries[0] = options.boundaries[1] = FC_BOUNDARY_PERIODIC;
    options.times = times;
    options.frame_count = FRAMES;
    fc_solver *solver;
    assert_int_equal(fc_solver_new(&grid, &options, &solver, NULL), FC_OK);
    /* Straight to the end, back by intervals, and forwards again between the frames. */
    for (int interval = FRAMES - 2; interval >= 0; interval--)
        check_at(solver, frames, interval, 1);
    for (int interval = 0; interval < FRAMES - 1; interval++)
        check_at(solver, frames, interval, 0.37);
    fc_solver_destroy(solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_frame_moves_the_dye_in_its_own_intervals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
