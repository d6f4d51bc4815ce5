/* Inlets and outlets, on a channel or pipe of half-width 1 and length 6. */
#include "check.h"

static const double SPEED = 1, VISCOSITY = 0.1, LENGTH = 6;
enum { CELLS = 12 };

static double inflow_speed(const void *context, int face, const double x[3], double time)
{
    (void)context;
    (void)face;
    (void)x;
    return SPEED * (time < 2 ? (1 - cos(M_PI * time / 2)) / 2 : 1);
}

static bool outside_orifice(const void *context, const double x[3])
{
    (void)context;
    return hypot(x[1], x[2]) > (fabs(x[0] - 1.25) < 0.25 ? 0.75 : 1);
}

static flow_setup half_channel(void)
{
    return (flow_setup){.size = {(int)LENGTH * CELLS, CELLS, 1},
                        .spacing = 1.0 / CELLS,
                        .time_step = 0.03 / CELLS,
                        .viscosity = VISCOSITY,
                        .faces = {FLOW_INLET, FLOW_OUTLET, FLOW_MIRROR, FLOW_NO_SLIP, FLOW_MIRROR},
                        .collision = FLOW_REGULARISED,
                        .inflow_speed = inflow_speed};
}

static void check_balance(const char *what, const flow *fluid, double area)
{
    check_error(what, flow_through(fluid, FLOW_X_MIN) / flow_through(fluid, FLOW_X_MAX) + 1, 1e-2);
    check_error("  against speed times area", flow_through(fluid, FLOW_X_MAX) / (SPEED * area) - 1,
                1e-2);
}

/* Developed flow loses 3 nu U (channel) or 8 nu U (pipe) of pressure in unit length. */
static void pressure_falls_to_zero_at_the_outlet(void **state)
{
    (void)state;
    for (int pipe = 0; pipe < 2; pipe++) {
        flow_setup setup = half_channel();
        setup.axisymmetric = pipe;
        flow *fluid = run_until(&setup, 30);
        check_balance(pipe ? "pipe, in over out" : "channel, in over out", fluid, pipe ? M_PI : 1);
        const double expected = (pipe ? 8 : 3) * VISCOSITY * SPEED * (2 - 0.5 / CELLS);
        check_error("  pressure 2 before the outlet",
                    flow_at(fluid, 4 * CELLS, CELLS / 2, 0).pressure / expected - 1, 2e-2);
        flow_destroy(fluid);
    }
}

/* The profiles have no radial velocity. This flow has, and the 3D lattice, which knows nothing of
 * radii or hoop stress, is the independent method. Its round walls are staircases,
 * whose areas are within 1% of the circles' at these radii. */
static void axisymmetric_flow_through_an_orifice_matches_3d(void **state)
{
    (void)state;
    flow_setup setup = half_channel();
    setup.is_solid = outside_orifice;
    setup.axisymmetric = true;
    flow *ring = run_until(&setup, 20);
    setup.axisymmetric = false;
    setup.size[2] = CELLS;
    flow *quarter = run_until(&setup, 20);
    check_balance("axisymmetric orifice, in over out", ring, M_PI);
    double area = 0;
    for (int k = 0; k < CELLS; k++)
        for (int j = 0; j < CELLS; j++)
            area += flow_at(quarter, 0, j, k).fluid * setup.spacing * setup.spacing;
    check_balance("3D orifice, in over out", quarter, area);

    double error[2] = {0}, peak[2] = {0};
    for (int i = CELLS / 2; i < setup.size[0]; i++)
        for (int j = 0; j < CELLS / 2; j++)
            for (int a = 0; a < 2; a++) {
                const double expected = flow_at(quarter, i, j, 0).velocity[a];
                error[a] = fmax(error[a], fabs(flow_at(ring, i, j, 0).velocity[a] - expected));
                peak[a] = fmax(peak[a], fabs(expected));
            }
    check_error("axial velocity", error[0] / peak[0], 3e-2);
    check_error("radial velocity", error[1] / peak[1], 6e-2);
    flow_destroy(ring);
    flow_destroy(quarter);
}

static void bgk_reports_a_blow_up_where_the_regularised_collision_holds(void **state)
{
    (void)state;
    flow_setup setup = half_channel();
    setup.is_solid = outside_orifice;
    setup.viscosity = 1e-3;
    setup.sponge_viscosity = 0.2;
    setup.sponge_length = 2;
    flow_destroy(run_until(&setup, 30));
    setup.collision = FLOW_BGK;
    flow *fluid = run_until(&setup, 0);
    assert_false(flow_advance(fluid, 30));
    flow_destroy(fluid);
}

static bool everywhere(const void *context, const double x[3])
{
    (void)context;
    (void)x;
    return true;
}

static void bad_setups_are_refused(void **state)
{
    (void)state;
    enum { COUNT = 9 };
    flow_setup bad[COUNT];
    for (int n = 0; n < COUNT; n++)
        bad[n] = half_channel();
    bad[0].size[1] = 0;
    bad[1].size[2] = 1 << 30;
    bad[2].viscosity = NAN;
    bad[3].inflow_speed = NULL;
    bad[4].faces[FLOW_Y_MAX] = FLOW_PERIODIC;
    bad[5].axisymmetric = true;
    bad[5].corner[1] = 1;
    bad[6].thinning.excess = 1;
    bad[7].is_solid = everywhere;
    bad[8].wall_count = 1;
    for (int n = 0; n < COUNT; n++)
        assert_null(flow_new(&bad[n]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pressure_falls_to_zero_at_the_outlet),
        cmocka_unit_test(axisymmetric_flow_through_an_orifice_matches_3d),
        cmocka_unit_test(bgk_reports_a_blow_up_where_the_regularised_collision_holds),
        cmocka_unit_test(bad_setups_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
