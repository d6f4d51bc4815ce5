#include "frame/patches.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "frame/slab.h"

static int joined_to(const fc_mesh *mesh, size_t site, int reach, size_t sites[FC_MOST_AROUND])
{
    if (reach == 0)
        return fc_mesh_neighbours(mesh, site, sites);
    fc_nearby around[FC_MOST_AROUND];
    const int count = fc_mesh_around(mesh, site, reach, around);
    for (int k = 0; k < count; k++)
        sites[k] = around[k].site;
    return count;
}

static void flood(fc_patches *patches, const uint8_t *kinds, int reach, size_t seed, int32_t *queue)
{
    size_t size = 0, sites[FC_MOST_AROUND];
    queue[size++] = (int32_t)seed;
    patches->at[seed] = ++patches->count;
    for (size_t q = 0; q < size; q++)
        for (int k = joined_to(patches->mesh, (size_t)queue[q], reach, sites); k-- > 0;)
            if (kinds[sites[k]] == kinds[seed] && !patches->at[sites[k]]) {
                patches->at[sites[k]] = patches->count;
                queue[size++] = (int32_t)sites[k];
            }
}

/* Each patch takes the least name among those that overlap it in a halo, until none changes. One
 * that lies only in the halo cannot pass its name on, and must take its owner's. */
static void spread_names(const fc_patches *patches, double *names)
{
    const fc_mesh *mesh = patches->mesh;
    const size_t edge = (size_t)(2 * mesh->slab.halo * mesh->stride[mesh->slab.axis]);
    for (size_t site = 0; site < mesh->count; site++)
        if (!fc_mesh_owns(mesh, site))
            patches->name[patches->at[site]] = INFINITY;
    for (size_t site = mesh->begin; site < mesh->end; site++)
        patches->name[patches->at[site]] =
            (double)fc_party_rank(mesh->party) * INT32_MAX + patches->at[site];
    for (size_t site = 0; site < mesh->count; site++)
        if (site < edge || site + edge >= mesh->count)
            patches->shared[patches->at[site]] = patches->at[site] > 0;
    for (bool changed = true; changed; changed = fc_party_any(mesh->party, changed)) {
        for (size_t site = 0; site < mesh->count; site++)
            names[site] = patches->name[patches->at[site]];
        fc_slab_share(mesh, names, sizeof *names);
        changed = false;
        for (size_t site = 0; site < mesh->count; site++)
            if (patches->at[site] && names[site] < patches->name[patches->at[site]]) {
                patches->name[patches->at[site]] = names[site];
                changed = true;
            }
    }
}

fc_status fc_patches_find(fc_patches *patches, const fc_mesh *mesh, const uint8_t *kinds, int reach,
                          fc_error *error)
{
    *patches = (fc_patches){.mesh = mesh};
    fc_arena scratch = {0};
    patches->at = FC_TAKE(&patches->arena, mesh->count, int32_t);
    FC_TRY(fc_arena_check(&patches->arena, error));
    int32_t *queue = FC_TAKE(&scratch, mesh->count, int32_t);
    double *names = FC_TAKE(&scratch, mesh->slab.owners > 1 ? mesh->count : 0, double);
    fc_status status = fc_arena_check(&scratch, error);
    for (size_t site = 0; status == FC_OK && site < mesh->count; site++)
        if (kinds[site] && !patches->at[site])
            flood(patches, kinds, reach, site, queue);
    patches->name = FC_TAKE(&patches->arena, (size_t)patches->count + 1, double);
    patches->shared = FC_TAKE(&patches->arena, (size_t)patches->count + 1, bool);
    if (status == FC_OK)
        status = fc_arena_check(&patches->arena, error);
    for (int32_t p = 1; status == FC_OK && p <= patches->count; p++)
        patches->name[p] = p;
    if (status == FC_OK && mesh->slab.owners > 1)
        spread_names(patches, names);
    fc_arena_free(&scratch);
    return status;
}

void fc_patches_clear(fc_patches *patches)
{
    fc_arena_free(&patches->arena);
}

/* A record is a patch's name, then its sums. */
static int by_name(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static fc_status sum_shared(const fc_patches *patches, double *sums, size_t width, fc_arena *arena,
                            fc_error *error)
{
    const size_t length = width + 1, size = length * sizeof(double);
    double *own = fc_take(arena, (size_t)patches->count, size);
    FC_TRY(fc_arena_check(arena, error));
    size_t count = 0, total, names = 0;
    for (size_t p = 1; p <= (size_t)patches->count; p++)
        if (patches->shared[p]) {
            own[count * length] = patches->name[p];
            memcpy(&own[count++ * length + 1], &sums[p * width], width * sizeof *sums);
        }
    void *collected;
    FC_TRY(
        fc_party_collect(patches->mesh->party, own, count, size, arena, &collected, &total, error));
    double *all = collected;
    qsort(all, total, size, by_name);
    for (size_t r = 0; r < total; r++) {
        const bool same = names > 0 && all[(names - 1) * length] == all[r * length];
        for (size_t i = 1; same && i < length; i++)
            all[(names - 1) * length + i] += all[r * length + i];
        if (!same)
            memmove(&all[names++ * length], &all[r * length], size);
    }
    for (size_t p = 1; p <= (size_t)patches->count; p++) {
        const double *record = bsearch(&patches->name[p], all, names, size, by_name);
        if (record)
            memcpy(&sums[p * width], record + 1, width * sizeof *sums);
    }
    return FC_OK;
}

fc_status fc_patches_sum(const fc_patches *patches, void *sums, size_t size, fc_error *error)
{
    if (patches->mesh->slab.owners == 1)
        return FC_OK;
    fc_arena arena = {0};
    const fc_status status = sum_shared(patches, sums, size / sizeof(double), &arena, error);
    fc_arena_free(&arena);
    return status;
}
