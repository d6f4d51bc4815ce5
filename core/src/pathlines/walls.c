#include "pathlines/walls.h"

#include <string.h>

#include "util/numeric.h"

/* The fluid slips if its last node has this share of the next one's speed. Where it sticks, and the
 * grid resolves that, the share is at most a half in a linear profile, and 0.67 in a parabola four
 * cells wide. */
static const double slipping_share = 0.7;

/* Each widens by a node the stretch of wall that decides it, so that neither noise nor a stagnation
 * point does. */
enum { VOTE_PASSES = 6 };

/* In cells, the standard error of a wall's place. A mask of two values leaves it anywhere on the
 * edge. A graded one that gives the share of each cell is not quite linear in the distance. */
static const double binary_error = 0.29, graded_error = 0.05;

static void velocity_at(const fc_path_field *f, int32_t node, double v[3])
{
    for (int d = 0; d < 3; d++)
        v[d] = f->velocity[d][node];
}

/* Sticking or slipping */

static bool is_opening(const fc_path_field *f, const fc_wall_term *term)
{
    return f->inflow[term->near] != 0 && !term->near_on_side;
}

/* Leaves a vote at each node of the border, which is positive if the fluid slips there. As a
 * product of two nodes' values, it is not raised by their noise. */
static void vote(const fc_path_field *f, float *votes, float *sums)
{
    const fc_path_mask *mask = f->mask;
    const fc_border *border = &mask->border;
    for (const fc_wall_term *term = mask->terms; term < mask->terms + mask->term_count; term++)
        if (term->far != term->near && !is_opening(f, term)) {
            double near[3], far[3];
            velocity_at(f, term->near, near);
            velocity_at(f, term->far, far);
            const double excess = fc_dot(near, far) - slipping_share * fc_dot(far, far);
            votes[term->near] += term->weight * (float)(excess / (fc_norm(far) + FC_TINY));
        }
    for (int pass = 0; pass < VOTE_PASSES; pass++) {
        fc_path_grid_repeat(f->grid, votes, sizeof *votes);
        for (size_t i = 0; i < border->node_count; i++) {
            const float *own = votes + border->nodes[i];
            sums[i] = *own;
            for (int d = 0; d < f->grid->dims; d++)
                sums[i] += own[-f->by[d]] + own[f->by[d]];
        }
        for (size_t i = 0; i < border->node_count; i++)
            votes[border->nodes[i]] = sums[i] / 4;
    }
}

/* A solid node's terms are together. Linear extrapolation keeps the wall a stream surface wherever
 * it lies. */
static void carry_flow_on(const fc_path_field *f, const float *votes)
{
    const fc_wall_term *end = f->mask->terms + f->mask->term_count;
    for (const fc_wall_term *first = f->mask->terms, *term; first < end; first = term) {
        float sum = 0;
        bool opening = false;
        for (term = first; term < end && term->node == first->node; term++) {
            sum += votes[term->near];
            opening |= is_opening(f, term);
        }
        if (!opening && !(sum > 0))
            continue;
        f->kind[first->node] = FC_NODE_MOVING;
        for (const fc_wall_term *lent = first; lent < term; lent++)
            for (int d = 0; d < f->grid->dims; d++) {
                float *v = f->velocity[d];
                v[lent->node] += lent->weight * (2 * v[lent->near] - v[lent->far]);
            }
    }
}

/* The wall's place */

/* Where the velocity along a line falls to zero, and the standard error of that. */
typedef struct estimate {
    double place, error;
} estimate;

/* Turns values into Newton's forward differences. One that the line is too short for is zero.
 * Returns the size of the third, or a guess at it. */
static double take_differences(double v[FC_LINE_NODES][3], int known)
{
    for (int order = 1; order < known; order++)
        for (int i = known - 1; i >= order; i--)
            for (int d = 0; d < 3; d++)
                v[i][d] -= v[i - 1][d];
    return fc_norm(v[known - 1]) / (known == 3 ? 2 : 1);
}

/* By a parabola through three nodes. What is left of the velocity there, and the next term of the
 * series, say how far off it may be. Where the fluid slips, only the part across the wall falls. */
static estimate fall_to_zero(const fc_path_field *f, const fc_cut_edge *edge, bool slips)
{
    double v[FC_LINE_NODES][3] = {{0}};
    for (int i = 0; i < edge->known; i++)
        for (int d = 0; d < f->grid->dims; d++)
            v[i][d] = slips && d != edge->axis ? 0 : f->velocity[d][edge->line[i]];
    const double third = take_differences(v, edge->known), slope = fc_dot(v[1], v[1]);
    if (slope == 0)
        return (estimate){0, INFINITY};
    const double value = fc_dot(v[0], v[1]) / slope, curve = fc_dot(v[2], v[1]) / slope / 2;
    const double fall = 1 - curve, sum = fall + sqrt(fc_positive(fall * fall - 4 * curve * value));
    const double place = sum > 0 ? fc_clamp(2 * value / sum, 0, 1) : 1;
    double left[3];
    for (int d = 0; d < 3; d++)
        left[d] = v[0][d] - place * v[1][d] + place * (place + 1) / 2 * v[2][d];
    const double next = third * place * (place + 1) * (place + 2) / 6;
    return (estimate){place, (fc_norm(left) + next) / sqrt(slope)};
}

