/* Random grids, masks, holes and options, mainly for the sanitizers. Whatever the input, the result
 * keeps its bounds, and is the same when it is reached by another way. */
#include <string.h>

#include "paths.h"
#include "support.h"

enum { MOST = 3000, FINE = 8 * MOST, FRAMES = 5, ARRAYS = 7, LONG_SERIES = 61 };

typedef struct campaign {
    int trials;
    bool particles; /* if not, Bounded or Spectral */
    fc_scheme scheme;
    bool long_series; /* which is played through snapshots, and maps for the FTLE */
} campaign;

typedef struct trial {
    uint64_t seed;
    fc_grid grid;
    fc_options options;
    const campaign *campaign;
    bool paths; /* with all that they give */
    int traced; /* the results so far that particles gave */
    fc_frame frames[FRAMES];
    double values[FRAMES][ARRAYS * MOST], points[6];
} trial;

static int pick(trial *t, int count)
{
    return (int)(random_share(&t->seed) * count);
}

static void choose_options(trial *t, int dims)
{
    static const double times[FRAMES] = {1, 1.3, 2, 2.1, 3};
    fc_options *o = &t->options;
    *o = fc_default_options();
    o->mode = FC_MODE_BOTH;
    o->times = times;
    o->frame_count = pick(t, 4) ? FRAMES : 0;
    o->cycles = 1 + pick(t, 2);
    o->diffusivity = 0.1 * pick(t, 2);
    o->dye_source = (fc_dye_source)pick(t, 4);
    o->separate_dyes = pick(t, 2);
    o->points = t->points;
    o->point_count = pick(t, 2) ? FC_AUTOMATIC : 2;
    o->radius = 3 * pick(t, 2);
    o->injection_duration = 0.4 * pick(t, 2);
    o->injection_period = 0.7 * pick(t, 2);
    o->integrator = pick(t, 4) ? FC_INTEGRATOR_RK4 : FC_INTEGRATOR_AB4;
    o->scheme = pick(t, 6) ? FC_SCHEME_BOUNDED : FC_SCHEME_SPECTRAL;
    o->axisymmetric = dims == 2 && !pick(t, 3);
    o->remove_divergence = !o->axisymmetric && o->scheme == FC_SCHEME_BOUNDED && !pick(t, 5);
    o->refinement = 1 + !pick(t, 4);
    o->replace_outliers = pick(t, 2);
    o->fill_gaps = pick(t, 3);
    o->gap_frames = 1 + pick(t, 3);
    o->cache_size = 0.05 * pick(t, 3);
    for (int a = 0; a < 3; a++) {
        const bool periodic = !o->axisymmetric && !pick(t, 3);
        for (int side = 0; side < 2; side++)
            o->boundaries[2 * a + side] = periodic ? FC_BOUNDARY_PERIODIC : (fc_boundary)pick(t, 4);
    }
}

static void choose_frames(trial *t)
{
    const double solid = 0.1 * pick(t, 5), missing = 0.1 * pick(t, 3);
    const int optional = pick(t, 64), on_cells = pick(t, 3) ? 0 : pick(t, 128);
    const bool moves = pick(t, 2);
    for (int f = 0; f < FRAMES; f++) {
        fc_frame *frame = &t->frames[f];
        *frame = fc_empty_frame();
        fc_array *views[ARRAYS] = {&frame->velocity[0], &frame->velocity[1], &frame->velocity[2],
                                   &frame->fluid_mask,  &frame->inlet_mask,  &frame->initial_dye,
                                   &frame->diffusivity};
        for (int a = 0; a < ARRAYS; a++)
            if (a < 5 || optional >> (a - 5) & 1)
                *views[a] = (fc_array){t->values[f] + a, FC_FLOAT64, ARRAYS, on_cells >> a & 1, 0};
        frame->region_mask = optional & 4 ? frame->fluid_mask : frame->valid;
        frame->inflow_mask = optional >= 48 ? frame->inlet_mask : frame->valid;
        for (double *v = t->values[f]; v < t->values[f] + ARRAYS * MOST; v += ARRAYS) {
            for (int a = 0; a < ARRAYS; a++)
                v[a] = random_share(&t->seed);
            v[0] = random_share(&t->seed) < missing ? NAN : 2 * v[0] - 0.5;
            v[1] -= 0.6;
            v[3] = f && !moves ? t->values[0][v + 3 - t->values[f]] : v[3] > solid;
            v[4] = v[4] > 0.9;
            v[6] /= 5;
        }
    }
}

