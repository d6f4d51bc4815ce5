/* Several ranks against one, on drawn problems that use every feature. */
#include <fc/metrics.h>

#include "paths.h"
#include "post.h"
#include "support.h"

/* A long series is played through snapshots, and its FTLE through maps of blocks of frames. */
enum { FRAMES = 6, LONG_SERIES = 57 };
enum { MOST_NODES = 8 * 14 * 14 * 22, COLUMNS = FC_COLUMN_RT2 + 1, STOPS = 3 };
enum { U, V, W, FLUID, VALID, HIDDEN, INLET, INFLOW, REGION, KAPPA, DYE, ARRAYS };

typedef struct problem {
    uint64_t seed;
    fc_grid grid;
    fc_options options;
    bool has[ARRAYS], on_cells[ARRAYS];
    enum { OPEN_BOX, OBSTACLE, MOVING_OBSTACLE, CUT_VESSEL, HALF_EMPTY, SHAPES } shape;
    bool wild, swirls, path_outputs;
    double window; /* of the FTLE */
    int piece_axis, ghosts;
} problem;

typedef struct outcome {
    fc_error error;
    char warnings[8 * FC_MESSAGE_SIZE];
    double fields[STOPS][2][MOST_NODES], quantities[FC_QUANTITY_POINT_Z + 1];
    bool traced[STOPS][2];
    double along_paths[STOPS][5 * MOST_NODES], checks[STOPS];
    float velocity[3 * MOST_NODES];
    unsigned char kinds[MOST_NODES], filled[MOST_NODES];
    double rows[COLUMNS][STOPS];
} outcome;

static const double times[FRAMES] = {0, 1, 2, 3, 4, 5};

static int draw(uint64_t *seed, int choices)
{
    return (int)(random_share(seed) * choices);
}

static problem draw_problem(uint64_t seed)
{
    problem p = {.seed = seed, .grid.spacing = {1, 1.25, 0.8}, .options = fc_default_options()};
    p.options.precision = FC_PRECISION_DOUBLE;
    fc_options *o = &p.options;
    random_share(&seed);
    const int dims = draw(&seed, 10) ? 2 + draw(&seed, 2) : 1, unused = draw(&seed, 3);
    for (int a = 0; a < 3; a++) {
        const bool used = dims == 3 || (dims == 2) == (a != unused);
        p.grid.nodes[a] = !used      ? 1
                          : dims < 3 ? 12 + draw(&seed, 40)
                          : a < 2    ? 9 + draw(&seed, 6)
                                     : 3 + draw(&seed, 20);
        const int kind = draw(&seed, 8);
        for (int side = 0; side < 2; side++)
            o->boundaries[2 * a + side] = kind < 2   ? FC_BOUNDARY_PERIODIC
                                          : kind < 4 ? (fc_boundary)draw(&seed, 4)
                                                     : FC_BOUNDARY_AUTOMATIC;
    }
    for (int i = 0; i < ARRAYS; i++) {
        p.has[i] = i <= FLUID || draw(&seed, 4) == 0;
        p.on_cells[i] = draw(&seed, i == HIDDEN ? 2 : 6) == 0;
    }
    p.shape = draw(&seed, SHAPES);
    p.wild = draw(&seed, 4) == 0;
    p.piece_axis = draw(&seed, 3);
    p.ghosts = draw(&seed, 3);
    o->mode = FC_MODE_BOTH;
    o->times = times;
    o->frame_count = draw(&seed, 3) ? FRAMES : 1;
    o->dye_source = p.has[INLET]     ? FC_SOURCE_INLET_MASK
                    : draw(&seed, 4) ? FC_SOURCE_POINTS
                                     : FC_SOURCE_WHOLE_INFLOW;
    o->radius = draw(&seed, 3) ? 0 : 0.1;
    o->diffusivity = draw(&seed, 3) ? 0 : 0.05;
    o->refinement = 1 + (draw(&seed, 5) == 0);
    o->replace_outliers = draw(&seed, 3) == 0;
    o->gap_frames = 2;
    o->integrator = draw(&seed, 6) ? FC_INTEGRATOR_RK4 : FC_INTEGRATOR_AB4;
    o->scheme = draw(&seed, 6) ? FC_SCHEME_BOUNDED : FC_SCHEME_SPECTRAL;
    o->axisymmetric = dims == 2 && draw(&seed, 5) == 0;
    o->remove_divergence =
        !o->axisymmetric && o->scheme == FC_SCHEME_BOUNDED && draw(&seed, 8) == 0;
    o->cache_size = draw(&seed, 2) ? 1024 : 0;
    o->threads = 1;
    p.path_outputs = draw(&seed, 4) == 0;
    p.window = p.ghosts - 1;
    if (draw(&seed, 4) == 0)
        o->scheme = FC_SCHEME_PATHLINES;
    return p;
}

