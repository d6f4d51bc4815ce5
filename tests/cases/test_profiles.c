/* Flow along a channel, pipe or duct of half-width 1, driven by a uniform acceleration, against
 * exact profiles. Errors are the largest over the section, as a share of the peak speed. */
#include "check.h"

#include <complex.h>

typedef enum section { CHANNEL, PIPE, SLAB, DUCT } section;
static const char *const NAMES[] = {"D2Q9 channel", "axisymmetric pipe", "D3Q19 channel",
                                    "D3Q19 square duct"};

static const double VISCOSITY = 0.1, DRIVE = 0.4, WOMERSLEY = 6; /* on the radius */
static const flow_thinning BLOOD = {.excess = 1.5, .time = 20, .sharpness = 1.25, .index = 0.22};

typedef double profile(section shape, double y, double z, double time);

static double steady_drive(const void *context, double time)
{
    (void)context;
    (void)time;
    return DRIVE;
}

static flow_setup half_section(section shape, int cells, flow_collision collision)
{
    return (flow_setup){.size = {1, cells, shape == DUCT ? cells : 1 + (shape == SLAB)},
                        .spacing = 1.0 / cells,
                        .time_step = 0.02 / (cells * cells * VISCOSITY),
                        .viscosity = VISCOSITY,
                        .axisymmetric = shape == PIPE,
                        .faces = {FLOW_PERIODIC, FLOW_PERIODIC, FLOW_MIRROR, FLOW_NO_SLIP,
                                  FLOW_MIRROR, shape == DUCT ? FLOW_NO_SLIP : FLOW_MIRROR},
                        .collision = collision,
                        .acceleration = steady_drive};
}

/* Compares at `samples` times, `interval` apart, from `start`. */
static double error_of(const flow_setup *setup, section shape, profile *exact, double start,
                       double interval, int samples)
{
    flow *fluid = run_until(setup, start);
    double error = 0, peak = 0;
    for (int n = 0; n < samples; n++) {
        assert_true(flow_advance(fluid, start + n * interval));
        for (int k = 0; k < setup->size[2]; k++)
            for (int j = 0; j < setup->size[1]; j++) {
                const flow_node node = flow_at(fluid, 0, j, k);
                const double *u = node.velocity;
                const double expected = exact(shape, (j + 0.5) * setup->spacing,
                                              (k + 0.5) * setup->spacing, flow_time(fluid));
                error = fmax(error, fabs(u[0] - expected) + fabs(u[1]) + fabs(u[2]));
                peak = fmax(peak, fabs(expected));
            }
    }
    flow_destroy(fluid);
    return error / peak;
}

static double poiseuille(section shape, double y, double z, double time)
{
    (void)time;
    double u = (1 - y * y) / (shape == PIPE ? 4 : 2);
    for (int n = 0; shape == DUCT && n < 100; n++) {
        const double k = (n + 0.5) * M_PI;
        u -= (n % 2 ? -2 : 2) / (k * k * k) * cos(k * y) * cosh(k * z) / cosh(k);
    }
    return DRIVE / VISCOSITY * u;
}

static void poiseuille_flow_converges_at_second_order(void **state)
{
    (void)state;
    for (section shape = CHANNEL; shape <= DUCT; shape++)
        for (flow_collision collision = FLOW_BGK; collision <= FLOW_REGULARISED; collision++) {
            double errors[3];
            for (int n = 0; n < 3; n++) {
                const flow_setup setup = half_section(shape, 4 << n, collision);
                errors[n] = error_of(&setup, shape, poiseuille, 60, 0, 1);
            }
            /* In a pipe the measured error rises by h^2 / j from node j to node j - 1, since the
             * axisymmetric terms go as 1 / r. Up to the axis that adds about h^2 log(cells). */
            const double on_axis = shape == PIPE ? log(16) / (16 * 16) : 0;
            check_error(NAMES[shape], errors[2], 3e-3 + on_axis);
            /* The coarser pair, since single precision shows at a few parts in 10,000. */
            assert_true(errors[0] > (shape == PIPE ? 2.5 : 3.5) * errors[1]);
        }
}

static double frequency(void)
{
    return WOMERSLEY * WOMERSLEY * VISCOSITY;
}

static double pulsing_drive(const void *context, double time)
{
    (void)context;
    return DRIVE * cos(frequency() * time);
}

static double complex bessel_i0(double complex z)
{
    double complex sum = 1, term = 1;
    for (int n = 1; n < 40; n++) {
        term *= z * z / (4.0 * n * n);
        sum += term;
    }
    return sum;
}

static double womersley(section shape, double y, double z, double time)
{
    (void)z;
    const double complex k = WOMERSLEY * csqrt(I);
    const double complex layer =
        shape == PIPE ? bessel_i0(k * y) / bessel_i0(k) : ccosh(k * y) / ccosh(k);
    return creal(DRIVE / (I * frequency()) * (1 - layer) * cexp(I * frequency() * time));
}

static void womersley_flow_holds_through_a_period(void **state)
{
    (void)state;
    const double period = 2 * M_PI / frequency();
    for (section shape = CHANNEL; shape <= SLAB; shape++)
        for (flow_collision collision = FLOW_BGK; collision <= FLOW_REGULARISED; collision++) {
            /* The radius of the dissection's true lumen on its lattice. */
            flow_setup setup = half_section(shape, 18, collision);
            setup.acceleration = pulsing_drive;
            check_error(NAMES[shape], error_of(&setup, shape, womersley, 30, period / 12, 12),
                        2e-2);
        }
}

static double shear_rate_at(double stress)
{
    double low = 0, high = stress / VISCOSITY;
    for (int n = 0; n < 50; n++) {
        const double rate = (low + high) / 2;
        const double share =
            pow(1 + pow(BLOOD.time * rate, BLOOD.sharpness), (BLOOD.index - 1) / BLOOD.sharpness);
        if (rate * (VISCOSITY + BLOOD.excess * share) < stress)
            low = rate;
        else
            high = rate;
    }
    return low;
}

/* The stress is linear in y whatever the fluid. Invert the law, and integrate from the wall. */
static double thinning(section shape, double y, double z, double time)
{
    (void)z;
    (void)time;
    enum { PARTS = 400 };
    const double dy = (1 - y) / PARTS;
    double u = 0;
    for (int n = 0; n < PARTS; n++)
        u += dy * shear_rate_at(DRIVE * (y + (n + 0.5) * dy) / (shape == PIPE ? 2 : 1));
    return u;
}

static void shear_thinning_flow_has_its_blunt_profile(void **state)
{
    (void)state;
    /* At half width a Newtonian fluid has 0.75 of its peak speed. */
    assert_true(thinning(CHANNEL, 0.5, 0, 0) > 0.85 * thinning(CHANNEL, 0, 0, 0));
    for (section shape = CHANNEL; shape <= SLAB; shape++)
        for (flow_collision collision = FLOW_BGK; collision <= FLOW_REGULARISED; collision++) {
            flow_setup setup = half_section(shape, 16, collision);
            setup.thinning = BLOOD;
            check_error(NAMES[shape], error_of(&setup, shape, thinning, 60, 0, 1), 1e-2);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(poiseuille_flow_converges_at_second_order),
        cmocka_unit_test(womersley_flow_holds_through_a_period),
        cmocka_unit_test(shear_thinning_flow_has_its_blunt_profile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
