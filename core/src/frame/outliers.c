#include "frame/outliers.h"

#include "base/numeric.h"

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

static double speed_at(const fc_mesh *mesh, const fc_sample *sample, size_t site)
{
    double v[3] = {0};
    for (int d = 0; d < mesh->dims; d++)
        v[d] = sample->velocity[mesh->axis[d]][site];
    return fc_norm(v);
}

/* The test's noise floor is 0.1 pixel, about 2% of a usual displacement, and the data here has no
 * pixels. The second mean leaves out the wild vectors that inflate the first. */
static double noise_floor(const fc_mesh *mesh, const fc_sample *sample)
{
    double mean = INFINITY;
    for (int pass = 0; pass < 2; pass++) {
        double sum = 0;
        for (size_t site = mesh->begin; site < mesh->end; site++)
            sum += fc_min(speed_at(mesh, sample, site), 5 * mean);
        mean = fc_party_sum(mesh->party, sum) / (double)sample->fluid_count;
    }
    return 0.02 * mean;
}

static bool fails(const fc_mesh *mesh, const fc_sample *sample, size_t site, double noise,
                  double threshold)
{
    fc_nearby around[FC_MOST_AROUND];
    int count = 0;
    for (int k = 0, all = fc_mesh_around(mesh, site, mesh->dims > 1 ? 1 : 2, around); k < all; k++)
        if (sample->tags[around[k].site] & FC_TAG_FLUID)
            around[count++] = around[k];
    if (count < 3)
        return false;

    double residuals[3] = {0};
    for (int d = 0; d < mesh->dims; d++) {
        const double *v = sample->velocity[mesh->axis[d]];
        double values[FC_MOST_AROUND];
        for (int k = 0; k < count; k++)
            values[k] = v[around[k].site];
        const double middle = median(values, count);
        for (int k = 0; k < count; k++)
            values[k] = fabs(values[k] - middle);
        residuals[d] = (v[site] - middle) / (median(values, count) + noise);
    }
    return fc_norm(residuals) > threshold;
}

void fc_mark_outliers(const fc_mesh *mesh, double threshold, fc_sample *sample)
{
    if (sample->fluid_count == 0)
        return;
    const double noise = noise_floor(mesh, sample);
    for (size_t site = mesh->begin; site < mesh->end; site++)
        if (sample->tags[site] & FC_TAG_FLUID && fails(mesh, sample, site, noise, threshold))
            sample->tags[site] |= FC_TAG_OUTLIER;
    for (size_t site = mesh->begin; site < mesh->end; site++)
        if (sample->tags[site] & FC_TAG_OUTLIER)
            sample->tags[site] ^= FC_TAG_FLUID | FC_TAG_MISSING;
    fc_sample_settle(mesh, sample);
}

void fc_warn_of_wild_vectors(const fc_mesh *mesh, const fc_options *options,
                             const fc_sample *sample, fc_notices *notices)
{
    size_t wildest = 0;
    double fastest = 0;
    for (size_t site = mesh->begin; site < mesh->end; site++) {
        const double speed = speed_at(mesh, sample, site);
        if (speed > fastest) {
            fastest = speed;
            wildest = site;
        }
    }
    struct {
        double x[3], fails;
    } wild = {.fails = fastest > 0 && fails(mesh, sample, wildest, 0, options->outlier_threshold)};
    fc_mesh_position(mesh, wildest, wild.x);
    fastest = fc_party_pick(mesh->party, fastest, &wild, sizeof wild);
    if (wild.fails == 0)
        return;
    const double noise = noise_floor(mesh, sample), *x = wild.x;
    bool rivalled = false;
    for (size_t site = mesh->begin; !rivalled && site < mesh->end; site++)
        rivalled = speed_at(mesh, sample, site) > fastest / 2 &&
                   !fails(mesh, sample, site, noise, options->outlier_threshold);
    if (fc_party_any(mesh->party, rivalled))
        return;
    fc_warn(notices, FC_NOTICE_WILD_VECTOR,
            "A wild vector of speed %g at (%g, %g, %g) in frame %d sets the time step: it is an "
            "outlier, over twice as fast as any sound one. %s",
            fastest, x[0], x[1], x[2], sample->frame,
            options->replace_outliers ? "Lower Outlier Threshold, or mask that place."
                                      : "Turn on Replace Outliers to replace such vectors.");
}