/* An eddy turns a few times in the run, so that the grid comes to be wrong in some problems. */
static problem draw_automatic_problem(uint64_t seed)
{
    problem p = draw_problem(seed);
    p.options.scheme = FC_SCHEME_AUTOMATIC;
    p.options.diffusivity = (double[]){0, 0.001, 0.2}[seed % 3];
    p.options.refinement = 1;
    p.swirls = seed % 5 > 0;
    return p;
}

static problem draw_long_problem(uint64_t seed)
{
    static double long_times[LONG_SERIES];
    for (int i = 0; i < LONG_SERIES; i++)
        long_times[i] = times[FRAMES - 1] * i / (LONG_SERIES - 1);
    problem p = draw_automatic_problem(seed);
    for (int a = 0; a < 3; a++)
        p.grid.nodes[a] -= p.grid.nodes[a] > 14 ? (p.grid.nodes[a] - 12) / 4 * 4 : 0;
    p.options.times = long_times;
    p.options.frame_count = LONG_SERIES;
    p.options.scheme = seed % 4 ? FC_SCHEME_PATHLINES : FC_SCHEME_AUTOMATIC;
    p.path_outputs = true;
    p.window = seed % 2 ? 4.6 : -4.6;
    return p;
}

static double noise(const problem *p, int array, int frame, const int at[3])
{
    uint64_t seed =
        p->seed +
        7919 * (uint64_t)(array + ARRAYS * (frame + FRAMES * (at[0] + 64 * (at[1] + 64 * at[2]))));
    seed = (seed ^ seed >> 7) * 0x9e3779b97f4a7c15U;
    seed ^= seed >> 29;
    return random_share(&seed);
}

/* It turns in the plane of the first two axes that the grid has. */
static double swirl(const problem *p, int component, const double x[3])
{
    const int *n = p->grid.nodes, a = n[0] == 1, b = n[2] > 1 && (n[0] == 1 || n[1] == 1) ? 2 : 1;
    const double rate = 2 * exp(-3 * (x[a] * x[a] + x[b] * x[b]));
    const double turned = component == a ? -x[b] : component == b ? x[a] : 0;
    return rate * turned * (n[component] - 1) * p->grid.spacing[component] / 2;
}

static double value_at(const problem *p, int array, int frame, const int at[3])
{
    double x[3], across = 0, along = 0; /* from -1 to 1; `along` is the last axis */
    for (int a = 0; a < 3; a++) {
        x[a] = p->grid.nodes[a] > 1 ? 2.0 * at[a] / (p->grid.nodes[a] - 1) - 1 : 0;
        if (p->grid.nodes[a] > 1) {
            across += along * along;
            along = x[a];
        }
    }
    const double time = p->options.times[frame];
    const double ball = sqrt(across + pow(along - (p->shape == MOVING_OBSTACLE) * 0.1 * time, 2));
    const double random = noise(p, array, frame, at);
    switch (array) {
    case FLUID:
        return p->shape == OPEN_BOX     ? 1
               : p->shape == CUT_VESSEL ? fmin(1.2 - sqrt(across), 1.25 - fabs(along + 0.05))
               : p->shape == HALF_EMPTY ? 0.4 - along
                                        : ball + 0.13;
    case VALID:
        return random > 0.06 && (time > 3 || hypot(sqrt(across) - 0.5, along + 0.1 * time) > 0.3);
    case HIDDEN:
        return noise(p, array, 0, at) < 0.02;
    case INLET:
    case REGION:
        return across + along * along / 2 < 0.4;
    case INFLOW:
        return along < -0.6 || fabs(x[0] - 0.5) < 0.05;
    case KAPPA:
        return 0.03 * (1.5 + sin(2 * along + x[0] + time));
    case DYE:
        return 1.5 * exp(-4 * (across + pow(along + 0.3, 2))) - 0.1 * x[0];
    default:
        return (array == W || (array == V && p->grid.nodes[2] == 1) ? 0.9 : 0.1) +
               0.3 * sin(2 * x[(array + 1) % 3] + x[array] + 0.3 * time + array) +
               (p->swirls ? swirl(p, array, x) : 0) +
               (p->wild && random < 0.002 ? 3 + 1000 * random : 0);
    }
}

