#include "pathlines/walk.h"

#include "pathlines/interpolate.h"
#include "pathlines/move.h"
#include "util/numeric.h"

/* In cells, the largest standard deviation of a random move. A walk misses some of its visits to
 * inflow, as if that were further off by half of this. */
static const double most_deviation = 0.5;

/* SplitMix64, of Steele, Lea and Flood (2014). */
double fc_random(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

double fc_longest_walk_step(const fc_path_grid *grid, double diffusivity)
{
    double finest = INFINITY;
    for (int d = 0; d < grid->dims; d++)
        finest = fc_min(finest, grid->h[d]);
    const double deviation = most_deviation * finest;
    return diffusivity > 0 ? deviation * deviation / (2 * diffusivity) : INFINITY;
}

fc_status fc_walk_prepare(const fc_path_grid *grid, const fc_settings *settings,
                          const fc_flow *flow, fc_path_frame *frame, fc_error *error)
{
    frame->most_diffusivity =
        fc_most_diffusivity(grid->lattice, settings, flow) * settings->time_scale;
    if (!flow->diffusivity)
        return FC_OK;
    FC_TRY(fc_path_values(grid, flow->diffusivity, &frame->arena, &frame->diffusivity, error));
    for (size_t node = 0; node < grid->count; node++)
        frame->diffusivity[node] *= settings->time_scale;
    return FC_OK;
}

void fc_walk_enter(fc_tracing *t)
{
    t->diffusivity = fc_max(t->frames.from->most_diffusivity, t->frames.to->most_diffusivity);
    t->longest = fc_min(t->longest, fc_longest_walk_step(t->grid, t->diffusivity));
}

static double diffusivity_at(const fc_tracing *t, const fc_path *path, const double move[3])
{
    const double x[3] = {path->x[0] + move[0], path->x[1] + move[1], path->x[2] + move[2]};
    fc_corners corners;
    fc_find_corners(t->grid, fc_path_flags(t), path->at, x, &corners);
    return fc_lerp(fc_interpolate_linear(&corners, t->frames.from->diffusivity),
                   fc_interpolate_linear(&corners, t->frames.to->diffusivity),
                   fc_path_theta(t, path->elapsed));
}

/* `draws` are uniform from −1 to 1, and so have a variance of a third. About an axis of symmetry
 * the third is round the axis, which moves the path outward. */
static void scale_move(const fc_path_grid *grid, const fc_path *path, double diffusivity,
                       const double draws[3], double move[3])
{
    const double length = sqrt(6 * fc_max(diffusivity, 0) * path->undiffused);
    for (int d = 0; d < grid->dims && d < 3; d++)
        move[d] = draws[d] * length / grid->h[d];
    if (grid->lattice->radial < 0)
        return;
    const double radius = grid->lattice->radius + path->x[1];
    const double outward = grid->lattice->radius < -0.25 ? -1 : 1;
    move[1] = outward * hypot(radius + move[1], draws[2] * length / grid->h[1]) - radius;
}

/* Where D varies, a walk must also drift up its gradient. Taking D at the end of a trial move with
 * the same draws gives just that drift. */
void fc_path_diffuse(const fc_tracing *t, fc_path *path)
{
    double draws[3], move[3] = {0};
    for (int d = 0; d < 3; d++)
        draws[d] = (path->mirrored ? -1 : 1) * (2 * fc_random(&path->random) - 1);
    const bool varies = t->frames.from->diffusivity;
    for (int trial = 0; trial <= varies; trial++)
        scale_move(t->grid, path, varies ? diffusivity_at(t, path, move) : t->diffusivity, draws,
                   move);
    path->undiffused = 0;
    fc_path_jump(t, path, move);
}
