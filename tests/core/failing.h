/* Makes one allocation of one rank fail. The linker sends the core's calloc through this file. */
#ifndef FC_TESTS_FAILING_H
#define FC_TESTS_FAILING_H

#include <stdint.h>

#include "post.h"

/* Of one thread. They are not thread-local, as MinGW makes those with calloc. */
static long allocations, failing;
static _Atomic uintptr_t counted_thread;

#ifdef _WIN32
__declspec(dllimport) unsigned long GetCurrentThreadId(void);
#define THIS_THREAD GetCurrentThreadId()
#else
#define THIS_THREAD ((uintptr_t)pthread_self())
#endif

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chose these names. */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    return counted_thread == THIS_THREAD && allocations++ == failing ? NULL
                                                                     : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Counts this thread's allocations from 0, and refuses the one of this number, if there is one. */
static inline void fail_allocation(long number)
{
    allocations = 0;
    failing = number;
    counted_thread = THIS_THREAD;
}

#endif
