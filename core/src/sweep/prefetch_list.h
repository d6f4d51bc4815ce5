/* Listing the cache lines that a pass will touch in a batch. */
#ifndef FC_SWEEP_PREFETCH_LIST_H
#define FC_SWEEP_PREFETCH_LIST_H

#include "sweep/sweep.h"

/* With room for any batch whose tiles have this pitch. It lives in `arena`. */
fc_prefetch *fc_prefetch_new(fc_arena *arena, ptrdiff_t pitch);

void fc_prefetch_batch(fc_prefetch *prefetch, const fc_pass *pass, int d, const fc_batch *batch);

#endif
