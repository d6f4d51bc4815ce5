#include "pathlines/walk.h"

#include <string.h>

#include "pathlines/skirt.h"
#include "util/numeric.h"

double fc_random(uint64_t *state)
{
    return (double)(fc_random_bits(state) >> 11) * 0x1p-53;
}

/* A move reaches at most a cell along an axis. One between two plain nodes' cells then cannot have
 * visited a source or inflow. */
double fc_longest_walk_step(const fc_path_grid *grid, double diffusivity)
{
    double finest = INFINITY;
    for (int d = 0; d < grid->dims; d++)
        finest = fc_min(finest, grid->h[d]);
    return diffusivity > 0 ? finest * finest / (6 * diffusivity) : INFINITY;
}

static void copy_diffusivity(const fc_path_grid *grid, const fc_flow *flow, double time_scale,
                             fc_path_frame *frame)
{
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid))
        memcpy(frame->diffusivity + fc_path_node_of(grid, row), flow->diffusivity + row,
               fc_path_row(grid) * sizeof(double));
    fc_path_grid_share(grid, frame->diffusivity, sizeof(double));
    for (size_t node = 0; node < grid->count; node++)
        frame->diffusivity[node] *= frame->mask->flags[node] ? time_scale : NAN;
}

/* Along one axis after another. Ghosts get values that mean nothing. */
static void find_most_nearby(const fc_path_grid *grid, const double *diffusivity, double *most)
{
    for (size_t node = 0; node < grid->count; node++)
        most[node] = diffusivity[node] > 0 ? diffusivity[node] : 0;
    for (int d = 0; d < grid->dims; d++) {
        const size_t by = (size_t)grid->stride[d];
        for (size_t node = by; node < grid->count; node++)
            most[node - by] = fc_max(most[node - by], most[node]);
        for (size_t node = grid->count - 1; node >= by; node--)
            most[node] = fc_max(most[node], most[node - by]);
    }
}

fc_status fc_walk_prepare(const fc_path_grid *grid, const fc_settings *settings,
                          const fc_flow *flow, fc_path_frame *frame, fc_error *error)
{
    frame->most_diffusivity =
        fc_most_diffusivity(grid->lattice, settings, flow) * settings->time_scale;
    if (frame->level)
        FC_TRY(fc_comm_agree(grid->lattice->comm, fc_find_quiet_nodes(grid, frame, error), error));
    if (!flow->diffusivity)
        return FC_OK;
    fc_held_alloc(&frame->held, &frame->diffusivity, grid->count, sizeof(double));
    fc_held_alloc(&frame->held, &frame->most_nearby, grid->count, sizeof(double));
    FC_TRY(fc_arena_check(&frame->held.arena, error));
    copy_diffusivity(grid, flow, settings->time_scale, frame);
    find_most_nearby(grid, frame->diffusivity, frame->most_nearby);
    return fc_comm_agree(grid->lattice->comm, FC_OK, error);
}

void fc_walk_enter(fc_tracing *t)
{
    t->diffusivity = fc_max(t->frames.from->most_diffusivity, t->frames.to->most_diffusivity);
    t->longest = fc_min(t->longest, fc_longest_walk_step(t->grid, t->diffusivity));
}
