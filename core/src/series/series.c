#include "series/series.h"

#include <math.h>

#include "series/outliers.h"
#include "series/refine.h"

fc_status fc_feed_init(fc_feed *feed, const fc_grid *grid, const fc_options *options, fc_comm *comm,
                       fc_warnings *warnings, fc_error *error)
{
    *feed = (fc_feed){.options = options, .warnings = warnings, .wanted = -1};
    feed->survey.frames = options->frame_count > 1 ? options->frame_count : 1;
    FC_TRY(fc_lattice_init(&feed->source, grid, options->boundaries, options->axisymmetric, comm,
                           FC_HALO, error));
    return fc_lattice_refine(&feed->source, options->refinement, &feed->lattice, error);
}

static void drop(fc_flow **flow)
{
    fc_flow_destroy(*flow);
    *flow = NULL;
}

static void keep_only(fc_feed *feed, const int *frames, int count)
{
    for (int slot = 0; slot < FC_FEED_SLOTS; slot++) {
        bool keep = false;
        for (int i = 0; feed->held[slot] && i < count; i++)
            keep |= feed->held[slot]->frame == frames[i];
        if (!keep)
            drop(&feed->held[slot]);
    }
}

void fc_feed_clear(fc_feed *feed)
{
    keep_only(feed, NULL, 0);
    drop(&feed->cooked);
    fc_arena_free(&feed->survey.arena);
    feed->survey = (fc_survey){.frames = feed->survey.frames};
    feed->wanted = -1;
    feed->windowed = false;
}

void fc_feed_release(fc_feed *feed)
{
    drop(&feed->cooked);
    if (!feed->windowed)
        keep_only(feed, NULL, 0);
}

static fc_status need(fc_feed *feed, int frame, fc_flow **flow)
{
    for (int slot = 0; slot < FC_FEED_SLOTS; slot++)
        if (feed->held[slot] && feed->held[slot]->frame == frame) {
            *flow = feed->held[slot];
            return FC_OK;
        }
    feed->wanted = frame;
    return FC_NEED_FRAME;
}

fc_status fc_feed_supply(fc_feed *feed, const fc_frame *frame, fc_error *error)
{
    if (feed->wanted < 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "No frame is wanted. Supply one only after FC_NEED_FRAME.");
    int slot = 0;
    while (slot < FC_FEED_SLOTS && feed->held[slot])
        slot++;
    /* Only requests that were abandoned halfway can fill every slot. */
    if (slot == FC_FEED_SLOTS) {
        keep_only(feed, NULL, 0);
        slot = 0;
    }
    FC_TRY(fc_flow_from_frame(&feed->source, feed->options, feed->wanted, frame, feed->warnings,
                              &feed->held[slot], error));
    if (feed->options->replace_outliers)
        fc_mark_outliers(&feed->source, feed->options->outlier_threshold, feed->held[slot]);
    feed->wanted = -1;
    return FC_OK;
}

/* Surveys the first `frames` frames, and meanwhile holds on to frame `keep` alone. */
static fc_status survey_up_to(fc_feed *feed, int frames, int keep, fc_error *error)
{
    fc_survey *survey = &feed->survey;
    while (survey->added < frames && survey->added < survey->frames) {
        fc_flow *flow;
        FC_TRY(need(feed, survey->added, &flow));
        FC_TRY(fc_survey_add(survey, &feed->source, flow, error));
        keep_only(feed, &keep, 1);
    }
    return FC_OK;
}

bool fc_feed_knows_moving_walls(const fc_feed *feed)
{
    return feed->survey.frames == 1 || feed->survey.added == feed->survey.frames;
}

fc_status fc_feed_find_moving_walls(fc_feed *feed, fc_error *error)
{
    drop(&feed->cooked);
    return survey_up_to(feed, feed->survey.frames, feed->survey.added, error);
}

static fc_status open_window(fc_feed *feed, int frame, fc_window *window)
{
    int frames[FC_FEED_SLOTS] = {frame}, count = 1;
    for (int side = 0, by = -1; side < 2; side++, by = 1)
        for (int other = frame + by; other >= 0 && other < feed->survey.frames; other += by)
            if (!feed->survey.empty[other]) {
                frames[count++] = other;
                if (++window->count[side] == feed->options->gap_frames)
                    break;
            }
    keep_only(feed, frames, count);
    const double *times = feed->options->times;
    for (int side = 0, i = 1; side < 2; side++)
        for (int w = 0; w < window->count[side]; w++, i++) {
            fc_flow *flow;
            FC_TRY(need(feed, frames[i], &flow));
            window->flows[side][w] = flow;
            window->distance[side][w] = fabs(times[frames[i]] - times[frame]);
        }
    return FC_OK;
}

