#include "domain/runs.h"

#include <math.h>
#include <string.h>

typedef struct lines {
    const fc_mesh *mesh;
    const int32_t *node_at;
    int axis;
} lines;

static bool is_fluid(const lines *l, ptrdiff_t site)
{
    return site >= 0 && fc_mesh_owns(l->mesh, (size_t)site) && l->node_at[site] >= 0;
}

static bool line_is_all_fluid(const lines *l, size_t site)
{
    for (int i = 0; i < l->mesh->n[l->axis]; i++)
        if (!is_fluid(l, (ptrdiff_t)site + i * l->mesh->stride[l->axis]))
            return false;
    return true;
}

static bool starts_run(const lines *l, size_t site, int at[3])
{
    if (l->node_at[site] < 0)
        return false;
    fc_mesh_indices(l->mesh, site, at);
    return !is_fluid(l, fc_mesh_shift(l->mesh, site, at, l->axis, -1)) ||
           (at[l->axis] == 0 && line_is_all_fluid(l, site));
}

static fc_end end_kind(const fc_mesh *mesh, int axis, const fc_run *run, int side, bool open_walls)
{
    if (mesh->wraps[axis] && run->n == mesh->n[axis])
        return FC_END_LOOP;
    const bool open = fc_run_ends_at_box(mesh, axis, run, side)
                          ? mesh->face[axis][side] != FC_BOUNDARY_WALL
                          : open_walls;
    if (!open)
        return FC_END_WALL;
    return run->n >= FC_SHORTEST_FIT ? FC_END_OPEN : FC_END_SHORT;
}

static fc_mirror mirror_kind(const fc_mesh *mesh, int axis, const fc_run *run, int side)
{
    const double distance = fabs(mesh->radius + run->start + side * (run->n - 1));
    if (axis != mesh->radial || run->n < FC_SHORTEST_FIT ||
        !fc_run_ends_at_box(mesh, axis, run, side))
        return FC_MIRROR_NONE;
    if (side == mesh->axis_side)
        return FC_MIRROR_ON_NODE;
    return fabs(distance - 0.5) < 0.01 ? FC_MIRROR_ON_FACE : FC_MIRROR_NONE;
}

/* Follows a run from its first site, and lists its offsets in `table` unless its nodes are
 * consecutive. */
static fc_run trace_run(const lines *l, size_t site, const int at[3], int32_t *table)
{
    const fc_mesh *mesh = l->mesh;
    const int axis = l->axis;
    fc_run run = {.first = l->node_at[site],
                  .start = at[axis] + mesh->offset[axis],
                  .line = (int32_t)((ptrdiff_t)site - at[axis] * mesh->stride[axis])};
    for (; run.n < mesh->n[axis]; run.n++) {
        const ptrdiff_t next = fc_mesh_shift(mesh, site, at, axis, run.n);
        if (!is_fluid(l, next))
            break;
        if (table)
            table[run.n] = l->node_at[next] - run.first;
    }
    if (axis != mesh->axis[0] || at[axis] + run.n > mesh->n[axis])
        run.offsets = table;
    return run;
}

fc_status fc_find_runs(const fc_mesh *mesh, const int32_t *node_at, int axis, bool open_walls,
                       fc_arena *arena, fc_runs *runs, fc_error *error)
{
    const lines l = {mesh, node_at, axis};
    int at[3];
    size_t count = 0, nodes = 0;
    for (size_t site = mesh->begin; site < mesh->end; site++) {
        count += starts_run(&l, site, at);
        nodes += node_at[site] >= 0;
    }
    fc_run *run = FC_TAKE(arena, count, fc_run);
    int32_t *table = NULL;
    if (axis != mesh->axis[0] || mesh->wraps[axis])
        table = FC_TAKE(arena, nodes, int32_t);
    FC_TRY(fc_arena_check(arena, error));
    *runs = (fc_runs){count, run};

    for (size_t site = mesh->begin; site < mesh->end; site++) {
        if (!starts_run(&l, site, at))
            continue;
        *run = trace_run(&l, site, at, table);
        for (int side = 0; side < 2; side++) {
            run->end[side] = (uint8_t)end_kind(mesh, axis, run, side, open_walls);
            run->mirror[side] = (uint8_t)mirror_kind(mesh, axis, run, side);
        }
        const fc_run *before = run > runs->list && run[-1].offsets ? run - 1 : NULL;
        if (table && run->offsets && before && before->n == run->n &&
            memcmp(before->offsets, table, (size_t)run->n * sizeof *table) == 0)
            run->offsets = before->offsets;
        else if (run->offsets)
            table += run->n;
        run++;
    }
    return FC_OK;
}
