#include "pathlines/move.h"

#include <string.h>

#include "pathlines/interpolate.h"
#include "pathlines/level.h"
#include "util/numeric.h"

/* In cells: how far a path may go from its node towards a solid one. A balanced velocity turns it
 * away before, and a walk is reflected by the wall's level, so for those it only keeps the path on
 * its side. Any other velocity may lead into the wall, and the path must then slide in fluid that
 * still moves; stopped at half a cell, it would be pushed into faster fluid at each step of a
 * staircase. That is the limit at a diagonal wall, which is no thicker, and for a walk that has no
 * level, as diffusion depends on the volume. */
static const double full_reach = 0.999, wall_reach = 0.75, cell_reach = 0.5 - 1e-9;

/* In cells. Nearer to a wall than this, the data says nothing of the velocity, and a path that came
 * there would all but stop. */
static const double clearance = 0.1;

/* Of the whole motion. A smaller part across a side of the box is rounding in a flow along it. */
static const double least_crossing = 1e-4;

/* In one move. A path that heads straight for a solid node would go round it for ever. */
enum { MOST_CORNERS = 4 };

typedef struct motion {
    const fc_tracing *t;
    fc_path *path;
    size_t node;
    double move[3], lapse;
    bool random;
    double done; /* the fraction of the move */
    int corners; /* that it has rounded */
} motion;

static double largest(const double v[3])
{
    return fc_max(fc_max(fabs(v[0]), fabs(v[1])), fabs(v[2]));
}

static double theta_of(const motion *m)
{
    return fc_path_theta(m->t, m->path->elapsed + m->done * m->lapse);
}

double fc_path_reach(const fc_tracing *t)
{
    if (t->diffusivity > 0)
        return t->frames.from->level ? full_reach : cell_reach;
    return fc_path_is_sealed(t->frames) ? full_reach : wall_reach;
}

static double reach_of(const motion *m)
{
    return fc_path_flags(m->t)[m->node] & FC_PATH_SPLIT ? cell_reach : fc_path_reach(m->t);
}

/* Inflow and outflow */

static void meet_inflow(const motion *m)
{
    if (m->t->direction < 0)
        m->path->state = FC_PATH_LEFT;
    else if (m->t->carries_age)
        m->path->age = 0;
}

static bool is_carried_forward(const motion *m)
{
    return m->t->direction > 0 && !m->random;
}

/* A path is at a side of the box, and heads out. The nodes round it say whether fluid passes there.
 * The path's own motion says when, and which way, since noise turns the slow flow at a rim round.
 */
static void meet_side(const motion *m, int d, int side)
{
    const fc_tracing *t = m->t;
    const fc_lattice *lattice = t->grid->lattice;
    if (fabs(m->move[d]) <= least_crossing * largest(m->move) ||
        fc_lattice_on_axis(lattice, lattice->axis[d], side))
        return;
    /* From exactly on a node, the cell is the one that it heads along. */
    double x[3];
    for (int c = 0; c < 3; c++)
        x[c] = m->path->x[c] + (c == d ? 0 : least_crossing * m->move[c]);
    fc_corners corners;
    fc_find_corners(t->grid, fc_path_flags(t), m->path->at, x, &corners);
    bool inflow = false, outflow = false;
    for (int c = 0; c < corners.count; c++)
        if (corners.joined >> c & 1 && corners.weight[c] > 0) {
            const float from = t->frames.from->inflow[corners.node[c]];
            const float to = t->frames.to->inflow[corners.node[c]];
            inflow |= from > 0 || to > 0;
            outflow |= from < 0 || to < 0;
        }
    const bool passes = inflow || (outflow && !m->random);
    if (passes && is_carried_forward(m))
        m->path->state = FC_PATH_LEFT;
    else if (passes && t->grid->face[d][side] != FC_BOUNDARY_OUTFLOW)
        meet_inflow(m);
}

