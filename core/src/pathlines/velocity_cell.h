/* The velocity within a cell. On a face, the component across it is bilinear in the corners, plus a
 * parabola along each edge, plus the face's shift. Between two faces it is linear, plus terms that
 * vanish on both and that make the divergence the same throughout the cell, after Balsara. So the
 * flow through a face is the same on both its sides, and a quadratic velocity without divergence is
 * exact. */
#ifndef FC_PATHLINES_VELOCITY_CELL_H
#define FC_PATHLINES_VELOCITY_CELL_H

#include "pathlines/field.h"
#include "pathlines/velocity.h"

typedef struct fc_lane_cell {
    const fc_lane_cells *cells;
    ptrdiff_t l;
    int dims;
    bool multilinear;
} fc_lane_cell;

FC_ALWAYS_INLINE float fc_cell_value(fc_lane_cell c, fc_slot slot, int corner)
{
    return c.cells->values[fc_loaded(c.dims, c.multilinear, slot, corner)][c.l];
}

FC_ALWAYS_INLINE float fc_cell_place(fc_lane_cell c, int d)
{
    return c.cells->within[d][c.l];
}

/* A value at the lane's place along axis d, from the corner's end of that to the other. */
typedef struct fc_across {
    float value, change;
} fc_across;

FC_ALWAYS_INLINE fc_across fc_cell_across(fc_lane_cell c, fc_slot slot, int corner, int d)
{
    const float low = fc_cell_value(c, slot, corner);
    const float change = fc_cell_value(c, slot, corner | 1 << d) - low;
    return (fc_across){low + fc_cell_place(c, d) * change, change};
}

FC_ALWAYS_INLINE float fc_multilinear_component(fc_lane_cell c, int d)
{
    float along[4] = {0};
    for (int e = 0; e < 1 << (c.dims - 1); e++)
        along[e] = fc_cell_across(c, (fc_slot){0, d}, 2 * e, 0).value;
    const float near = c.dims > 1 ? fc_blend(along[0], along[1], fc_cell_place(c, 1)) : along[0];
    if (c.dims < 3)
        return near;
    return fc_blend(near, fc_blend(along[2], along[3], fc_cell_place(c, 1)), fc_cell_place(c, 2));
}

/* What is added along an axis to cancel a divergence of slope (x − ½) + bend (6 x (1 − x) − 1). */
FC_ALWAYS_INLINE float fc_cancelling(float x, float slope, float bend)
{
    return x * (1 - x) * (slope / 2 + (1 - 2 * x) * bend);
}

/* Each of these adds component d, and what cancels the variation of its divergence. */

FC_ALWAYS_INLINE void fc_add_in_line(fc_lane_cell c, float v[3])
{
    v[0] += fc_cell_across(c, (fc_slot){0, 0}, 0, 0).value +
            fc_cell_across(c, fc_shift_slot(1, 0), 0, 0).value;
}

FC_ALWAYS_INLINE void fc_add_in_plane(fc_lane_cell c, int d, float v[3])
{
    const int p = 1 - d;
    const float y = fc_cell_place(c, p);
    const fc_across low = fc_cell_across(c, (fc_slot){0, d}, 0, d);
    const fc_across high = fc_cell_across(c, (fc_slot){0, d}, 1 << p, d);
    const fc_across bend = fc_cell_across(c, fc_bend_slot(2, p, d), 0, d);
    v[d] += fc_blend(low.value, high.value, y) + 6 * (y * (1 - y)) * bend.value +
            fc_cell_across(c, fc_shift_slot(2, d), 0, d).value;
    v[p] += fc_cancelling(y, high.change - low.change, bend.change);
}

