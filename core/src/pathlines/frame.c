#include "pathlines/frame.h"

#include <string.h>

#include "pathlines/balance.h"
#include "pathlines/walls.h"
#include "util/numeric.h"

/* Sums of a few of these still fit single precision. A run that comes near it is refused. */
static const double most_stored = 1e30;

/* Per node, the most that making a frame takes besides, but for its network. */
static const double field_bytes = 20 * sizeof(float);

static float stored(double value)
{
    return (float)fc_clamp(value, -most_stored, most_stored);
}

FC_ALWAYS_INLINE void copy_row(const double *from, size_t count, double unit, size_t width,
                               float *restrict to)
{
    for (size_t i = 0; i < count; i++)
        to[width * i] = stored(from[i] * unit);
}

/* From this rank's points to every `width`th value, times `unit`. */
FC_VECTORIZED static void copy_points(const fc_path_grid *grid, const double *points, double unit,
                                      size_t width, float *nodes)
{
    const size_t count = fc_path_row(grid);
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += count) {
        float *to = nodes + width * fc_path_node_of(grid, row);
        if (width == 1)
            copy_row(points + row, count, unit, 1, to);
        else
            copy_row(points + row, count, unit, width, to);
    }
}

static void copy_inflow(const fc_path_grid *grid, const float *points, float *nodes)
{
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid))
        memcpy(nodes + fc_path_node_of(grid, row), points + row, fc_path_row(grid) * sizeof *nodes);
    fc_path_grid_share(grid, nodes, sizeof *nodes);
}

/* The multilinear velocity */

/* The speed in a wall is extrapolated linearly, but no further than to rest, and never above the
 * last fluid node's. That gives zero at a no-slip wall. Where the fluid slips, or the wall moves or
 * has an opening, the flow is carried on. Beyond an open side of the box it is simply extrapolated,
 * for the stages of steps that end near there. */
static void fill_walls(const fc_path_grid *grid, const fc_path_mask *mask, float *velocity)
{
    const ptrdiff_t dims = grid->dims;
    for (const fc_wall_term *term = mask->terms; term < mask->terms + mask->term_count; term++) {
        if (term->far == term->near)
            continue;
        double near[3] = {0}, far[3] = {0};
        for (int d = 0; d < dims; d++) {
            near[d] = velocity[dims * term->near + d];
            far[d] = velocity[dims * term->far + d];
        }
        const double kept = fc_clamp(2 - fc_dot(far, near) / fc_dot(near, near), 0, 1);
        for (int d = 0; d < dims; d++)
            velocity[dims * term->node + d] +=
                term->weight * stored(term->open ? 2 * near[d] - far[d] : kept * near[d]);
    }
}

static void make_multilinear(const fc_path_grid *grid, const fc_flow *flow, fc_path_frame *frame)
{
    const size_t dims = (size_t)grid->dims;
    for (size_t d = 0; d < dims; d++)
        copy_points(grid, flow->velocity[grid->lattice->axis[d]], grid->time_unit, dims,
                    frame->values[0] + d);
    fc_path_grid_share(grid, frame->values[0], dims * sizeof(float));
    fill_walls(grid, frame->mask, frame->values[0]);
    if (grid->whole)
        fc_path_grid_repeat(grid, frame->values[0], dims * sizeof(float));
    else
        fc_path_grid_share(grid, frame->values[0], dims * sizeof(float));
}

/* The balanced velocity */

static void gather_flow(const fc_path_field *field, const fc_flow *flow)
{
    const fc_path_grid *grid = field->grid;
    for (int d = 0; d < grid->dims; d++) {
        copy_points(grid, flow->velocity[grid->lattice->axis[d]], grid->time_unit, 1,
                    field->velocity[d]);
        fc_path_grid_share(grid, field->velocity[d], sizeof(float));
    }
    if (field->grade) {
        copy_points(grid, flow->level, 1, 1, field->grade);
        fc_path_grid_share(grid, field->grade, sizeof(float));
    }
    for (size_t node = 0; node < grid->count; node++)
        field->kind[node] = field->mask->flags[node] ? FC_NODE_FLUID : FC_NODE_AT_REST;
}

static void store(const fc_path_grid *grid, const float *restrict values, fc_slot slot,
                  const fc_path_frame *frame)
{
    const size_t width = (size_t)fc_array_width(grid->dims, false, slot.array);
    float *restrict to = frame->values[slot.array] + slot.index;
    for (size_t node = 0, count = grid->count; node < count; node++)
        to[width * node] = values[node];
}

static void store_field(const fc_path_field *field, const fc_path_frame *frame)
{
    const fc_path_grid *grid = field->grid;
    for (int d = 0; d < grid->dims; d++) {
        store(grid, field->velocity[d], (fc_slot){0, d}, frame);
        store(grid, field->shift[d], fc_shift_slot(grid->dims, d), frame);
        for (int e = 0; e < grid->dims; e++)
            if (e != d)
                store(grid, field->bend[e][d], fc_bend_slot(grid->dims, e, d), frame);
    }
}

static fc_status make_balanced(const fc_path_grid *grid, const fc_prepared *prepared,
                               fc_path_frame *frame, fc_error *error)
{
    FC_CLEARED_BY(fc_path_field_clear) fc_path_field field = {.grid = grid};
    FC_TRY(fc_comm_need_memory(grid->lattice->comm, field_bytes * (double)grid->count, error));
    FC_TRY(fc_path_field_init(&field, grid, error));
    field.mask = frame->mask;
    field.inflow = frame->inflow;
    field.level = frame->level;
    field.grade = prepared->flow->has.graded ? fc_path_field_array(&field) : NULL;
    float *work[] = {fc_path_field_array(&field), fc_path_field_array(&field)};
    FC_TRY(fc_arena_check(&field.arena, error));
    gather_flow(&field, prepared->flow);
    FC_TRY(fc_comm_agree(grid->lattice->comm, FC_OK, error));

    fc_find_bends(&field, work);
    fc_find_walls(&field, work);
    FC_TRY(fc_balance_field(&field, prepared, work, &frame->sealed, error));
    fc_extend_field(&field);
    store_field(&field, frame);
    return FC_OK;
}

/* Frames */

static fc_status build(const fc_path_grid *grid, const fc_path_sources *sources,
                       const fc_prepared *prepared, fc_path_mask *known, fc_path_frame *frame,
                       fc_error *error)
{
    for (int a = 0; a < fc_array_count(grid->dims, grid->multilinear); a++) {
        const size_t width = (size_t)fc_array_width(grid->dims, grid->multilinear, a);
        fc_held_alloc(&frame->held, &frame->values[a], width * grid->count + FC_PATH_ROW,
                      sizeof(float));
    }
    fc_held_alloc(&frame->held, &frame->inflow, grid->count, sizeof(float));
    if (!grid->multilinear)
        fc_held_alloc(&frame->held, &frame->level, grid->count, sizeof(float));
    FC_TRY(fc_arena_check(&frame->held.arena, error));
    FC_TRY(fc_path_mask_of(grid, sources, prepared->flow, known, &frame->mask, error));
    copy_inflow(grid, prepared->inflow, frame->inflow);
    if (grid->multilinear)
        make_multilinear(grid, prepared->flow, frame);
    else
        FC_TRY(make_balanced(grid, prepared, frame, error));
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
    int floats = grid->multilinear ? 1 : 2;
    for (int a = 0; a < fc_array_count(grid->dims, grid->multilinear); a++)
        floats += fc_array_width(grid->dims, grid->multilinear, a);
    return (double)grid->count * (double)((size_t)floats * sizeof(float) + 2 + !grid->multilinear);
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