/* Whether the node's inflow or outflow is that of a side of the box, which meet_side deals with. */
static bool belongs_to_side(const motion *m)
{
    const fc_path_grid *grid = m->t->grid;
    double v[3] = {0};
    for (int d = 0; d < grid->dims; d++)
        v[d] = fc_path_velocity(grid, m->t->frames, theta_of(m), m->node, d);
    for (int d = 0; d < grid->dims; d++)
        for (int side = 0; side < 2; side++)
            if (fc_path_on_open_side(grid, m->path->at, d, side) &&
                (grid->face[d][side] == FC_BOUNDARY_OUTFLOW ||
                 fabs(v[d]) > least_crossing * largest(v)))
                return true;
    return false;
}

/* An opening is a layer of nodes, and a path passes it where it comes nearest to the node. Returns
 * the further fraction of the move to there, or infinity if the node is no opening for it. */
static double to_opening(const motion *m, double inflow)
{
    const bool matters =
        inflow > 0 ? m->t->direction < 0 || m->t->carries_age : inflow < 0 && is_carried_forward(m);
    if (!matters || belongs_to_side(m))
        return INFINITY;
    double towards[3] = {0}, with_flow = 0;
    for (int d = 0; d < m->t->grid->dims; d++) {
        towards[d] = m->path->at[d] - m->path->x[d];
        with_flow += m->t->direction * m->move[d] *
                     fc_path_velocity(m->t->grid, m->t->frames, theta_of(m), m->node, d);
    }
    /* The flow reverses within this step, and takes the path away again. */
    if (with_flow < 0 && !m->random && fc_dot(towards, m->move) < 0)
        return INFINITY;
    return fc_max(fc_dot(towards, m->move) / fc_dot(m->move, m->move), 0);
}

/* Within one node's cell */

static void travel(motion *m, double fraction)
{
    const fc_tracing *t = m->t;
    fc_path *path = m->path;
    const uint8_t flags = fc_path_flags(t)[m->node];
    const double move[3] = {fraction * m->move[0], fraction * m->move[1], fraction * m->move[2]};
    if (t->sources && flags & (FC_TAG_INLET | FC_PATH_NEAR_BALL)) {
        const double elapsed = path->elapsed + m->done * m->lapse;
        const double time = t->anchor + t->direction * elapsed;
        const double lapse = t->direction * fraction * m->lapse;
        double first = 0;
        const uint64_t met =
            flags & FC_PATH_NEAR_BALL
                ? fc_path_balls_met(t->sources, t->grid, &t->frames.from->mask->injected, path->at,
                                    path->x, move, time, lapse, &first)
                : t->sources->masked && fc_path_sources_on(t->sources, time, time + lapse);
        path->dyed = path->dyes ? path->dyed : elapsed + first * fabs(lapse);
        path->dyes |= met;
    }
    if (!t->has_region || flags & FC_TAG_REGION)
        path->age += fraction * m->lapse;
    for (int d = 0; d < 3; d++)
        path->x[d] += move[d];
    m->done += fraction;
}

static void check_region(const motion *m)
{
    if (m->t->ends_outside_region && !(fc_path_flags(m->t)[m->node] & FC_TAG_REGION))
        m->path->state = FC_PATH_LEFT;
}

/* What ends a node's cell in the direction of motion. */
typedef struct limit {
    enum { NEIGHBOUR, SIDE, WALL } kind;
    int d, side;
    double place, fraction;
} limit;

static limit limit_along(const motion *m, int d)
{
    const fc_path_grid *grid = m->t->grid;
    const int side = m->move[d] > 0, by = side ? 1 : -1;
    limit found = {WALL, d, side, m->path->at[d], 0};
    /* A fluid node has a neighbour in the box on every side. */
    if (fc_path_flags(m->t)[(ptrdiff_t)m->node + by * grid->stride[d]]) {
        found.kind = NEIGHBOUR;
        found.place += by * 0.5;
    } else if (fc_path_on_open_side(grid, m->path->at, d, side)) {
        found.kind = SIDE;
    } else {
        found.place += by * reach_of(m);
    }
    found.fraction = fc_max((found.place - m->path->x[d]) / m->move[d], 0);
    return found;
}

