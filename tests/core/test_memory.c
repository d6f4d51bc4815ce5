/* How the solver uses memory. The linker sends the core's calloc through this file. */
#include <limits.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "paths.h"
#include "support.h"

static long allocations, failing = -1;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker and the C library chose these names. */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    return allocations++ == failing ? NULL : __real_calloc(count, size);
}

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);

static size_t bytes_in_use(void)
{
    return __sanitizer_get_current_allocated_bytes();
}
#elif defined(_WIN32)
static size_t bytes_in_use(void)
{
    size_t bytes = 0;
    for (_HEAPINFO block = {0}; _heapwalk(&block) == _HEAPOK;)
        bytes += block._useflag == _USEDENTRY ? block._size : 0;
    assert_true(bytes > 0);
    return bytes;
}
#else
void *__libc_malloc(size_t size);
void *__libc_memalign(size_t alignment, size_t size);

/* These are the two that FFTW and OpenMP use. */
void *malloc(size_t size)
{
    allocations += failing < 0;
    return __libc_malloc(size);
}

void *memalign(size_t alignment, size_t size)
{
    allocations += failing < 0;
    return __libc_memalign(alignment, size);
}

static size_t bytes_in_use(void)
{
    return mallinfo2().uordblks + mallinfo2().hblkhd;
}
#endif
/* NOLINTEND(bugprone-reserved-identifier) */

static double values[3 * 130 * 130], dye[4 * 130 * 130];

static fc_solver *solver_for(int n, const fc_options *options)
{
    const fc_grid grid = {.nodes = {n, n, 1}, .spacing = {1, 1, 1}};
    fc_solver *solver;
    fc_solver_new(&grid, options, &solver, NULL);
    return solver;
}

static void a_step_allocates_nothing(void **state)
{
    (void)state;
    fc_options options = fc_default_options();
    options.mode = FC_MODE_BOTH;
    options.diffusivity = 0.01;
    options.cache_size = 0;
#ifdef _WIN32
    options.threads = 1; /* MinGW's OpenMP allocates for each parallel loop */
#else
    options.threads = 2;
#endif
    for (int kind = 0; kind < 8; kind++) {
        const int n = kind == 4 ? 127 : 130;
        const fc_frame frame = vortex(n, values);
        options.scheme = (fc_scheme)(kind & 1);
        options.integrator = (fc_integrator)(kind >> 1 & 1);
        options.boundaries[0] = options.boundaries[1] = kind & 4 ? FC_BOUNDARY_PERIODIC : 0;
        fc_solver *solver = solver_for(n, &options);
        assert_int_equal(advance(solver, 0.5, &frame, 1, NULL), FC_OK);
        const long before = allocations;
        assert_int_equal(fc_solver_advance(solver, 2, NULL), FC_OK);
        assert_int_equal(allocations, before);
        fc_solver_destroy(solver);
    }
}

typedef struct trial {
    fc_scheme scheme;
    double time;
    long stride;
    double diffusivity;
    bool remove_divergence;
    bool is_fast; /* the vortex turns often enough for the grid's dye to be found wrong */
    bool is_long; /* the series is played through snapshots, maps for the FTLE, and the disk */
} trial;

static void fail_each_allocation(trial t)
{
    enum { N = 12, FINE = (2 * N - 1) * (2 * N - 1), LONG_SERIES = 53 };
    static double moved[3 * N * N], times[LONG_SERIES], results[2][3][FINE];
    const int count = t.is_long ? LONG_SERIES : 3;
    for (int i = 0; i < count; i++)
        times[i] = 2.0 * i / (count - 1);
    fc_frame frames[] = {vortex(N, values), vortex(N, moved)};
    moved[3 * 30 + 2] = t.is_long;
    moved[3 * 100] = NAN;
    fc_options options = fc_default_options();
    options.times = times;
    options.frame_count = count;
    options.refinement = t.is_long || t.is_fast ? 1 : 2;
    options.mode = FC_MODE_BOTH;
    options.scheme = t.scheme;
    options.remove_divergence = t.remove_divergence;
    options.diffusivity = t.diffusivity;
    options.velocity_scale = t.is_fast ? 100 : 1;
    options.cache_size *= !t.is_long;
    options.threads = 1;
    memset(results, 0, sizeof results);
    for (long fail = -1, total = LONG_MAX; fail < total; fail += t.stride) {
        allocations = 0;
        failing = fail < 0 ? LONG_MAX : fail;
        const double window = t.is_long ? -1.95 : 0;
        fc_solver *solver = solver_for(N, &options);
        if (!solver)
            continue;
        const bool paths = t.scheme != FC_SCHEME_AUTOMATIC;
        if (paths && add_path_outputs(solver, &options, window, NULL) != FC_OK)
            assert_int_equal(add_path_outputs(solver, &options, window, NULL), FC_OK);
        fc_error error;
        const fc_status status = advance(solver, t.time, frames, 2, &error);
        total = fail < 0 ? allocations : total;
        if (status != FC_OK) {
            assert_int_equal(status, FC_ERROR_MEMORY);
            assert_non_null(strstr(error.message, "not enough memory"));
            assert_int_equal(advance(solver, t.time, frames, 2, &error), FC_OK);
        }
        failing = LONG_MAX;
        const fc_output outputs[] = {FC_OUTPUT_DYE, FC_OUTPUT_RESIDENCE_TIME, FC_OUTPUT_FTLE};
        assert_int_equal(is_traced(solver, FC_CELL_FIELDS),
                         t.scheme == FC_SCHEME_PATHLINES || t.is_fast);
        for (int i = 0; i < 2 + paths; i++)
            assert_int_equal(fc_solver_read(solver, outputs[i], 0, results[fail >= 0][i], NULL),
                             FC_OK);
        assert_memory_equal(results[0], results[fail >= 0], sizeof results[0]);
        fc_solver_destroy(solver);
    }
    failing = -1;
}

