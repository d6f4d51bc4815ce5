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

static void fail_each_allocation(fc_scheme scheme, bool remove_divergence)
{
    enum { N = 12, FINE = (2 * N - 1) * (2 * N - 1) };
    static double moved[3 * N * N], expected[FINE];
    const double times[] = {0, 1, 2};
    fc_frame frames[] = {vortex(N, values), vortex(N, moved)};
    moved[3 * 30 + 2] = 0;
    moved[3 * 100] = NAN;
    fc_options options = fc_default_options();
    options.times = times;
    options.frame_count = 3;
    options.refinement = 2;
    options.mode = FC_MODE_BOTH;
    options.scheme = scheme;
    options.remove_divergence = remove_divergence;
    /* test_poisson.c fails each of the projection's, which come dozens at a time. */
    const long stride = remove_divergence ? 23 : 1;
    for (long fail = -1, total = LONG_MAX; fail < total; fail += stride) {
        allocations = 0;
        failing = fail < 0 ? LONG_MAX : fail;
        fc_solver *solver = solver_for(N, &options);
        if (solver && add_path_outputs(solver, &options, 0, NULL) != FC_OK)
            assert_int_equal(add_path_outputs(solver, &options, 0, NULL), FC_OK);
        fc_error error;
        fc_status status = solver ? advance(solver, 2, frames, 2, &error) : FC_OK;
        total = fail < 0 ? allocations : total;
        if (status != FC_OK) {
            assert_int_equal(status, FC_ERROR_MEMORY);
            assert_non_null(strstr(error.message, "not enough memory"));
            assert_int_equal(advance(solver, 2, frames, 2, &error), FC_OK);
        }
        if (solver) {
            fc_solver_read(solver, FC_OUTPUT_DYE, 0, fail < 0 ? expected : dye, NULL);
            assert_memory_equal(expected, fail < 0 ? expected : dye, sizeof expected);
        }
        fc_solver_destroy(solver);
    }
    failing = -1;
}

static void every_allocation_may_fail_and_be_retried(void **state)
{
    (void)state;
    fail_each_allocation(FC_SCHEME_BOUNDED, false);
    fail_each_allocation(FC_SCHEME_BOUNDED, true);
    fail_each_allocation(FC_SCHEME_PATHLINES, false);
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
    assert_at_most((double)bytes_in_use() / (double)early, 1.01);
    fc_solver_destroy(solver);
}

static void memory_does_not_grow_with_the_series(void **state)
{
    (void)state;
    check_growth(FC_SCHEME_BOUNDED);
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
        cmocka_unit_test(memory_does_not_grow_with_the_series),
        cmocka_unit_test(a_million_steps_stay_bounded_in_the_same_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
