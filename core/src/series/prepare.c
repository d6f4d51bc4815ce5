#include "series/prepare.h"

#include "series/inflow.h"
#include "series/outliers.h"
#include "series/refine.h"

/* In a series with fewer measured frames, a vector can be dropped from all of them by chance. */
enum { ENOUGH_FRAMES = 5 };

static void mark_moving_walls(const fc_preparation *p, fc_flow *flow)
{
    for (size_t point = 0; fc_survey_is_complete(p->survey) && point < p->source->count; point++)
        if (fc_survey_is_swept(p->survey, point))
            flow->tags[point] |= FC_TAG_MOVING;
}

static fc_status fill(const fc_preparation *p, fc_flow *flow, fc_error *error)
{
    const bool empty = flow->fluid_count == 0, passing = p->rule == FC_PASSING_GAPS;
    if (passing)
        FC_TRY(fc_mark_passing_gaps(p->source, p->survey, &p->window, p->settings->gap_frames, flow,
                                    error));
    if (p->rule == FC_SMALL_GAPS || (passing && p->survey->measured < ENOUGH_FRAMES))
        FC_TRY(fc_mark_small_gaps(p->source, flow, error));
    FC_TRY(fc_fill_gaps(p->source, &p->window, flow, p->warnings, error));
    if (empty && flow->fluid_count > 0)
        fc_warn(p->warnings, FC_WARNING_EMPTY_FRAME,
                "Frame %d has no valid vector. It is bridged from the frames round it, as is any "
                "other empty frame; the Filled array shows which.",
                flow->frame);
    return FC_OK;
}

static fc_status check_fluid(const fc_settings *settings, const fc_flow *flow, fc_error *error)
{
    if (flow->fluid_count > 0)
        return FC_OK;
    if (flow->missing_count > 0)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "There is no fluid in frame %d: every vector is invalid or NaN. Check the "
                       "Velocity array and the reader's settings%s.",
                       flow->frame, settings->fill_gaps ? "" : ", or turn on Fill Gaps");
    return FC_FAIL(error, FC_ERROR_DATA,
                   "There is no fluid in frame %d: every node is hidden, or has a Fluid Mask under "
                   "the Fluid Threshold of %g. Lower the threshold, or choose another mask.",
                   flow->frame, settings->fluid_threshold);
}

static void convert_units(const fc_lattice *lattice, const fc_settings *settings, fc_flow *flow)
{
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        const double scale = settings->time_scale * settings->velocity_scale / lattice->h[a];
        for (size_t point = lattice->begin; point < lattice->end; point++)
            flow->velocity[a][point] *= fc_is_fluid(flow, point) ? scale : 0;
    }
}

fc_status fc_prepare(const fc_preparation *p, fc_flow **flow, fc_error *error)
{
    const fc_settings *settings = p->settings;
    mark_moving_walls(p, *flow);
    if (p->rule != FC_NO_GAPS || settings->replace_outliers)
        FC_TRY(fill(p, *flow, error));
    FC_TRY(check_fluid(settings, *flow, error));
    fc_warn_of_wild_vectors(p->source, settings, *flow, p->warnings);
    if (settings->refinement > 1) {
        fc_flow *fine;
        FC_TRY(fc_flow_refine(p->source, *flow, settings->refinement, p->lattice, &fine, error));
        fc_flow_destroy(*flow);
        *flow = fine;
    }
    convert_units(p->lattice, settings, *flow);
    return fc_find_inflow(p->lattice, settings, true, *flow, error);
}