static void enter_neighbour(motion *m, limit passed)
{
    fc_path *path = m->path;
    path->at[passed.d] += passed.side ? 1 : -1;
    m->node = fc_path_node(m->t->grid, path->at);
    check_region(m);
    if (fc_path_flags(m->t)[m->node] & FC_PATH_SPLIT)
        for (int d = 0; d < m->t->grid->dims; d++)
            path->x[d] = fc_clamp(path->x[d], path->at[d] - 0.5, path->at[d] + 0.5);
}

/* A path that has come up to a solid node's plane may be beside that node, where the face that it
 * is about to cross has fluid at another corner. It then passes to the nearest such. All the fluid
 * of its cell is joined, as its node is not split. */
static bool round_corner(motion *m, limit met)
{
    if (met.kind != WALL || reach_of(m) < full_reach || m->corners == MOST_CORNERS)
        return false;
    const uint8_t *flags = fc_path_flags(m->t);
    fc_corners corners;
    fc_find_corners(m->t->grid, flags, m->path->at, m->path->x, &corners);
    int nearest = -1;
    for (int c = 0; c < corners.count; c++)
        if (c >> met.d & corners.fluid >> c & 1 && !(flags[corners.node[c]] & FC_PATH_SPLIT) &&
            corners.weight[c] > (nearest < 0 ? 0 : corners.weight[nearest]))
            nearest = c;
    if (nearest < 0)
        return false;
    memcpy(m->path->at, corners.at[nearest], sizeof m->path->at);
    m->node = corners.node[nearest];
    m->corners++;
    check_region(m);
    return true;
}

static void be_stopped(motion *m, limit met)
{
    m->path->x[met.d] = met.place;
    if (met.kind == SIDE)
        meet_side(m, met.d, met.side);
    m->move[met.d] = m->random ? -m->move[met.d] : 0;
}

/* Goes on to the next limit of the path's cell. Returns whether some of the move is left. */
static bool cross_cell(motion *m)
{
    limit first = {.d = -1, .fraction = fc_max(1 - m->done, 0)};
    for (int d = 0; d < m->t->grid->dims; d++)
        if (m->move[d] != 0) {
            const limit along = limit_along(m, d);
            first = along.fraction < first.fraction ? along : first;
        }
    const double inflow = fc_path_inflow(m->t->frames, theta_of(m), m->node);
    const double opening = inflow != 0 ? to_opening(m, inflow) : INFINITY;
    if (opening <= first.fraction) {
        travel(m, opening);
        first.fraction -= opening;
        if (inflow > 0)
            meet_inflow(m);
        else
            m->path->state = FC_PATH_LEFT;
        if (m->path->state != FC_PATH_INSIDE)
            return false;
    }
    travel(m, first.fraction);
    if (first.d < 0)
        return false;
    if (first.kind == NEIGHBOUR)
        enter_neighbour(m, first);
    else if (!round_corner(m, first))
        be_stopped(m, first);
    return m->path->state == FC_PATH_INSIDE;
}

/* Whole moves */

static motion begin(const fc_tracing *t, fc_path *path, const double move[3], double lapse)
{
    return (motion){
        t, path, fc_path_node(t->grid, path->at), {move[0], move[1], move[2]}, .lapse = lapse};
}

static double follow(motion *m)
{
    check_region(m);
    while (m->path->state == FC_PATH_INSIDE && cross_cell(m))
        continue;
    return m->path->state == FC_PATH_INSIDE ? 1 : m->done;
}

fc_path fc_path_start(const fc_tracing *t, const int32_t at[3])
{
    return fc_path_start_near(t, at, (double[3]){0});
}

fc_path fc_path_start_near(const fc_tracing *t, const int32_t at[3], const double offset[3])
{
    fc_path path = {{at[0] + offset[0], at[1] + offset[1], at[2] + offset[2]},
                    .step = INFINITY,
                    .at = {at[0], at[1], at[2]}};
    for (int d = 0; d < t->grid->dims; d++)
        if (offset[d] != 0 && fc_path_on_open_side(t->grid, at, d, offset[d] > 0))
            path.state = FC_PATH_LOST;
    if (largest(offset) > 0 && fc_is_in_wall(t->grid, t->frames.from->level, path.x))
        path.state = FC_PATH_LOST;
    if (path.state == FC_PATH_LOST)
        return path;
    motion m = begin(t, &path, (double[3]){0}, 0);
    travel(&m, 0);
    check_region(&m);
    if (fc_path_inflow(t->frames, t->theta, m.node) > 0)
        meet_inflow(&m);
    return path;
}

