/* Small runs that between them take every path through the solver, against the fields that release
 * 1.0 gave. This program was written against that release, so it also shows that such a program
 * still builds. Do not change what it calls.
 *
 *     runs FOLDER TOLERANCE    compares; a tolerance of 0 asks for the same bits
 *     runs FOLDER write        stores */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <fc/metrics.h>
#include <fc/solver.h>

enum { FRAMES = 6, MOST_NODES = 2000 };
enum { U, V, W, FLUID, VALID, INLET, INFLOW, REGION, KAPPA, DYE, ARRAYS };

/* What a run's input has beyond a smooth velocity. */
enum {
    BODY = 1 << 0,
    MOVING_BODY = 1 << 1,
    VESSEL = 1 << 2, /* that ends inside the box */
    GAPS = 1 << 3,
    WILD = 1 << 4,
    INLET_MASK = 1 << 5,
    INFLOW_MASK = 1 << 6,
    REGION_MASK = 1 << 7,
    VARYING_D = 1 << 8,
    INITIAL_DYE = 1 << 9,
    ON_CELLS = 1 << 10,
    REVERSING = 1 << 11
};

typedef struct run {
    const char *name;
    int nodes[3];
    int frames;
    unsigned has;
    void (*adjust)(fc_options *options);
} run;

static void three_pulsed_dyes(fc_options *o)
{
    static const double points[] = {4, 5, 0, 6, 9, 0, 20, 3, 0};
    o->points = points;
    o->point_count = 3;
    o->separate_dyes = 1;
    o->injection_start = 0.4;
    o->injection_duration = 1.3;
    o->injection_period = 3;
    o->cycles = 2;
}

static void whole_inflow(fc_options *o)
{
    o->dye_source = FC_SOURCE_WHOLE_INFLOW;
}

static void diffusing_inlet(fc_options *o)
{
    o->dye_source = FC_SOURCE_INLET_MASK;
    o->diffusivity = 0.05;
    o->boundaries[1] = FC_BOUNDARY_OUTFLOW;
    o->boundaries[2] = o->boundaries[3] = FC_BOUNDARY_WALL;
    o->time_scale = 2;
    o->velocity_scale = 0.6;
}

static void adams_bashforth(fc_options *o)
{
    o->integrator = FC_INTEGRATOR_AB4;
    o->diffusivity = 0.02;
}

static void periodic(fc_options *o)
{
    for (int face = 0; face < 6; face++)
        o->boundaries[face] = FC_BOUNDARY_PERIODIC;
    o->dye_source = FC_SOURCE_NONE;
}

static void spectral(fc_options *o)
{
    periodic(o);
    o->scheme = FC_SCHEME_SPECTRAL;
    o->diffusivity = 0.03;
}

static void axisymmetric(fc_options *o)
{
    o->axisymmetric = 1;
    o->diffusivity = 0.08;
}

static void without_divergence(fc_options *o)
{
    o->remove_divergence = 1;
    o->dye_source = FC_SOURCE_WHOLE_INFLOW;
}

static void cleaned(fc_options *o)
{
    o->replace_outliers = 1;
    o->gap_frames = 2;
}

static void refined(fc_options *o)
{
    o->refinement = 2;
}

static void heat(void *user, double time, double *values)
{
    (void)user;
    for (int node = 0; node < 34 * 12; node++)
        values[node] = 0.1 * sin(time + 0.2 * (node % 34));
}

static fc_condition edges(void *user, const double x[3], int face, double time, double *value)
{
    (void)user;
    *value = face == 0 ? 0.5 * sin(time) * cos(0.2 * x[1]) : 0.01 * time;
    return face == 0 ? FC_CONDITION_DIRICHLET : FC_CONDITION_NEUMANN;
}

static void general_equation(fc_options *o)
{
    o->dye_source = FC_SOURCE_NONE;
    o->diffusivity = 0.3;
    o->source = heat;
    o->boundary = edges;
}

static void general_spectral(fc_options *o)
{
    general_equation(o);
    adams_bashforth(o);
    o->mode = FC_MODE_DYE;
    o->diffusivity = 0.3;
    o->scheme = FC_SCHEME_SPECTRAL;
}

static const run runs[] = {
    {"line", {70, 1, 1}, 1, 0, NULL},
    {"pulses", {36, 12, 1}, FRAMES, BODY, three_pulsed_dyes},
    {"diffusion", {36, 12, 1}, FRAMES, INLET_MASK | REGION_MASK | REVERSING, diffusing_inlet},
    {"adams_bashforth", {12, 1, 35}, FRAMES, VARYING_D | ON_CELLS, adams_bashforth},
    {"periodic", {37, 12, 1}, 1, INITIAL_DYE | BODY, periodic},
    {"spectral", {34, 12, 1}, FRAMES, INITIAL_DYE, spectral},
    {"axisymmetric", {33, 12, 1}, 1, INITIAL_DYE, axisymmetric},
    {"openings", {40, 14, 1}, FRAMES, VESSEL | MOVING_BODY, whole_inflow},
    {"projection", {40, 14, 1}, FRAMES, VESSEL | INFLOW_MASK, without_divergence},
    {"gaps", {34, 14, 1}, FRAMES, BODY | GAPS | WILD, cleaned},
    {"refined", {18, 9, 1}, 1, BODY | GAPS | INITIAL_DYE | VARYING_D, refined},
    {"volume", {33, 7, 6}, FRAMES, MOVING_BODY, NULL},
    {"general", {34, 12, 1}, 1, INITIAL_DYE, general_equation},
    {"general_spectral", {34, 12, 1}, FRAMES, INITIAL_DYE, general_spectral},
};

