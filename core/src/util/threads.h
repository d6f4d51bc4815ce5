/* The one place that runs loops on several threads. */
#ifndef FC_UTIL_THREADS_H
#define FC_UTIL_THREADS_H

#include <stddef.h>

/* Does items [begin, end). `thread` is under the number of threads. */
typedef void fc_task(const void *context, int thread, size_t begin, size_t end);

/* How many threads pay for this many nodes, up to `wanted` (0 is all cores). */
int fc_thread_count(int wanted, size_t nodes);

/* Divides [0, count) among the threads. Subnormal numbers are flushed to zero inside the task only:
 * a spreading dye's tails reach them, and they are slow. */
void fc_parallel_for(int threads, size_t count, fc_task *task, const void *context);

#endif
