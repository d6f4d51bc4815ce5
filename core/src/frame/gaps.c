#include "frame/gaps.h"

#include "frame/patches.h"
#include "frame/slab.h"

static fc_status mark_small(const fc_mesh *mesh, fc_sample *sample, fc_patches *holes,
                            fc_arena *arena, fc_error *error)
{
    /* The least that a grid can show of a body is three nodes each way. */
    static const double smallest_body[] = {0, 3, 9, 27};
    uint8_t *missing = FC_TAKE(arena, mesh->count, uint8_t);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t site = 0; site < mesh->count; site++)
        missing[site] = fc_is_unmeasured(sample->tags[site]);
    FC_TRY(fc_patches_find(holes, mesh, missing, 1, error));
    double *sizes = FC_TAKE(arena, (size_t)holes->count + 1, double);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t site = mesh->begin; site < mesh->end; site++)
        sizes[holes->at[site]]++;
    FC_TRY(fc_patches_sum(holes, sizes, sizeof *sizes, error));
    for (size_t site = 0; site < mesh->count; site++)
        if (missing[site] && sizes[holes->at[site]] < smallest_body[mesh->dims])
            sample->tags[site] |= FC_TAG_FILLED;
    return FC_OK;
}

fc_status fc_mark_small_gaps(const fc_mesh *mesh, fc_sample *sample, fc_error *error)
{
    fc_arena arena = {0};
    fc_patches holes = {0};
    const fc_status status = mark_small(mesh, sample, &holes, &arena, error);
    fc_patches_clear(&holes);
    fc_arena_free(&arena);
    return status;
}

static int frames_missing(const fc_window *window, size_t site)
{
    int frames = 1;
    for (int side = 0; side < 2; side++)
        for (int w = 0; w < window->count[side]; w++, frames++)
            if (!fc_is_unmeasured(window->samples[side][w]->tags[site]))
                break;
    return frames;
}

enum { LONG_MISSING = 1, IN_BODY = 2 };

/* A moving body is missing for long, and is at least three nodes thick. */
static void find_moving_bodies(const fc_mesh *mesh, const fc_sample *sample, uint8_t *marks)
{
    for (size_t site = 0; site < mesh->count; site++) {
        if (!(marks[site] & LONG_MISSING) || !(sample->tags[site] & FC_TAG_FILLED))
            continue;
        fc_nearby around[FC_MOST_AROUND];
        const int count = fc_mesh_around(mesh, site, 1, around);
        int k = 0;
        while (k < count && marks[around[k].site] & LONG_MISSING)
            k++;
        if (k < count)
            continue;
        marks[site] |= IN_BODY;
        while (k-- > 0)
            marks[around[k].site] |= IN_BODY;
    }
}

static void keep_moving_bodies(const fc_mesh *mesh, const uint8_t *marks, fc_sample *sample)
{
    for (size_t site = 0; site < mesh->count; site++)
        if (sample->tags[site] & FC_TAG_FILLED && marks[site] & IN_BODY)
            sample->tags[site] ^= FC_TAG_FILLED | FC_TAG_MOVING;
}

fc_status fc_mark_passing_gaps(const fc_mesh *mesh, const fc_survey *survey,
                               const fc_window *window, int gap_frames, fc_sample *sample,
                               fc_error *error)
{
    fc_arena arena = {0};
    uint8_t *marks = FC_TAKE(&arena, mesh->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t site = 0; site < mesh->count; site++) {
        uint8_t *tags = &sample->tags[site];
        if (*tags & (FC_TAG_FLUID | FC_TAG_MISSING) && fc_survey_is_lasting(survey, site)) {
            *tags = (uint8_t)((*tags & ~(FC_TAG_FLUID | FC_TAG_OUTLIER)) | FC_TAG_MISSING);
            marks[site] = LONG_MISSING;
        } else if (fc_is_unmeasured(*tags)) {
            *tags |= FC_TAG_FILLED;
            marks[site] = frames_missing(window, site) > gap_frames ? LONG_MISSING : 0;
        }
    }
    /* Where many vectors come and go, patches that look like bodies arise by chance. */
    if (survey->losses < 0.15 * survey->vectors) {
        find_moving_bodies(mesh, sample, marks);
        keep_moving_bodies(mesh, marks, sample);
        fc_slab_share(mesh, sample->tags, 1);
    }
    fc_arena_free(&arena);
    return FC_OK;
}
