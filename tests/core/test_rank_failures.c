/* What goes wrong on one rank must stop all of them, with one message, and leave them usable. */
#include "comm/comm.h"
#include "failing.h"
#include "grid/dataset.h"
#include "paths.h"
#include "test_mesh.h"

enum { RANKS = 3, N = 12, FINE = (2 * N - 1) * (2 * N - 1), UNLUCKY = 1 };

typedef enum mishap {
    NONE,
    NO_MEMORY,
    CANCEL,
    BAD_VALUE,
    HOLE,
    ARRAY_LACKING,
    OFF_GRID,
    OTHER_TIMES
} mishap;

typedef struct trial {
    mishap mishap;
    long when, allocations;
    fc_error first[RANKS];
    fc_status second[RANKS];
    bool traced[RANKS];
    double dye[RANKS][FINE];
} trial;

static double values[2][3 * N * N], kappa[2][N * N];
static fc_frame frames[2];

/* A long series is played through snapshots and the disk. */
enum { SHORT_SERIES = 3, LONG_SERIES = 53 };
typedef struct setup {
    fc_scheme scheme;
    bool diffuses;
    double speed;
    int frames, refinement;
    int stride; /* from one failing allocation to the next, where a run is slow */
} setup;

static setup how;

static int cancel_once(void *user, double fraction)
{
    bool *pending = user;
    const bool now = *pending && fraction > 0.5;
    *pending &= !now;
    return now;
}

/* Each rank holds four rows. */
static fc_status run(const fc_ranks *ranks, mishap what, fc_solver **solver, double *dye,
                     bool *cancels, fc_error *error)
{
    const bool is_long = how.frames == LONG_SERIES;
    double times[LONG_SERIES];
    for (int i = 0; i < how.frames; i++)
        times[i] = (what == OTHER_TIMES ? 0.6 : 0.5) * i / (how.frames - 1);
    const double point[] = {3, 6, 0};
    const fc_grid grid = {.nodes = {N, N, 1}, .spacing = {1, 1, 1}};
    const int row = N / ranks->count * ranks->rank;
    const fc_piece piece = {.first = {0, row + (what == OFF_GRID) * N, 0},
                            .nodes = {N, N / ranks->count - (what == HOLE), 1}};
    fc_frame own[2] = {frames[0], frames[1]};
    for (int f = 0; f < 2; f++) {
        fc_array *views[] = {own[f].velocity, own[f].velocity + 1, &own[f].fluid_mask};
        for (int v = 0; v < 3; v++)
            views[v]->data = values[f] + 3 * N * row + v;
        own[f].diffusivity.data =
            what == ARRAY_LACKING || !how.diffuses ? NULL : kappa[f && what == BAD_VALUE] + N * row;
        own[f].piece = &piece;
    }
    fc_options options = fc_default_options();
    options.times = times;
    options.frame_count = how.frames;
    options.refinement = how.refinement;
    options.mode = FC_MODE_BOTH;
    options.scheme = how.scheme;
    options.velocity_scale = how.speed;
    options.cache_size *= !is_long;
    /* The search for a point is half of the messages, and is the same in all schemes. */
    if (how.scheme == FC_SCHEME_BOUNDED) {
        options.points = point;
        options.point_count = 1;
    }
    options.threads = 1;
    options.ranks = ranks;
    options.progress = cancel_once;
    options.user = cancels;
    fc_status status = FC_OK;
    if (!*solver) {
        status = fc_solver_new(&grid, &options, solver, error);
        if (status == FC_OK && how.scheme == FC_SCHEME_PATHLINES)
            status = add_path_outputs(*solver, &options, is_long ? -0.48 : 0, error);
        if (status != FC_OK) {
            fc_solver_destroy(*solver);
            *solver = NULL;
        }
    }
    if (status == FC_OK)
        status = advance(*solver, is_long ? 0.495 : 0.5, own, 2, error);
    return status == FC_OK ? fc_solver_read(*solver, FC_OUTPUT_DYE, 0, dye, error) : status;
}

