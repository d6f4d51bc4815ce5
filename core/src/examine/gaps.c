#include "examine/gaps.h"

#include "grid/components.h"
#include "grid/slab.h"

fc_status fc_mark_small_gaps(const fc_lattice *lattice, fc_flow *flow, fc_error *error)
{
    FC_SCRATCH(arena);
    fc_components holes;
    /* The least that a grid can show of a body is three nodes each way. */
    static const double smallest_body[] = {0, 3, 9, 27};
    uint8_t *missing = FC_ALLOC(&arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t point = 0; point < lattice->count; point++)
        missing[point] = fc_is_unmeasured(flow->tags[point]);
    FC_TRY(fc_components_find(&holes, lattice, missing, 1, &arena, error));
    double *sizes = FC_ALLOC(&arena, (size_t)holes.count + 1, double);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        sizes[holes.at[point]]++;
    FC_TRY(fc_components_sum(&holes, sizes, sizeof *sizes, error));
    for (size_t point = 0; point < lattice->count; point++)
        if (missing[point] && sizes[holes.at[point]] < smallest_body[lattice->dims])
            flow->tags[point] |= FC_TAG_FILLED;
    return FC_OK;
}

static int frames_missing(const fc_window *window, size_t point)
{
    int frames = 1;
    for (int side = 0; side < 2; side++)
        for (int w = 0; w < window->count[side]; w++, frames++)
            if (!fc_is_unmeasured(window->flows[side][w]->tags[point]))
                break;
    return frames;
}

/* Where more of the vectors than this vanish from one frame to the next, patches that look like
 * bodies arise by chance: ten times as many at 20% as at 10%. */
static const double most_losses = 0.15;

enum { LONG_MISSING = 1, IN_BODY = 2 };

/* A moving body is missing for long, and is at least three nodes thick. */
static void find_moving_bodies(const fc_lattice *lattice, const fc_flow *flow, uint8_t *marks)
{
    for (size_t point = 0; point < lattice->count; point++) {
        if (!(marks[point] & LONG_MISSING) || !(flow->tags[point] & FC_TAG_FILLED))
            continue;
        fc_nearby around[FC_MOST_AROUND];
        const int count = fc_lattice_around(lattice, point, 1, around);
        int k = 0;
        while (k < count && marks[around[k].point] & LONG_MISSING)
            k++;
        if (k < count)
            continue;
        marks[point] |= IN_BODY;
        while (k-- > 0)
            marks[around[k].point] |= IN_BODY;
    }
}

static void keep_moving_bodies(const fc_lattice *lattice, const uint8_t *marks, fc_flow *flow)
{
    for (size_t point = 0; point < lattice->count; point++)
        if (flow->tags[point] & FC_TAG_FILLED && marks[point] & IN_BODY)
            flow->tags[point] ^= FC_TAG_FILLED | FC_TAG_MOVING;
}

fc_status fc_mark_passing_gaps(const fc_lattice *lattice, const fc_survey *survey,
                               const fc_window *window, int gap_frames, fc_flow *flow,
                               fc_error *error)
{
    FC_SCRATCH(arena);
    uint8_t *marks = FC_ALLOC(&arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t point = 0; point < lattice->count; point++) {
        uint8_t *tags = &flow->tags[point];
        if (*tags & (FC_TAG_FLUID | FC_TAG_MISSING) && fc_survey_is_lasting(survey, point)) {
            *tags = (uint8_t)((*tags & ~(FC_TAG_FLUID | FC_TAG_OUTLIER)) | FC_TAG_MISSING);
            marks[point] = LONG_MISSING;
        } else if (fc_is_unmeasured(*tags)) {
            *tags |= FC_TAG_FILLED;
            marks[point] = frames_missing(window, point) > gap_frames ? LONG_MISSING : 0;
        }
    }
    if (survey->losses < most_losses * survey->vectors) {
        find_moving_bodies(lattice, flow, marks);
        keep_moving_bodies(lattice, marks, flow);
        fc_slab_exchange_halo(lattice, flow->tags, 1);
    }
    return FC_OK;
}
