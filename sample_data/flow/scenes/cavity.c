/* Air in a 5 x 0.5 cm channel over a 2 x 2 cm cavity at Re 1000, in centimetres and seconds.
 * The cavity's opening is at y = 0. */
#include "scenes/scene.h"

#include <math.h>

static const double LENGTH = 5, HEIGHT = 0.5, SIDE = 2, CAVITY_START = 1.5;
static const double SPEED = 77.1, VISCOSITY = 1.82e-4 / 1.18e-3;
static const double LATTICE_SPEED = 0.08, START_TIME = 0.2, MEAN_TIME = 0.5;

static bool is_solid(const void *context, const double x[3])
{
    (void)context;
    return x[1] < 0 && (x[0] < CAVITY_START || x[0] > CAVITY_START + SIDE);
}

static bool in_cavity(const flow *fluid, const double x[3])
{
    (void)fluid;
    return x[1] < 0;
}

static double inflow_speed(const void *context, int face, const double x[3], double time)
{
    (void)context;
    (void)face;
    (void)x;
    return SPEED * scene_ramp(time / START_TIME);
}

static flow_setup setup(const scene_options *options, int margin[FLOW_FACES])
{
    (void)margin;
    const double spacing = 1.0 / (options->cells * options->refine);
    return (flow_setup){
        .size = {(int)lround(LENGTH / spacing), (int)lround((SIDE + HEIGHT) / spacing), 1},
        .spacing = spacing,
        .time_step = LATTICE_SPEED * spacing / SPEED,
        .viscosity = VISCOSITY,
        .corner = {0, -SIDE},
        .faces = {FLOW_INLET, FLOW_OUTLET},
        .is_solid = is_solid,
        .inflow_speed = inflow_speed};
}

static bool record(scene_run *run)
{
    return scene_record_mean(run, MEAN_TIME);
}

const scene CAVITY = {
    .name = "cavity",
    .summary = "steady flow over a cavity; cells per cm",
    .description = "Simulated by fc_flow, not measured: steady air at 77.1 cm/s over a 2 cm "
                   "cavity, Re 1000. Units: cm, s.",
    .defaults = {.cells = 16, .refine = 2, .frames = 1, .duration = 5, .collision = FLOW_BGK},
    .cells_multiple = 2,
    .shortest_duration = 1,
    .marks = {{"Cavity", in_cavity}},
    .setup = setup,
    .record = record};