/* `x` runs from -1 to 1 along each axis. */
static double value_at(const run *r, int array, int frame, int node, const double x[3])
{
    const double centre = r->has & MOVING_BODY ? 0.06 * frame - 0.1 : 0;
    const bool body = r->has & (BODY | MOVING_BODY) &&
                      hypot(2.5 * (x[0] - centre), hypot(x[1] - 0.4, x[2])) < 0.42;
    const bool beyond = r->has & VESSEL && (fabs(x[0]) > 0.85 || fabs(x[1] - 0.1 * x[0]) > 0.75);
    switch (array) {
    case FLUID:
        return !body && !beyond;
    case VALID:
        return (node * 7 + frame * 11) % 23 != 0;
    case INLET:
        return x[0] == -1 && fabs(x[1]) < 0.5;
    case INFLOW:
        return x[0] < -0.8;
    case REGION:
        return x[0] > -0.5;
    case KAPPA:
        return 0.03 * (1.5 + sin(2 * x[0] + x[1] + frame));
    case DYE:
        return exp(-9 * (pow(x[0] + 0.4, 2) + x[1] * x[1]));
    case U:
        return (r->has & REVERSING ? 1 - 0.3 * frame : 1) * (1.2 + 0.3 * cos(2 * x[1] + frame)) +
               (r->has & WILD && node == 100 + frame ? 9 : 0);
    default:
        return r->nodes[array] > 1 ? 0.2 * sin(3 * x[0] + 0.5 * frame + array) : 0;
    }
}

static fc_frame make_frame(const run *r, int index)
{
    static const unsigned needs[ARRAYS] = {[FLUID] = BODY | MOVING_BODY | VESSEL,
                                           [VALID] = GAPS,
                                           [INLET] = INLET_MASK,
                                           [INFLOW] = INFLOW_MASK,
                                           [REGION] = REGION_MASK,
                                           [KAPPA] = VARYING_D,
                                           [DYE] = INITIAL_DYE};
    static double values[ARRAYS][MOST_NODES];
    fc_frame f = fc_empty_frame();
    fc_array *views[ARRAYS] = {f.velocity,     f.velocity + 1, f.velocity + 2, &f.fluid_mask,
                               &f.valid,       &f.inlet_mask,  &f.inflow_mask, &f.region_mask,
                               &f.diffusivity, &f.initial_dye};
    const int on_cells = (r->has & ON_CELLS) != 0;
    int n[3];
    for (int a = 0; a < 3; a++)
        n[a] = r->nodes[a] - (on_cells && r->nodes[a] > 1);
    for (int array = 0; array < ARRAYS; array++) {
        if (needs[array] && !(needs[array] & r->has))
            continue;
        *views[array] = (fc_array){.data = values[array], .on_cells = on_cells};
        for (int node = 0; node < n[0] * n[1] * n[2]; node++) {
            double x[3];
            for (int a = 0, rest = node; a < 3; rest /= n[a++])
                x[a] = n[a] > 1 ? 2.0 * (rest % n[a]) / (n[a] - 1) - 1 : 0;
            values[array][node] = value_at(r, array, index, node, x);
        }
    }
    return f;
}

static void must(fc_status status, const fc_error *error)
{
    if (status != FC_OK) {
        fprintf(stderr, "%s\n", error->message);
        exit(EXIT_FAILURE);
    }
}

typedef struct record {
    FILE *file;
    bool writes;
    double tolerance, worst;
    int count, different;
} record;

/* Writes one line of values, or compares them with the line that was written. */
static void keep(record *r, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        if (r->writes) {
            fprintf(r->file, "%.17g%c", values[i], i + 1 < count ? ' ' : '\n');
            continue;
        }
        char word[32];
        const double stored = fscanf(r->file, "%31s", word) == 1 ? strtod(word, NULL) : INFINITY;
        const double difference = fabs(values[i] - stored) / (1 + fabs(stored));
        r->count++;
        r->different += !(difference <= r->tolerance) && !(isnan(stored) && isnan(values[i]));
        r->worst = fmax(r->worst, difference);
    }
}