static void every_allocation_may_fail_and_be_retried(void **state)
{
    (void)state;
    fail_each_allocation((trial){FC_SCHEME_BOUNDED, 2, .stride = 1});
    /* test_poisson.c fails each of the projection's, which come dozens at a time. */
    fail_each_allocation((trial){FC_SCHEME_BOUNDED, 2, .stride = 23, .remove_divergence = true});
    fail_each_allocation((trial){FC_SCHEME_PATHLINES, 2, .stride = 1});
    fail_each_allocation(
        (trial){FC_SCHEME_PATHLINES, 0.2, .stride = THINNING, .diffusivity = 0.01});
}

static void so_they_may_while_the_scheme_is_chosen(void **state)
{
    (void)state;
    fail_each_allocation((trial){FC_SCHEME_AUTOMATIC, 0.9, .stride = THINNING, .is_fast = true});
    fail_each_allocation((trial){FC_SCHEME_AUTOMATIC, 2, .stride = THINNING, .diffusivity = 1});
}

/* Each frame repeats the allocations of the last, so a prime stride comes to most kinds. */
static void so_they_may_in_a_long_series(void **state)
{
    (void)state;
    trial t = {FC_SCHEME_PATHLINES, 1.98, .stride = 37L * THINNING, .is_long = true};
    fail_each_allocation(t);
    t.diffusivity = 0.01;
    t.stride = 601L * THINNING;
    fail_each_allocation(t);
}

static void check_growth(fc_scheme scheme)
{
    enum { N = 40, FRAMES = 300 };
    static double holed[3 * N * N], times[FRAMES];
    const fc_frame frames[] = {vortex(N, values), vortex(N, holed)};
    holed[3 * 100] = NAN;
    for (int i = 0; i < FRAMES; i++)
        times[i] = 0.1 * i;
    fc_options options = fc_default_options();
    options.times = times;
    options.frame_count = FRAMES;
    options.cache_size = 0.1;
    options.scheme = scheme;
    fc_solver *solver = solver_for(N, &options);
    assert_int_equal(advance(solver, times[11], frames, 2, NULL), FC_OK);
    assert_int_equal(advance(solver, times[31], frames, 2, NULL), FC_OK);
    const size_t early = bytes_in_use();
    assert_int_equal(advance(solver, times[291], frames, 2, NULL), FC_OK);
    /* A frame on disk leaves a record of some hundred bytes. Particles also work with a snapshot
     * for each binary digit of the frame's number. Frames in memory would take ten times as much.
     */
    const double allowed = is_traced(solver, FC_CELL_FIELDS)
                               ? 512 * (291 - 31) + ceil(log2(FRAMES)) * N * N * sizeof(double)
                               : 0.01 * (double)early;
    assert_at_most((double)bytes_in_use() - (double)early, allowed);
    fc_solver_destroy(solver);
}

static void memory_does_not_grow_with_the_series(void **state)
{
    (void)state;
    check_growth(FC_SCHEME_BOUNDED);
    check_growth(FC_SCHEME_AUTOMATIC);
    check_growth(FC_SCHEME_PATHLINES);
}

static void a_million_steps_stay_bounded_in_the_same_memory(void **state)
{
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    const double steps = 2e4;
#else
    const double steps = 1e6;
#endif
    enum { N = 12 };
    const fc_frame frame = vortex(N, values);
    fc_options options = fc_default_options();
    options.maximum_time_step = 0.25;
    options.maximum_steps = 2e6;
    options.injection_duration = 50;
    options.injection_period = 5000;
    options.cache_size = 0;
    options.scheme = FC_SCHEME_BOUNDED;
    fc_solver *solver = solver_for(N, &options);
    size_t early = 0;
    for (int tenth = 1; tenth <= 10; tenth++) {
        assert_int_equal(advance(solver, 0.25 * steps * tenth / 10, &frame, 1, NULL), FC_OK);
        fc_solver_read(solver, FC_OUTPUT_DYE, 0, dye, NULL);
        double most = 0;
        for (int node = 0; node < N * N; node++) {
            assert_true(dye[node] >= 0 && dye[node] <= 1);
            most = fmax(most, dye[node]);
        }
        assert_true(most > 0.01);
        early = early ? early : bytes_in_use();
        assert_int_equal(bytes_in_use(), early);
    }
    assert_true(fc_solver_quantity(solver, FC_QUANTITY_STEPS_TAKEN) >= steps);
    fc_solver_destroy(solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_allocates_nothing),
        cmocka_unit_test(every_allocation_may_fail_and_be_retried),
        cmocka_unit_test(so_they_may_while_the_scheme_is_chosen),
        cmocka_unit_test(so_they_may_in_a_long_series),
        cmocka_unit_test(memory_does_not_grow_with_the_series),
        cmocka_unit_test(a_million_steps_stay_bounded_in_the_same_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
