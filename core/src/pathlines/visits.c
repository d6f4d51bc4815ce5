/* Brownian motion touches a plane more often than the straight line between its ends does. By the
 * method of images, a move from the distance a to b has touched it with the probability
 * p(a + b) / p(b − a), where p is the density of moves. For a uniform p that is 1 if a + b is
 * within the reach, and else 0. So a move visits whatever lies within half its reach of its middle.
 * A copy of the path is sent there to find out, and so passes no wall. */
#include "pathlines/visits.h"

#include "pathlines/move.h"
#include "util/numeric.h"

/* `toward` is from the middle of the move, in half reaches. */
static void visit(const fc_tracing *t, const fc_path *start, const fc_random_move *move,
                  const double toward[3], fc_path *path)
{
    double by[3];
    for (int d = 0; d < 3; d++)
        by[d] = (move->by[d] + toward[d] * move->reach[d]) / 2;
    fc_path visitor = *start;
    fc_path_jump(t, &visitor, by);
    path->dyed = path->dyes || !visitor.dyes ? path->dyed : visitor.dyed;
    visitor.dyes = path->dyes |= visitor.dyes;
    path->age = fc_min(path->age, visitor.age);
    if (visitor.state != FC_PATH_INSIDE && path->state == FC_PATH_INSIDE) {
        visitor.dyed = path->dyed;
        *path = visitor;
    }
}

static bool has_effect(const fc_tracing *t, size_t node)
{
    const uint8_t flags = fc_path_flags(t)[node];
    return flags && (t->frames.from->inflow[node] > 0 || t->frames.to->inflow[node] > 0 ||
                     (t->sources && t->sources->masked && flags & FC_TAG_INLET) ||
                     (t->ends_outside_region && !(flags & FC_TAG_REGION)));
}

static void visit_along_axes(const fc_tracing *t, const fc_path *start, size_t node,
                             const fc_random_move *move, fc_path *path)
{
    const bool own = has_effect(t, node);
    for (int d = 0; d < t->grid->dims; d++)
        for (int by = -1; by <= 1; by += 2)
            if (own || has_effect(t, (size_t)((ptrdiff_t)node + by * t->grid->stride[d]))) {
                double toward[3] = {0};
                toward[d] = by;
                visit(t, start, move, toward, path);
            }
}

static void visit_balls(const fc_tracing *t, const fc_path *start, const fc_random_move *move,
                        fc_path *path)
{
    const fc_path_grid *grid = t->grid;
    for (int p = 0; p < t->sources->count; p++) {
        const fc_path_ball *ball = &t->sources->balls[p];
        double toward[3] = {0}, coarsest = 0; /* the reach, in radii */
        bool near = true;
        for (int d = 0; d < grid->dims; d++) {
            const double away = fc_from_ball(grid, ball, d, start->x[d] + move->by[d] / 2);
            near &= fabs(away) <= ball->radius[d] + move->reach[d] / 2;
            coarsest = fc_max(coarsest, move->reach[d] / ball->radius[d]);
            toward[d] = -away * move->reach[d] / (ball->radius[d] * ball->radius[d]);
        }
        /* The surface curves away from the ends of the move, by this mean part of the way. */
        const double length = fc_norm(toward), lost = (grid->dims - 1) * coarsest / 12;
        if (!near || length == 0)
            continue;
        for (int d = 0; d < 3; d++)
            toward[d] *= (1 - lost) / length;
        visit(t, start, move, toward, path);
    }
}

void fc_path_wander(const fc_tracing *t, fc_path *path, const fc_random_move *move)
{
    const fc_path start = *path;
    const size_t node = fc_path_node(t->grid, start.at);
    fc_path_jump(t, path, move->by);
    if (t->sources)
        visit_balls(t, &start, move, path);
    visit_along_axes(t, &start, node, move, path);
}
