/* Pulsatile blood in an axisymmetric, partly grafted aortic dissection, in centimetres and seconds.
 *
 *      r   ..........  surrounding fluid  ..........
 *      |   ==========~~~~~~~~ outer wall ~~~~~~~~~~======
 *      |   |  false lumen
 *      |   ==========~~~~ septum ~~~~                       = rigid
 *      |   -> true lumen                             ->     ~ elastic
 *      +-------------------------------------------------- x
 */
#include "scenes/scene.h"

#include <math.h>

static const double LENGTH = 30, BOX_RADIUS = 1.375, AORTA_RADIUS = 1.0625, DYE_RADIUS = 0.25;
static const double GRAFT_END = 8, SEPTUM_END = 20, WALL_END = 26;
static const double REYNOLDS = 900, WOMERSLEY = 12, BEAT = 1, EJECTION = 0.4;

/* What Re and Wo, both on the diameter, ask for at the paper's 2.3 L/min. */
static const double INLET_RADIUS = 0.5376;

/* E h over the density. The pulse then travels at about 3.6 m/s in either tube. */
static const double SEPTUM_STRETCHING = 1.5e5, WALL_STRETCHING = 3e5;
static const double TISSUE = 1.0 / 16, DAMPING = 2000, ELEMENT = 0.125;

/* Spacing over time step. Sound must outrun the pulse, or the blood would be the softer of the two.
 */
static const double LATTICE_VELOCITY = 3200;

/* The walls are one written cell thick, and rest on whole cells. */
typedef struct shape {
    double cell, inlet, aorta, viscosity, mean_speed;
} shape;

static shape shape_of(const void *context)
{
    const scene_options *options = context;
    shape s = {.cell = 1.0 / options->cells};
    s.inlet = round(INLET_RADIUS / s.cell) * s.cell;
    s.aorta = floor(AORTA_RADIUS / s.cell) * s.cell;
    s.viscosity = 2 * M_PI / BEAT * pow(2 * s.inlet / WOMERSLEY, 2);
    s.mean_speed = REYNOLDS * s.viscosity / (2 * s.inlet);
    return s;
}

static bool is_solid(const void *context, const double x[3])
{
    const shape s = shape_of(context);
    if (x[1] > s.aorta)
        return x[0] < GRAFT_END || x[0] > WALL_END;
    return x[1] > s.inlet && x[0] < (x[1] < s.inlet + s.cell ? GRAFT_END : s.cell);
}

static double inflow_speed(const void *context, int face, const double x[3], double time)
{
    (void)face;
    (void)x;
    const double phase = fmod(time, BEAT) / EJECTION, pulse = phase < 1 ? sin(M_PI * phase) : 0;
    return shape_of(context).mean_speed * 2 * BEAT / EJECTION * pulse * pulse;
}

enum { SEPTUM, OUTER_WALL };

static bool outside(const flow *fluid, const double x[3])
{
    return x[1] > wall_height(flow_wall(fluid, OUTER_WALL), x[0]);
}

static bool in_false_lumen(const flow *fluid, const double x[3])
{
    return x[0] < SEPTUM_END && x[1] > wall_height(flow_wall(fluid, SEPTUM), x[0]);
}

static bool in_dye_inlet(const flow *fluid, const double x[3])
{
    return x[0] < shape_of(flow_get_setup(fluid)->context).cell && x[1] < DYE_RADIUS;
}

static wall_setup tube(double end, double inner_radius, double thickness, double stretching)
{
    return (wall_setup){.start = GRAFT_END,
                        .end = end,
                        .y = inner_radius + thickness / 2,
                        .free_end = end == SEPTUM_END,
                        .elements = (int)lround((end - GRAFT_END) / fmax(ELEMENT, 2 * thickness)),
                        .thickness = thickness,
                        .mass = TISSUE,
                        .stretching = stretching,
                        .bending = stretching * TISSUE * TISSUE / 12,
                        .damping = DAMPING};
}

