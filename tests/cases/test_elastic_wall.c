/* The elastic wall under known loads, alone and in the fluid. */
#include "check.h"

#include <stdlib.h>

/* Of a wall of length 1 at rest, at `x`. */
static double deflection_alone(wall_setup setup, double x)
{
    const double dt = 2e-4, no_drag[2] = {0};
    setup.end = setup.mass = 1;
    setup.elements = 32;
    setup.damping = 4;
    wall *strip = wall_new(&setup, false, dt);
    assert_non_null(strip);
    for (int n = 0; n < 20 / dt; n++)
        wall_step(strip, no_drag);
    const double deflection = wall_height(strip, x);
    free(strip);
    return deflection;
}

static void beams_bend_as_euler_and_bernoulli_say(void **state)
{
    (void)state;
    wall_setup beam = {.stretching = 100, .bending = 0.5, .load = 0.01};
    const double scale = beam.load / beam.bending;
    check_error("clamped at both ends", deflection_alone(beam, 0.5) / (scale / 384) - 1, 1e-2);
    beam.free_end = true;
    check_error("cantilever", deflection_alone(beam, 1) / (scale / 8) - 1, 1e-2);
}

/* A parabola of sag w has the strain 8 w^2 / 3 and needs the tension q / (8 w). */
static void a_membrane_sags_as_the_cube_root_of_its_load(void **state)
{
    (void)state;
    const wall_setup membrane = {.stretching = 1000, .load = 0.2};
    const double expected = cbrt(3 * membrane.load / (64 * membrane.stretching));
    check_error("membrane", deflection_alone(membrane, 0.5) / expected - 1, 1e-2);
}

/* From here on, a wall from x = 0.5 to 4.5 parts two channels in a box of 5 by 1.5. */
enum { CELLS = 16, COLUMNS = 5 * CELLS, ROWS = 3 * CELLS / 2, WALL_ROW = CELLS * 3 / 4 };
static const double SPAN = 4, THICKNESS = 1.0 / CELLS, HEIGHT = (WALL_ROW + 0.5) / CELLS;
static const double DRIVE = 0.2, INJECTED = 0.3, INJECTION_TIME = 10;

static bool holds_wall(const void *context, const double x[3])
{
    (void)context;
    return fabs(x[1] - HEIGHT) < THICKNESS / 2 && fabs(x[0] - 2.5) > SPAN / 2;
}

/* The lower channel is open only at the left, and the upper only at the right. */
static bool holds_wall_and_caps(const void *context, const double x[3])
{
    return holds_wall(context, x) || (x[1] < HEIGHT ? x[0] > 4.75 : x[0] < 0.25);
}

static flow_setup two_channels(bool tube)
{
    return (flow_setup){.size = {COLUMNS, ROWS, 1},
                        .spacing = 1.0 / CELLS,
                        .time_step = 2e-3,
                        .viscosity = 0.1,
                        .axisymmetric = tube,
                        .faces = {FLOW_OUTLET, FLOW_OUTLET, FLOW_MIRROR, FLOW_NO_SLIP},
                        .collision = FLOW_REGULARISED,
                        .wall_count = 1,
                        .walls = {{.start = 0.5,
                                   .end = 0.5 + SPAN,
                                   .y = HEIGHT,
                                   .elements = 16,
                                   .thickness = THICKNESS,
                                   .mass = 0.1,
                                   .stretching = tube ? 8 : 0,
                                   .bending = tube ? 0.01 : 6,
                                   .damping = 2}},
                        .is_solid = holds_wall_and_caps};
}

static double drive(const void *context, double time)
{
    (void)context;
    return DRIVE * fmin(1, time / 10);
}

static double fastest(const flow *fluid, int first_row)
{
    double speed = 0;
    for (int j = first_row; j < ROWS; j++)
        for (int i = 0; i < COLUMNS; i++) {
            const flow_node node = flow_at(fluid, i, j, 0);
            speed = fmax(speed, hypot(node.velocity[0], node.velocity[1]));
        }
    return speed;
}

