#include "util/threads.h"

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum {
    NODES_PER_THREAD = 4096, /* under this, waiting for the others costs more than they save */
    CHUNKS_PER_THREAD = 4    /* evens out lines of different lengths */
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

void fc_parallel_for(int threads, size_t count, fc_task *task, const void *context)
{
#ifdef _OPENMP
    if (threads > 1) {
        const size_t chunks = (size_t)threads * CHUNKS_PER_THREAD;
#pragma omp parallel for num_threads(threads) schedule(static, 1)
        for (size_t chunk = 0; chunk < chunks; chunk++)
            run_flushed(task, context, omp_get_thread_num(), count * chunk / chunks,
                        count * (chunk + 1) / chunks);
        return;
    }
#endif
    (void)threads;
    run_flushed(task, context, 0, 0, count);
}