static flow_setup setup(const scene_options *options, int margin[FLOW_FACES])
{
    (void)margin;
    const shape s = shape_of(options);
    const double spacing = s.cell / options->refine;
    return (flow_setup){
        .size = {(int)lround(LENGTH / spacing), (int)lround(BOX_RADIUS / spacing), 1},
        .spacing = spacing,
        .time_step = spacing / LATTICE_VELOCITY,
        .viscosity = s.viscosity,
        .axisymmetric = true,
        .faces = {FLOW_INLET, FLOW_OUTLET, FLOW_MIRROR, FLOW_OUTLET},
        .sponge_viscosity = 100 * s.viscosity,
        .sponge_length = 3,
        .wall_count = 2,
        .walls = {[SEPTUM] = tube(SEPTUM_END, s.inlet, s.cell, SEPTUM_STRETCHING),
                  [OUTER_WALL] = tube(WALL_END, s.aorta, s.cell, WALL_STRETCHING)},
        .is_solid = is_solid,
        .inflow_speed = inflow_speed};
}

typedef struct beat {
    double inflow, outflow;
    double inward[FLOW_MAX_WALLS], outward[FLOW_MAX_WALLS];
} beat;

static void watch(scene_run *run, void *state)
{
    beat *seen = state;
    seen->inflow -= flow_through(run->fluid, FLOW_X_MIN) / run->options.frames;
    seen->outflow += flow_through(run->fluid, FLOW_X_MAX) / run->options.frames;
    for (int w = 0; w < FLOW_MAX_WALLS; w++) {
        const wall *tissue = flow_wall(run->fluid, w);
        for (int k = 0; k <= tissue->setup.elements; k++) {
            const double shift = tissue->points[k].x[1] - tissue->setup.y;
            seen->inward[w] = fmax(seen->inward[w], -shift);
            seen->outward[w] = fmax(seen->outward[w], shift);
        }
    }
}

/* Also samples the beat's two ends, whose difference is the jump when Cycles repeats it. */
static bool record_last_beat(scene_run *run, frame *ends)
{
    const double start = run->options.duration - BEAT;
    if (!scene_advance(run, start))
        return false;
    frame_sample(ends);
    if (!scene_record_period(run, start, BEAT) || !scene_advance(run, start + BEAT))
        return false;
    frame_sample(ends);
    scene_report("jump_between_beats", 2 * frame_unsteadiness(ends));
    return true;
}

static bool record(scene_run *run)
{
    beat seen = {0};
    run->view->hidden = outside;
    run->watch = watch;
    run->state = &seen;
    run->options.duration = floor(run->options.duration / BEAT) * BEAT;
    frame *ends = frame_new(run->fluid, run->options.refine, NULL);
    const bool done = ends && record_last_beat(run, ends);
    frame_destroy(ends);
    if (!done)
        return false;
    const shape s = shape_of(&run->options);
    scene_report("inlet_diameter", 2 * s.inlet);
    scene_report("viscosity", s.viscosity);
    scene_report("inflow", seen.inflow);
    scene_report("outflow", seen.outflow);
    scene_report("septum_inward", seen.inward[SEPTUM]);
    scene_report("septum_outward", seen.outward[SEPTUM]);
    scene_report("wall_inward", seen.inward[OUTER_WALL]);
    scene_report("wall_outward", seen.outward[OUTER_WALL]);
    return true;
}

const scene DISSECTION = {
    .name = "dissection",
    .summary = "the last heartbeat in an aortic dissection; cells per cm",
    .description = "Simulated by fc_flow, not measured: one heartbeat in an idealised aortic "
                   "dissection, Re 900, Wo 12. Axisymmetric, y is the radius. Units: cm, s.",
    .defaults =
        {.cells = 16, .refine = 2, .frames = 100, .duration = 4, .collision = FLOW_REGULARISED},
    .cells_multiple = 8,
    .shortest_duration = 1,
    .marks = {{"FalseLumen", in_false_lumen}, {"DyeInlet", in_dye_inlet}},
    .setup = setup,
    .record = record};
