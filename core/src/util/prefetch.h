/* Brings the next batch into the cache while this one is worked on. A processor fetches only a few
 * dozen cache lines at a time, and waits when it is asked for more. So the lines are listed first,
 * and asked for in small bursts between the transforms. */
#ifndef FC_UTIL_PREFETCH_H
#define FC_UTIL_PREFETCH_H

#include <stddef.h>

#include "util/numeric.h"

typedef struct fc_prefetch {
    const fc_real **lines;
    size_t count, done;
    size_t burst, calls; /* the bursts of one batch set the size of the next one's */
} fc_prefetch;

static inline void fc_prefetch_burst(fc_prefetch *prefetch)
{
    if (!prefetch)
        return;
    const size_t left = prefetch->count - prefetch->done;
    const fc_real *const *lines = prefetch->lines + prefetch->done;
    const size_t count = left < prefetch->burst ? left : prefetch->burst;
    for (size_t i = 0; i < count; i++)
        FC_PREFETCH(lines[i]);
    prefetch->done += count;
    prefetch->calls++;
}

#endif