static void jump_straight(const fc_tracing *t, fc_path *path, const double move[3])
{
    motion m = begin(t, path, move, 0);
    m.random = true;
    follow(&m);
}

/* The level's gradient, over the cell round a place. */
static void find_normal(const fc_tracing *t, const double x[3], double normal[3])
{
    for (int d = 0; d < t->grid->dims && d < 3; d++) {
        double beside[2][3] = {{x[0], x[1], x[2]}, {x[0], x[1], x[2]}};
        beside[0][d] -= 0.25;
        beside[1][d] += 0.25;
        normal[d] = 2 * (fc_level_at(t->grid, t->frames.from->level, beside[1]) -
                         fc_level_at(t->grid, t->frames.from->level, beside[0]));
    }
}

double fc_path_clearance(const fc_tracing *t)
{
    const double way = clearance * t->grid->h[0];
    const bool diffuses = 2 * t->diffusivity * t->grid->time_unit > way * way;
    return !t->frames.from->level || t->in_proportion || diffuses ? 0 : clearance;
}

/* Takes back what a move from `before` has brought a path nearer to a wall than it may come. */
static void keep_off_wall(const fc_tracing *t, fc_path *path, const double before[3])
{
    const fc_path_grid *grid = t->grid;
    const float *level = t->frames.from->level;
    if (path->state != FC_PATH_INSIDE || fc_path_clearance(t) == 0)
        return;
    const double here = fc_level_at(grid, level, path->x);
    const double short_by =
        here < clearance ? fc_min(fc_level_at(grid, level, before), clearance) - here : 0;
    if (short_by <= 0)
        return;
    double move[3] = {0};
    find_normal(t, path->x, move);
    const double moved[3] = {path->x[0] - before[0], path->x[1] - before[1],
                             path->x[2] - before[2]};
    const double slope = fc_norm(move), length = fc_min(short_by / slope, fc_norm(moved));
    for (int d = 0; d < 3; d++)
        move[d] *= slope > 0 ? length / slope : 0;
    jump_straight(t, path, move);
}

double fc_path_advect(const fc_tracing *t, fc_path *path, const double move[3], double lapse)
{
    motion m = begin(t, path, move, lapse);
    const double before[3] = {path->x[0], path->x[1], path->x[2]}, fraction = follow(&m);
    keep_off_wall(t, path, before);
    /* An outlet that is not marked stops paths head on, and they would only pile up there. */
    if (t->carries_age && path->state == FC_PATH_INSIDE && largest(m.move) < largest(move) / 2)
        path->state = FC_PATH_LOST;
    return fraction;
}

bool fc_path_is_at_wall(const fc_path *path)
{
    const double away[3] = {path->x[0] - path->at[0], path->x[1] - path->at[1],
                            path->x[2] - path->at[2]};
    return largest(away) >= wall_reach;
}

/* A move is reflected along one axis after another, each of which keeps a uniform density uniform
 * whatever the wall's shape. In a fixed order they would drive a flow along a slanted wall, so the
 * last bits of the path's place choose between two. */
void fc_path_jump(const fc_tracing *t, fc_path *path, const double move[3])
{
    const int dims = t->grid->dims < 3 ? t->grid->dims : 3;
    const float *level = t->frames.from->level;
    uint64_t bits;
    memcpy(&bits, path->x, sizeof bits);
    const bool backward = __builtin_parityll(bits);
    double x[3] = {path->x[0], path->x[1], path->x[2]}, legs[3][3] = {{0}};
    bool reflected = false;
    for (int i = 0; level && i < dims; i++) {
        const int d = backward ? dims - 1 - i : i;
        legs[i][d] = fc_reflect_along(t->grid, level, x, d, move[d]);
        reflected |= legs[i][d] != move[d];
        x[d] += legs[i][d];
    }
    for (int i = 0; i < (reflected ? dims : 1) && path->state == FC_PATH_INSIDE; i++)
        jump_straight(t, path, reflected ? legs[i] : move);
}
