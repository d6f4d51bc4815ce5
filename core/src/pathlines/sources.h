/* The dye sources that a path can pass through. */
#ifndef FC_PATHLINES_SOURCES_H
#define FC_PATHLINES_SOURCES_H

#include <math.h>

#include "pathlines/grid.h"
#include "problem/joined.h"

/* An injector, in cells. */
typedef struct fc_path_ball {
    double centre[3], radius[3];
} fc_path_ball;

/* From its centre to x along an axis, the short way round if that is periodic. */
static inline double fc_from_ball(const fc_path_grid *grid, const fc_path_ball *ball, int d,
                                  double x)
{
    const double offset = x - ball->centre[d], period = grid->period[d];
    return period > 0 ? offset - period * floor(offset / period + 0.5) : offset;
}

typedef struct fc_path_sources {
    const fc_problem *problem; /* borrowed */
    fc_path_ball *balls;
    int count;
    bool masked; /* the cells of the nodes that are tagged FC_TAG_INLET are a source */
} fc_path_sources;

/* From the first frame's geometry. The balls live in `arena`. */
fc_status fc_path_sources_init(fc_path_sources *sources, const fc_problem *problem,
                               const fc_geometry *geometry, fc_arena *arena, fc_error *error);

/* What the sources dye of one mask's fluid. */
typedef struct fc_injected {
    fc_joined_fluid *by_ball;
    int count;
} fc_injected;

/* Adds FC_PATH_NEAR_BALL to a mask's flags, and shares those. *injected lives in `arena`.
 * Collective. */
fc_status fc_mark_sources(const fc_path_sources *sources, const fc_path_grid *grid, uint8_t *flags,
                          fc_arena *arena, fc_injected *injected, fc_error *error);

/* Whether a path's dye may depend on when it passes, and not only on where. */
bool fc_path_sources_switch(const fc_path_sources *sources);

/* Whether dye is injected at any moment between two times, in either order. */
bool fc_path_sources_on(const fc_path_sources *sources, double time, double other);

/* The balls that a straight piece of a path meets while they are on: a bit for each with Separate
 * Dyes, and else the lowest for any. It goes from x to x + move in the cell of the node `at`, from
 * `time` to `time + lapse`. Sets *first to the fraction of the move at which it enters the first of
 * them. */
uint64_t fc_path_balls_met(const fc_path_sources *sources, const fc_path_grid *grid,
                           const fc_injected *injected, const int32_t at[3], const double x[3],
                           const double move[3], double time, double lapse, double *first);

#endif