FC_ALWAYS_INLINE void fc_add_in_space(fc_lane_cell c, int d, float v[3])
{
    const int p = (d + 1) % 3, q = (d + 2) % 3;
    const float y = fc_cell_place(c, p), z = fc_cell_place(c, q);
    const fc_slot own = {0, d}, along_p = fc_bend_slot(3, p, d), along_q = fc_bend_slot(3, q, d);
    const fc_across first = fc_cell_across(c, own, 0, d);
    const fc_across at_p = fc_cell_across(c, own, 1 << p, d);
    const fc_across at_q = fc_cell_across(c, own, 1 << q, d);
    const fc_across last = fc_cell_across(c, own, 1 << p | 1 << q, d);
    const fc_across p_low = fc_cell_across(c, along_p, 0, d);
    const fc_across p_high = fc_cell_across(c, along_p, 1 << q, d);
    const fc_across q_low = fc_cell_across(c, along_q, 0, d);
    const fc_across q_high = fc_cell_across(c, along_q, 1 << p, d);
    v[d] += fc_blend(fc_blend(first.value, at_p.value, y), fc_blend(at_q.value, last.value, y), z) +
            6 * (y * (1 - y)) * fc_blend(p_low.value, p_high.value, z) +
            6 * (z * (1 - z)) * fc_blend(q_low.value, q_high.value, y) +
            fc_cell_across(c, fc_shift_slot(3, d), 0, d).value;

    /* The two other axes each cancel half of the term in y z. */
    const float p_slope = at_p.change - first.change, q_slope = at_q.change - first.change;
    const float twist = last.change - at_q.change - p_slope;
    v[p] += fc_cancelling(y, p_slope + (q_high.change - q_low.change) + twist * (z / 2 + 0.25F),
                          fc_blend(p_low.change, p_high.change, z));
    v[q] += fc_cancelling(z, q_slope + (p_high.change - p_low.change) + twist * (y / 2 + 0.25F),
                          fc_blend(q_low.change, q_high.change, y));
}

/* About an axis of symmetry */

/* The integral of (first + y) (slope y + 6 bend y (1 − y)) from 0 to y. */
FC_ALWAYS_INLINE float fc_ring_integral(float first, float y, float slope, float bend)
{
    const float linear = slope + 6 * bend;
    return y * y * (first * linear / 2 + y * (linear / 3 - 2 * first * bend - 1.5F * bend * y));
}

/* The change of a value across the ring, as its divergence has it. */
FC_ALWAYS_INLINE float fc_ring_change(fc_lane_cell c, fc_ring ring, fc_slot slot, int corner)
{
    return (ring.outer * fc_cell_value(c, slot, corner | 2) -
            ring.inner * fc_cell_value(c, slot, corner)) *
           (1 / ring.measure);
}

FC_ALWAYS_INLINE float fc_ring_cancelling(fc_lane_cell c, fc_ring ring, float x)
{
    const fc_slot radial = {0, 1};
    return fc_cancelling(x, fc_ring_change(c, ring, radial, 1) - fc_ring_change(c, ring, radial, 0),
                         fc_ring_change(c, ring, fc_bend_slot(2, 0, 1), 0));
}

FC_ALWAYS_INLINE float fc_on_ring(fc_lane_cell c, int corner)
{
    const float x = fc_cell_place(c, 0);
    return fc_cell_across(c, (fc_slot){0, 1}, corner, 0).value +
           6 * (x * (1 - x)) * fc_cell_value(c, fc_bend_slot(2, 0, 1), corner) +
           fc_cell_value(c, fc_shift_slot(2, 1), corner);
}

/* The axial component is as in a plane. The radial one is what continuity then leaves. */
FC_ALWAYS_INLINE void fc_ring_velocity(fc_lane_cell c, float outward, float v[3])
{
    const float first = c.cells->radius[c.l], y = fc_cell_place(c, 1), r = first + y;
    const fc_ring ring = fc_ring_from(first, outward);
    const fc_slot axial = {0, 0};
    fc_add_in_plane(c, 0, v);
    v[0] += fc_ring_cancelling(c, ring, fc_cell_place(c, 0));

    const float slope =
        fc_cell_across(c, axial, 2, 0).change - fc_cell_across(c, axial, 0, 0).change;
    const float bend = fc_cell_across(c, fc_bend_slot(2, 1, 0), 0, 0).change;
    const float share = (y + (first - ring.inner)) * (r + ring.inner) / 2 * (1 / ring.measure);
    const float flow =
        fc_blend(ring.inner * fc_on_ring(c, 0), ring.outer * fc_on_ring(c, 2), share) +
        share * fc_ring_integral(first, 1, slope, bend) - fc_ring_integral(first, y, slope, bend);
    /* Rounding would grow without bound within a millionth of a cell of the axis. */
    v[1] = flow * r / (r * r + 1e-12F);
}

#endif