static estimate from_mask(const fc_path_field *f, const fc_cut_edge *edge)
{
    const double fluid = f->grade ? f->grade[edge->line[0]] : 0;
    const double solid = f->grade ? f->grade[edge->solid] : 0;
    /* The mask's own values place the wall only where it is what made it. */
    if (fluid >= 0 && solid < 0 && isfinite(fluid - solid))
        return (estimate){fluid / (fluid - solid), graded_error};
    return (estimate){0.5, binary_error};
}

/* As a fraction of the edge, from its fluid node. Each estimate is weighted by its precision. */
static double place_wall(const fc_path_field *f, const fc_cut_edge *edge)
{
    const bool slips = f->kind[edge->solid] != FC_NODE_AT_REST;
    const estimate mask = from_mask(f, edge);
    if (slips && !edge->on_box)
        return mask.place;
    const estimate flow = fall_to_zero(f, edge, slips);
    const double ratio = flow.error / mask.error;
    return fc_lerp(mask.place, flow.place, 1 / (1 + ratio * ratio));
}

/* The velocity is a parabola through the last two nodes and zero at the wall, and is zero beyond.
 */
static void bend_cut_edge(const fc_path_field *f, const fc_cut_edge *edge, double place)
{
    for (int d = 0; d < f->grid->dims; d++) {
        if (d == edge->axis)
            continue;
        const double last = f->velocity[d][edge->line[0]];
        const double curve =
            edge->known > 1 ? last - f->velocity[d][edge->line[1]] * place / (1 + place) : 0;
        const double mean = last * place / 2 + curve * place * place / 6;
        f->bend[edge->axis][d][edge->side ? edge->line[0] : edge->solid] = (float)(mean - last / 2);
    }
}

/* The side of the box half a cell from the axis of symmetry is no wall. */
static bool holds_axis(const fc_path_grid *grid, const fc_cut_edge *edge)
{
    const double radius = grid->lattice->radius + edge->side * (grid->nodes[1] - 1);
    return grid->lattice->radial >= 0 && edge->on_box && edge->axis == 1 &&
           radius * (radius + (edge->side ? 1 : -1)) < 0;
}

static void mirror(const fc_path_field *f, const fc_cut_edge *edge)
{
    f->kind[edge->solid] = FC_NODE_MIRRORED;
    f->velocity[0][edge->solid] = f->velocity[0][edge->line[0]];
    f->velocity[1][edge->solid] = -f->velocity[1][edge->line[0]];
}

/* A node takes the mean of what its cut edges say, most of all the steep ones. */
static void add_to_level(const fc_path_field *f, float *weights, int32_t node, float steepness,
                         double along)
{
    const float weight = steepness * steepness;
    weights[node] += weight;
    f->level[node] += (steepness * (float)along - f->level[node]) * (weight / weights[node]);
}

static void place_walls(const fc_path_field *f, float *weights)
{
    const fc_border *border = &f->mask->border;
    for (size_t node = 0; node < f->grid->count; node++)
        f->level[node] = f->kind[node] == FC_NODE_FLUID ? 1 : -1;
    for (const fc_cut_edge *edge = border->edges; edge < border->edges + border->edge_count;
         edge++) {
        if (holds_axis(f->grid, edge))
            mirror(f, edge);
        const double place = f->kind[edge->solid] == FC_NODE_MIRRORED ? 1 : place_wall(f, edge);
        if (f->kind[edge->solid] == FC_NODE_AT_REST)
            bend_cut_edge(f, edge, place);
        add_to_level(f, weights, edge->line[0], edge->steepness, place);
        add_to_level(f, weights, edge->solid, edge->steepness, place - 1);
    }
}

void fc_find_walls(const fc_path_field *f, float *work[2])
{
    const fc_path_grid *grid = f->grid;
    memset(work[0], 0, grid->count * sizeof(float));
    vote(f, work[0], work[1]);
    carry_flow_on(f, work[0]);
    memset(work[0], 0, grid->count * sizeof(float));
    place_walls(f, work[0]);

    fc_path_grid_repeat(grid, f->kind, sizeof *f->kind);
    fc_path_grid_repeat(grid, f->level, sizeof *f->level);
    for (int d = 0; d < grid->dims; d++) {
        fc_path_grid_repeat(grid, f->velocity[d], sizeof(float));
        for (int e = 0; e < grid->dims; e++)
            if (e != d)
                fc_path_grid_repeat(grid, f->bend[e][d], sizeof(float));
    }
}