static void choose_particles(trial *t)
{
    static double long_times[LONG_SERIES];
    fc_options *o = &t->options;
    o->scheme = t->campaign->scheme;
    o->courant = pick(t, 2) ? 0.5 : 1;
    o->threads = 1;
    t->paths = o->scheme == FC_SCHEME_PATHLINES || pick(t, 2);
    const bool diffuses = pick(t, 2);
    o->diffusivity *= diffuses;
    o->velocity_scale = diffuses || pick(t, 2) ? 1 : 10;
    for (int f = 0; !diffuses && f < FRAMES; f++)
        t->frames[f].diffusivity.data = NULL;
    if (!t->campaign->long_series)
        return;
    for (int i = 0; i < LONG_SERIES; i++)
        long_times[i] = 1 + 1.9 * (i + 0.3 * sin(i)) / (LONG_SERIES - 1);
    o->times = long_times;
    o->frame_count = LONG_SERIES;
}

static void choose(trial *t)
{
    /* In white noise, paths meet a wall or a sink at most steps, and so are slow. */
    const int *longest = t->campaign->particles ? (int[]){0, 60, 20, 7} : (int[]){0, 150, 50, 14};
    const int dims = 1 + pick(t, 3), first = pick(t, 3);
    t->grid = (fc_grid){.nodes = {1, 1, 1}};
    for (int d = 0; d < dims; d++) {
        const int a = (first + d) % 3;
        t->grid.nodes[a] = 2 + pick(t, pick(t, 4) ? longest[dims] - 1 : 3);
        t->grid.spacing[a] = (pick(t, 4) ? 1 : -1) * (0.7 + random_share(&t->seed));
        t->points[a] = t->points[3 + a] = t->grid.spacing[a] * pick(t, t->grid.nodes[a]);
    }
    choose_options(t, dims);
    choose_frames(t);
    t->options.precision = t->grid.nodes[first] % 2 ? FC_PRECISION_AUTOMATIC : FC_PRECISION_DOUBLE;
    if (t->campaign->particles)
        choose_particles(t);
}

static void check_same(fc_solver *const solvers[2], fc_output output, double *first)
{
    static double second[3 * FINE];
    memset(first, 0, sizeof second);
    memset(second, 0, sizeof second);
    assert_int_equal(fc_solver_read(solvers[0], output, 0, first, NULL), FC_OK);
    assert_int_equal(fc_solver_read(solvers[1], output, 0, second, NULL), FC_OK);
    assert_memory_equal(first, second, sizeof second);
}

static void check_path_outputs(fc_solver *const solvers[2])
{
    static double values[3 * FINE];
    for (fc_output output = FC_OUTPUT_EXIT_TIME; output <= FC_OUTPUT_FTLE; output++) {
        check_same(solvers, output, values);
        for (int i = 0; i < 3 * FINE; i++)
            assert_true(output == FC_OUTPUT_EXIT_TIME ? !(values[i] < 0) : isfinite(values[i]));
    }
}

