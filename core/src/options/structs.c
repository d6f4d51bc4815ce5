#include "options/structs.h"

#include <fc/frame.h>
#include <fc/metrics.h>

#include "util/sized.h"

/* Only the rows of table.def that are members of the struct make anything here. */
#define NUMBER(...)
#define INTEGER(...)
#define FLAG(...)
#define CHOICE(...)
#define FACES(...)
#define POINTS(...)
#define TEXT(...)
#define ARRAY(...)
#define SELECTION(...)

void fc_options_init(fc_options *options, size_t size)
{
    const fc_settings settings = fc_default_settings(FC_TRANSPORT);
    fc_options defaults = {.point_count = settings.points.count};
#define MEMBER(type, member, ...) defaults.member = settings.member;
#include "options/table.def"
#undef MEMBER
    fc_init_sized(options, size, &defaults, sizeof defaults);
}

fc_status fc_accept_options(const fc_options *given, fc_options *options, fc_settings *settings,
                            fc_error *error)
{
    *options = fc_default_options();
    *settings = fc_default_settings(FC_TRANSPORT);
    FC_TRY(fc_copy_sized(options, given, "fc_default_options", error));
#define MEMBER(type, member, ...) settings->member = options->member;
#include "options/table.def"
    /* The struct has no Selection among its dye sources. */
    settings->dye_source = (int)(options->dye_source + (options->dye_source >= FC_SOURCE_NONE));
    if (fc_injects(settings, FC_DYE_POINTS))
        settings->points = (fc_points){options->points, options->point_count};
    for (int face = 0; face < 6; face++)
        settings->boundaries[face] = (int)options->boundaries[face];
    fc_settings_set_equation(settings, options->source, options->boundary, options->user);
    fc_settings_set_callbacks(settings, options->progress, options->warning, options->user);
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
