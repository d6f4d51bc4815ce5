/* A vessel that is narrower than the grid's spacing has no nodes, or only stray ones. It shows as
 * cells that are far from all fluid, or, if it is short, as fluid that is joined only in the mesh.
 */
#include "grid/components.h"
#include "mesh/checks.h"

/* Fewer nodes than one cell has cannot carry a flow. They would age for ever, at a sharp corner or
 * along a thin vessel. Sets the `sizes` of the parts, and returns whether any fluid is left. */
static bool drop_strays(const fc_components *parts, double *sizes, uint8_t *fluid)
{
    bool any = false;
    for (size_t node = 0; node < parts->lattice->count; node++)
        sizes[parts->at[node]]++;
    for (size_t node = 0; node < parts->lattice->count; node++)
        any |= fluid[node] &= sizes[parts->at[node]] >= 1 << parts->lattice->dims;
    return any;
}

static bool has_fluid_near(const fc_mesh_check *check, const double position[3])
{
    const int *nodes = check->grid->nodes;
    fc_bounds at;
    fc_index_of(check->grid, position, at.low);
    for (int a = 0; a < 3; a++) {
        at.high[a] = at.low[a];
        /* A mesh that has left the grid has a warning of its own. */
        if (nodes[a] > 1 && (at.low[a] < -1 || at.low[a] > nodes[a]))
            return true;
    }
    const fc_box box = fc_nodes_within(check->grid, &at, 0, 1.5);
    for (int k = box.low[2]; k < box.high[2]; k++)
        for (int j = box.low[1]; j < box.high[1]; j++)
            for (int i = box.low[0]; i < box.high[0]; i++)
                if (check->fluid[fc_node_number(nodes, (int[]){i, j, k})])
                    return true;
    return false;
}

static bool find_lost_cell(const fc_mesh_check *check, double place[3])
{
    for (size_t cell = 0; cell < check->mesh->count; cell++) {
        fc_cell_centre(check->mesh, cell, place);
        if (fc_is_own_cell(check->mesh, cell) && !has_fluid_near(check, place))
            return true;
    }
    return false;
}

static uint32_t root_of(uint32_t *parents, uint32_t point)
{
    while (parents[point] != point)
        point = parents[point] = parents[parents[point]];
    return point;
}

/* Sets `place` to a node of the smaller of two parts that this rank's cells join. `parents` and
 * `node_of` are for each point. */
static bool find_parted_fluid(const fc_mesh_check *check, const int32_t *part, const double *sizes,
                              uint32_t *parents, size_t *node_of, double place[3])
{
    const fc_shares *w = &check->weights->shares;
    for (size_t point = 0; point < w->point_count; point++)
        parents[point] = (uint32_t)point;
    for (size_t cell = 0; cell < w->cell_count; cell++)
        for (size_t i = w->starts[cell] + 1; i < w->starts[cell + 1]; i++)
            parents[root_of(parents, w->terms[i].point)] = root_of(parents, w->terms[i - 1].point);
    const fc_mesh_node *nodes = check->weights->nodes.items;
    for (size_t i = 0; i < check->weights->count; i++) {
        const size_t node = nodes[i].number;
        if (!check->fluid[node])
            continue;
        size_t *first = &node_of[root_of(parents, w->terms[w->starts[nodes[i].cell]].point)];
        *first = *first ? *first : node + 1;
        const size_t other = *first - 1;
        if (part[node] != part[other]) {
            fc_node_position(check->grid, sizes[part[node]] <= sizes[part[other]] ? node : other,
                             place);
            return true;
        }
    }
    return false;
}

fc_status fc_check_passages(const fc_mesh_check *check, fc_error *error)
{
    fc_open_mesh *mesh = check->mesh;
    fc_lattice lattice;
    fc_components parts;
    FC_TRY(fc_lattice_init(&lattice, check->grid, NULL, false, NULL, FC_HALO, error));
    FC_TRY(fc_components_find(&parts, &lattice, check->fluid, 0, &mesh->arena, error));
    double *sizes = FC_ALLOC(&mesh->arena, (size_t)parts.count + 1, double);
    uint32_t *parents = FC_ALLOC(&mesh->arena, mesh->point_count, uint32_t);
    size_t *node_of = FC_ALLOC(&mesh->arena, mesh->point_count, size_t); /* per root, from 1 */
    FC_TRY(fc_arena_check(&mesh->arena, error));
    const int *n = check->grid->nodes;
    if (!drop_strays(&parts, sizes, check->fluid))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The mesh is too narrow for a grid of %d x %d x %d nodes, next to none of "
                       "which lie in it. Set a higher Resolution.",
                       n[0], n[1], n[2]);
    double *place = check->notes->passage;
    const bool found = find_lost_cell(check, place) ||
                       find_parted_fluid(check, parts.at, sizes, parents, node_of, place);
    check->notes->closed_off = fc_comm_max_record(mesh->comm, found, place, 3 * sizeof *place) > 0;
    return FC_OK;
}
