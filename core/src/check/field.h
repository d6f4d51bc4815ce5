/* A stepped field as the checks read it. */
#ifndef FC_CHECK_FIELD_H
#define FC_CHECK_FIELD_H

#include "pathlines/path.h"

/* On the mask of the interval that is checked. */
typedef struct fc_checked_field {
    const fc_field_terms *terms; /* NULL for none */
    const int32_t *unknown_at;   /* per point of the lattice */
    fc_array values;             /* per unknown */
    double width;                /* of its range */
} fc_checked_field;

typedef struct fc_field_sample {
    double sum, weight;
    double inflow; /* how many of the nodes round it are inflow */
} fc_field_sample;

/* Interpolates it at each path that is inside. Collective. */
void fc_sample_field(const fc_tracing *t, const fc_checked_field *field, const fc_path *paths,
                     size_t count, fc_field_sample *samples);

/* A field can jump within the cell next to an inflow node, so a path there says nothing about the
 * nodes. It gets NaN, as does one that has ended. */
static inline double fc_sampled_value(const fc_field_sample *sample)
{
    return sample->weight > 0 && sample->inflow == 0 ? sample->sum / sample->weight : NAN;
}

/* Writes a value for each point of the box: NaN at solids and inflow. Collective. */
void fc_spread_field(const fc_tracing *t, const fc_checked_field *field, double *points);

#endif
