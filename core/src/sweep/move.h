/* Copying or adding a few values in whole vectors. A memcpy goes by 16 bytes whatever the processor
 * has, and gcc turns a plain loop into one. */
#ifndef FC_SWEEP_MOVE_H
#define FC_SWEEP_MOVE_H

#include <string.h>

#include "util/real.h"

#define FC_MOVE_BY(bytes)                                                    \
    for (; (bytes) <= widest && i + (bytes) / (int)sizeof(fc_real) <= count; \
         i += (bytes) / (int)sizeof(fc_real)) {                              \
        fc_real FC_VECTOR_OF(bytes) value, old;                              \
        memcpy(&value, from + i, sizeof value);                              \
        if (adds) {                                                          \
            memcpy(&old, to + i, sizeof old);                                \
            value += old;                                                    \
        }                                                                    \
        memcpy(to + i, &value, sizeof value);                                \
    }

/* In vectors of up to `widest` bytes. That, `adds` and `count` are constants. */
FC_ALWAYS_INLINE void fc_move(const bool adds, const int widest, const int count,
                              const fc_real *restrict from, fc_real *restrict to)
{
    int i = 0;
    FC_MOVE_BY(64)
    FC_MOVE_BY(32)
    FC_MOVE_BY(16)
    FC_MOVE_BY(8)
    for (; i < count; i++)
        to[i] = adds ? to[i] + from[i] : from[i];
}

#undef FC_MOVE_BY

#endif
