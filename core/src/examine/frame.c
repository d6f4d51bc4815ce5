/* Examining one frame: its walls, gaps, strips, sides and openings, in that order. Each is judged
 * on the flow as those before it leave it. That is a copy, so the raw flow stays as it was
 * imported. */
#include "examine/examiner.h"
#include "examine/gaps.h"
#include "examine/rest.h"
#include "examine/wild.h"

/* In a series with fewer measured frames, a vector can be dropped from all of them by chance. */
enum { ENOUGH_FRAMES = 5 };

typedef struct examination {
    fc_examiner *examiner;
    const fc_lattice *lattice;
    const fc_settings *settings;
    const fc_flow *raw, *flow; /* the second is the copy, once there is one */
    fc_flow *copy;
    /* Which missing vectors are gaps: none, the small ones of a steady flow, or those that pass. */
    enum { NO_GAPS, SMALL_GAPS, PASSING_GAPS } gaps;
    fc_window window;
    fc_frame_notes notes;
} examination;

/* Call before changing the flow. Clean data is never copied. */
static fc_status make_copy(examination *x, fc_error *error)
{
    if (!x->copy)
        FC_TRY(fc_flow_copy(x->lattice, x->raw, &x->copy, error));
    x->flow = x->copy;
    return FC_OK;
}

/* What the frame needs of others */

static fc_status ask_about_rest(const examination *x, fc_error *error)
{
    fc_survey *survey = &x->examiner->survey;
    survey->seeks_rest = x->settings->zero_is_wall || !x->raw->has.fluid_mask;
    if (survey->seeks_rest && survey->added == 0)
        FC_TRY(fc_flow_has_rest(x->lattice, x->settings, x->raw, &survey->seeks_rest, error));
    return FC_OK;
}

/* Most series miss no vectors, or the same ones in every frame, and are spared being read whole. */
static void ask_about_gaps(examination *x)
{
    fc_survey *survey = &x->examiner->survey;
    if (!x->settings->fill_gaps || x->raw->unmeasured_count == 0)
        return;
    if (survey->frames == 1) {
        x->gaps = SMALL_GAPS;
        return;
    }
    fc_survey_aim(survey, FC_SURVEY_OPENING);
    if (survey->added < survey->goal || fc_survey_is_usual(survey, x->lattice, x->raw))
        return;
    fc_survey_aim(survey, survey->frames);
    x->gaps = PASSING_GAPS;
}

/* The nearest Gap Frames on each side that are not empty, if there are passing gaps. */
static fc_status open_window(examination *x, fc_error *error)
{
    fc_examiner *e = x->examiner;
    const int frame = x->raw->frame, most = x->gaps == PASSING_GAPS ? x->settings->gap_frames : 0;
    fc_window *w = &x->window;
    fc_kept_frames needed = {0};
    for (int side = 0, by = -1; side < 2; side++, by = 1)
        for (int other = frame + by; other >= 0 && other < e->frames && w->count[side] < most;
             other += by)
            if (!e->survey.empty[other]) {
                needed.others[needed.count++] = other;
                w->count[side]++;
            }
    FC_TRY(fc_need_raw(e, needed, error));
    const int *other = needed.others;
    const double *times = e->input->timeline->times;
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < w->count[side]; k++, other++) {
            w->flows[side][k] = fc_cache_get(&e->input->cache, *other).raw;
            w->distance[side][k] = fabs(times[*other] - times[frame]);
        }
    return FC_OK;
}

/* Checks */

static fc_status check_contents(fc_choices *c, const fc_flow *flow, fc_error *error)
{
    if (!c->has_contents)
        c->contents = flow->has;
    c->has_contents = true;
    const fc_contents a = c->contents, b = flow->has;
    if (a.diffusivity != b.diffusivity || a.region_mask != b.region_mask ||
        a.inflow_mask != b.inflow_mask)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "Frame %d differs from the others in having a Diffusivity Array, Region "
                       "Mask or Inflow Mask. Give every frame the same arrays.",
                       flow->frame);
    return FC_OK;
}

static fc_status check_fluid(const fc_settings *settings, const fc_flow *flow, fc_error *error)
{
    if (flow->fluid_count > 0)
        return FC_OK;
    if (settings->zero_is_wall)
        return FC_FAIL(
            error, FC_ERROR_DATA,
            "There is no fluid in frame %d: every node is masked, invalid, or at rest in "
            "every frame. Turn off Zero Is Wall, or check the Velocity array.",
            flow->frame);
    if (flow->missing_count > 0)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "There is no fluid in frame %d: every vector is invalid or NaN. Check the "
                       "Velocity array and the reader's settings%s.",
                       flow->frame, settings->fill_gaps ? "" : ", or turn on Fill Gaps");
    return FC_FAIL(error, FC_ERROR_DATA,
                   "There is no fluid in frame %d: every node is hidden, or has a Fluid Mask %s "
                   "the Fluid Threshold of %g. %s the threshold, or choose another mask.",
                   flow->frame,
                   settings->invert_fluid_mask ? "that is inverted and reaches" : "under",
                   settings->fluid_threshold, settings->invert_fluid_mask ? "Raise" : "Lower");
}

