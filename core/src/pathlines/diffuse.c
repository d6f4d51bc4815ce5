/* A move is uniform along each axis, up to its reach √(6 D dt) either way, and so has the variance
 * 2 D dt. Where D varies, a move is drawn for the largest D near its start, and is made with the
 * probability that the D at its middle is of that. This gives the variance, and the drift up the
 * gradient of D. And as a move is then as likely as its reverse, walks do not collect on one side
 * of a jump in D, as they would with a drift term. */
#include "pathlines/diffuse.h"

#include "pathlines/interpolate.h"
#include "pathlines/move.h"
#include "pathlines/skirt.h"
#include "pathlines/visits.h"
#include "pathlines/walk.h"
#include "util/numeric.h"

enum { DRAW_BITS = 21 }; /* so that one random number makes three draws */

typedef struct moves {
    _Alignas(64) fc_lane_floats draws[3]; /* from −1 to 1 */
    fc_lane_floats reach;                 /* in cells of the first axis */
    fc_lane_floats move[3];
    fc_lane_ints due;
    fc_lane_doubles most;  /* if D varies: the largest nearby */
    fc_lane_doubles least; /* and that which the middle must have, or 0 if it is known to */
} moves;

/* Lanes */

FC_ALWAYS_INLINE void draw(int axes, bool varies, fc_batch *restrict b, moves *restrict m)
{
    const int32_t range = 1 << DRAW_BITS;
    FC_EACH_LANE (l, b->count) {
        uint64_t state = b->random[l];
        const uint64_t bits = fc_random_bits(&state);
        if (varies)
            m->least[l] = ((int32_t)(fc_random_bits(&state) >> 33) + 0.5) * 0x1p-31 * m->most[l];
        const int64_t due = b->undiffused[l] > 0;
        b->random[l] += (state - b->random[l]) & (uint64_t)-due;
        m->due[l] = (int32_t)due;
        for (int d = 0; d < axes; d++) {
            const int32_t drawn = (int32_t)(bits >> d * DRAW_BITS) & (range - 1);
            m->draws[d][l] = (float)(2 * drawn + 1 - range) * (b->sign[l] / (float)range);
        }
    }
}

/* About an axis of symmetry the third draw is round the axis, which moves the path outward by this
 * much. It is the difference of two radii, in a form that does not round a small one away. */
static inline float radial_move(float radius, float along, float around, float outward)
{
    const float flat = outward * (radius + along);
    const float beyond =
        around * around / (sqrtf(flat * flat + around * around) + fabsf(flat) + 1e-30F);
    return along + outward * (beyond + (fabsf(flat) - flat));
}

FC_ALWAYS_INLINE void scale_moves(const fc_path_grid *grid, int dims, const fc_batch *restrict b,
                                  moves *restrict m)
{
    float aspect[3] = {0};
    for (int d = 0; d < dims; d++)
        aspect[d] = (float)(grid->h[0] / grid->h[d]);
    FC_EACH_LANE (l, b->count)
        for (int d = 0; d < dims; d++)
            m->move[d][l] = m->draws[d][l] * m->reach[l] * aspect[d];
    if (dims != 2 || grid->lattice->radial < 0)
        return;
    const double first = grid->lattice->radius;
    const float outward = fc_path_outward(grid);
    FC_EACH_LANE (l, b->count)
        m->move[1][l] = radial_move((float)(first + b->x[1][l]), m->move[1][l],
                                    m->draws[2][l] * m->reach[l] * aspect[1], outward);
}

/* The node at or below the middle of each move, and how far beyond that it is. */
FC_ALWAYS_INLINE void locate_middles(int dims, const fc_batch *restrict b, const moves *restrict m,
                                     float far, fc_lane_ints at[3], fc_lane_floats beyond[3])
{
    FC_EACH_LANE (l, b->count)
        for (int d = 0; d < dims; d++) {
            const float away = (float)(b->x[d][l] + m->move[d][l] / 2 - b->at[d][l]);
            const float kept = fc_lane_clamp(away, -far, far);
            at[d][l] = b->at[d][l] + fc_lane_floor(kept);
            beyond[d][l] = kept - (float)fc_lane_floor(kept);
        }
}

