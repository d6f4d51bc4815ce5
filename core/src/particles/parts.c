#include "particles/parts.h"

#include "util/numeric.h"

/* Each part has the measure's values, but the number of its paths in place of the last. */
typedef struct cell {
    int32_t node;
    float parts[];
} cell;

/* Along each axis. Sixteen paths must reach all parts. */
static int sides_of(int dims)
{
    return dims < 3 ? 4 : 2;
}

static size_t cell_values(const fc_measure *m)
{
    size_t values = (size_t)m->count;
    for (int d = 0; d < m->from->grid->dims; d++)
        values *= (size_t)sides_of(m->from->grid->dims);
    return values;
}

static size_t cell_bytes(const fc_measure *m)
{
    return sizeof(cell) + cell_values(m) * sizeof(float);
}

static cell *cell_at(void *cells, const fc_measure *m, size_t item)
{
    return (cell *)((char *)cells + item * cell_bytes(m));
}

static float *part_at(void *cells, const fc_measure *m, int32_t slot, const double offset[3])
{
    const int dims = m->from->grid->dims, sides = sides_of(dims);
    int part = 0;
    for (int d = 0; d < dims && d < 3; d++)
        part = part * sides + (int)fc_clamp((offset[d] + 0.5) * sides, 0, sides - 1);
    return cell_at(cells, m, (size_t)slot - 1)->parts + (ptrdiff_t)part * m->count;
}

fc_status fc_parts_open(fc_part_sums *sums, const fc_measure *m, int32_t node, fc_arena *arena,
                        fc_error *error)
{
    if (!sums->slots)
        sums->slots = FC_ALLOC(arena, m->from->grid->count, int32_t);
    FC_TRY(fc_arena_check(arena, error));
    if (sums->slots[node])
        return FC_OK;
    cell *made = fc_list_append(&sums->cells, cell_bytes(m));
    if (!made)
        return fc_list_failure(&sums->cells, error);
    memset(made, 0, cell_bytes(m));
    made->node = node;
    sums->slots[node] = (int32_t)sums->cells.count;
    return FC_OK;
}

/* As a running mean, which keeps a constant exact. */
void fc_parts_add(const fc_part_sums *sums, const fc_measure *m, int32_t node,
                  const double offset[3], const double *values)
{
    float *part = part_at(sums->cells.items, m, sums->slots[node], offset);
    const float paths = ++part[m->count - 1];
    for (int v = 0; v + 1 < m->count; v++)
        part[v] += ((float)(values[v] / m->range) - part[v]) / paths;
}

fc_status fc_parts_store(const fc_part_sums *sums, const fc_measure *m, fc_snapshot *snapshot,
                         fc_error *error)
{
    const fc_path_grid *grid = m->from->grid;
    FC_SCRATCH(arena);
    void *all;
    size_t count;
    FC_TRY(fc_comm_gather_all(grid->lattice->comm, sums->cells.items, sums->cells.count,
                              cell_bytes(m), &arena, &all, &count, error));
    if (count == 0)
        return FC_OK;
    fc_held_alloc(&snapshot->held, &snapshot->slots, grid->count, sizeof *snapshot->slots);
    fc_held_alloc(&snapshot->held, &snapshot->cells, count, cell_bytes(m));
    FC_TRY(fc_arena_check(&snapshot->held.arena, error));
    memcpy(snapshot->cells, all, count * cell_bytes(m));
    for (size_t item = 0; item < count; item++)
        snapshot->slots[cell_at(all, m, item)->node] = (int32_t)item + 1;
    return FC_OK;
}

void fc_parts_read(const fc_snapshot *snapshot, const fc_measure *m, const fc_path *path,
                   double weight, double *values)
{
    const int32_t slot =
        snapshot->slots ? snapshot->slots[fc_path_node(m->from->grid, path->at)] : 0;
    if (!slot)
        return;
    const double offset[3] = {path->x[0] - path->at[0], path->x[1] - path->at[1],
                              path->x[2] - path->at[2]};
    const float *part = part_at(snapshot->cells, m, slot, offset);
    for (int v = 0; part[m->count - 1] > 0 && v + 1 < m->count; v++)
        values[v] = fc_lerp(values[v], part[v] * m->range, weight);
}
