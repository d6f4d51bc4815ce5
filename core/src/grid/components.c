#include "grid/components.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "grid/slab.h"

static int joined_to(const fc_lattice *lattice, size_t point, int radius,
                     size_t points[FC_MOST_AROUND])
{
    if (radius == 0)
        return fc_lattice_neighbours(lattice, point, points);
    fc_nearby around[FC_MOST_AROUND];
    const int count = fc_lattice_around(lattice, point, radius, around);
    for (int k = 0; k < count; k++)
        points[k] = around[k].point;
    return count;
}

static void flood(fc_components *components, const uint8_t *kinds, int radius, size_t seed,
                  int32_t *queue)
{
    size_t size = 0, points[FC_MOST_AROUND];
    queue[size++] = (int32_t)seed;
    components->at[seed] = ++components->count;
    for (size_t q = 0; q < size; q++)
        for (int k = joined_to(components->lattice, (size_t)queue[q], radius, points); k-- > 0;)
            if (kinds[points[k]] == kinds[seed] && !components->at[points[k]]) {
                components->at[points[k]] = components->count;
                queue[size++] = (int32_t)points[k];
            }
}

/* Each component takes the least name among those that overlap it in a halo, until none changes.
 * One that lies only in the halo cannot pass its name on, and must take its owner's. */
static void unify_names(const fc_components *components, double *names)
{
    const fc_lattice *lattice = components->lattice;
    const size_t edge = (size_t)(2 * lattice->slab.halo * lattice->stride[lattice->slab.axis]);
    for (size_t point = 0; point < lattice->count; point++)
        if (!fc_lattice_owns(lattice, point))
            components->name[components->at[point]] = INFINITY;
    const int axis = lattice->slab.axis;
    const double before = (double)lattice->offset[axis] * (double)lattice->stride[axis];
    for (size_t point = lattice->end; point-- > lattice->begin;)
        components->name[components->at[point]] = before + (double)point + 1;
    for (size_t point = 0; point < lattice->count; point++)
        if (point < edge || point + edge >= lattice->count)
            components->shared[components->at[point]] = components->at[point] > 0;
    for (bool changed = true; changed; changed = fc_comm_any(lattice->comm, changed)) {
        for (size_t point = 0; point < lattice->count; point++)
            names[point] = components->name[components->at[point]];
        fc_slab_exchange_halo(lattice, names, sizeof *names);
        changed = false;
        for (size_t point = 0; point < lattice->count; point++)
            if (components->at[point] && names[point] < components->name[components->at[point]]) {
                components->name[components->at[point]] = names[point];
                changed = true;
            }
    }
}

fc_status fc_components_find(fc_components *components, const fc_lattice *lattice,
                             const uint8_t *kinds, int radius, fc_arena *arena, fc_error *error)
{
    FC_SCRATCH(scratch);
    *components = (fc_components){lattice, .at = FC_ALLOC(arena, lattice->count, int32_t)};
    int32_t *queue = FC_ALLOC(&scratch, lattice->count, int32_t);
    double *names = FC_ALLOC(&scratch, lattice->slab.owners > 1 ? lattice->count : 0, double);
    FC_TRY(fc_arena_check(arena, error));
    FC_TRY(fc_arena_check(&scratch, error));
    for (size_t point = 0; point < lattice->count; point++)
        if (kinds[point] && !components->at[point])
            flood(components, kinds, radius, point, queue);
    components->name = FC_ALLOC(arena, (size_t)components->count + 1, double);
    components->shared = FC_ALLOC(arena, (size_t)components->count + 1, bool);
    FC_TRY(fc_arena_check(arena, error));
    for (int32_t p = 1; p <= components->count; p++)
        components->name[p] = p;
    if (lattice->slab.owners > 1)
        unify_names(components, names);
    return FC_OK;
}

/* A record is a component's name, then its sums. */
static int by_name(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

fc_status fc_components_sum(const fc_components *components, void *values, size_t bytes,
                            fc_error *error)
{
    if (components->lattice->slab.owners == 1)
        return FC_OK;
    FC_SCRATCH(arena);
    double *sums = values;
    const size_t width = bytes / sizeof(double), length = width + 1, size = bytes + sizeof(double);
    double *own = fc_alloc(&arena, (size_t)components->count, size);
    FC_TRY(fc_arena_check(&arena, error));
    size_t count = 0, total, names = 0;
    for (size_t p = 1; p <= (size_t)components->count; p++)
        if (components->shared[p]) {
            own[count * length] = components->name[p];
            memcpy(&own[count++ * length + 1], &sums[p * width], width * sizeof *sums);
        }
    void *collected;
    FC_TRY(fc_comm_gather_all(components->lattice->comm, own, count, size, &arena, &collected,
                              &total, error));
    double *all = collected;
    qsort(all, total, size, by_name);
    for (size_t r = 0; r < total; r++) {
        const bool same = names > 0 && all[(names - 1) * length] == all[r * length];
        for (size_t i = 1; same && i < length; i++)
            all[(names - 1) * length + i] += all[r * length + i];
        if (!same)
            memmove(&all[names++ * length], &all[r * length], size);
    }
    for (size_t p = 1; p <= (size_t)components->count; p++) {
        const double *record = bsearch(&components->name[p], all, names, size, by_name);
        if (record)
            memcpy(&sums[p * width], record + 1, width * sizeof *sums);
    }
    return FC_OK;
}
