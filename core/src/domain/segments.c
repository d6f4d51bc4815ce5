#include "domain/segments.h"

#include <math.h>
#include <string.h>

typedef struct lines {
    const fc_lattice *lattice;
    const int32_t *unknown_at;
    int axis;
} lines;

static bool is_fluid(const lines *l, ptrdiff_t point)
{
    return point >= 0 && fc_lattice_owns(l->lattice, (size_t)point) && l->unknown_at[point] >= 0;
}

static bool line_is_all_fluid(const lines *l, size_t point)
{
    for (int i = 0; i < l->lattice->n[l->axis]; i++)
        if (!is_fluid(l, (ptrdiff_t)point + i * l->lattice->stride[l->axis]))
            return false;
    return true;
}

static bool starts_segment(const lines *l, size_t point, int at[3])
{
    if (l->unknown_at[point] < 0)
        return false;
    fc_lattice_indices(l->lattice, point, at);
    return !is_fluid(l, fc_lattice_shift(l->lattice, point, at, l->axis, -1)) ||
           (at[l->axis] == 0 && line_is_all_fluid(l, point));
}

static fc_end end_kind(const fc_lattice *lattice, int axis, const fc_segment *segment, int side,
                       bool open_walls)
{
    if (lattice->wraps[axis] && segment->n == lattice->n[axis])
        return FC_END_PERIODIC;
    const bool open = fc_segment_ends_at_box(lattice, axis, segment, side)
                          ? lattice->face[axis][side] != FC_BOUNDARY_WALL
                          : open_walls;
    if (!open)
        return FC_END_WALL;
    return segment->n >= FC_SHORTEST_FIT ? FC_END_OPEN : FC_END_SHORT;
}

static fc_mirror mirror_kind(const fc_lattice *lattice, int axis, const fc_segment *segment,
                             int side)
{
    const double distance = fabs(lattice->radius + segment->start + side * (segment->n - 1));
    if (axis != lattice->radial || segment->n < FC_SHORTEST_FIT ||
        !fc_segment_ends_at_box(lattice, axis, segment, side))
        return FC_MIRROR_NONE;
    if (side == lattice->axis_side)
        return FC_MIRROR_ON_NODE;
    return fabs(distance - 0.5) < FC_GRID_TOLERANCE ? FC_MIRROR_ON_FACE : FC_MIRROR_NONE;
}

/* Follows a segment from its first point, and lists its offsets in `table` unless its nodes are
 * consecutive. */
static fc_segment trace_segment(const lines *l, size_t point, const int at[3], int32_t *table)
{
    const fc_lattice *lattice = l->lattice;
    const int axis = l->axis;
    fc_segment segment = {.first = l->unknown_at[point],
                          .start = at[axis] + lattice->offset[axis],
                          .line = (int32_t)((ptrdiff_t)point - at[axis] * lattice->stride[axis])};
    for (; segment.n < lattice->n[axis]; segment.n++) {
        const ptrdiff_t next = fc_lattice_shift(lattice, point, at, axis, segment.n);
        if (!is_fluid(l, next))
            break;
        if (table)
            table[segment.n] = l->unknown_at[next] - segment.first;
    }
    if (axis != lattice->axis[0] || at[axis] + segment.n > lattice->n[axis])
        segment.offsets = table;
    return segment;
}

fc_status fc_find_segments(const fc_lattice *lattice, const int32_t *unknown_at, int axis,
                           bool open_walls, fc_arena *arena, fc_segments *segments, fc_error *error)
{
    const lines l = {lattice, unknown_at, axis};
    int at[3];
    size_t count = 0, nodes = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        count += starts_segment(&l, point, at);
        nodes += unknown_at[point] >= 0;
    }
    fc_segment *segment = FC_ALLOC(arena, count, fc_segment);
    int32_t *table = NULL;
    if (axis != lattice->axis[0] || lattice->wraps[axis])
        table = FC_ALLOC(arena, nodes, int32_t);
    FC_TRY(fc_arena_check(arena, error));
    *segments = (fc_segments){count, segment};

    for (size_t point = lattice->begin; point < lattice->end; point++) {
        if (!starts_segment(&l, point, at))
            continue;
        *segment = trace_segment(&l, point, at, table);
        for (int side = 0; side < 2; side++) {
            segment->end[side] = (uint8_t)end_kind(lattice, axis, segment, side, open_walls);
            segment->mirror[side] = (uint8_t)mirror_kind(lattice, axis, segment, side);
        }
        const fc_segment *before =
            segment > segments->list && segment[-1].offsets ? segment - 1 : NULL;
        if (table && segment->offsets && before && before->n == segment->n &&
            memcmp(before->offsets, table, (size_t)segment->n * sizeof *table) == 0)
            segment->offsets = before->offsets;
        else if (segment->offsets)
            table += segment->n;
        segment++;
    }
    return FC_OK;
}
