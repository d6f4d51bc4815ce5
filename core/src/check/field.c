#include "check/field.h"

#include "grid/slab.h"
#include "pathlines/interpolate.h"

static double value_at(const fc_checked_field *field, size_t point)
{
    const int32_t unknown = field->unknown_at[point];
    return field->values.type == FC_FLOAT32 ? ((const float *)field->values.data)[unknown]
                                            : ((const double *)field->values.data)[unknown];
}

/* Adds the corners that this rank owns. */
static void add_corners(const fc_tracing *t, const fc_checked_field *field, const fc_path *place,
                        fc_field_sample *sample)
{
    const fc_path_grid *grid = t->grid;
    fc_corners corners;
    fc_find_corners(grid, fc_path_flags(t), place->at, place->x, &corners);
    for (int c = 0; c < corners.count; c++) {
        int32_t *at = corners.at[c];
        const double weight = corners.joined >> c & 1 ? corners.weight[c] : 0;
        if (weight == 0 || !fc_path_grid_covers(grid, at))
            continue;
        at[grid->dims - 1] = fc_path_wrap(grid, grid->dims - 1, at[grid->dims - 1]);
        sample->sum += weight * value_at(field, (size_t)fc_path_point(grid, at));
        sample->weight += weight;
        sample->inflow += t->frames.from->inflow[corners.node[c]] > 0;
    }
}

void fc_sample_field(const fc_tracing *t, const fc_checked_field *field, const fc_path *paths,
                     size_t count, fc_field_sample *samples)
{
    for (size_t i = 0; i < count; i++) {
        samples[i] = (fc_field_sample){0};
        if (paths[i].state == FC_PATH_INSIDE)
            add_corners(t, field, &paths[i], &samples[i]);
    }
    fc_comm_reduce(t->grid->lattice->comm, FC_SUM, (double *)samples,
                   count * sizeof *samples / sizeof(double));
}

void fc_spread_field(const fc_tracing *t, const fc_checked_field *field, double *points)
{
    const fc_lattice *lattice = t->grid->lattice;
    for (size_t row = lattice->begin; row < lattice->end; row += fc_path_row(t->grid)) {
        const size_t node = fc_path_node_of(t->grid, row);
        const float *from = t->frames.from->inflow + node, *to = t->frames.to->inflow + node;
        for (size_t i = 0; i < fc_path_row(t->grid); i++)
            points[row + i] = field->unknown_at[row + i] < 0 || from[i] > 0 || to[i] > 0
                                  ? NAN
                                  : value_at(field, row + i);
    }
    fc_slab_exchange_halo(lattice, points, sizeof *points);
}
