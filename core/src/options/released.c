#include "options/released.h"

#include <fc/frame.h>
#include <fc/metrics.h>

#include "util/sized.h"

/* The members that have the same name and meaning in fc_options and fc_settings. */
/* clang-format off */
#define COMMON_MEMBERS(COPY) \
    COPY(mode) COPY(diffusivity) COPY(radius) COPY(separate_dyes) COPY(injection_start) \
    COPY(injection_duration) COPY(injection_period) COPY(time_scale) COPY(velocity_scale) \
    COPY(cycles) COPY(period) COPY(duration) COPY(output_steps) COPY(fluid_threshold) \
    COPY(axisymmetric) COPY(fill_gaps) COPY(gap_frames) COPY(replace_outliers) \
    COPY(outlier_threshold) COPY(find_openings) COPY(remove_divergence) COPY(refinement) \
    COPY(scheme) COPY(integrator) COPY(courant) COPY(maximum_time_step) COPY(maximum_steps) \
    COPY(threads) COPY(cache_size) COPY(source) COPY(boundary) COPY(progress) COPY(warning) \
    COPY(user) COPY(precision)
/* clang-format on */
#define TO_OPTIONS(member) defaults.member = settings.member;
#define TO_SETTINGS(member) settings->member = options->member;

void fc_options_init(fc_options *options, size_t size)
{
    const fc_settings settings = fc_default_settings(FC_TRANSPORT);
    fc_options defaults = {.point_count = settings.points.count};
    COMMON_MEMBERS(TO_OPTIONS)
    defaults.precision = FC_PRECISION_DOUBLE;
    fc_init_sized(options, size, &defaults, sizeof defaults);
}

fc_status fc_accept_options(const fc_options *given, fc_options *options, fc_settings *settings,
                            fc_error *error)
{
    *options = fc_default_options();
    *settings = fc_default_settings(FC_TRANSPORT);
    FC_TRY(fc_copy_sized(options, given, "fc_default_options", error));
    COMMON_MEMBERS(TO_SETTINGS)
    /* The struct has no Selection among its dye sources. */
    settings->dye_source = (int)(options->dye_source + (options->dye_source >= FC_SOURCE_NONE));
    if (fc_injects(settings, FC_DYE_POINTS))
        settings->points = (fc_points){options->points, options->point_count};
    for (int face = 0; face < 6; face++)
        settings->boundaries[face] = (int)options->boundaries[face];
    return FC_OK;
}

void fc_frame_init(fc_frame *frame, size_t size)
{
    fc_init_sized(frame, size, &(fc_frame){0}, sizeof *frame);
}

void fc_results_init(fc_results *results, size_t size)
{
    fc_init_sized(results, size, &(fc_results){0}, sizeof *results);
}

void fc_ranks_init(fc_ranks *ranks, size_t size)
{
    fc_init_sized(ranks, size, &(fc_ranks){.count = 1}, sizeof *ranks);
}
