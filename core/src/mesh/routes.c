#include "mesh/routes.h"

#include <string.h>

/* `before` has for each plane, and one more, how many found nodes lie in earlier ones. */
static void plan_sending(fc_routes *r, const fc_grid *grid, int axis, size_t plane,
                         const size_t *before)
{
    const long long cells = grid->nodes[axis] - 1, ranks = fc_comm_size(r->comm);
    for (int rank = 0; rank < ranks; rank++) {
        const int first = (int)(cells * rank / ranks), last = (int)(cells * (rank + 1) / ranks);
        if (last == first)
            continue;
        r->sent[rank][0] = before[first];
        r->sent[rank][1] = before[last + 1] - before[first];
        if (rank != fc_comm_rank(r->comm))
            continue;
        r->layout.grid = *grid;
        r->layout.grid.nodes[axis] = last + 1 - first;
        r->layout.first[axis] = first;
        r->first = (size_t)first * plane;
        r->count = (size_t)(last + 1 - first) * plane;
        r->own = rank + 1 < ranks ? r->count - plane : r->count;
    }
}

fc_status fc_find_routes(fc_routes *r, fc_open_mesh *mesh, fc_weights *weights, const fc_grid *grid,
                         fc_error *error)
{
    const size_t ranks = (size_t)fc_comm_size(mesh->comm), own = (size_t)fc_comm_rank(mesh->comm);
    const int axis = grid->nodes[2] > 1 ? 2 : grid->nodes[1] > 1;
    const size_t planes = (size_t)grid->nodes[axis],
                 plane = fc_count_at(grid->nodes, FC_AT_NODES) / planes;
    *r = (fc_routes){.comm = mesh->comm};
    r->sent = fc_alloc(&weights->arena, ranks, sizeof *r->sent);
    r->received = FC_ALLOC(&weights->arena, ranks + 1, size_t);
    uint32_t *found = FC_ALLOC(&mesh->arena, weights->count, uint32_t);
    size_t *before = FC_ALLOC(&mesh->arena, planes + 1, size_t), (*all)[2], total;
    FC_TRY(fc_arena_check(&weights->arena, error));
    FC_TRY(fc_arena_check(&mesh->arena, error));
    for (size_t i = 0; i < weights->count; i++) {
        found[i] = ((const fc_mesh_node *)weights->nodes.items)[i].number;
        before[found[i] / plane + 1]++;
    }
    for (size_t p = 0; p < planes; p++)
        before[p + 1] += before[p];
    plan_sending(r, grid, axis, plane, before);

    FC_TRY(fc_comm_gather_all(r->comm, r->sent, ranks, sizeof *r->sent, &mesh->arena, (void **)&all,
                              &total, error));
    for (size_t rank = 0; rank < ranks; rank++)
        r->received[rank + 1] = r->received[rank] + all[rank * ranks + own][1];
    r->numbers = FC_ALLOC(&weights->arena, fc_routes_arriving(r), uint32_t);
    FC_TRY(fc_arena_check(&weights->arena, error));
    fc_route(r, found, sizeof *found, r->numbers);
    return fc_comm_agree(r->comm, FC_OK, error);
}

void fc_route(const fc_routes *r, const void *found, size_t size, void *arrived)
{
    for (int rank = 0; rank < fc_comm_size(r->comm); rank++) {
        const char *from = (const char *)found + r->sent[rank][0] * size;
        char *to = (char *)arrived + r->received[rank] * size;
        if (rank == fc_comm_rank(r->comm)) {
            memcpy(to, from, r->sent[rank][1] * size);
        } else {
            fc_comm_send(r->comm, rank, from, r->sent[rank][1] * size);
            fc_comm_receive(r->comm, rank, to, (r->received[rank + 1] - r->received[rank]) * size);
        }
    }
    fc_comm_exchange(r->comm);
}

fc_status fc_gather_found(const fc_routes *r, fc_arena *arena, uint8_t **inside, fc_error *error)
{
    FC_SCRATCH(scratch);
    uint8_t *slab = FC_ALLOC(&scratch, r->count, uint8_t);
    FC_TRY(fc_arena_check(&scratch, error));
    for (size_t i = 0; i < fc_routes_arriving(r); i++)
        slab[r->numbers[i] - r->first] = 1;
    size_t total;
    return fc_comm_gather_all(r->comm, slab, r->own, 1, arena, (void **)inside, &total, error);
}
