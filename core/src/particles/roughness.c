#include "particles/roughness.h"

#include "util/numeric.h"

/* In nodes. So near to a filament that a node has met, there may be others that none has. */
enum { FILAMENT_REACH = 3 };

/* Of the values on its sides. A shallower one would hardly bias a mean. */
static const double least_depth = 0.3;

static float larger(float a, float b)
{
    return a > b ? a : b;
}

/* Of the four nodes from `node` on. A filament of young fluid makes them fall and rise again, and
 * unlike a smooth trough has a third difference. Only those are hidden by chance, as only the
 * oldest fluid is the same at all corners of a cell. */
static void judge_line(const fc_snapshot *s, const fc_measure *m, ptrdiff_t node, int d)
{
    const ptrdiff_t by = m->from->grid->stride[d], dims = m->from->grid->dims, step = by * m->count;
    const double *first = s->values + node * m->count;
    double third = 0, filament = 0;
    for (const double *v = first; v < first + m->judged; v++) {
        const double a = v[step] - v[0], b = v[2 * step] - v[step], c = v[3 * step] - v[2 * step];
        const double fall = fc_max(-a, 0) + fc_max(-b, 0), rise = fc_max(b, 0) + fc_max(c, 0);
        const double turned = a < 0 || c > 0 ? fc_min(fall, rise) : 0;
        third = fc_max(third, fabs(a - 2 * b + c));
        if (turned > least_depth * fc_max(v[0], v[3 * step]))
            filament = fc_max(filament, fc_min(turned, fabs(a - 2 * b + c)));
    }
    for (ptrdiff_t middle = node + by; middle <= node + 2 * by; middle += by) {
        s->thirds[middle * dims + d] = larger(s->thirds[middle * dims + d], (float)third);
        s->filaments[middle] = larger(s->filaments[middle], (float)filament);
    }
}

/* Gives each node the largest value within `reach` places of it in the array. */
static void widen(float *restrict values, float *restrict before, ptrdiff_t count, ptrdiff_t reach)
{
    memcpy(before, values, (size_t)count * sizeof *values);
    for (ptrdiff_t i = 0; i < count - reach; i++)
        values[i] = larger(values[i], before[i + reach]);
    for (ptrdiff_t i = reach; i < count; i++)
        values[i] = larger(values[i], before[i - reach]);
}

fc_status fc_find_snapshot_roughness(fc_snapshot *snapshot, const fc_measure *m, fc_error *error)
{
    const fc_path_grid *grid = m->from->grid;
    const ptrdiff_t count = (ptrdiff_t)grid->count;
    FC_SCRATCH(arena);
    float *spare = FC_ALLOC(&arena, grid->count, float);
    fc_held *held = &snapshot->held;
    fc_held_alloc(held, &snapshot->thirds, grid->count, (size_t)grid->dims * sizeof(float));
    fc_held_alloc(held, &snapshot->filaments, grid->count, sizeof(float));
    FC_TRY(fc_arena_check(&arena, error));
    FC_TRY(fc_arena_check(&held->arena, error));
    const uint8_t *flags = snapshot->mask->flags;
    for (int d = 0; d < grid->dims; d++)
        for (ptrdiff_t node = 0, by = grid->stride[d]; node + 3 * by < count; node++)
            if (flags[node] & flags[node + by] & flags[node + 2 * by] & flags[node + 3 * by] &
                FC_TAG_FLUID)
                judge_line(snapshot, m, node, d);
    for (int d = 0; d < grid->dims; d++)
        for (int pass = 0; pass < FILAMENT_REACH; pass++)
            widen(snapshot->filaments, spare, count, grid->stride[d]);
    return FC_OK;
}
