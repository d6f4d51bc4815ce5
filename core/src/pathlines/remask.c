#include "pathlines/remask.h"

/* A breadth-first search from the fluid that stays into the nodes that are covered. */
typedef struct search {
    const fc_path_grid *grid;
    const uint8_t *from, *to;
    uint8_t *way; /* per node: 1 more than the face that leads towards fluid, or 0 */
    size_t *queue, queued;
} search;

static bool is_covered(const search *s, size_t node)
{
    return s->from[node] && !s->to[node];
}

static size_t step_across(const fc_path_grid *grid, int face, int32_t at[3])
{
    at[face / 2] += face % 2 ? 1 : -1;
    return fc_path_node(grid, at);
}

static size_t neighbour(const fc_path_grid *grid, size_t node, int face)
{
    int32_t at[3];
    fc_path_indices_of_node(grid, node, at);
    return step_across(grid, face, at);
}

static void enqueue(search *s, size_t node, int face)
{
    s->way[node] = (uint8_t)(face + 1);
    s->queue[s->queued++] = node;
}

static void find_ways(search *s)
{
    const int faces = 2 * s->grid->dims;
    for (size_t node = 0; node < s->grid->count; node++)
        for (int face = 0; is_covered(s, node) && !s->way[node] && face < faces; face++) {
            const size_t other = neighbour(s->grid, node, face);
            if (s->from[other] && s->to[other])
                enqueue(s, node, face);
        }
    for (size_t q = 0; q < s->queued; q++)
        for (int face = 0; face < faces; face++) {
            const size_t other = neighbour(s->grid, s->queue[q], face);
            if (is_covered(s, other) && !s->way[other])
                enqueue(s, other, face ^ 1);
        }
}

static void move_out(const search *s, fc_path *path)
{
    size_t node = fc_path_node(s->grid, path->at);
    if (s->to[node])
        return;
    if (!s->way[node])
        path->state = FC_PATH_LOST;
    while (s->way[node]) {
        const int face = s->way[node] - 1, d = face / 2;
        node = step_across(s->grid, face, path->at);
        path->x[d] = path->at[d] + (face % 2 ? -0.5 : 0.5);
    }
}

fc_status fc_path_remask(const fc_path_grid *grid, const fc_path_mask *from, const fc_path_mask *to,
                         fc_path *paths, size_t count, fc_error *error)
{
    search s = {grid, from->flags, to->flags, .queued = 0};
    size_t covered = 0;
    for (size_t node = 0; from != to && node < grid->count; node++)
        covered += is_covered(&s, node);
    if (covered == 0)
        return FC_OK;
    FC_SCRATCH(arena);
    s.way = FC_ALLOC(&arena, grid->count, uint8_t);
    s.queue = FC_ALLOC(&arena, covered, size_t);
    FC_TRY(fc_arena_check(&arena, error));
    find_ways(&s);
    for (fc_path *path = paths; path < paths + count; path++)
        if (path->state == FC_PATH_INSIDE && fc_path_grid_covers(grid, path->at))
            move_out(&s, path);
    return FC_OK;
}