/* The rules */

/* Walls that move, and regions at rest. Only the whole series shows either. */
static fc_status find_walls(examination *x, fc_error *error)
{
    const fc_survey *survey = &x->examiner->survey;
    if (!fc_survey_is_complete(survey))
        return FC_OK;
    const bool rest_is_solid = survey->has_rest && x->settings->zero_is_wall;
    if (survey->has_swept || rest_is_solid)
        FC_TRY(make_copy(x, error));
    for (size_t point = 0; survey->has_swept && point < x->lattice->count; point++)
        if (fc_survey_is_swept(survey, point))
            x->copy->tags[point] |= FC_TAG_MOVING;
    if (rest_is_solid) {
        fc_rest_make_walls(x->lattice, survey->rest, x->copy);
        fc_flow_update(x->lattice, x->copy);
    } else if (survey->has_rest && !x->raw->has.fluid_mask && x->raw->frame == 0) {
        fc_warn_of_rest(x->lattice, x->settings, survey->rest, x->examiner->warnings);
    }
    return FC_OK;
}

/* This needs no survey, as the first frame is always the first to be examined. */
static bool walls_have_moved(const examination *x)
{
    if (x->examiner->frames == 1)
        return false;
    uint64_t hash = 1;
    for (size_t point = x->lattice->begin; x->raw->has.fluid_mask && point < x->lattice->end;
         point++)
        hash = (hash ^ !(x->raw->tags[point] & (FC_TAG_FLUID | FC_TAG_MISSING))) * 0x100000001b3U;
    if (x->raw->frame == 0)
        x->examiner->choices.first_walls = hash;
    return fc_comm_any(x->lattice->comm, hash != x->examiner->choices.first_walls);
}

static fc_status find_gaps(examination *x, fc_error *error)
{
    const fc_examiner *e = x->examiner;
    if (x->gaps == NO_GAPS && x->raw->missing_count == x->raw->unmeasured_count)
        return FC_OK;
    FC_TRY(make_copy(x, error));
    const bool empty = x->flow->fluid_count == 0, passing = x->gaps == PASSING_GAPS;
    if (passing)
        FC_TRY(fc_mark_passing_gaps(x->lattice, &e->survey, &x->window, x->settings->gap_frames,
                                    x->copy, error));
    if (x->gaps == SMALL_GAPS || (passing && e->survey.measured < ENOUGH_FRAMES))
        FC_TRY(fc_mark_small_gaps(x->lattice, x->copy, error));
    FC_TRY(fc_fill_gaps(x->lattice, &x->window, x->copy, e->warnings, error));
    if (empty && x->flow->fluid_count > 0)
        fc_warn(e->warnings, FC_WARNING_EMPTY_FRAME,
                "Frame %d has no valid vector. It is bridged from the frames round it, as is any "
                "other empty frame; the Filled array shows which.",
                x->raw->frame);
    return FC_OK;
}

/* Strips last, so their shape is that in the first frame, which is always the first to be examined.
 * But its flow may be at rest, so they are judged by the sample's fastest. */
static fc_status settle_strips(const examination *x, fc_error *error)
{
    fc_strips *strips = &x->examiner->strips;
    fc_sample *sample = &x->examiner->sample;
    bool has = x->flow->missing_count > 0;
    if (has)
        FC_TRY(fc_has_strips(x->lattice, x->flow, &has, error));
    sample->wanted |= has && sample->frames > 1;
    if (fc_sample_is_pending(sample))
        return FC_OK;
    strips->settled = !has;
    if (has)
        FC_TRY(fc_judge_strips(strips, x->lattice, x->flow,
                               sample->fastest ? sample->fastest : x->flow, error));
    fc_flow_destroy(sample->fastest);
    sample->fastest = NULL;
    sample->keeps_fastest = false;
    return FC_OK;
}

static fc_status bridge_strips(examination *x, fc_error *error)
{
    const fc_examiner *e = x->examiner;
    if (!e->strips.settled)
        FC_TRY(settle_strips(x, error));
    fc_warn_of_strips(&e->strips, e->warnings);
    if (!e->strips.bridged)
        return FC_OK;
    FC_TRY(make_copy(x, error));
    fc_mark_strips(&e->strips, x->lattice, x->copy);
    return fc_fill_gaps(x->lattice, &x->window, x->copy, e->warnings, error);
}