/* Pieces share their end planes, as ParaView's do. The last of four or more ranks has none. */
static fc_piece piece_of(const problem *p, const int nodes[3], const fc_ranks *ranks)
{
    fc_piece piece = {.nodes = {nodes[0], nodes[1], nodes[2]}};
    const int a = p->piece_axis, count = ranks->count - (ranks->count > 3), cells = nodes[a] - 1;
    if (ranks->rank == count)
        return (fc_piece){0};
    const int low = cells * ranks->rank / count, high = cells * (ranks->rank + 1) / count;
    piece.ghosts[2 * a] = low < p->ghosts ? low : p->ghosts;
    piece.ghosts[2 * a + 1] = cells - high < p->ghosts ? cells - high : p->ghosts;
    piece.first[a] = low - piece.ghosts[2 * a];
    piece.nodes[a] = high + piece.ghosts[2 * a + 1] + 1 - piece.first[a];
    return piece;
}

/* Ghosts get nonsense. */
static fc_array fill(const problem *p, int array, int frame, const fc_piece *piece, double *values)
{
    int n[3], at[3];
    for (int a = 0; a < 3; a++)
        n[a] = piece->nodes[a] - (p->on_cells[array] && p->grid.nodes[a] > 1);
    if (!p->has[array] || piece->nodes[0] == 0)
        return (fc_array){0};
    for (int i = 0; i < n[0] * n[1] * n[2]; i++) {
        bool ghost = false;
        for (int a = 0, rest = i; a < 3; rest /= n[a++]) {
            at[a] = piece->first[a] + rest % n[a];
            ghost |= rest % n[a] < piece->ghosts[2 * a] ||
                     rest % n[a] >= n[a] - piece->ghosts[2 * a + 1];
        }
        values[i] = ghost ? -77 : value_at(p, array, frame, at);
    }
    return (fc_array){.data = values, .on_cells = p->on_cells[array]};
}

static fc_status reach(const problem *p, const fc_ranks *ranks, fc_solver *solver, double time,
                       double *values, fc_error *error)
{
    const fc_piece piece = piece_of(p, p->grid.nodes, ranks);
    fc_status status;
    while ((status = fc_solver_advance(solver, time, error)) == FC_NEED_FRAME) {
        fc_frame f = fc_empty_frame();
        fc_array *views[ARRAYS] = {
            f.velocity,     f.velocity + 1,
            f.velocity + 2, &f.fluid_mask,
            &f.valid,       p->on_cells[HIDDEN] ? &f.hidden_cells : &f.hidden_points,
            &f.inlet_mask,  &f.inflow_mask,
            &f.region_mask, &f.diffusivity,
            &f.initial_dye};
        for (int i = 0; i < ARRAYS; i++)
            *views[i] = fill(p, i, fc_solver_wanted_frame(solver), &piece, values + i * MOST_NODES);
        f.piece = &piece;
        if ((status = fc_solver_supply(solver, &f, error)) != FC_OK)
            break;
    }
    return status;
}

static void add_row(const problem *p, const fc_ranks *ranks, const fc_solver *solver,
                    fc_metrics *metrics, double time, double *values)
{
    fc_grid grid;
    fc_solver_grid(solver, &grid);
    const fc_piece piece = piece_of(p, grid.nodes, ranks);
    const fc_output outputs[] = {FC_OUTPUT_DYE, FC_OUTPUT_RESIDENCE_TIME, FC_OUTPUT_NODE_KIND,
                                 FC_OUTPUT_VELOCITY};
    for (int i = 0; i < 4; i++)
        fc_solver_read_piece(solver, outputs[i], 0, &piece, values + i * MOST_NODES, NULL);
    problem refined = *p;
    refined.grid = grid;
    fc_results results = fc_empty_results();
    results.dye.data = values;
    results.residence_time.data = values + MOST_NODES;
    results.node_kind = (fc_array){values + 2 * MOST_NODES, FC_UINT8, 1, 0, 0};
    for (int c = 0; c < 3; c++)
        results.velocity[c] =
            (fc_array){(float *)(values + 3 * MOST_NODES) + c, FC_FLOAT32, 3, 0, 0};
    results.region_mask = fill(&refined, REGION, 0, &piece, values + 5 * MOST_NODES);
    results.piece = &piece;
    fc_metrics_add(metrics, time, &results, NULL);
}