static void try_twice(const fc_ranks *ranks, void *context)
{
    trial *t = context;
    const int rank = ranks->rank;
    const mishap what = rank == UNLUCKY ? t->mishap : NONE;
    bool cancels = what == CANCEL;
    fc_solver *solver = NULL;
    if (rank == UNLUCKY)
        fail_allocation(what == NO_MEMORY ? t->when : -1);
    if (run(ranks, what, &solver, t->dye[rank], &cancels, &t->first[rank]) == FC_OK)
        t->first[rank] = (fc_error){0};
    if (rank == UNLUCKY)
        t->allocations = allocations;
    t->second[rank] = run(ranks, NONE, &solver, t->dye[rank], &cancels, NULL);
    t->traced[rank] = t->second[rank] == FC_OK && is_traced(solver, FC_CELL_FIELDS);
    if (rank == UNLUCKY)
        counted_thread = 0;
    fc_solver_destroy(solver);
}

static trial expected;

static int prepare(void **state)
{
    how = *state ? *(setup *)*state : (setup){FC_SCHEME_BOUNDED, true, 1, SHORT_SERIES, 2, 1};
    expected = (trial){.mishap = NONE};
    for (int f = 0; f < 2; f++)
        frames[f] = vortex(N, values[f]);
    values[1][3 * 30 + 2] = how.frames == LONG_SERIES;
    values[1][3 * 100] = NAN;
    for (int node = 0; node < N * N; node++)
        kappa[0][node] = kappa[1][node] = 0.01;
    kappa[1][5 * N + 1] = -1;
    run_ranks(1, try_twice, &expected);
    return expected.first[0].status;
}

static const trial *suffer(mishap what, long when)
{
    static trial t;
    t = (trial){.mishap = what, .when = when};
    run_ranks(RANKS, try_twice, &t);
    for (int rank = 0; rank < RANKS; rank++) {
        assert_int_equal(t.first[rank].status, t.first[UNLUCKY].status);
        assert_string_equal(t.first[rank].message, t.first[UNLUCKY].message);
        assert_int_equal(t.second[rank], FC_OK);
        assert_int_equal(t.traced[rank], how.scheme != FC_SCHEME_BOUNDED);
        for (int node = 0; node < FINE; node++)
            assert_at_most(fabs(t.dye[rank][node] - expected.dye[0][node]),
                           t.traced[rank] ? 0 : 1e-10);
    }
    return &t;
}

static void every_allocation_may_fail_on_one_rank(void **state)
{
    (void)state;
    const long total = suffer(NONE, 0)->allocations;
    long trials = 0, refusals = 0;
    for (long when = 0; when < total; when += how.stride, trials++) {
        const fc_status status = suffer(NO_MEMORY, when)->first[0].status;
        assert_true(status == FC_OK || status == FC_ERROR_MEMORY);
        refusals += status == FC_ERROR_MEMORY;
    }
    /* Only a checkpoint can be done without. */
    assert_at_most((double)(trials - refusals), 3);
}

static void one_ranks_trouble_is_everyones(void **state)
{
    (void)state;
    const struct {
        mishap what;
        fc_status status;
        const char *words;
    } cases[] = {{CANCEL, FC_CANCELLED, "cancelled at time"},
                 {BAD_VALUE, FC_ERROR_DATA, "Diffusivity Array is -1 at (1, 5, 0) in frame 1"},
                 {HOLE, FC_ERROR_DATA, "leave out some nodes"},
                 {ARRAY_LACKING, FC_ERROR_DATA, "not all have the same arrays"},
                 {OFF_GRID, FC_ERROR_ARGUMENT, "from node 16 of the y axis"},
                 {OTHER_TIMES, FC_ERROR_ARGUMENT, "differ in their grid, times"}};
    for (size_t c = 0; c < sizeof cases / sizeof cases[0]; c++) {
        const fc_error *error = suffer(cases[c].what, 0)->first;
        assert_int_equal(error->status, cases[c].status);
        assert_non_null(strstr(error->message, cases[c].words));
    }
}

