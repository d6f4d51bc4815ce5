/* The number type of the fields that are stepped. Times, geometry and sums over the grid are
 * doubles whatever it is.
 *
 * The folders sweep, transport and stepping are compiled twice, once with FC_SINGLE defined. No
 * other folder includes this. In their loops every constant must be an fc_real or an integer, as
 * one double would turn the whole expression into doubles. */
#ifndef FC_UTIL_REAL_H
#define FC_UTIL_REAL_H

#include <float.h>
#include <stddef.h>

#include "util/numeric.h"

#ifndef FC_SINGLE

typedef double fc_real;
#define FC_REAL_EPSILON DBL_EPSILON
#define FC_REAL_TINY FC_TINY
#define fc_abs fabs

#else

#include "util/single_names.h"

typedef float fc_real;
#define FC_REAL_EPSILON FLT_EPSILON
#define FC_REAL_TINY FLT_MIN
#define fc_abs fabsf

/* The functions of numeric.h stay in single precision if none of their arguments is a double. */

static inline float fc_minf(float a, float b)
{
    return a < b ? a : b;
}

static inline float fc_maxf(float a, float b)
{
    return a > b ? a : b;
}

static inline float fc_minmodf(float a, float b)
{
    return fc_minf(fc_maxf(fc_zerof, fc_minf(a, b)), fc_maxf(a, b));
}

static inline float fc_lerpf(float a, float b, float theta)
{
    return a + theta * (b - a);
}

#define fc_min(a, b) _Generic((a) + (b), float : fc_minf, default : fc_min)(a, b)
#define fc_max(a, b) _Generic((a) + (b), float : fc_maxf, default : fc_max)(a, b)
#define fc_minmod(a, b) _Generic((a) + (b), float : fc_minmodf, default : fc_minmod)(a, b)
#define fc_lerp(a, b, t) _Generic((a) + (b) + (t), float : fc_lerpf, default : fc_lerp)(a, b, t)
#define fc_positive(x) fc_max(fc_zerof, x)
#define fc_negative(x) fc_min(fc_zerof, x)
#define fc_clamp(x, low, high) fc_min(fc_max(x, low), high)

#endif

enum { FC_VECTOR = 64 / sizeof(fc_real) }; /* values in a cache line, and in the widest vector */

static inline ptrdiff_t fc_whole_vectors(ptrdiff_t count)
{
    return (count + FC_VECTOR - 1) / FC_VECTOR * FC_VECTOR;
}

#endif
