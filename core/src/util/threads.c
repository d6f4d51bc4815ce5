#include "util/threads.h"

#include <stdatomic.h>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum {
    NODES_PER_THREAD = 4096, /* under this, waiting for the others costs more than they save */
    CHUNKS_PER_THREAD = 16,  /* whose flags fill a cache line */
    MOST_CHUNKS = 2048
};

int fc_thread_count(int wanted, size_t nodes)
{
#ifdef _OPENMP
    size_t threads = (size_t)(wanted > 0 ? wanted : omp_get_max_threads());
    if (threads > (size_t)omp_get_num_procs())
        threads = (size_t)omp_get_num_procs();
    if (threads > nodes / NODES_PER_THREAD)
        threads = nodes / NODES_PER_THREAD;
    return threads > 1 ? (int)threads : 1;
#else
    (void)wanted;
    (void)nodes;
    return 1;
#endif
}

static void run_flushed(fc_task *task, const void *context, int thread, size_t begin, size_t end)
{
#ifdef __SSE2__
    enum { FLUSH_RESULTS = 0x8000, FLUSH_OPERANDS = 0x0040 };
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | FLUSH_RESULTS | FLUSH_OPERANDS);
    task(context, thread, begin, end);
    _mm_setcsr(mode);
#else
    task(context, thread, begin, end);
#endif
}

#ifdef _OPENMP
/* Each thread goes through its own stretch of chunks, and then backwards through what is left of
 * the others'. So threads keep to the values in their own caches, and seldom write near each other.
 * OpenMP's dynamic schedule gives them neighbouring chunks, whose lines interleave in a vessel. */
static void run_chunks(int threads, size_t count, fc_task *task, const void *context)
{
    const int wanted = threads * CHUNKS_PER_THREAD;
    const int chunks = wanted < MOST_CHUNKS ? wanted : MOST_CHUNKS;
    _Alignas(CHUNKS_PER_THREAD * sizeof(atomic_int)) atomic_int taken[MOST_CHUNKS];
    for (int chunk = 0; chunk < chunks; chunk++)
        atomic_init(&taken[chunk], 0);
#pragma omp parallel num_threads(threads)
    {
        const int thread = omp_get_thread_num();
        const int first = chunks * thread / threads, beyond = chunks * (thread + 1) / threads;
        for (int k = 0; k < chunks; k++) {
            const size_t chunk =
                (size_t)(first + k < beyond ? first + k : (beyond - 1 - k + chunks) % chunks);
            if (!taken[chunk] && !atomic_exchange(&taken[chunk], 1))
                run_flushed(task, context, thread, count * chunk / (size_t)chunks,
                            count * (chunk + 1) / (size_t)chunks);
        }
    }
}
#endif

void fc_parallel_for(int threads, size_t count, fc_task *task, const void *context)
{
#ifdef _OPENMP
    if (threads > 1) {
        run_chunks(threads, count, task, context);
        return;
    }
#endif
    (void)threads;
    run_flushed(task, context, 0, 0, count);
}