static int refuse(void *user, const fc_message *sends, int send_count, const fc_message *receives,
                  int receive_count)
{
    (void)user, (void)sends, (void)send_count, (void)receives, (void)receive_count;
    return 1;
}

static void a_broken_or_absent_exchange_is_an_error(void **state)
{
    (void)state;
    fc_ranks ranks = {sizeof ranks, 0, 2, refuse, NULL};
    fc_solver *solver = NULL;
    assert_int_equal(run(&ranks, NONE, &solver, NULL, NULL, NULL), FC_ERROR_EXCHANGE);
    ranks.exchange = NULL;
    assert_int_equal(run(&ranks, NONE, &solver, NULL, NULL, NULL), FC_ERROR_ARGUMENT);
    assert_null(solver);
}

typedef struct joining {
    fc_grid own[RANKS], whole[RANKS];
    fc_piece pieces[RANKS];
    fc_status status[RANKS];
} joining;

static void join(const fc_ranks *ranks, void *context)
{
    joining *j = context;
    const int r = ranks->rank;
    fc_comm *comm;
    fc_error error;
    fc_comm_new(ranks, &comm, NULL);
    fc_dataset *dataset = fc_dataset_new(&(fc_layout){.grid = j->own[r]}, NULL, NULL);
    j->status[r] = fc_comm_finish(comm, fc_dataset_locate(dataset, comm, "", &error), &error, NULL);
    j->whole[r] = dataset->whole;
    j->pieces[r] = dataset->piece;
    fc_dataset_destroy(dataset);
    fc_comm_destroy(comm);
}

static void grids_join_only_if_they_are_on_one_lattice(void **state)
{
    (void)state;
    joining j = {.own = {[1] = {{7, 4, 1}, {3, 1, 0}, {0.5, -2, 1}},
                         [2] = {{5, 4, 1}, {1, 1, 0}, {0.5, -2, 1}}}};
    run_ranks(RANKS, join, &j);
    const fc_grid whole = {{11, 4, 1}, {1, 1, 0}, {0.5, -2, 1}, {{0}}};
    const fc_piece pieces[RANKS] = {[1] = {{4, 0, 0}, {7, 4, 1}, {0}}, [2] = {{0}, {5, 4, 1}, {0}}};
    assert_memory_equal(j.pieces, pieces, sizeof pieces);
    for (int rank = 0; rank < RANKS; rank++) {
        assert_memory_equal(j.whole[rank].nodes, whole.nodes, sizeof whole.nodes);
        assert_memory_equal(j.whole[rank].origin, whole.origin, sizeof whole.origin);
        assert_memory_equal(j.whole[rank].spacing, whole.spacing, sizeof whole.spacing);
    }
    j.own[2].origin[0] = 1.2;
    run_ranks(RANKS, join, &j);
    for (int rank = 0; rank < RANKS; rank++)
        assert_int_equal(j.status[rank], FC_ERROR_DATA);
}

typedef struct mesh_trial {
    specimen specimen;
    long when, allocations;
    fc_error first[2];
    samples second[2];
} mesh_trial;

static void sample_twice(const fc_ranks *ranks, void *context)
{
    mesh_trial *t = context;
    samples *out = &t->second[ranks->rank];
    const bool unlucky = ranks->rank == ranks->count - 1;
    fc_solver *solver = NULL;
    open_solver(&t->specimen, ranks, out, &solver);
    if (unlucky)
        fail_allocation(t->when);
    const fc_status status = show_frame(solver, &t->specimen, 0, ranks, out);
    t->first[ranks->rank] = status == FC_OK ? (fc_error){0} : out->error;
    if (unlucky) {
        t->allocations = allocations;
        counted_thread = 0;
    }
    out->error.status = show_frame(solver, &t->specimen, 0, ranks, out);
    fc_solver_destroy(solver);
}

