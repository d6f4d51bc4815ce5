/* Transposing a square of four vectors of four values, of any type. */
#ifndef FC_UTIL_QUAD_H
#define FC_UTIL_QUAD_H

#include "util/compiler.h"

enum { FC_QUAD = 4 };

/* Values i and j of a, with those of b between or after them. */
#if defined(__clang__) || __GNUC__ >= 12
#define FC_ZIP(a, b, i, j) __builtin_shufflevector(a, b, i, (i) + 4, j, (j) + 4)
#define FC_JOIN(a, b, i, j) __builtin_shufflevector(a, b, i, j, (i) + 4, (j) + 4)
#else
#define FC_ZIP(a, b, i, j) ((__typeof__(a)){(a)[i], (b)[i], (a)[j], (b)[j]})
#define FC_JOIN(a, b, i, j) ((__typeof__(a)){(a)[i], (a)[j], (b)[i], (b)[j]})
#endif

#define FC_TRANSPOSE(q)                                                   \
    do {                                                                  \
        const __typeof__((q)[0]) low[] = {FC_ZIP((q)[0], (q)[1], 0, 1),   \
                                          FC_ZIP((q)[2], (q)[3], 0, 1)};  \
        const __typeof__((q)[0]) high[] = {FC_ZIP((q)[0], (q)[1], 2, 3),  \
                                           FC_ZIP((q)[2], (q)[3], 2, 3)}; \
        (q)[0] = FC_JOIN(low[0], low[1], 0, 1);                           \
        (q)[1] = FC_JOIN(low[0], low[1], 2, 3);                           \
        (q)[2] = FC_JOIN(high[0], high[1], 0, 1);                         \
        (q)[3] = FC_JOIN(high[0], high[1], 2, 3);                         \
    } while (0)

#endif