static void note(void *user, const char *message)
{
    char *warnings = user;
    snprintf(warnings + strlen(warnings), FC_MESSAGE_SIZE, "%s", message);
}

static outcome outcomes[MOST_RANKS], alone;

/* The second stop lies before the first. In a long series, those two are between frames. */
static void solve(const fc_ranks *ranks, void *context)
{
    static double space[MOST_RANKS][ARRAYS * MOST_NODES];
    const problem *p = context;
    const double stops[STOPS] = {4.7, 1, 5};
    outcome *out = memset(&outcomes[ranks->rank], 0, sizeof *out);
    fc_options options = p->options;
    options.ranks = ranks;
    options.warning = note;
    options.user = out->warnings;
    fc_solver *solver;
    fc_metrics *metrics;
    fc_grid grid;
    if (fc_solver_new(&p->grid, &options, &solver, &out->error) != FC_OK)
        return;
    if (p->path_outputs)
        add_path_outputs(solver, &options, p->window, NULL);
    fc_solver_grid(solver, &grid);
    fc_metrics_new(&grid, &options, &metrics, NULL);
    fc_error error;
    for (int stop = 0; stop < STOPS; stop++) {
        if (reach(p, ranks, solver, stops[stop], space[ranks->rank], &error) != FC_OK) {
            out->error = error;
            break;
        }
        fc_solver_read(solver, FC_OUTPUT_DYE, 0, out->fields[stop][0], NULL);
        fc_solver_read(solver, FC_OUTPUT_RESIDENCE_TIME, 0, out->fields[stop][1], NULL);
        out->traced[stop][0] = is_traced(solver, FC_CELL_FIELDS);
        out->traced[stop][1] = is_traced(solver, FC_NODE_FIELDS);
        for (int i = 0; i < 3; i++)
            fc_solver_read(solver,
                           (fc_output[]){FC_OUTPUT_EXIT_TIME, FC_OUTPUT_FTLE, FC_OUTPUT_ORIGIN}[i],
                           0, out->along_paths[stop] + i * MOST_NODES, NULL);
        out->checks[stop] = fc_solver_quantity(solver, FC_QUANTITY_PATHLINE_DIFFERENCE);
        add_row(p, ranks, solver, metrics, stop, space[ranks->rank]);
    }
    fc_solver_read(solver, FC_OUTPUT_VELOCITY, 0, out->velocity, NULL);
    fc_solver_read(solver, FC_OUTPUT_NODE_KIND, 0, out->kinds, NULL);
    fc_solver_read(solver, FC_OUTPUT_FILLED, 0, out->filled, NULL);
    for (int q = 0; q <= FC_QUANTITY_POINT_Z; q++)
        out->quantities[q] = fc_solver_quantity(solver, (fc_quantity)q);
    for (int c = 0; c < COLUMNS; c++)
        fc_metrics_read(metrics, (fc_column)c, 0, out->rows[c], NULL);
    fc_metrics_destroy(metrics);
    fc_solver_destroy(solver);
}

static double difference(const void *ours, const void *theirs, size_t bytes)
{
    const double *a = ours, *b = theirs;
    double most = 0;
    for (size_t i = 0; i < bytes / sizeof *a; i++)
        most = isnan(a[i]) != isnan(b[i]) ? INFINITY
                                          : fmax(most, fabs(a[i] - b[i]) / (1 + fabs(a[i])));
    return most;
}

/* Lines are paired differently, so rounding differs. Most problems stay within `usual_bound`. In a
 * few the limiter magnifies rounding to 1e-7, or to 2e-6 after the conjugate gradients that remove
 * the divergence. Changing the last bits of the spacing on one rank moves those few as far. */
static const double usual_bound = 1e-8;