static void fail_each_allocation(specimen s, int ranks)
{
    static mesh_trial t;
    t.specimen = s;
    long total = 0, refusals = 0;
    for (t.when = -1; t.when < total; t.when++) {
        run_ranks(ranks, sample_twice, &t);
        total = t.when < 0 ? t.allocations : total;
        refusals += t.first[0].status == FC_ERROR_MEMORY;
        assert_true(t.first[0].status == FC_OK || t.first[0].status == FC_ERROR_MEMORY);
        for (int rank = 0; rank < ranks; rank++) {
            const samples *out = &t.second[rank];
            assert_string_equal(t.first[rank].message, t.first[0].message);
            assert_int_equal(out->error.status, FC_OK);
            assert_int_equal(count_solid(out), 0);
            assert_at_most(worst_linear_error(&s, out), ROUNDING);
            assert_int_equal(out->closed, out->opened);
            assert_int_equal(out->alive, 0);
        }
    }
    assert_in_range(refusals, total / 2, total);
}

static void every_allocation_may_fail_while_a_mesh_is_sampled(void **state)
{
    (void)state;
    const block halves[] = {{{3, 2}, {0}, {2, 1}, 0}, {{4, 3}, {2, 0}, {4, 1}, 0}};
    fail_each_allocation(
        (specimen){{halves[0], halves[1]}, .type = QUAD, .frames = 2, .resolution = 9}, 2);
    fail_each_allocation((specimen){{{{4}, {2}, {6}, 0}}, .on_cells = true, .refinement = 2}, 1);
}

typedef struct request {
    double bytes;
    fc_status status[RANKS];
} request;

static void ask_for_memory(const fc_ranks *ranks, void *context)
{
    request *r = context;
    fc_comm *comm;
    fc_error error;
    fc_comm_new(ranks, &comm, NULL);
    r->status[ranks->rank] = fc_comm_need_memory(comm, r->bytes, &error);
    fc_comm_destroy(comm);
}

static void ranks_on_one_machine_count_their_memory_together(void **state)
{
    (void)state;
    request r = {.bytes = 1e6};
    while (fc_memory_fits(2 * r.bytes))
        r.bytes *= 1.05;
    run_ranks(1, ask_for_memory, &r);
    assert_int_equal(r.status[0], FC_OK);
    run_ranks(RANKS, ask_for_memory, &r);
    for (int rank = 0; rank < RANKS; rank++)
        assert_int_equal(r.status[rank], FC_ERROR_MEMORY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(every_allocation_may_fail_on_one_rank, prepare),
        {"the_same_along_paths", every_allocation_may_fail_on_one_rank, prepare, NULL,
         &(setup){FC_SCHEME_PATHLINES, false, 1, SHORT_SERIES, 2, 1}},
        {"the_same_along_walks", every_allocation_may_fail_on_one_rank, prepare, NULL,
         &(setup){FC_SCHEME_PATHLINES, true, 1, SHORT_SERIES, 1, 13 * THINNING}},
        {"the_same_while_a_fast_vortex_passes_to_particles", every_allocation_may_fail_on_one_rank,
         prepare, NULL, &(setup){FC_SCHEME_AUTOMATIC, false, 400, SHORT_SERIES, 1, 17 * THINNING}},
        {"the_same_in_a_long_series", every_allocation_may_fail_on_one_rank, prepare, NULL,
         &(setup){FC_SCHEME_PATHLINES, true, 1, LONG_SERIES, 1, 601 * THINNING}},
        cmocka_unit_test_setup(one_ranks_trouble_is_everyones, prepare),
        cmocka_unit_test(a_broken_or_absent_exchange_is_an_error),
        cmocka_unit_test(ranks_on_one_machine_count_their_memory_together),
        cmocka_unit_test(every_allocation_may_fail_while_a_mesh_is_sampled),
        cmocka_unit_test(grids_join_only_if_they_are_on_one_lattice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
