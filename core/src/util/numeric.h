#ifndef FC_UTIL_NUMERIC_H
#define FC_UTIL_NUMERIC_H

#include <math.h>

#include "util/compiler.h"

#define FC_PI 3.14159265358979323846

#define FC_COUNT(array) (sizeof(array) / sizeof *(array))

/* A positive number that no sound input comes near. */
#define FC_TINY 1e-300

/* Unlike fmin and fmax, these are single vector instructions. If either argument is NaN, they give
 * the second. */
static inline double fc_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double fc_max(double a, double b)
{
    return a > b ? a : b;
}

/* 0, where the compiler cannot see it. gcc takes one instruction for a minimum or a maximum with
 * this, and two or three with the constant. */
extern const float fc_zerof;

/* The positive and the negative part, which add up to x. Both keep a NaN, so that it is found. */
static inline double fc_positive(double x)
{
    return fc_max(0, x);
}

static inline double fc_negative(double x)
{
    return fc_min(0, x);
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
