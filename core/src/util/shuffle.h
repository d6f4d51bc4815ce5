/* Transposing vectors of n = 2, 4, 8 or 16 floats or doubles. `n` must be a literal. A quad is four
 * neighbouring values; a processor moves values within quads, or whole quads, in one instruction.
 */
#ifndef FC_UTIL_SHUFFLE_H
#define FC_UTIL_SHUFFLE_H

#include <stdint.h>

#include "util/compiler.h"

enum { FC_QUAD = 4 };

/* Where value i of a result comes from, with b numbered on after a. `half` is 0 or 1. */
#define FC_ALTERNATE(i, n, half) ((i) / 2 * 2 + (half) + (i) % 2 * (n))
#define FC_ZIP(i, n, half) ((i) / 4 * 4 + 2 * (half) + (i) / 2 % 2 + (i) % 2 * (n))
#define FC_UNZIP(i, n, half) ((i) / 4 * 4 + (half) + (i) % 2 * 2 + (i) / 2 % 2 * (n))
#define FC_PAIRS(i, n, half) ((i) / 4 * 4 + 2 * (half) + (i) % 2 + (i) / 2 % 2 * (n))
#define FC_ALTERNATE_QUADS(i, n, half) ((i) / 4 * 8 + 4 * (half) + (i) % 4)

/* Lists f(i, n, argument) for each place i. */
#define FC_PLACES(n, f, argument) FC_PLACES_OF(n, f, argument)
#define FC_PLACES_OF(n, f, argument) FC_PLACES_##n(f, 0, n, argument)
#define FC_PLACES_2(f, i, n, h) f(i, n, h), f((i) + 1, n, h)
#define FC_PLACES_4(f, i, n, h) FC_PLACES_2(f, i, n, h), FC_PLACES_2(f, (i) + 2, n, h)
#define FC_PLACES_8(f, i, n, h) FC_PLACES_4(f, i, n, h), FC_PLACES_4(f, (i) + 4, n, h)
#define FC_PLACES_16(f, i, n, h) FC_PLACES_8(f, i, n, h), FC_PLACES_8(f, (i) + 8, n, h)

#ifdef __clang__
#define FC_SHUFFLE(n, f, half, a, b) __builtin_shufflevector(a, b, FC_PLACES(n, f, half))
#else
#define FC_INDEX_FOR(value) __typeof__(_Generic(value, float : (int32_t)0, double : (int64_t)0))
#define FC_SHUFFLE(n, f, half, a, b) \
    __builtin_shuffle(a, b, (FC_INDEX_FOR((a)[0]) FC_VECTOR_OF(sizeof(a))){FC_PLACES(n, f, half)})
#endif

/* Replaces two vectors with both halves of a shuffle. FC_UNZIP undoes FC_ZIP, and FC_ALTERNATE
 * itself. The first two take one instruction for floats, and the last for doubles. */
#define FC_SHUFFLE_TWO(n, f, a, b)                  \
    do {                                            \
        const __typeof__(a) one = (a), other = (b); \
        (a) = FC_SHUFFLE(n, f, 0, one, other);      \
        (b) = FC_SHUFFLE(n, f, 1, one, other);      \
    } while (0)

/* Of four vectors, as one square for each quad. */
#define FC_TRANSPOSE_IN_QUADS(n, v)                                                   \
    do {                                                                              \
        const __typeof__((v)[0]) low[] = {FC_SHUFFLE(n, FC_ZIP, 0, (v)[0], (v)[1]),   \
                                          FC_SHUFFLE(n, FC_ZIP, 0, (v)[2], (v)[3])};  \
        const __typeof__((v)[0]) high[] = {FC_SHUFFLE(n, FC_ZIP, 1, (v)[0], (v)[1]),  \
                                           FC_SHUFFLE(n, FC_ZIP, 1, (v)[2], (v)[3])}; \
        (v)[0] = FC_SHUFFLE(n, FC_PAIRS, 0, low[0], low[1]);                          \
        (v)[1] = FC_SHUFFLE(n, FC_PAIRS, 1, low[0], low[1]);                          \
        (v)[2] = FC_SHUFFLE(n, FC_PAIRS, 0, high[0], high[1]);                        \
        (v)[3] = FC_SHUFFLE(n, FC_PAIRS, 1, high[0], high[1]);                        \
    } while (0)

/* Of n vectors. Each round of the second loop doubles the size of what is transposed. */
#define FC_TRANSPOSE(n, v)                                                               \
    do {                                                                                 \
        _Pragma("GCC unroll 4") for (int at = 0; at < (n); at += FC_QUAD)                \
            FC_TRANSPOSE_IN_QUADS(n, (v) + at);                                          \
        _Pragma("GCC unroll 2") for (int apart = FC_QUAD; apart < (n); apart *= 2)       \
            _Pragma("GCC unroll 16") for (int at = 0; at < (n); at++) if (!(at & apart)) \
                FC_SHUFFLE_TWO(n, FC_ALTERNATE_QUADS, (v)[at], (v)[at | apart]);         \
    } while (0)

#endif