static void check_bounds(fc_solver *solver, const double *dye, double elapsed)
{
    static double other[3 * FINE];
    fc_grid grid;
    fc_solver_grid(solver, &grid);
    assert_int_equal(fc_solver_read(solver, FC_OUTPUT_RESIDENCE_TIME, 0, other, NULL), FC_OK);
    for (int node = 0; node < grid.nodes[0] * grid.nodes[1] * grid.nodes[2]; node++) {
        assert_at_most(-fmin(dye[node], other[node]), 0);
        assert_at_most(dye[node] - 1, 0);
        assert_at_most(other[node] - elapsed, 0);
    }
    for (fc_output output = FC_OUTPUT_SEPARATE_DYE; output <= FC_OUTPUT_FILLED; output++)
        fc_solver_read(solver, output, 0, other, NULL);
}

/* Returns whether the trial gave a result. It may well have no dye source, or no fluid. */
static bool run(trial *t)
{
    static double direct[3 * FINE];
    const double start = t->options.frame_count ? 1 : 0, time = start + 1.7;
    fc_solver *solvers[2];
    fc_error error;
    for (int s = 0; s < 2; s++)
        assert_int_equal(fc_solver_new(&t->grid, &t->options, &solvers[s], &error), FC_OK);
    const double window = (pick(t, 3) - 1) * (t->campaign->long_series ? 1.65 : 1);
    for (int s = 0; t->paths && s < 2; s++)
        assert_int_equal(add_path_outputs(solvers[s], &t->options, window, &error), FC_OK);
    for (int detour = 0; detour < 2; detour++)
        advance(solvers[1], start + 2.6 * random_share(&t->seed), t->frames, FRAMES, NULL);
    const fc_status status = advance(solvers[0], time, t->frames, FRAMES, &error);
    assert_int_equal(advance(solvers[1], time, t->frames, FRAMES, NULL), status);
    if (status == FC_OK) {
        check_same(solvers, FC_OUTPUT_RESIDENCE_TIME, direct);
        check_same(solvers, FC_OUTPUT_DYE, direct);
        assert_true(fc_solver_quantity(solvers[0], FC_QUANTITY_PATHLINE_DIFFERENCE) ==
                    fc_solver_quantity(solvers[1], FC_QUANTITY_PATHLINE_DIFFERENCE));
        t->traced += is_traced(solvers[0], FC_NODE_FIELDS);
        if (t->paths)
            check_path_outputs(solvers);
        if (t->options.scheme != FC_SCHEME_SPECTRAL)
            check_bounds(solvers[0], direct, time - start);
    } else if (status != FC_ERROR_DATA &&
               (status != FC_ERROR_DIVERGED || t->options.scheme != FC_SCHEME_SPECTRAL)) {
        fail_msg("%s", error.message);
    }
    fc_solver_destroy(solvers[0]);
    fc_solver_destroy(solvers[1]);
    return status == FC_OK;
}

static void random_problems(void **state)
{
    static trial t;
    const campaign *c = *state;
    t = (trial){.campaign = c};
    int solved = 0;
    for (int i = 0; i < c->trials; i++) {
        t.seed = 7919 * (uint64_t)(i + 1);
        choose(&t);
        solved += run(&t);
    }
    assert_in_range(solved, c->trials * 2 / 3, c->trials);
    if (c->scheme == FC_SCHEME_AUTOMATIC)
        assert_in_range(t.traced, 1, solved - 1);
    else
        assert_int_equal(t.traced, c->particles ? solved : 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"on_the_grid", random_problems, .initial_state = &(campaign){.trials = 150}},
        {"along_paths", random_problems,
         .initial_state = &(campaign){44 / THINNING, true, FC_SCHEME_PATHLINES, false}},
        {"by_either", random_problems,
         .initial_state = &(campaign){66, true, FC_SCHEME_AUTOMATIC, false}},
        {"along_paths_in_a_long_series", random_problems,
         .initial_state = &(campaign){1 + 11 / THINNING, true, FC_SCHEME_PATHLINES, true}},
        {"by_either_in_a_long_series", random_problems,
         .initial_state = &(campaign){8, true, FC_SCHEME_AUTOMATIC, true}}};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