typedef enum gap_rule { NO_GAPS, SMALL_GAPS, PASSING_GAPS } gap_rule;

static fc_status choose_rule(fc_feed *feed, const fc_flow *raw, gap_rule *rule, fc_error *error)
{
    bool unmeasured = false;
    for (size_t point = 0; raw->missing_count && point < feed->source.count; point++)
        unmeasured |= fc_is_unmeasured(raw->tags[point]);
    *rule = NO_GAPS;
    if (!feed->options->fill_gaps || !fc_comm_any(feed->source.comm, unmeasured))
        return FC_OK;
    if (feed->survey.frames == 1) {
        *rule = SMALL_GAPS;
        return FC_OK;
    }
    FC_TRY(survey_up_to(feed, FC_SURVEY_OPENING, raw->frame, error));
    if (fc_survey_is_usual(&feed->survey, &feed->source, raw))
        return FC_OK;
    *rule = PASSING_GAPS;
    return survey_up_to(feed, feed->survey.frames, raw->frame, error);
}

static fc_status mend(fc_feed *feed, gap_rule rule, const fc_window *window, fc_flow *flow,
                      fc_error *error)
{
    const fc_lattice *lattice = &feed->source;
    const bool empty = flow->fluid_count == 0;
    if (rule == PASSING_GAPS)
        FC_TRY(fc_mark_passing_gaps(lattice, &feed->survey, window, feed->options->gap_frames, flow,
                                    error));
    /* In a very short series a vector can be dropped from every frame by chance. */
    if (rule == SMALL_GAPS || (rule == PASSING_GAPS && feed->survey.measured < 5))
        FC_TRY(fc_mark_small_gaps(lattice, flow, error));
    FC_TRY(fc_fill_gaps(lattice, window, flow, error));
    if (empty && flow->fluid_count > 0)
        fc_warn(feed->warnings, FC_WARNING_EMPTY_FRAME,
                "Frame %d has no valid vector. It is bridged from the frames round it, as is any "
                "other empty frame; the Filled array shows which.",
                flow->frame);
    return FC_OK;
}

static fc_status check_fluid(const fc_feed *feed, const fc_flow *flow, fc_error *error)
{
    if (flow->fluid_count > 0)
        return FC_OK;
    if (flow->missing_count > 0)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "There is no fluid in frame %d: every vector is invalid or NaN. Check the "
                       "Velocity array and the reader's settings%s.",
                       flow->frame, feed->options->fill_gaps ? "" : ", or turn on Fill Gaps");
    return FC_FAIL(error, FC_ERROR_DATA,
                   "There is no fluid in frame %d: every node is hidden, or has a Fluid Mask under "
                   "the Fluid Threshold of %g. Lower the threshold, or choose another mask.",
                   flow->frame, feed->options->fluid_threshold);
}

static fc_status cook(fc_feed *feed, fc_flow *raw, const fc_flow **flow, fc_error *error)
{
    const fc_lattice *lattice = &feed->source;
    gap_rule rule;
    fc_window window = {0};
    FC_TRY(choose_rule(feed, raw, &rule, error));
    feed->windowed = rule == PASSING_GAPS;
    if (feed->windowed)
        FC_TRY(open_window(feed, raw->frame, &window));
    else
        keep_only(feed, &raw->frame, 1);

    if (feed->survey.added == feed->survey.frames)
        for (size_t point = 0; point < lattice->count; point++)
            if (fc_survey_is_swept(&feed->survey, point))
                raw->tags[point] |= FC_TAG_MOVING;
    *flow = raw;
    if (rule != NO_GAPS || feed->options->replace_outliers) {
        FC_TRY(fc_flow_copy(lattice, raw, &feed->cooked, error));
        FC_TRY(mend(feed, rule, &window, feed->cooked, error));
        *flow = feed->cooked;
    }
    FC_TRY(check_fluid(feed, *flow, error));
    fc_warn_of_wild_vectors(lattice, feed->options, *flow, feed->warnings);

    if (feed->options->refinement > 1) {
        fc_flow *fine;
        FC_TRY(fc_flow_refine(lattice, *flow, feed->options->refinement, &feed->lattice, &fine,
                              error));
        drop(&feed->cooked);
        *flow = feed->cooked = fine;
    }
    return FC_OK;
}

fc_status fc_feed_get(fc_feed *feed, int frame, const fc_flow **flow, fc_error *error)
{
    *flow = feed->cooked;
    if (feed->cooked && feed->cooked->frame == frame)
        return FC_OK;
    drop(&feed->cooked);
    fc_flow *raw;
    FC_TRY(need(feed, frame, &raw));
    return cook(feed, raw, flow, error);
}
