#include "particles/slices.h"

#include "util/numeric.h"

/* A cell is on an edge if the means of those round it span this much of its own range. */
static const double edge_span = 0.8;

/* Its values are the measure's but the last, over their range. */
typedef struct slice {
    union {
        float offset[3]; /* until the cell is cut, each path is a slice of its own */
        struct {
            float paths, level; /* the second is their mean offset along the normal */
        };
    };
    float values[];
} slice;

typedef struct cell {
    int32_t node, count;
    bool on_edge;
    float normal[3]; /* of a length that keeps the levels in the cell within ±1/2 */
    float slices[];
} cell;

static size_t slice_bytes(const fc_measure *m)
{
    return sizeof(slice) + (size_t)(m->count - 1) * sizeof(float);
}

static size_t cell_bytes(const fc_measure *m)
{
    return sizeof(cell) + FC_MOST_SLICES * slice_bytes(m);
}

static cell *cell_at(void *cells, const fc_measure *m, size_t item)
{
    return (cell *)((char *)cells + item * cell_bytes(m));
}

static slice *slice_at(float *slices, const fc_measure *m, int index)
{
    return (slice *)((char *)slices + (size_t)index * slice_bytes(m));
}

static float level_of(const cell *c, const float offset[3])
{
    return offset[0] * c->normal[0] + offset[1] * c->normal[1] + offset[2] * c->normal[2];
}

fc_status fc_slices_open(fc_slicing *s, const fc_measure *m, int32_t node, fc_arena *arena,
                         fc_error *error)
{
    if (!s->slots)
        s->slots = FC_ALLOC(arena, m->from->grid->count, int32_t);
    FC_TRY(fc_arena_check(arena, error));
    if (s->slots[node])
        return FC_OK;
    cell *made = fc_list_append(&s->cells, cell_bytes(m));
    if (!made)
        return fc_list_failure(&s->cells, error);
    memset(made, 0, cell_bytes(m));
    made->node = node;
    s->slots[node] = (int32_t)s->cells.count;
    return FC_OK;
}

/* As running means, which keep a constant exact. */
static void add_to_slice(cell *c, const fc_measure *m, const float offset[3], const float *values)
{
    const float level = level_of(c, offset);
    slice *to = slice_at(c->slices, m, (int)fc_clamp((level + 0.5) * c->count, 0, c->count - 1));
    const float share = 1 / ++to->paths;
    to->level += (level - to->level) * share;
    for (int v = 0; v + 1 < m->count; v++)
        to->values[v] += (values[v] - to->values[v]) * share;
}

void fc_slices_add(const fc_slicing *s, const fc_measure *m, int32_t node, const double offset[3],
                   const double *values)
{
    const size_t item = (size_t)s->slots[node] - 1;
    cell *c = cell_at(s->cells.items, m, item);
    const float from[3] = {(float)offset[0], (float)offset[1], (float)offset[2]};
    float found[FC_MOST_VALUES];
    for (int v = 0; v + 1 < m->count; v++)
        found[v] = (float)(values[v] / m->range);
    if (item < s->cut) {
        add_to_slice(c, m, from, found);
        return;
    }
    slice *own = slice_at(c->slices, m, c->count++);
    memcpy(own->offset, from, sizeof from);
    memcpy(own->values, found, (size_t)(m->count - 1) * sizeof *found);
}

/* Cutting */

/* Adds the outer product of the gradient at each corner of a cell. Unlike the gradients themselves,
 * those on the two sides of a filament do not cancel. */
static void add_gradients(const fc_snapshot *snapshot, const fc_measure *m, int32_t node, int v,
                          double tensor[3][3])
{
    const fc_path_grid *grid = m->from->grid;
    double around[27];
    fc_values_around(snapshot, m, node, v, around);
    for (int corner = 0; corner < 1 << grid->dims; corner++) {
        double gradient[3] = {0};
        for (int other = 0; other < 1 << grid->dims; other++) {
            int place = 0;
            for (int d = grid->dims - 1; d >= 0; d--)
                place = 3 * place + (corner >> d & 1) + (other >> d & 1);
            for (int d = 0; d < grid->dims; d++)
                gradient[d] += (other >> d & 1 ? 1 : -1) * around[place] / m->range;
        }
        for (int a = 0; a < 9; a++)
            tensor[a / 3][a % 3] += gradient[a / 3] * gradient[a % 3];
    }
}

/* The direction in which the values change most, by power iteration. */
static void find_normal(cell *c, const fc_measure *m, const fc_snapshot *snapshot)
{
    double tensor[3][3] = {{0}}, normal[3] = {0};
    for (int v = 0; v < m->judged; v++)
        add_gradients(snapshot, m, c->node, v, tensor);
    int axis = tensor[1][1] > tensor[0][0];
    axis = tensor[2][2] > tensor[axis][axis] ? 2 : axis;
    normal[axis] = 1;
    for (int pass = 0; pass < 6 && tensor[axis][axis] > FC_TINY; pass++) {
        double next[3], size = 0;
        for (int d = 0; d < 3; d++) {
            next[d] =
                tensor[d][0] * normal[0] + tensor[d][1] * normal[1] + tensor[d][2] * normal[2];
            size += fabs(next[d]);
        }
        for (int d = 0; d < 3; d++)
            normal[d] = next[d] / size;
    }
    for (int d = 0; d < 3; d++)
        c->normal[d] = (float)normal[d];
}

