#ifndef FC_UTIL_NUMERIC_H
#define FC_UTIL_NUMERIC_H

#include <math.h>

#define FC_PI 3.14159265358979323846

/* Compiles a function once per vector width; the loader picks the widest that the processor has. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define FC_VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define FC_VECTORIZED
#endif

/* Unlike fmin and fmax, these are single vector instructions. */
static inline double fc_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double fc_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double fc_clamp(double x, double low, double high)
{
    return fc_min(fc_max(x, low), high);
}

/* The one nearer to zero, or zero if their signs differ. */
static inline double fc_minmod(double a, double b)
{
    return fc_clamp(0, fc_min(a, b), fc_max(a, b));
}

static inline double fc_lerp(double a, double b, double theta)
{
    return a + theta * (b - a);
}

static inline double fc_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double fc_norm(const double a[3])
{
    return sqrt(fc_dot(a, a));
}

#endif