static float beyond_any_move(const fc_tracing *t)
{
    return (float)t->cells + FC_MOST_CELLS;
}

/* Multilinear, in the cells whose lowest corners are `node`. */
FC_ALWAYS_INLINE void interpolate(const fc_path_grid *grid, int dims, int count,
                                  const double *restrict values, const int32_t *restrict node,
                                  fc_lane_floats within[3], double *restrict found)
{
    _Alignas(64) fc_lane_doubles corners[8];
    const ptrdiff_t y = dims > 1 ? grid->stride[1] : 0, z = dims > 2 ? grid->stride[2] : 0;
    for (ptrdiff_t l = 0; l < ((count + FC_LANE_GROUP - 1) & -FC_LANE_GROUP); l++)
        for (int c = 0; c < 1 << dims; c++)
            corners[c][l] = values[node[l] + (c & 1) + (c >> 1 & 1) * y + (c >> 2) * z];
    for (int d = dims > 2 ? 2 : dims > 1; d >= 0; d--)
        for (int c = 0; c < 1 << d; c++)
            FC_EACH_LANE (l, count)
                corners[c][l] += within[d][l] * (corners[c + (1 << d)][l] - corners[c][l]);
    FC_EACH_LANE (l, count)
        found[l] = corners[0][l];
}

/* Drops the moves whose middle has too small a D. Beside a wall that is not a number, and the
 * choice is left open. */
FC_ALWAYS_INLINE void thin_out(const fc_tracing *t, int dims, const fc_batch *restrict b,
                               moves *restrict m)
{
    const fc_path_grid *grid = t->grid;
    _Alignas(64) fc_lane_ints at[3], node;
    _Alignas(64) fc_lane_floats within[3];
    _Alignas(64) fc_lane_doubles early, late;
    locate_middles(dims, b, m, beyond_any_move(t), at, within);
    fc_lanes_nodes(grid, dims, b->count, at, node);
    int32_t last = (int32_t)grid->count - 1;
    for (int d = 0; d < dims; d++)
        last -= grid->stride[d];
    FC_EACH_LANE (l, b->count)
        node[l] = fc_lane_index(node[l], last);
    interpolate(grid, dims, b->count, t->frames.from->diffusivity, node, within, early);
    if (t->frames.to != t->frames.from) {
        interpolate(grid, dims, b->count, t->frames.to->diffusivity, node, within, late);
        FC_EACH_LANE (l, b->count)
            early[l] += fc_path_theta(t, b->elapsed[l]) * (late[l] - early[l]);
    }
    FC_EACH_LANE (l, b->count) {
        m->due[l] &= !(early[l] < m->least[l]);
        m->least[l] *= !(early[l] >= m->least[l]);
    }
}

FC_ALWAYS_INLINE void find_most(const fc_tracing *t, int dims, fc_batch *restrict b,
                                moves *restrict m)
{
    const double *early = t->frames.from->most_nearby, *late = t->frames.to->most_nearby;
    _Alignas(64) fc_lane_ints node;
    fc_lanes_nodes(t->grid, dims, b->count, b->at, node);
    FC_EACH_LANE (l, b->count)
        m->most[l] = fc_max(early[node[l]], late[node[l]]);
}

FC_ALWAYS_INLINE void propose(const fc_tracing *t, int dims, bool varies, fc_batch *restrict b,
                              moves *restrict m)
{
    if (varies)
        find_most(t, dims, b, m);
    if (dims == 2 && t->grid->lattice->radial >= 0)
        draw(3, varies, b, m);
    else
        draw(dims, varies, b, m);
    const double scale = 6 / (t->grid->h[0] * t->grid->h[0]), constant = t->diffusivity;
    FC_EACH_LANE (l, b->count)
        m->reach[l] = sqrtf((float)(scale * (varies ? m->most[l] : constant) * b->undiffused[l]));
    scale_moves(t->grid, dims, b, m);
    if (varies)
        thin_out(t, dims, b, m);
}