void fc_slices_cut(fc_slicing *s, const fc_measure *m, const fc_snapshot *snapshot)
{
    float paths[FC_MOST_SLICES * (sizeof(slice) / sizeof(float) + FC_MOST_VALUES)];
    for (; s->cut < s->cells.count; s->cut++) {
        cell *c = cell_at(s->cells.items, m, s->cut);
        const int count = c->count;
        memcpy(paths, c->slices, (size_t)count * slice_bytes(m));
        memset(c->slices, 0, (size_t)count * slice_bytes(m));
        find_normal(c, m, snapshot);
        c->count = s->slices;
        for (int k = 0; k < count; k++)
            add_to_slice(c, m, slice_at(paths, m, k)->offset, slice_at(paths, m, k)->values);
    }
}

/* Storing */

static void drop_empty_slices(cell *c, const fc_measure *m)
{
    int kept = 0;
    for (int k = 0; k < c->count; k++)
        if (slice_at(c->slices, m, k)->paths > 0)
            memmove(slice_at(c->slices, m, kept++), slice_at(c->slices, m, k), slice_bytes(m));
    c->count = kept;
}

static double span_of(const double *values, int count)
{
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < count; i++) {
        low = fc_min(low, values[i]);
        high = fc_max(high, values[i]);
    }
    return high - low;
}

static bool is_on_edge(cell *c, const fc_measure *m, const fc_snapshot *snapshot)
{
    for (int v = 0; v < m->judged; v++) {
        double own[FC_MOST_SLICES], around[27];
        for (int k = 0; k < c->count; k++)
            own[k] = slice_at(c->slices, m, k)->values[v] * m->range;
        const int count = fc_values_around(snapshot, m, c->node, v, around);
        if (span_of(around, count) < edge_span * span_of(own, c->count))
            return false;
    }
    return true;
}

fc_status fc_slices_store(const fc_slicing *s, const fc_measure *m, fc_snapshot *snapshot,
                          fc_error *error)
{
    const fc_path_grid *grid = m->from->grid;
    for (size_t item = 0; item < s->cells.count; item++) {
        cell *c = cell_at(s->cells.items, m, item);
        drop_empty_slices(c, m);
        c->on_edge = is_on_edge(c, m, snapshot);
    }
    FC_SCRATCH(arena);
    void *all;
    size_t count;
    FC_TRY(fc_comm_gather_all(grid->lattice->comm, s->cells.items, s->cells.count, cell_bytes(m),
                              &arena, &all, &count, error));
    if (count == 0)
        return FC_OK;
    fc_held_alloc(&snapshot->held, &snapshot->slots, grid->count, sizeof *snapshot->slots);
    fc_held_alloc(&snapshot->held, &snapshot->cells, count, cell_bytes(m));
    FC_TRY(fc_arena_check(&snapshot->held.arena, error));
    memcpy(snapshot->cells, all, count * cell_bytes(m));
    for (size_t item = 0; item < count; item++)
        if (cell_at(all, m, item)->count > 1)
            snapshot->slots[cell_at(all, m, item)->node] = (int32_t)item + 1;
    return FC_OK;
}

/* Reading */

/* A cell with no dye at all, or with the most that there can be, is the same throughout. */
static bool read_full_cell(const double *own, const fc_measure *m, double weight, double *values)
{
    bool changed = false;
    for (int v = 0; m->kind == FC_CELL_FIELDS && v + 1 < m->count; v++)
        if (values[v] != own[v] && (own[v] <= m->from->least_dye || own[v] >= m->from->most_dye)) {
            values[v] = fc_lerp(values[v], own[v], weight);
            changed = true;
        }
    return changed;
}

bool fc_slices_read(const fc_snapshot *snapshot, const fc_measure *m, const fc_path *path,
                    double weight, bool edges_only, double *values)
{
    const size_t node = fc_path_node(m->from->grid, path->at);
    if (!snapshot->slots || !snapshot->slots[node])
        return read_full_cell(snapshot->values + node * (size_t)m->count, m, weight, values);
    cell *c = cell_at(snapshot->cells, m, (size_t)snapshot->slots[node] - 1);
    if (edges_only && !c->on_edge)
        return false;
    float offset[3];
    for (int d = 0; d < 3; d++)
        offset[d] = (float)(path->x[d] - path->at[d]);
    const float level = level_of(c, offset);
    int next = 1;
    while (next + 1 < c->count && slice_at(c->slices, m, next)->level < level)
        next++;
    const slice *below = slice_at(c->slices, m, next - 1), *above = slice_at(c->slices, m, next);
    const double part =
        fc_clamp((level - below->level) / fc_max(above->level - below->level, FC_TINY), 0, 1);
    for (int v = 0; v + 1 < m->count; v++)
        values[v] = fc_lerp(values[v], fc_lerp(below->values[v], above->values[v], part) * m->range,
                            weight);
    return true;
}