static void keep_results(record *r, const fc_solver *solver, const fc_options *options)
{
    static double dye[MOST_NODES], age[MOST_NODES], last_dye[MOST_NODES];
    static float velocity[MOST_NODES][3];
    static unsigned char kinds[MOST_NODES], filled[MOST_NODES], colors[MOST_NODES][3];
    fc_error error;
    fc_grid grid;
    fc_solver_grid(solver, &grid);
    memset(age, 0, sizeof age);
    must(fc_solver_read(solver, FC_OUTPUT_DYE, 0, dye, &error), &error);
    if (options->mode == FC_MODE_BOTH)
        must(fc_solver_read(solver, FC_OUTPUT_RESIDENCE_TIME, 0, age, &error), &error);
    must(fc_solver_read(solver, FC_OUTPUT_VELOCITY, 0, velocity, &error), &error);
    must(fc_solver_read(solver, FC_OUTPUT_NODE_KIND, 0, kinds, &error), &error);
    must(fc_solver_read(solver, FC_OUTPUT_FILLED, 0, filled, &error), &error);
    if (options->separate_dyes) {
        must(fc_solver_read(solver, FC_OUTPUT_SEPARATE_DYE, 2, last_dye, &error), &error);
        must(fc_solver_read(solver, FC_OUTPUT_DYE_COLOR, 0, colors, &error), &error);
    }
    for (int n = 0; n < grid.nodes[0] * grid.nodes[1] * grid.nodes[2]; n++) {
        const double values[] = {dye[n],    age[n],      kinds[n],
                                 filled[n], last_dye[n], colors[n][0] + colors[n][2]};
        keep(r, values, options->separate_dyes ? 6 : 4);
    }
    for (int q = FC_QUANTITY_STEPS_TAKEN; q <= FC_QUANTITY_POINT_Z; q++)
        keep(r, &(double){fc_solver_quantity(solver, (fc_quantity)q)}, 1);

    /* The inflow among these stands for the velocity. */
    fc_metrics *metrics;
    fc_results results = fc_empty_results();
    results.dye.data = dye;
    results.residence_time.data = age;
    results.node_kind = (fc_array){.data = kinds, .type = FC_UINT8};
    for (int c = 0; c < 3; c++)
        results.velocity[c] = (fc_array){.data = &velocity[0][c], .type = FC_FLOAT32, .stride = 3};
    must(fc_metrics_new(&grid, options, &metrics, &error), &error);
    must(fc_metrics_add(metrics, 0, &results, &error), &error);
    for (int column = FC_COLUMN_VOLUME; column <= FC_COLUMN_RT2; column++) {
        double value;
        must(fc_metrics_read(metrics, (fc_column)column, 0, &value, &error), &error);
        keep(r, &value, 1);
    }
    fc_metrics_destroy(metrics);
}

/* The last time lies between two steps, and before the first, so it starts from a checkpoint. */
static void solve(const run *r, record *kept)
{
    static const double times[FRAMES] = {0, 2, 4, 5.5, 8, 10};
    const fc_grid grid = {.nodes = {r->nodes[0], r->nodes[1], r->nodes[2]},
                          .spacing = {1, 1.25, 0.8}};
    fc_options options = fc_default_options();
    options.mode = FC_MODE_BOTH;
    options.precision = FC_PRECISION_DOUBLE;
    options.times = times;
    options.frame_count = r->frames;
    if (r->adjust)
        r->adjust(&options);
    const double stops[] = {10.0 * options.cycles, 10.0 * options.cycles - 0.77};
    fc_solver *solver;
    fc_error error;
    must(fc_solver_new(&grid, &options, &solver, &error), &error);
    for (int stop = 0; stop < 2; stop++) {
        fc_status status;
        while ((status = fc_solver_advance(solver, stops[stop], &error)) == FC_NEED_FRAME) {
            const fc_frame frame = make_frame(r, fc_solver_wanted_frame(solver));
            must(fc_solver_supply(solver, &frame, &error), &error);
        }
        must(status, &error);
    }
    keep_results(kept, solver, &options);
    fc_solver_destroy(solver);
}

int main(int argc, char **argv)
{
    int failures = 0;
    for (const run *r = runs; argc == 3 && r < runs + sizeof runs / sizeof *runs; r++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s.txt", argv[1], r->name);
        record kept = {.writes = strcmp(argv[2], "write") == 0, .tolerance = strtod(argv[2], NULL)};
        /* Conjugate gradients magnify rounding up to their own tolerance, which is 1e-4. */
        kept.tolerance *= r->adjust == without_divergence ? 1e5 : 1;
        kept.file = fopen(path, kept.writes ? "w" : "r");
        if (!kept.file) {
            perror(path);
            return EXIT_FAILURE;
        }
        solve(r, &kept);
        fclose(kept.file);
        if (!kept.writes)
            printf("%-17s %d of %d values differ, by at most %.2g\n", r->name, kept.different,
                   kept.count, kept.worst);
        failures += kept.different > 0;
    }
    return argc != 3 || failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
