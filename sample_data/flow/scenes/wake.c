/* The vortex street behind a cylinder in water at Re 150, in millimetres and seconds. */
#include "scenes/scene.h"

#include "solver/fail.h"

#include <math.h>

static const double DIAMETER = 12, SPEED = 12.5, VISCOSITY = 1;
static const double LATTICE_SPEED = 0.07, START_TIME = 8;

/* In diameters from the cylinder's centre. The box is wider than the window that is written. */
enum { UPSTREAM = 6, DOWNSTREAM = 14, SIDE = 6 };
enum { WINDOW_UPSTREAM = 2, WINDOW_DOWNSTREAM = 10, WINDOW_SIDE = 3 };

static bool is_solid(const void *context, const double x[3])
{
    (void)context;
    return hypot(x[0], x[1]) < DIAMETER / 2;
}

/* A passing tilt breaks the symmetry, which rounding errors would take minutes to do. */
static double inflow_speed(const void *context, int face, const double x[3], double time)
{
    (void)context;
    (void)face;
    const double ramp = scene_ramp(time / START_TIME);
    return SPEED * ramp * (1 + (1 - ramp) * x[1] / (SIDE * DIAMETER));
}

static flow_setup setup(const scene_options *options, int margin[FLOW_FACES])
{
    const int cells = options->cells * options->refine;
    margin[FLOW_X_MIN] = (UPSTREAM - WINDOW_UPSTREAM) * options->cells;
    margin[FLOW_X_MAX] = (DOWNSTREAM - WINDOW_DOWNSTREAM) * options->cells;
    margin[FLOW_Y_MIN] = margin[FLOW_Y_MAX] = (SIDE - WINDOW_SIDE) * options->cells;
    return (flow_setup){.size = {(UPSTREAM + DOWNSTREAM) * cells, 2 * SIDE * cells, 1},
                        .spacing = DIAMETER / cells,
                        .time_step = LATTICE_SPEED * DIAMETER / cells / SPEED,
                        .viscosity = VISCOSITY,
                        .corner = {-UPSTREAM * DIAMETER, -SIDE * DIAMETER},
                        .faces = {FLOW_INLET, FLOW_OUTLET, FLOW_MIRROR, FLOW_MIRROR},
                        .sponge_viscosity = 20 * VISCOSITY,
                        .sponge_length = 3 * DIAMETER,
                        .is_solid = is_solid,
                        .inflow_speed = inflow_speed};
}

static double cross_flow(const scene_run *run)
{
    const int cells = run->options.cells * run->options.refine;
    return flow_at(run->fluid, (UPSTREAM + 2) * cells, SIDE * cells, 0).velocity[1];
}

/* Runs to the end, timing the last two periods by the cross flow behind the cylinder. */
static bool find_periods(scene_run *run, double periods[2])
{
    const double dt = flow_get_setup(run->fluid)->time_step * 8;
    double crossing = NAN, before = 0;
    bool armed = false;
    periods[0] = periods[1] = NAN;
    while (flow_time(run->fluid) < run->options.duration) {
        if (!scene_advance(run, flow_time(run->fluid) + dt))
            return false;
        const double now = cross_flow(run);
        armed |= now < -0.1 * SPEED;
        if (armed && now >= 0) {
            const double time = flow_time(run->fluid) - dt * now / (now - before);
            periods[0] = periods[1];
            periods[1] = time - crossing;
            crossing = time;
            armed = false;
        }
        before = now;
    }
    return fabs(periods[1] / periods[0] - 1) < 0.01 ||
           FLOW_FAIL("The wake does not shed regularly yet. Give it a longer --duration.");
}

static bool record(scene_run *run)
{
    double periods[2];
    if (!find_periods(run, periods))
        return false;
    scene_report("period", periods[1]);
    scene_report("period_change", periods[1] / periods[0] - 1);
    scene_report("strouhal", DIAMETER / (SPEED * periods[1]));
    return scene_record_period(run, flow_time(run->fluid), periods[1]);
}

const scene WAKE = {
    .name = "wake",
    .summary = "one period of a cylinder's vortex street; cells across the cylinder",
    .description = "Simulated by fc_flow, not measured: water at 12.5 mm/s past a 12 mm cylinder, "
                   "Re 150. One shedding period. Units: mm, s.",
    .defaults =
        {.cells = 12, .refine = 2, .frames = 32, .duration = 140, .collision = FLOW_REGULARISED},
    .cells_multiple = 1,
    .shortest_duration = 20,
    .setup = setup,
    .record = record};
