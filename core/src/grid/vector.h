/* Vectors in space, and the indices of nodes. */
#ifndef FC_GRID_VECTOR_H
#define FC_GRID_VECTOR_H

#include "util/numeric.h"

static inline void fc_subtract(const double a[3], const double b[3], double difference[3])
{
    for (int c = 0; c < 3; c++)
        difference[c] = a[c] - b[c];
}

static inline void fc_add_scaled(double sum[3], double factor, const double v[3])
{
    for (int c = 0; c < 3; c++)
        sum[c] += factor * v[c];
}

static inline void fc_scale(const double v[3], double factor, double scaled[3])
{
    for (int c = 0; c < 3; c++)
        scaled[c] = v[c] * factor;
}

static inline void fc_cross(const double a[3], const double b[3], double product[3])
{
    for (int c = 0; c < 3; c++)
        product[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

/* Leaves the part of a vector at right angles to `count` unit vectors, and returns its length. */
static inline double fc_reject(double v[3], double from[][3], int count)
{
    for (int k = 0; k < count; k++)
        fc_add_scaled(v, -fc_dot(v, from[k]), from[k]);
    return fc_norm(v);
}

/* Sets an axis that is zero to x, y or z, turned to be at right angles to the other two. */
static inline void fc_complete_axis(double axes[3][3], int a)
{
    double axis[3] = {a == 0, a == 1, a == 2};
    fc_scale(axis, 1 / fc_reject(axis, axes, 3), axes[a]);
}

static inline size_t fc_node_number(const int nodes[3], const int at[3])
{
    return (size_t)at[0] + (size_t)nodes[0] * ((size_t)at[1] + (size_t)nodes[1] * (size_t)at[2]);
}

static inline void fc_indices_of(const int nodes[3], size_t node, int at[3])
{
    for (int a = 0; a < 3; node /= (size_t)nodes[a++])
        at[a] = (int)(node % (size_t)nodes[a]);
}

#endif
