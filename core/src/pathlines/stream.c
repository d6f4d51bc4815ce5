#include "pathlines/stream.h"

#include <float.h>

#include "pathlines/velocity_cell.h"
#include "pathlines/walk.h"

/* A walk's random moves hide the error at faces unless it goes this many cells in the longest
 * step that its diffusion allows. Each cell's move is then 0.003 of a cell. */
static const double sharp_cells = 3e4;

/* Of a step. Only at a stagnation point is the way back longer, and there it is not straight. */
static const float longest_return = 0.05F;

/* Of the flow through a cell. With more divergence than this it has no stream function. */
static const float most_imbalance = 1e-4F;

bool fc_keeps_to_streamlines(const fc_tracing *t)
{
    return t->grid->lattice->radial >= 0 && !t->grid->multilinear &&
           t->frames.from == t->frames.to && t->frames.from->sealed &&
           t->frames.from->fastest.speed * fc_longest_walk_step(t->grid, t->diffusivity) >
               sharp_cells;
}

/* The integral of the radial component from 0 to x, along the side of the ring at a corner. */
FC_ALWAYS_INLINE float along_ring(fc_lane_cell c, int corner, float x)
{
    const fc_slot radial = {0, 1};
    const float first = fc_cell_value(c, radial, corner);
    const float bend = fc_cell_value(c, fc_bend_slot(2, 0, 1), corner);
    return x * (first + fc_cell_value(c, fc_shift_slot(2, 1), corner) +
                x * ((fc_cell_value(c, radial, corner | 1) - first) / 2 + bend * (3 - 2 * x)));
}

FC_ALWAYS_INLINE float axial(fc_lane_cell c, fc_slot slot, int corner, float x)
{
    return fc_blend(fc_cell_value(c, slot, corner), fc_cell_value(c, slot, corner | 1), x);
}

/* That of fc_ring_velocity, from the cell's first corner. */
FC_ALWAYS_INLINE float stream_at(fc_lane_cell c, fc_ring ring, float x, float y)
{
    const float first = c.cells->radius[c.l], low = axial(c, (fc_slot){0, 0}, 0, x);
    const float even = low + axial(c, fc_shift_slot(2, 0), 0, x) + fc_ring_cancelling(c, ring, x);
    return even * (y + (first - ring.inner)) * (y + (first + ring.inner)) / 2 +
           fc_ring_integral(first, y, axial(c, (fc_slot){0, 0}, 2, x) - low,
                            axial(c, fc_bend_slot(2, 1, 0), 0, x)) -
           ring.inner * along_ring(c, 0, x);
}

FC_ALWAYS_INLINE int32_t is_balanced(fc_lane_cell c, fc_ring ring)
{
    const float y = ring.outer - c.cells->radius[c.l];
    const float in = stream_at(c, ring, 0, y), on = stream_at(c, ring, 1, y);
    const float out = ring.outer * along_ring(c, 2, 1);
    return fabsf(on + out - in) <= most_imbalance * (fabsf(in) + fabsf(on) + fabsf(out));
}

/* Two steps of Newton's method, across the velocity `v`. The two cells' stream functions are
 * matched at a point that they share. */
FC_VECTORIZED static void turn_back(const fc_batch *restrict b, float outward,
                                    const fc_lane_cells *restrict start,
                                    const fc_lane_cells *restrict end, fc_lane_floats v[3],
                                    fc_batch_step *restrict step)
{
    FC_EACH_LANE (l, b->count) {
        const fc_lane_cell from = {start, l, 2, false}, to = {end, l, 2, false};
        const fc_ring first = fc_ring_from(start->radius[l], outward);
        const fc_ring last = fc_ring_from(end->radius[l], outward);
        int32_t known =
            is_balanced(from, first) & is_balanced(to, last) & !(b->flags[l] & FC_PATH_SPLIT);
        float shared[2], apart[2];
#pragma GCC unroll 2
        for (int d = 0; d < 2; d++) {
            apart[d] = start->within[d][l] + (float)step->move[d][l] - end->within[d][l];
            shared[d] = fc_lane_clamp(start->within[d][l], apart[d], apart[d] + 1);
            known &= fabsf(apart[d]) < 1.5F;
        }
        const float wanted = stream_at(from, first, start->within[0][l], start->within[1][l]) -
                             stream_at(from, first, shared[0], shared[1]) +
                             stream_at(to, last, shared[0] - apart[0], shared[1] - apart[1]);
        const float speed = sqrtf(v[0][l] * v[0][l] + v[1][l] * v[1][l]) + FLT_MIN;
        const float across[2] = {v[1][l] / speed, -v[0][l] / speed};
        const float fall = (end->radius[l] + end->within[1][l]) * speed;
        const float per_fall = fall / (fall * fall + FLT_MIN);
        const float most = (float)known * longest_return * step->farthest[l];
        float back = 0;
#pragma GCC unroll 2
        for (int pass = 0; pass < 2; pass++) {
            const float reached = stream_at(to, last, end->within[0][l] + back * across[0],
                                            end->within[1][l] + back * across[1]);
            back = fc_lane_clamp(back + (reached - wanted) * per_fall, -most, most);
        }
        step->move[0][l] += back * across[0];
        step->move[1][l] += back * across[1];
    }
}

void fc_return_to_streamlines(const fc_tracing *t, const fc_batch *b, const fc_lane_cells *start,
                              fc_lane_cells *end, fc_batch_step *step)
{
    fc_lane_places places;
    _Alignas(64) fc_lane_floats v[3];
    FC_EACH_LANE (l, b->count) {
        for (int d = 0; d < 2; d++)
            places.offset[d][l] = b->offset[d][l] + (float)step->move[d][l];
        places.theta[l] = 0;
    }
    fc_batch_velocity(t, b, &places, true, end, v);
    turn_back(b, fc_path_outward(t->grid), start, end, v, step);
}