/* Makes the moves that meet nothing. Returns the lanes of the rest. */
FC_ALWAYS_INLINE fc_lane_set move_freely(const fc_tracing *t, int dims, bool varies,
                                         fc_batch *restrict b, const moves *restrict m)
{
    const float far = beyond_any_move(t);
    fc_lane_ends ends;
    _Alignas(64) fc_lane_ints flags, rest;
    FC_EACH_LANE (l, b->count)
        for (int d = 0; d < dims; d++)
            fc_lane_end(b, d, l, m->move[d][l], far, &ends);
    fc_lanes_flags(t, dims, b->count, ends.at, flags);
    FC_EACH_LANE (l, b->count) {
        const int32_t due = m->due[l] & !(varies && m->least[l] > 0);
        ends.taken[l] = due & (((flags[l] ^ b->flags[l]) | (~flags[l] & FC_PATH_PLAIN)) == 0);
        rest[l] = due ^ ends.taken[l];
    }
    fc_skirt(t, b, true, fc_lanes_with(rest, 1, b->count), &ends);
    FC_EACH_LANE (l, b->count) {
        for (int d = 0; d < dims; d++) {
            b->at[d][l] += (ends.at[d][l] - b->at[d][l]) & -ends.taken[l];
            b->x[d][l] += (float)ends.taken[l] * m->move[d][l];
        }
        b->undiffused[l] = 0;
        rest[l] = m->due[l] ^ ends.taken[l];
    }
    return fc_lanes_with(rest, 1, b->count);
}

FC_ALWAYS_INLINE fc_lane_set diffuse_in(const fc_tracing *t, int dims, fc_batch *b, moves *m)
{
    if (t->frames.from->diffusivity) {
        propose(t, dims, true, b, m);
        return move_freely(t, dims, true, b, m);
    }
    propose(t, dims, false, b, m);
    return move_freely(t, dims, false, b, m);
}

FC_VECTORIZED static fc_lane_set diffuse_lanes(const fc_tracing *t, fc_batch *b, moves *m)
{
    return t->grid->dims == 3   ? diffuse_in(t, 3, b, m)
           : t->grid->dims == 2 ? diffuse_in(t, 2, b, m)
                                : diffuse_in(t, 1, b, m);
}

/* One path */

/* A node that a wall is about to cover keeps its value. */
static double diffusivity_at(const fc_tracing *t, const fc_path *path)
{
    fc_corners corners;
    fc_find_corners(t->grid, fc_path_flags(t), path->at, path->x, &corners);
    const double early = fc_interpolate_linear(&corners, t->frames.from->diffusivity);
    const double late = fc_interpolate_linear(&corners, t->frames.to->diffusivity);
    return isnan(late) ? early : fc_lerp(early, late, fc_path_theta(t, path->elapsed));
}

/* The move is reflected on the way to its middle, as D has no other meaning beyond a wall. */
static bool is_made(const fc_tracing *t, const fc_path *path, const double by[3], double least)
{
    fc_path middle = *path;
    fc_path_jump(t, &middle, (double[3]){by[0] / 2, by[1] / 2, by[2] / 2});
    return diffusivity_at(t, &middle) >= least;
}

static void move_with_care(const fc_tracing *t, const moves *m, int l, fc_path *path)
{
    const fc_path_grid *grid = t->grid;
    fc_random_move move = {{0}, {0}};
    for (int d = 0; d < grid->dims && d < 3; d++) {
        move.by[d] = m->move[d][l];
        move.reach[d] = m->reach[l] * (grid->h[0] / grid->h[d]);
    }
    if (!t->frames.from->diffusivity || m->least[l] == 0 || is_made(t, path, move.by, m->least[l]))
        fc_path_wander(t, path, &move);
}

fc_lane_set fc_diffuse_batch(const fc_tracing *t, fc_batch *b)
{
    moves m;
    const fc_lane_set rest = diffuse_lanes(t, b, &m);
    for (fc_lane_set each = rest; each;) {
        const int l = fc_lanes_pop(&each);
        move_with_care(t, &m, l, fc_lane_store(3, true, b, l));
    }
    return rest;
}

void fc_diffuse_path(const fc_tracing *t, fc_path *path)
{
    fc_batch b = {.count = 1};
    fc_lane_reload(t, &b, 0, path);
    if (!fc_diffuse_batch(t, &b))
        fc_lane_store(3, true, &b, 0);
}
