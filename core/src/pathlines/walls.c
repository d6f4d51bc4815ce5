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

/* Where the velocity falls to zero */

/* A fraction of a cut edge, from its fluid node, and the standard error of that. */
typedef struct estimate {
    double place, error;
} estimate;

/* The velocity along an edge's line, as Newton's differences away from the wall. One that the line
 * is too short for is zero. */
typedef struct profile {
    double v[FC_LINE_NODES][3];
    double third; /* the size of that difference, or a guess at it */
} profile;

/* Of the component `only`, or of all if that is −1. */
static profile profile_of(const fc_path_field *f, const fc_node_line *line, int only)
{
    profile p = {.third = 0};
    for (int i = 0; i < line->known; i++)
        for (int d = 0; d < f->grid->dims; d++)
            p.v[i][d] = only >= 0 && d != only ? 0 : f->velocity[d][line->nodes[i]];
    for (int order = 1; order < line->known; order++)
        for (int i = line->known - 1; i >= order; i--)
            for (int d = 0; d < 3; d++)
                p.v[i][d] -= p.v[i - 1][d];
    p.third = fc_norm(p.v[line->known - 1]) / (line->known == 3 ? 2 : 1);
    return p;
}

/* What is left of the parabola at a place, and the next term of the series, say how far from there
 * the zero may be. */
static estimate zero_at(const profile *p, double place)
{
    double left[3], slope[3];
    for (int d = 0; d < 3; d++) {
        left[d] = p->v[0][d] - place * p->v[1][d] + place * (place + 1) / 2 * p->v[2][d];
        slope[d] = p->v[1][d] - (place + 0.5) * p->v[2][d];
    }
    const double next = p->third * place * (place + 1) * (place + 2) / 6, fall = fc_norm(slope);
    return (estimate){place, fall > 0 ? (fc_norm(left) + next) / fall : INFINITY};
}

/* By a parabola through three nodes, in the component along the velocity or its change. */
static estimate fall_to_zero(const fc_path_field *f, const fc_node_line *line, int only)
{
    const profile p = profile_of(f, line, only);
    const double *along = p.v[fc_dot(p.v[1], p.v[1]) > fc_dot(p.v[0], p.v[0])];
    const double value = fc_dot(p.v[0], along), sign = value < 0 ? -1 : 1;
    const double curve = sign * fc_dot(p.v[2], along) / 2,
                 fall = sign * fc_dot(p.v[1], along) - curve;
    const double sum = fall + sqrt(fc_positive(fall * fall - 4 * curve * fabs(value)));
    const estimate root = zero_at(&p, sum > 2 * fabs(value) ? 2 * fabs(value) / sum : 1);
    /* At a node on the wall, rounding may have either sign. */
    const estimate node = zero_at(&p, 0);
    return root.place == 1 && node.error < root.error ? node : root;
}

/* The weight of an estimate against another that has this error. */
static double trust_in(estimate e, double other_error)
{
    const double ratio = e.error / other_error;
    return 1 / (1 + ratio * ratio);
}

/* Sticking or slipping */

static bool is_opening(const fc_path_field *f, const fc_wall_term *term)
{
    return f->inflow[term->near] != 0 && !term->near_on_side;
}

/* Positive if the fluid slips. As a product of two nodes' values, it is not raised by their noise.
 * Flow that turns back along a wall is as fast at the last node as at the next, but its parabola
 * still falls to zero. */
static double vote_of(const fc_path_field *f, const fc_node_line *line)
{
    double near[3], far[3];
    velocity_at(f, line->nodes[0], near);
    velocity_at(f, line->nodes[1], far);
    const double speed = fc_max(fc_norm(near), fc_norm(far));
    const double excess = fc_dot(near, far) - slipping_share * fc_dot(far, far);
    if (!(excess > 0))
        return speed > 0 ? excess / speed : 0;
    return excess / speed - speed * trust_in(fall_to_zero(f, line, -1), graded_error);
}

/* Refinement carries the last of the data on to the wall, so only the data has a vote. Flow that
 * speeds up round a sharp corner looks like slip, so where the frame's walls stick on the whole,
 * their mean vote is added to each. */
static void cast_votes(const fc_path_field *f, float *votes)
{
    const fc_cut_edge *first = f->mask->border.edges, *end = first + f->mask->border.edge_count;
    double sum = 0, weights = 0;
    for (const fc_cut_edge *edge = first; edge < end; edge++)
        if (edge->data.known > 1 && f->inflow[edge->line.nodes[0]] == 0) {
            const double cast = edge->steepness * vote_of(f, &edge->data);
            votes[edge->line.nodes[0]] += (float)cast;
            sum += cast;
            weights += edge->steepness;
        }
    for (const fc_cut_edge *edge = first; sum < 0 && edge < end; edge++)
        votes[edge->line.nodes[0]] += edge->steepness * (float)(sum / weights);
}

/* Leaves the sum of the votes round each node of the border. */
static void vote(const fc_path_field *f, float *votes, float *sums)
{
    const fc_border *border = &f->mask->border;
    cast_votes(f, votes);
    for (int pass = 0; pass < VOTE_PASSES * f->grid->lattice->slab.factor; pass++) {
        fc_path_grid_repeat(f->grid, votes, sizeof *votes);
        for (size_t i = 0; i < border->node_count; i++) {
            const float *own = votes + border->nodes[i];
            sums[i] = *own;
            for (int d = 0; d < f->grid->dims; d++)
                sums[i] += own[-f->by[d]] + own[f->by[d]];
        }
        for (size_t i = 0; i < border->node_count; i++)
            votes[border->nodes[i]] = sums[i] / (float)(2 * f->grid->dims);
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

static estimate from_mask(const fc_path_field *f, const fc_cut_edge *edge)
{
    const double fluid = f->grade ? f->grade[edge->line.nodes[0]] : 0;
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
    /* Where the fluid slips, only the part across the wall falls to zero. */
    const estimate flow = fall_to_zero(f, &edge->line, slips ? edge->axis : -1);
    return fc_lerp(mask.place, flow.place, trust_in(flow, mask.error));
}

/* The velocity is a parabola through the last two nodes and zero at the wall, and is zero beyond.
 */
static void bend_cut_edge(const fc_path_field *f, const fc_cut_edge *edge, double place)
{
    for (int d = 0; d < f->grid->dims; d++) {
        if (d == edge->axis)
            continue;
        const double last = f->velocity[d][edge->line.nodes[0]];
        const double curve = edge->line.known > 1
                                 ? last - f->velocity[d][edge->line.nodes[1]] * place / (1 + place)
                                 : 0;
        const double mean = last * place / 2 + curve * place * place / 6;
        f->bend[edge->axis][d][edge->side ? edge->line.nodes[0] : edge->solid] =
            (float)(mean - last / 2);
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
    f->velocity[0][edge->solid] = f->velocity[0][edge->line.nodes[0]];
    f->velocity[1][edge->solid] = -f->velocity[1][edge->line.nodes[0]];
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
        add_to_level(f, weights, edge->line.nodes[0], edge->steepness, place);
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

void fc_forget_walls(const fc_path_field *f)
{
    for (size_t node = 0; node < f->grid->count; node++)
        if (f->kind[node] != FC_NODE_FLUID) {
            f->kind[node] = FC_NODE_AT_REST;
            for (int d = 0; d < f->grid->dims; d++)
                f->velocity[d][node] = 0;
        }
}
