#include "pathlines/sources.h"

#include "grid/slab.h"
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

typedef struct masked_grid {
    const fc_path_grid *grid;
    const uint8_t *flags;
} masked_grid;

static bool is_fluid(const void *context, size_t point)
{
    const masked_grid *masked = context;
    return masked->flags[fc_path_node_of(masked->grid, point)];
}

static fc_status find_joined(const masked_grid *masked, const fc_path_ball *ball, fc_arena *arena,
                             fc_joined_fluid *joined, fc_error *error)
{
    const fc_lattice *lattice = masked->grid->lattice;
    double centre[3] = {0}, radius[3] = {0};
    for (int d = 0; d < lattice->dims; d++) {
        centre[lattice->axis[d]] = ball->centre[d];
        radius[lattice->axis[d]] = ball->radius[d];
    }
    return fc_find_joined_fluid(lattice, centre, radius, is_fluid, masked, arena, joined, error);
}

static void mark_own(const fc_path_grid *grid, const fc_joined_fluid *joined, uint8_t *flags)
{
    for (size_t cell = 0; cell < fc_joined_box_count(joined); cell++) {
        int at[3];
        fc_joined_box_indices(joined, cell, at);
        const ptrdiff_t point = fc_slab_point(grid->lattice, at);
        if (point >= 0 && fc_is_joined(joined, at))
            flags[fc_path_node_of(grid, (size_t)point)] |= FC_PATH_NEAR_BALL;
    }
}

fc_status fc_mark_sources(const fc_path_sources *sources, const fc_path_grid *grid, uint8_t *flags,
                          fc_arena *arena, fc_injected *injected, fc_error *error)
{
    injected->by_ball = FC_ALLOC(arena, (size_t)sources->count, fc_joined_fluid);
    FC_TRY(fc_arena_check(arena, error));
    for (int p = 0; p < sources->count; p++) {
        FC_TRY(find_joined(&(masked_grid){grid, flags}, &sources->balls[p], arena,
                           &injected->by_ball[p], error));
        mark_own(grid, &injected->by_ball[p], flags);
    }
    injected->count = sources->count;
    fc_path_grid_share(grid, flags, 1);
    return FC_OK;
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
    int indices[3] = {0};
    for (int d = 0; d < grid->dims; d++)
        indices[grid->lattice->axis[d]] = at[d];
    for (int p = 0; p < injected->count; p++) {
        double within[2];
        if (crosses(grid, &sources->balls[p], x, move, within) &&
            fc_is_joined(&injected->by_ball[p], indices) &&
            fc_path_sources_on(sources, time + within[0] * lapse, time + within[1] * lapse)) {
            met |= (uint64_t)1 << (sources->problem->settings.separate_dyes ? p : 0);
            *first = fc_min(*first, within[0]);
        }
    }
    return met;
}