/* At rest under a uniform acceleration g, the pressure is g x below the wall and g (x - 5) above
 * it. The wall feels that load only through the fluid, and moves more than a cell. */
static void fluid_pressure_deflects_the_wall(void **state)
{
    (void)state;
    const double load = 5 * DRIVE;
    for (int tube = 0; tube < 2; tube++) {
        flow_setup setup = two_channels(tube);
        setup.acceleration = drive;
        setup.walls[0].elements = 32;
        setup.time_step = 8e-4;
        const wall_setup *elastic = &setup.walls[0];
        const double expected = tube ? load * HEIGHT * HEIGHT / elastic->stretching
                                     : load * pow(SPAN, 4) / (384 * elastic->bending);
        assert_true(expected > setup.spacing);
        flow *fluid = run_until(&setup, 50);
        check_error(tube ? "tube under pressure" : "beam under pressure",
                    (wall_height(flow_wall(fluid, 0), 2.5) - HEIGHT) / expected - 1, 2e-2);
        check_error("  speed left, over that of a jet", fastest(fluid, 0) / sqrt(2 * load), 2e-3);
        flow_destroy(fluid);
    }
}

static double inject(const void *context, int face, const double x[3], double time)
{
    (void)context;
    (void)face;
    (void)x;
    const double share = fmin(1, time / INJECTION_TIME);
    return INJECTED / INJECTION_TIME * (1 - cos(2 * M_PI * share));
}

static void a_closed_tube_swells_by_what_is_injected(void **state)
{
    (void)state;
    flow_setup setup = two_channels(true);
    setup.faces[FLOW_X_MIN] = FLOW_INLET;
    setup.inflow_speed = inject;
    setup.time_step = 8e-4;
    flow *fluid = run_until(&setup, 2 * INJECTION_TIME);
    const double bore = HEIGHT - THICKNESS / 2;
    double swelling = 0;
    for (int i = 0; i < COLUMNS; i++) {
        const double inner = wall_height(flow_wall(fluid, 0), (i + 0.5) / CELLS) - THICKNESS / 2;
        swelling += (inner * inner - bore * bore) / CELLS;
    }
    check_error("swelling", swelling / (INJECTED * bore * bore) - 1, 3e-2);
    flow_destroy(fluid);
}

static double lower_stream(const void *context, int face, const double x[3], double time)
{
    (void)context;
    (void)face;
    return x[1] < HEIGHT ? fmin(1, time / 2) : 0;
}

static void a_stream_does_not_drag_the_fluid_behind_the_wall(void **state)
{
    (void)state;
    flow_setup setup = two_channels(true);
    setup.faces[FLOW_X_MIN] = FLOW_INLET;
    setup.inflow_speed = lower_stream;
    setup.is_solid = holds_wall;
    setup.walls[0].stretching = 400;
    flow *fluid = run_until(&setup, 40);
    check_error("speed behind the wall", fastest(fluid, WALL_ROW + 1) / fastest(fluid, 0), 1e-4);
    flow_destroy(fluid);
}

static void walls_that_cannot_be_computed_are_refused(void **state)
{
    (void)state;
    flow_setup setup = two_channels(true);
    setup.walls[0].stretching = 1e9;
    assert_null(flow_new(&setup));

    setup = two_channels(true);
    setup.walls[0].load = 100;
    flow *fluid = run_until(&setup, 0);
    assert_false(flow_advance(fluid, 20));
    flow_destroy(fluid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beams_bend_as_euler_and_bernoulli_say),
        cmocka_unit_test(a_membrane_sags_as_the_cube_root_of_its_load),
        cmocka_unit_test(fluid_pressure_deflects_the_wall),
        cmocka_unit_test(a_closed_tube_swells_by_what_is_injected),
        cmocka_unit_test(a_stream_does_not_drag_the_fluid_behind_the_wall),
        cmocka_unit_test(walls_that_cannot_be_computed_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
