/* Whether a mask marks the fluid or the solid. */
#include <math.h>

#include "base/sized.h"
#include "frame/sample.h"

static double total_speed(const fc_mesh *mesh, const fc_sample *sample)
{
    double total = 0;
    for (int d = 0; d < mesh->dims; d++)
        for (size_t site = mesh->begin; site < mesh->end; site++)
            total += fabs(sample->velocity[mesh->axis[d]][site]);
    return fc_party_sum(mesh->party, total);
}

static fc_status compare(fc_party *party, const fc_grid *grid, const fc_frame *frame,
                         double threshold, fc_sample *samples[2], bool *marks, fc_error *error)
{
    fc_mesh mesh;
    const fc_options options = {.fluid_threshold = threshold};
    fc_notices silent = {0};
    fc_frame unmasked = fc_empty_frame();
    FC_TRY(grid ? fc_mesh_init(&mesh, grid, NULL, false, party, FC_MOST_REACH, error)
                : FC_ERROR_ARGUMENT);
    FC_TRY(fc_copy_sized(&unmasked, frame, "fc_empty_frame", error));
    unmasked.fluid_mask.data = NULL;
    FC_TRY(fc_sample_from_frame(&mesh, &options, 0, &unmasked, &silent, &samples[0], error));
    FC_TRY(fc_sample_from_frame(&mesh, &options, 0, frame, &silent, &samples[1], error));
    const fc_sample *all = samples[0], *inside = samples[1];
    const double total = total_speed(&mesh, all), within = total_speed(&mesh, inside);
    /* In a flow at rest there is nothing to contradict the mask. */
    *marks = inside->fluid_count > 0 &&
             within * (double)all->fluid_count >= total * (double)inside->fluid_count;
    return FC_OK;
}

int fc_ranks_mask_marks_flow(const fc_ranks *ranks, const fc_grid *grid, const fc_frame *frame,
                             double threshold)
{
    fc_party *party;
    if (fc_party_new(ranks, &party, NULL) != FC_OK)
        return 0;
    fc_sample *samples[2] = {NULL, NULL};
    fc_error error = {0};
    bool marks = false;
    const fc_status status = compare(party, grid, frame, threshold, samples, &marks, &error);
    marks &= fc_party_close(party, status, &error, NULL) == FC_OK;
    fc_sample_destroy(samples[0]);
    fc_sample_destroy(samples[1]);
    fc_party_destroy(party);
    return marks;
}

int fc_frame_mask_marks_flow(const fc_grid *grid, const fc_frame *frame, double threshold)
{
    return fc_ranks_mask_marks_flow(NULL, grid, frame, threshold);
}
