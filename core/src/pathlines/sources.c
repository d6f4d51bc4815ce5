#include "pathlines/sources.h"

#include "pathlines/mask.h"
#include "problem/injection.h"
#include "problem/injectors.h"
#include "util/numeric.h"

/* In cells. The streak of a smaller ball would slip between the nodes. */
static const double least_radius = 0.5;

fc_status fc_path_sources_init(fc_path_sources *sources, const fc_problem *problem,
                               const fc_geometry *geometry, fc_arena *arena, fc_error *error)
{
    const fc_settings *s = &problem->settings;
    const fc_lattice *lattice = problem->lattice;
    *sources = (fc_path_sources){
        problem, FC_ALLOC(arena, (size_t)s->points.count, fc_path_ball), s->points.count,
        fc_injects(s, FC_DYE_INLET_MASK) || fc_injects(s, FC_DYE_SELECTION)};
    FC_TRY(fc_arena_check(arena, error));
    for (int p = 0; p < sources->count; p++) {
        double centre[3];
        fc_injector_centre(problem, geometry, p, centre);
        for (int d = 0; d < lattice->dims; d++) {
            const int a = lattice->axis[d];
            sources->balls[p].centre[d] = centre[a];
            sources->balls[p].radius[d] =
                fc_max(s->radius / lattice->h[a], least_radius) * FC_INJECTOR_SLACK;
        }
    }
    return FC_OK;
}

/* A path is less than a cell from its node. */
static void mark_ball(const fc_path_grid *grid, const fc_path_ball *ball, uint8_t *flags)
{
    int32_t low[3] = {0}, high[3] = {0}, at[3];
    for (int d = 0; d < grid->dims; d++) {
        const double least = -grid->period[d], most = grid->nodes[d] + grid->period[d] - 1;
        low[d] = (int32_t)fc_clamp(floor(ball->centre[d] - ball->radius[d]), least, most);
        high[d] = (int32_t)fc_clamp(ceil(ball->centre[d] + ball->radius[d]), least, most);
    }
    for (at[2] = low[2]; at[2] <= high[2]; at[2]++)
        for (at[1] = low[1]; at[1] <= high[1]; at[1]++)
            for (at[0] = low[0]; at[0] <= high[0]; at[0]++) {
                uint8_t *own = &flags[fc_path_node(grid, at)];
                *own |= *own ? FC_PATH_NEAR_BALL : 0;
            }
}

fc_status fc_mark_sources(const fc_path_sources *sources, const fc_path_grid *grid, uint8_t *flags,
                          fc_arena *arena, fc_injected *injected, fc_error *error)
{
    injected->count = sources->count;
    for (int p = 0; p < sources->count; p++)
        mark_ball(grid, &sources->balls[p], flags);
    fc_path_grid_share(grid, flags, 1);
    return fc_arena_check(arena, error);
}

bool fc_path_sources_switch(const fc_path_sources *sources)
{
    const fc_problem *problem = sources->problem;
    return (sources->count > 0 || sources->masked) &&
           isfinite(fc_next_switch(problem, problem->timeline.start));
}

bool fc_path_sources_on(const fc_path_sources *sources, double time, double other)
{
    const fc_problem *problem = sources->problem;
    const double first = fc_max(fc_min(time, other), problem->timeline.start);
    return fc_is_injecting(problem, first) || fc_next_switch(problem, first) < fc_max(time, other);
}

/* Finds the fractions of the move between which it is in the ball. Returns whether there are any.
 */
static bool crosses(const fc_path_grid *grid, const fc_path_ball *ball, const double x[3],
                    const double move[3], double within[2])
{
    double from[3] = {0}, along[3] = {0}; /* in radii */
    for (int d = 0; d < grid->dims; d++) {
        from[d] = fc_from_ball(grid, ball, d, x[d]) / ball->radius[d];
        along[d] = move[d] / ball->radius[d];
    }
    const double a = fc_dot(along, along), b = fc_dot(from, along), c = fc_dot(from, from) - 1;
    within[0] = 0;
    within[1] = 1;
    if (a < FC_TINY || b * b < a * c)
        return c <= 0;
    const double root = sqrt(b * b - a * c);
    within[0] = fc_max((-b - root) / a, 0);
    within[1] = fc_min((-b + root) / a, 1);
    return within[0] <= within[1];
}

uint64_t fc_path_balls_met(const fc_path_sources *sources, const fc_path_grid *grid,
                           const fc_injected *injected, const int32_t at[3], const double x[3],
                           const double move[3], double time, double lapse, double *first)
{
    uint64_t met = 0;
    *first = 1;
    (void)at;
    for (int p = 0; p < injected->count; p++) {
        double within[2];
        if (crosses(grid, &sources->balls[p], x, move, within) &&
            fc_path_sources_on(sources, time + within[0] * lapse, time + within[1] * lapse)) {
            met |= (uint64_t)1 << (sources->problem->settings.separate_dyes ? p : 0);
            *first = fc_min(*first, within[0]);
        }
    }
    return met;
}
