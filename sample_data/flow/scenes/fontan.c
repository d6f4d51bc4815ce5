/* Shear-thinning blood in a Fontan connection at Re 1515, in centimetres and seconds.
 * The pulmonary artery runs along x to both lungs. The superior vena cava joins it from +y and the
 * inferior one from -y, offset from each other. All are round and 1 cm wide. */
#include "scenes/scene.h"

#include <math.h>

static const double WIDTH = 11, HEIGHT = 9, DIAMETER = 1, OFFSET = 2, DYE_RADIUS = 0.25;
static const double FLOW_RATE = 3000.0 / 60, REYNOLDS = 1515;
static const double LATTICE_VELOCITY = 640, START_TIME = 0.2;

/* From the axis of the vein on this side of the artery. */
static double vein_distance(const double x[3])
{
    return hypot(x[0] + copysign(OFFSET / 2, x[1]), x[2]);
}

static bool is_solid(const void *context, const double x[3])
{
    (void)context;
    return fmin(hypot(x[1], x[2]), vein_distance(x)) > DIAMETER / 2;
}

static double written_cell(const void *context)
{
    return 1.0 / ((const scene_options *)context)->cells;
}

static bool in_dye_inlet(const flow *fluid, const double x[3])
{
    return x[1] > HEIGHT / 2 - written_cell(flow_get_setup(fluid)->context) &&
           vein_distance(x) < DYE_RADIUS;
}

static bool between_veins(const flow *fluid, const double x[3])
{
    (void)fluid;
    return fabs(x[0]) < OFFSET / 2 && hypot(x[1], x[2]) < DIAMETER / 2;
}

/* Of the staircase that the lattice makes of a vein, so that the flow rate is exact. */
static double vein_area(double spacing)
{
    const double radius = DIAMETER / 2 / spacing;
    double cells = 0;
    for (int row = 0; row + 0.5 < radius; row++)
        cells += 4 * round(sqrt(radius * radius - (row + 0.5) * (row + 0.5)));
    return cells * spacing * spacing;
}

static double inflow_speed(const void *context, int face, const double x[3], double time)
{
    (void)face;
    (void)x;
    const double spacing = written_cell(context) / ((const scene_options *)context)->refine;
    return FLOW_RATE / 2 / vein_area(spacing) * scene_ramp(time / START_TIME);
}

static flow_setup setup(const scene_options *options, int margin[FLOW_FACES])
{
    (void)margin;
    const int cells = options->cells * options->refine;
    const double viscosity = 4 * FLOW_RATE / (M_PI * DIAMETER * REYNOLDS);
    return (flow_setup){
        .size = {(int)WIDTH * cells, (int)HEIGHT * cells, (int)DIAMETER * cells},
        .spacing = 1.0 / cells,
        .time_step = 1.0 / cells / LATTICE_VELOCITY,
        .viscosity = viscosity,
        .corner = {-WIDTH / 2, -HEIGHT / 2, -DIAMETER / 2},
        .faces = {FLOW_OUTLET, FLOW_OUTLET, FLOW_INLET, FLOW_INLET},
        /* A common fit for blood, which is 16 times as viscous at rest as in fast shear. */
        .thinning = {.excess = 15 * viscosity, .time = 1.902, .sharpness = 1.25, .index = 0.22},
        .sponge_viscosity = 10 * viscosity,
        .sponge_length = 1,
        .is_solid = is_solid,
        .inflow_speed = inflow_speed};
}

static bool record(scene_run *run)
{
    return scene_record_mean(run, run->options.duration / 3);
}

const scene FONTAN = {
    .name = "fontan",
    .summary = "the mean flow in a Fontan connection; cells per cm",
    .description = "Simulated by fc_flow, not measured: the mean flow of shear-thinning blood in "
                   "an idealised Fontan connection, 3 L/min, Re 1515. Units: cm, s.",
    .defaults =
        {.cells = 16, .refine = 1, .frames = 1, .duration = 3, .collision = FLOW_REGULARISED},
    .cells_multiple = 2,
    .shortest_duration = 1,
    .marks = {{"BetweenVeins", between_veins}, {"DyeInlet", in_dye_inlet}},
    .setup = setup,
    .record = record};
