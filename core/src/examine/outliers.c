#include "examine/outliers.h"

#include "util/numeric.h"

static double median(double *values, int count)
{
    for (int i = 1; i < count; i++) {
        const double value = values[i];
        int j = i;
        for (; j > 0 && values[j - 1] > value; j--)
            values[j] = values[j - 1];
        values[j] = value;
    }
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static double speed_at(const fc_lattice *lattice, const fc_flow *flow, size_t point)
{
    double v[3] = {0};
    for (int d = 0; d < lattice->dims; d++)
        v[d] = flow->velocity[lattice->axis[d]][point];
    return fc_norm(v);
}

/* The test's noise floor is 0.1 pixel, and the data here has no pixels. That is about this fraction
 * of a usual displacement. */
static const double noise_fraction = 0.02;
/* The mean speed is taken again with no vector over this many times the first mean, which outliers
 * inflate. Wild vectors are left out of the first. */
static const double most_over_mean = 5;

static double noise_floor(const fc_lattice *lattice, const fc_flow *flow)
{
    double mean = INFINITY;
    for (int pass = 0; pass < 2; pass++) {
        double sum = 0;
        for (size_t point = lattice->begin; point < lattice->end; point++)
            sum += pass == 0 && fc_is_wild(flow, point)
                       ? 0
                       : fc_min(speed_at(lattice, flow, point), most_over_mean * mean);
        mean = fc_comm_sum(lattice->comm, sum) / (double)flow->fluid_count;
    }
    return noise_fraction * mean;
}

static bool fails(const fc_lattice *lattice, const fc_flow *flow, size_t point, double noise,
                  double threshold)
{
    fc_nearby around[FC_MOST_AROUND];
    int count = 0;
    for (int k = 0, all = fc_lattice_around(lattice, point, lattice->dims > 1 ? 1 : 2, around);
         k < all; k++)
        if (flow->tags[around[k].point] & FC_TAG_FLUID)
            around[count++] = around[k];
    if (count < 3)
        return false;

    double residuals[3] = {0};
    for (int d = 0; d < lattice->dims; d++) {
        const double *v = flow->velocity[lattice->axis[d]];
        double values[FC_MOST_AROUND];
        for (int k = 0; k < count; k++)
            values[k] = v[around[k].point];
        const double middle = median(values, count);
        for (int k = 0; k < count; k++)
            values[k] = fabs(values[k] - middle);
        residuals[d] = (v[point] - middle) / (median(values, count) + noise + FC_TINY);
    }
    return fc_norm(residuals) > threshold;
}

void fc_mark_outliers(const fc_lattice *lattice, double threshold, fc_flow *flow)
{
    if (flow->fluid_count == 0)
        return;
    const double noise = noise_floor(lattice, flow);
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (flow->tags[point] & FC_TAG_FLUID &&
            (fc_is_wild(flow, point) || fails(lattice, flow, point, noise, threshold)))
            flow->tags[point] |= FC_TAG_OUTLIER;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (flow->tags[point] & FC_TAG_OUTLIER)
            flow->tags[point] ^= FC_TAG_FLUID | FC_TAG_MISSING;
    fc_flow_update(lattice, flow);
}
