#include "pathlines/border.h"

#include "util/numeric.h"

/* In a channel one node wide the two walls' normals cancel. */
static const double least_steepness = 0.1;

/* The stride to the next node, or 0 if that is beyond an open side. */
static ptrdiff_t way_to(const fc_path_grid *grid, const int32_t at[3], int d, int side)
{
    if (d >= grid->dims || fc_path_on_open_side(grid, at, d, side))
        return 0;
    return side ? grid->stride[d] : -grid->stride[d];
}

static bool is_cut(const fc_path_grid *grid, const uint8_t *flags, const int32_t at[3],
                   int32_t node, int face)
{
    return !flags[node + way_to(grid, at, face / 2, face % 2)];
}

/* The gradient of the mask by Sobel's weights, of length 1 or 0. */
static void find_normal(const fc_path_grid *grid, const uint8_t *flags, const int32_t at[3],
                        int32_t node, double normal[3])
{
    ptrdiff_t ways[3][3] = {{0}};
    int sum[3] = {0};
    for (int face = 0; face < 6; face++)
        ways[face / 2][face % 2 ? 2 : 0] = way_to(grid, at, face / 2, face % 2);
    for (int k = -1; k <= 1; k++)
        for (int j = -1; j <= 1; j++)
            for (int i = -1; i <= 1; i++)
                if (flags[node + ways[0][i + 1] + ways[1][j + 1] + ways[2][k + 1]]) {
                    const int weight = (2 - i * i) * (2 - j * j) * (2 - k * k);
                    sum[0] += i * weight;
                    sum[1] += j * weight;
                    sum[2] += k * weight;
                }
    const double length = fc_max(fc_norm((double[]){sum[0], sum[1], sum[2]}), 1);
    for (int d = 0; d < 3; d++)
        normal[d] = sum[d] / length;
}

/* Of the nodes whose index along the axis is a multiple of `every`. */
static fc_node_line line_from(const fc_path_grid *grid, const uint8_t *flags, const int32_t from[3],
                              int d, int by, int every)
{
    fc_node_line line = {.known = 0};
    for (int32_t at[3] = {from[0], from[1], from[2]}; line.known < FC_LINE_NODES; at[d] += by) {
        const size_t node = fc_path_node(grid, at);
        if (!flags[node])
            break;
        if (at[d] % every == 0)
            line.nodes[line.known++] = (int32_t)node;
    }
    return line;
}

static fc_cut_edge edge_at(const fc_path_grid *grid, const uint8_t *flags, const int32_t from[3],
                           int face, const double normal[3])
{
    const int d = face / 2, by = face % 2 ? 1 : -1;
    int32_t at[3] = {from[0], from[1], from[2]};
    at[d] += by;
    fc_cut_edge edge = {.solid = (int32_t)fc_path_node(grid, at),
                        .steepness = (float)fc_max(fabs(normal[d]), least_steepness),
                        .axis = (uint8_t)d,
                        .side = (uint8_t)(face % 2),
                        .on_box = !grid->period[d] && (at[d] < 0 || at[d] >= grid->nodes[d])};
    edge.line = line_from(grid, flags, from, d, -by, 1);
    const int refinement = grid->lattice->slab.factor;
    edge.data = refinement > 1 ? line_from(grid, flags, from, d, -by, refinement) : edge.line;
    return edge;
}

/* Only counts them if `edges` is NULL. */
static size_t list_edges(const fc_path_grid *grid, const uint8_t *flags, const fc_border *border,
                         fc_cut_edge *edges)
{
    size_t count = 0;
    for (const int32_t *node = border->nodes; node < border->nodes + border->node_count; node++) {
        int32_t at[3];
        double normal[3];
        const size_t before = count;
        fc_path_indices_of_node(grid, (size_t)*node, at);
        for (int face = 0; face < 2 * grid->dims; face++) {
            if (!is_cut(grid, flags, at, *node, face))
                continue;
            if (edges && count == before)
                find_normal(grid, flags, at, *node, normal);
            if (edges)
                edges[count] = edge_at(grid, flags, at, face, normal);
            count++;
        }
    }
    return count;
}

fc_status fc_find_cut_edges(const fc_path_grid *grid, const uint8_t *flags, fc_border *border,
                            fc_arena *arena, fc_error *error)
{
    border->edges = FC_ALLOC(arena, list_edges(grid, flags, border, NULL), fc_cut_edge);
    FC_TRY(fc_arena_check(arena, error));
    border->edge_count = list_edges(grid, flags, border, border->edges);
    return FC_OK;
}