static fc_status close_sides(examination *x, fc_error *error)
{
    FC_CLEARED_BY(fc_sides_clear) fc_sides sides = {0};
    FC_TRY(fc_find_side_walls(x->lattice, x->flow, &x->examiner->sample, x->examiner->warnings,
                              &sides, error));
    x->notes.closed = fc_sides_count_leaks(&sides);
    if (x->notes.closed == 0 && isinf(x->flow->wild_speed))
        return FC_OK;
    FC_TRY(make_copy(x, error));
    fc_sides_close(&sides, x->lattice, x->copy);
    return FC_OK;
}

/* A wall that moves pushes fluid just as an inlet does, and only the whole series tells them apart.
 * Most inputs have no openings in their mask, and are spared reading it. */
static fc_status find_openings(const examination *x, fc_openings *openings, fc_error *error)
{
    FC_TRY(fc_find_openings(x->lattice, x->settings, x->flow, true, openings, error));
    /* Finer nodes may show an opening that has too few of the input's. */
    const bool refines = x->settings->refinement > 1;
    if ((refines ? openings->has_seeds : openings->in_mask) && x->examiner->frames > 1)
        fc_survey_aim(&x->examiner->survey, x->examiner->frames);
    return FC_OK;
}

/* The findings */

/* Lists them if there is room, and returns their number. */
static size_t list_replacements(const examination *x, fc_replacement *list)
{
    size_t count = 0;
    for (size_t point = 0; point < x->lattice->count; point++) {
        bool differs = false;
        for (int d = 0; d < x->lattice->dims; d++) {
            const int a = x->lattice->axis[d];
            differs |= x->flow->velocity[a][point] != x->raw->velocity[a][point];
        }
        if (!differs || !fc_is_fluid(x->flow, point))
            continue;
        if (list) {
            list[count].point = point;
            fc_velocity_at(x->flow, point, list[count].velocity);
        }
        count++;
    }
    return count;
}

static fc_status record_changes(const examination *x, fc_findings *found, fc_error *error)
{
    found->tags = fc_duplicate(&found->arena, x->flow->tags, x->lattice->count);
    found->replacements = FC_ALLOC(&found->arena, list_replacements(x, NULL), fc_replacement);
    FC_TRY(fc_arena_check(&found->arena, error));
    found->replacement_count = list_replacements(x, found->replacements);
    return FC_OK;
}

/* The findings hold only if it leaves the examiner with no questions. */
static fc_status examine(examination *x, fc_findings *found, fc_error *error)
{
    fc_examiner *e = x->examiner;
    FC_TRY(ask_about_rest(x, error));
    ask_about_gaps(x);
    e->choices.windowed = x->gaps == PASSING_GAPS;
    if (fc_examiner_has_questions(e))
        return FC_OK;
    FC_TRY(open_window(x, error));
    FC_TRY(check_contents(&e->choices, x->raw, error));
    FC_TRY(find_walls(x, error));
    FC_TRY(find_gaps(x, error));
    FC_TRY(check_fluid(x->settings, x->flow, error));
    x->notes = (fc_frame_notes){.wild = fc_warn_of_wild_vectors(x->lattice, x->flow, e->warnings),
                                .wild_speed = x->flow->wild_speed,
                                .has_mask = x->flow->has.fluid_mask};
    if (x->settings->fill_gaps)
        FC_TRY(bridge_strips(x, error));
    x->notes.missing = x->flow->missing_count;
    /* The caller's own boundary function says what each node is. */
    if (!x->settings->boundary && !fc_examiner_has_questions(e))
        FC_TRY(close_sides(x, error));
    if (fc_examiner_has_questions(e))
        return FC_OK;
    FC_TRY(find_openings(x, &found->openings, error));
    found->walls_have_moved = walls_have_moved(x);
    e->choices.notes[x->raw->frame] = x->notes;
    return x->copy ? record_changes(x, found, error) : FC_OK;
}

fc_status fc_examine_frame(fc_examiner *e, int frame, fc_findings *found, fc_error *error)
{
    e->choices.focus = frame;
    do {
        fc_findings_clear(found);
        FC_TRY(fc_examiner_settle(e, error));
        examination x = {e, &e->input->source, &e->choices.settings, .gaps = NO_GAPS};
        FC_TRY(fc_request_raw(e, frame, &x.raw, error));
        x.flow = x.raw;
        const fc_status status = examine(&x, found, error);
        fc_flow_destroy(x.copy);
        FC_TRY(status);
    } while (fc_examiner_has_questions(e));
    return FC_OK;
}

/* The cache keeps its own if the next frames' windows will need it. */
fc_status fc_take_raw(fc_examiner *e, fc_flow **flow, fc_error *error)
{
    fc_cached *entry;
    FC_TRY(fc_cache_entry(&e->input->cache, e->choices.focus, &entry, error));
    if (e->choices.windowed)
        return fc_flow_copy(&e->input->source, entry->raw, flow, error);
    *flow = entry->raw;
    entry->raw = NULL;
    return FC_OK;
}