/* Returns whether the outcome is within `usual_bound`. */
static bool compare(const problem *p, const outcome *out)
{
    const double bound = p->options.remove_divergence ? 1e-4 : 1e-5;
    assert_int_equal(out->error.status, alone.error.status);
    assert_string_equal(out->error.message, alone.error.message);
    assert_string_equal(out->warnings, alone.warnings);
    assert_memory_equal(out->filled, alone.filled, sizeof alone.filled);
    assert_memory_equal(out->velocity, alone.velocity, sizeof alone.velocity);
    assert_memory_equal(out->kinds, alone.kinds, sizeof alone.kinds);
    assert_memory_equal(out->along_paths, alone.along_paths, sizeof alone.along_paths);
    assert_memory_equal(out->traced, alone.traced, sizeof alone.traced);
    for (int stop = 0; stop < STOPS; stop++)
        for (int f = 0; f < 2; f++)
            if (alone.traced[stop][f])
                assert_memory_equal(out->fields[stop][f], alone.fields[stop][f],
                                    sizeof alone.fields[stop][f]);
    assert_at_most(difference(out->checks, alone.checks, sizeof alone.checks), bound);
    const double fields = difference(out->fields, alone.fields, sizeof alone.fields);
    const double rows = difference(out->rows, alone.rows, sizeof alone.rows);
    assert_at_most(difference(out->quantities, alone.quantities, sizeof alone.quantities),
                   usual_bound);
    assert_at_most(fields, bound);
    assert_at_most(rows, bound);
    return fmax(fields, rows) <= usual_bound;
}

#ifdef __SANITIZE_ADDRESS__
enum { PROBLEMS = 14, AUTOMATIC_PROBLEMS = 6, LONG_PROBLEMS = 2 };
#else
enum { PROBLEMS = 150, AUTOMATIC_PROBLEMS = 15, LONG_PROBLEMS = 6 };
#endif

/* Returns the number of problems in which particles gave the last residence time. */
static int compare_problems(problem (*draw_one)(uint64_t seed), int problems)
{
    int solved = 0, magnified = 0, traced = 0;
    for (int seed = 0; seed < problems; seed++) {
        problem p = draw_one((uint64_t)seed);
        const int count = 2 + seed % 4 + 2 * (seed % 20 == 3);
        print_message("problem %d on %d ranks\n", seed, count);
        run_ranks(1, solve, &p);
        alone = outcomes[0];
        solved += alone.error.status == FC_OK;
        traced += alone.traced[STOPS - 1][1];
        run_ranks(count, solve, &p);
        bool usual = true;
        for (int rank = 0; rank < count; rank++)
            usual &= compare(&p, &outcomes[rank]);
        magnified += !usual;
    }
    assert_in_range(magnified, 0, solved / 10);
    assert_in_range(solved, problems * 2 / 3, problems);
    return traced;
}

static void several_ranks_give_what_one_does(void **state)
{
    (void)state;
    assert_in_range(compare_problems(draw_problem, PROBLEMS), 1, PROBLEMS / 2);
}

static void they_choose_the_same_scheme(void **state)
{
    (void)state;
    assert_in_range(compare_problems(draw_automatic_problem, AUTOMATIC_PROBLEMS), 1,
                    AUTOMATIC_PROBLEMS - 1);
}

static void they_play_a_long_series_alike(void **state)
{
    (void)state;
    assert_in_range(compare_problems(draw_long_problem, LONG_PROBLEMS), LONG_PROBLEMS / 2,
                    LONG_PROBLEMS);
}

/* Only single precision takes them, here from about time 2. The bound is a hundred last bits. */
static void they_agree_in_stabilised_steps(void **state)
{
    (void)state;
    problem p = {.grid = {.nodes = {40, 24, 1}, .spacing = {1, 1, 1}},
                 .options = fc_default_options(),
                 .has = {[U] = true, [V] = true, [FLUID] = true, [DYE] = true},
                 .shape = OBSTACLE};
    p.options.mode = FC_MODE_BOTH;
    p.options.times = times;
    p.options.frame_count = FRAMES;
    p.options.dye_source = FC_SOURCE_WHOLE_INFLOW;
    p.options.scheme = FC_SCHEME_BOUNDED;
    p.options.diffusivity = 4;
    p.options.precision = FC_PRECISION_SINGLE;
    run_ranks(1, solve, &p);
    alone = outcomes[0];
    run_ranks(2, solve, &p);
    assert_int_equal(alone.error.status, FC_OK);
    assert_at_most(difference(outcomes[0].fields, alone.fields, sizeof alone.fields), 1.2e-5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(they_agree_in_stabilised_steps),
                                       cmocka_unit_test(they_choose_the_same_scheme),
                                       cmocka_unit_test(they_play_a_long_series_alike),
                                       cmocka_unit_test(several_ranks_give_what_one_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
