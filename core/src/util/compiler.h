/* What the core asks of the compiler beyond C11: the attributes that gcc and clang share. */
#ifndef FC_UTIL_COMPILER_H
#define FC_UTIL_COMPILER_H

#include <stdlib.h> /* defines __GLIBC__ */

#ifdef __MINGW32__ /* where printf means Microsoft's, which has no %zu */
#define FC_PRINTF(string, first) __attribute__((format(gnu_printf, string, first)))
#else
#define FC_PRINTF(string, first) __attribute__((format(printf, string, first)))
#endif
#define FC_ALWAYS_INLINE static inline __attribute__((always_inline))
#define FC_PREFETCH(address) __builtin_prefetch(address, 0, 2)
#define FC_VECTOR_OF(bytes) __attribute__((vector_size(bytes)))

/* Compiles a function once per vector width; the loader picks the widest that the processor has.
 * FC_VECTOR_BYTES is that width. A sanitized build would take minutes longer for it, and so tests
 * the narrowest. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_ADDRESS__)
#define FC_VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#define FC_VECTOR_BYTES \
    (__builtin_cpu_supports("x86-64-v4") ? 64 : __builtin_cpu_supports("x86-64-v3") ? 32 : 16)
#else
#define FC_VECTORIZED
#if defined(__AVX512F__)
#define FC_VECTOR_BYTES 64
#elif defined(__AVX2__)
#define FC_VECTOR_BYTES 32
#else
#define FC_VECTOR_BYTES 16
#endif
#endif

#endif
