/* Whether a mask marks the fluid or the solid. */
#include "series/masks.h"

#include <math.h>

#include "series/import.h"
#include "util/sized.h"

static double total_speed(const fc_lattice *lattice, const fc_flow *flow)
{
    double total = 0;
    for (int d = 0; d < lattice->dims; d++)
        for (size_t point = lattice->begin; point < lattice->end; point++)
            total += fabs(flow->velocity[lattice->axis[d]][point]);
    return fc_comm_sum(lattice->comm, total);
}

static fc_status compare(fc_comm *comm, const fc_grid *grid, const fc_frame *frame,
                         double threshold, fc_flow *flows[2], bool *marks, fc_error *error)
{
    fc_lattice lattice;
    const fc_settings settings = {.fluid_threshold = threshold};
    fc_warnings silent = {0};
    fc_frame unmasked = fc_empty_frame();
    FC_TRY(grid ? fc_lattice_init(&lattice, grid, NULL, false, comm, FC_HALO, error)
                : FC_ERROR_ARGUMENT);
    FC_TRY(fc_copy_sized(&unmasked, frame, "fc_empty_frame", error));
    unmasked.fluid_mask.data = NULL;
    FC_TRY(fc_import_frame(&lattice, &settings, 0, &unmasked, &silent, &flows[0], error));
    FC_TRY(fc_import_frame(&lattice, &settings, 0, frame, &silent, &flows[1], error));
    const fc_flow *all = flows[0], *inside = flows[1];
    const double total = total_speed(&lattice, all), within = total_speed(&lattice, inside);
    /* In a flow at rest there is nothing to contradict the mask. */
    *marks = inside->fluid_count > 0 &&
             within * (double)all->fluid_count >= total * (double)inside->fluid_count;
    return FC_OK;
}

fc_status fc_mask_marks_flow(fc_comm *comm, const fc_grid *grid, const fc_frame *frame,
                             double threshold, bool *marks, fc_error *error)
{
    fc_flow *flows[2] = {NULL, NULL};
    const fc_status status = compare(comm, grid, frame, threshold, flows, marks, error);
    fc_flow_destroy(flows[0]);
    fc_flow_destroy(flows[1]);
    return status;
}

int fc_ranks_mask_marks_flow(const fc_ranks *ranks, const fc_grid *grid, const fc_frame *frame,
                             double threshold)
{
    fc_comm *comm;
    if (fc_comm_new(ranks, &comm, NULL) != FC_OK)
        return 0;
    fc_error error = {0};
    bool marks = false;
    const fc_status status = fc_mask_marks_flow(comm, grid, frame, threshold, &marks, &error);
    marks &= fc_comm_finish(comm, status, &error, NULL) == FC_OK;
    fc_comm_destroy(comm);
    return marks;
}

int fc_frame_mask_marks_flow(const fc_grid *grid, const fc_frame *frame, double threshold)
{
    return fc_ranks_mask_marks_flow(NULL, grid, frame, threshold);
}
