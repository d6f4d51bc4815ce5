#include "particles/nodes.h"

static size_t list_fluid(const fc_path_grid *grid, const fc_path_mask *mask, fc_start_node *list)
{
    size_t count = 0;
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid)) {
        fc_start_node n = {.node = (int32_t)fc_path_node_of(grid, row), .point = (int32_t)row};
        fc_path_indices(grid, row, n.at);
        for (size_t i = 0; i < fc_path_row(grid); i++, n.at[0]++, n.node++, n.point++) {
            if (list && mask->flags[n.node])
                list[count] = n;
            count += mask->flags[n.node] != 0;
        }
    }
    return count;
}

fc_status fc_list_nodes(fc_start_nodes *nodes, const fc_path_grid *grid, const fc_path_mask *mask,
                        fc_arena *arena, fc_error *error)
{
    nodes->count = list_fluid(grid, mask, NULL);
    nodes->list = FC_ALLOC(arena, nodes->count, fc_start_node);
    FC_TRY(fc_arena_check(arena, error));
    list_fluid(grid, mask, nodes->list);
    return FC_OK;
}

void fc_nodes_along(const fc_path_grid *grid, const uint8_t *flags, const fc_start_node *middle,
                    int d, size_t line[5])
{
    line[2] = (size_t)middle->node;
    for (int side = -1; side <= 1; side += 2) {
        int i = middle->at[d];
        for (int k = 2 + side; k >= 0 && k < 5; k += side) {
            const int next = fc_path_wrap(grid, d, i + side);
            const size_t other = line[k - side] + (size_t)((ptrdiff_t)(next - i) * grid->stride[d]);
            line[k] = flags[other] ? other : line[k - side];
            i = flags[other] ? next : i;
        }
    }
}
