#include "pathlines/frame.h"

#include <string.h>

#include "util/numeric.h"

/* Sums of a few of these still fit single precision. A run that comes near it is refused. */
static const double most_stored = 1e30;

static float stored(double velocity)
{
    return (float)fc_clamp(velocity, -most_stored, most_stored);
}

FC_ALWAYS_INLINE void copy_row(int dims, const double *const from[3], size_t count, double unit,
                               float *restrict to)
{
    for (size_t i = 0; i < count; i++)
        for (int d = 0; d < dims; d++)
            to[(size_t)dims * i + (size_t)d] = stored(from[d][i] * unit);
}

FC_VECTORIZED static void copy_flow(const fc_path_grid *grid, const fc_prepared *prepared,
                                    fc_path_frame *frame)
{
    const fc_lattice *lattice = grid->lattice;
    const size_t count = fc_path_row(grid);
    for (size_t row = lattice->begin; row < lattice->end; row += count) {
        const size_t node = fc_path_node_of(grid, row);
        const double *from[3];
        for (int d = 0; d < 3; d++)
            from[d] = prepared->flow->velocity[lattice->axis[d < grid->dims ? d : 0]] + row;
        float *to = frame->velocity + (size_t)grid->dims * node;
        if (grid->dims == 3)
            copy_row(3, from, count, grid->time_unit, to);
        else if (grid->dims == 2)
            copy_row(2, from, count, grid->time_unit, to);
        else
            copy_row(1, from, count, grid->time_unit, to);
        memcpy(frame->inflow + node, prepared->inflow + row, count * sizeof *frame->inflow);
    }
}

/* Interpolation beside a wall needs a velocity in the wall, and the data does not say whether the
 * fluid slips there. So the speed is extrapolated linearly, but no further than to rest, and never
 * above the last fluid node's. That gives zero at a no-slip wall. Where the fluid slips, or the
 * wall moves or has an opening, the flow is carried on. Beyond an open side of the box it is
 * simply extrapolated, for the stages of steps that end near there. */
static void fill_walls(const fc_path_grid *grid, const fc_flow *flow, fc_path_frame *frame)
{
    const fc_path_mask *mask = frame->mask;
    for (const fc_wall_term *term = mask->terms; term < mask->terms + mask->term_count; term++) {
        double near[3] = {0}, far[3] = {0};
        for (int d = 0; d < grid->dims; d++) {
            const double *velocity = flow->velocity[grid->lattice->axis[d]];
            near[d] = velocity[term->near] * grid->time_unit;
            far[d] = velocity[term->far] * grid->time_unit;
        }
        const double kept = fc_clamp(2 - fc_dot(far, near) / fc_dot(near, near), 0, 1);
        for (int d = 0; d < grid->dims; d++)
            frame->velocity[grid->dims * term->node + d] +=
                term->weight * stored(term->open ? 2 * near[d] - far[d] : kept * near[d]);
    }
}

static fc_status build(const fc_path_grid *grid, const fc_path_sources *sources,
                       const fc_prepared *prepared, fc_path_mask *known, fc_path_frame *frame,
                       fc_error *error)
{
    const size_t dims = (size_t)grid->dims;
    fc_held_alloc(&frame->held, &frame->velocity, dims * grid->count + FC_PATH_EDGE, sizeof(float));
    fc_held_alloc(&frame->held, &frame->inflow, grid->count, sizeof(float));
    FC_TRY(fc_arena_check(&frame->held.arena, error));
    FC_TRY(fc_path_mask_of(grid, sources, prepared->flow, known, &frame->mask, error));
    copy_flow(grid, prepared, frame);
    fill_walls(grid, prepared->flow, frame);
    fc_path_grid_share(grid, frame->velocity, dims * sizeof *frame->velocity);
    fc_path_grid_share(grid, frame->inflow, sizeof *frame->inflow);
    return fc_comm_agree(grid->lattice->comm, FC_OK, error);
}

fc_status fc_path_frame_new(const fc_path_grid *grid, const fc_path_sources *sources,
                            const fc_prepared *prepared, fc_path_mask *known, fc_path_frame **frame,
                            fc_error *error)
{
    *frame = NULL;
    FC_TRY(fc_comm_need_memory(grid->lattice->comm, fc_path_frame_bytes(grid), error));
    fc_arena arena = {0};
    fc_path_frame *made = FC_ALLOC(&arena, 1, fc_path_frame);
    FC_TRY(fc_arena_check(&arena, error));
    *made = (fc_path_frame){.arena = arena,
                            .frame = prepared->flow->frame,
                            .fastest = prepared->fastest,
                            .fluid_count = prepared->geometry->fluid_count};
    const fc_status status = build(grid, sources, prepared, known, made, error);
    if (status == FC_OK)
        *frame = made;
    else
        fc_path_frame_destroy(made);
    return status;
}

void fc_path_frame_destroy(fc_path_frame *frame)
{
    if (!frame)
        return;
    fc_path_mask_release(frame->mask);
    fc_arena_free(&frame->held.arena);
    fc_arena_free(&frame->arena);
}

double fc_path_frame_bytes(const fc_path_grid *grid)
{
    return (double)grid->count * (double)((size_t)(grid->dims + 1) * sizeof(float) + 2);
}

fc_status fc_path_values(const fc_path_grid *grid, const double *points, fc_arena *arena,
                         double **nodes, fc_error *error)
{
    *nodes = FC_ALLOC(arena, grid->count, double);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid))
        memcpy(*nodes + fc_path_node_of(grid, row), points + row,
               fc_path_row(grid) * sizeof *points);
    fc_path_grid_share(grid, *nodes, sizeof **nodes);
    return FC_OK;
}
