#include "frame/sample.h"

#include "frame/slab.h"

static double *take_if(bool wanted, fc_arena *arena, size_t count)
{
    return wanted ? FC_TAKE(arena, count, double) : NULL;
}

fc_status fc_sample_new(const fc_mesh *mesh, int frame, fc_contents has, fc_sample **sample,
                        fc_error *error)
{
    const int arrays = mesh->dims + has.diffusivity + has.initial_dye + has.level;
    FC_TRY(fc_need_memory((double)mesh->count * (1 + 8 * arrays), error));

    fc_sample made = {.frame = frame, .has = has};
    fc_arena *arena = &made.arena;
    *sample = FC_TAKE(arena, 1, fc_sample);
    made.tags = FC_TAKE(arena, mesh->count, uint8_t);
    for (int a = 0; a < 3; a++)
        made.velocity[a] = take_if(mesh->n[a] > 1, arena, mesh->count);
    made.diffusivity = take_if(has.diffusivity, arena, mesh->count);
    made.initial_dye = take_if(has.initial_dye, arena, mesh->count);
    made.level = take_if(has.level, arena, mesh->count);

    const fc_status status = fc_arena_check(arena, error);
    if (status == FC_OK) {
        **sample = made;
    } else {
        fc_arena_free(arena);
        *sample = NULL;
    }
    return status;
}

static void copy_values(double *to, const double *from, size_t count)
{
    if (from && to)
        memcpy(to, from, count * sizeof *to);
}

fc_status fc_sample_copy(const fc_mesh *mesh, const fc_sample *from, fc_sample **sample,
                         fc_error *error)
{
    FC_TRY(fc_sample_new(mesh, from->frame, from->has, sample, error));
    fc_sample *to = *sample;
    memcpy(to->tags, from->tags, mesh->count);
    for (int a = 0; a < 3; a++)
        copy_values(to->velocity[a], from->velocity[a], mesh->count);
    copy_values(to->diffusivity, from->diffusivity, mesh->count);
    copy_values(to->initial_dye, from->initial_dye, mesh->count);
    copy_values(to->level, from->level, mesh->count);
    to->fluid_count = from->fluid_count;
    to->missing_count = from->missing_count;
    return FC_OK;
}

void fc_sample_destroy(fc_sample *sample)
{
    if (sample)
        fc_arena_free(&sample->arena);
}

size_t fc_sample_count_fluid(const fc_sample *sample, size_t first, size_t beyond)
{
    size_t count = 0;
    for (size_t site = first; site < beyond; site++)
        count += (sample->tags[site] & FC_TAG_FLUID) != 0;
    return count;
}

void fc_sample_settle(const fc_mesh *mesh, fc_sample *sample)
{
    fc_slab_share(mesh, sample->tags, 1);
    const size_t fluid = fc_sample_count_fluid(sample, mesh->begin, mesh->end);
    size_t missing = 0;
    for (size_t site = mesh->begin; site < mesh->end; site++)
        missing += (sample->tags[site] & FC_TAG_MISSING) != 0;
    sample->fluid_count = (size_t)fc_party_sum(mesh->party, (double)fluid);
    sample->missing_count = (size_t)fc_party_sum(mesh->party, (double)missing);
    for (int d = 0; fluid < mesh->count && d < mesh->dims; d++)
        for (size_t site = 0; site < mesh->count; site++)
            if (!(sample->tags[site] & FC_TAG_FLUID))
                sample->velocity[mesh->axis[d]][site] = 0;
}
