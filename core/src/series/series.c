/* Taking frames in and giving flows out. open.c has what comes before. */
#include "series/series.h"

#include <math.h>
#include <string.h>

#include "series/import.h"
#include "series/outliers.h"
#include "series/rest.h"

/* What a frame needs */

/* The next piece of work towards a prepared frame, and the raw frames that it needs. */
typedef struct plan {
    const fc_series *series;
    int frame;
    enum { IMPORT, SURVEY, SAMPLE, PREPARE } work;
    int needs[2 * FC_MOST_GAP_FRAMES + 1], count;
    fc_gap_rule rule;
    int sides[2]; /* how many of `needs`, after the frame itself, lie before it and after it */
} plan;

/* Sets the survey's goal if it cannot tell yet. Most series miss no vectors, or the same ones in
 * every frame, and are spared being read in advance. */
static fc_gap_rule choose_gap_rule(fc_series *s, const fc_flow *raw)
{
    if (!s->settings->fill_gaps || raw->unmeasured_count == 0)
        return FC_NO_GAPS;
    if (s->timeline->steady)
        return FC_SMALL_GAPS;
    if (fc_survey_aim(&s->survey, FC_SURVEY_OPENING) ||
        fc_survey_is_usual(&s->survey, &s->source, raw))
        return FC_NO_GAPS;
    fc_survey_aim(&s->survey, s->survey.frames);
    return FC_PASSING_GAPS;
}

/* The nearest Gap Frames on each side that are not empty. */
static void add_window(const fc_series *s, plan *p)
{
    for (int side = 0, by = -1; side < 2; side++, by = 1)
        for (int other = p->frame + by;
             other >= 0 && other < s->survey.frames && p->sides[side] < s->settings->gap_frames;
             other += by)
            if (!s->survey.empty[other]) {
                p->needs[p->count++] = other;
                p->sides[side]++;
            }
}

/* Surveys one more frame for as long as some region of this one has been at rest in all so far. */
static fc_status look_for_rest(fc_series *s, const fc_flow *raw, fc_error *error)
{
    const fc_survey *survey = &s->survey;
    bool rests = (s->settings->zero_is_wall || !raw->has.fluid_mask) &&
                 !fc_survey_is_complete(survey) && (survey->added == 0 || survey->has_rest);
    if (rests && survey->added == 0)
        FC_TRY(fc_flow_has_rest(&s->source, s->settings, raw, &rests, error));
    s->seeks_rest = rests;
    return FC_OK;
}

static bool is_surveying(fc_series *s)
{
    if (s->seeks_rest && (s->survey.added == 0 || s->survey.has_rest))
        fc_survey_aim(&s->survey, s->survey.added + 1);
    return fc_survey_is_pending(&s->survey);
}

static fc_status make_plan(fc_series *s, plan *p, fc_error *error)
{
    const fc_flow *raw = fc_cache_get(&s->cache, p->frame).raw;
    if (raw && !is_surveying(s) && !fc_sample_is_pending(&s->sample)) {
        FC_TRY(look_for_rest(s, raw, error));
        p->work = PREPARE;
        p->rule = choose_gap_rule(s, raw);
        s->windowed = p->rule == FC_PASSING_GAPS;
    }
    if (is_surveying(s)) {
        p->work = SURVEY;
        p->needs[0] = s->survey.added;
    } else if (fc_sample_is_pending(&s->sample)) {
        p->work = SAMPLE;
        p->needs[0] = fc_sample_frame(s->sample.frames, s->sample.added);
    } else if (p->rule == FC_PASSING_GAPS) {
        add_window(s, p);
    }
    return FC_OK;
}

/* What stays in the cache */

/* A dataset stays while its frame is shown or soon will be, which is as far as a window reads
 * ahead. The latest stays too, as it may not have been imported yet. */
static bool keeps_dataset(const fc_series *s, int frame)
{
    const int ahead = (frame - s->shown + s->timeline->frames) % s->timeline->frames;
    return ahead <= s->settings->gap_frames + 1 || frame == s->supplied;
}

static unsigned while_supplying(const void *context, int frame)
{
    return keeps_dataset(context, frame) ? FC_ALL_FORMS : FC_RAW | FC_PREPARED;
}

/* Raw frames stay if this frame or the next is likely to need them. */
static unsigned while_preparing(const void *context, int frame)
{
    const plan *p = context;
    const fc_series *s = p->series;
    const int window = s->windowed ? s->settings->gap_frames : 0;
    bool raw = frame >= p->frame - window && frame <= p->frame + 1 + window;
    for (int i = 0; i < p->count; i++)
        raw |= frame == p->needs[i];
    return (keeps_dataset(s, frame) ? FC_DATASET : 0) | (raw ? FC_RAW : 0) |
           (frame == s->given_out ? FC_PREPARED : 0);
}

/* Taking frames in */

static fc_status import_on_slabs(fc_series *s, int index, const fc_frame *frame, fc_error *error)
{
    fc_cached *entry;
    FC_TRY(fc_cache_entry(&s->cache, index, &entry, error));
    /* In the first frame of a series, a body may be all that moves. */
    const bool weighs =
        !fc_series_judges_mask(s) && (index > 0 || s->timeline->steady) && !s->mask_is_sound;
    fc_mask_evidence evidence = {0};
    FC_TRY(fc_import_frame(&s->source, &s->arrays, index, frame, s->warnings, &entry->raw,
                           weighs ? &evidence : NULL, error));
    s->mask_is_sound |= fc_check_mask_sense(s->chosen.mask, s->arrays.invert_fluid_mask, index,
                                            &evidence, s->warnings);
    if (s->settings->replace_outliers)
        fc_mark_outliers(&s->source, s->settings->outlier_threshold, entry->raw);
    return FC_OK;
}

/* A series may start from rest, so its first frame does not show where zero is a wall. */
static int frame_for_slabs(const fc_series *s)
{
    return s->settings->zero_is_wall && !s->timeline->steady;
}

static fc_status import(fc_series *s, int index, const fc_frame *frame, fc_error *error)
{
    FC_TRY(import_on_slabs(s, index, frame, error));
    if (!fc_slabs_are_pending(&s->slabs, &s->source) || index != frame_for_slabs(s))
        return FC_OK;
    const fc_status status =
        fc_slabs_choose(&s->slabs, &s->source, &s->lattice, fc_cache_get(&s->cache, index).raw,
                        s->settings->zero_is_wall, error);
    if (status == FC_OK && !s->slabs.starts)
        return FC_OK;
    fc_cache_drop(&s->cache, -1, FC_RAW);
    FC_TRY(status);
    FC_TRY(fc_slabs_apply(&s->slabs, &s->source, &s->lattice, error));
    return import_on_slabs(s, index, frame, error);
}

static fc_status import_dataset(fc_series *s, int index, const fc_dataset *dataset, fc_error *error)
{
    fc_arena copies = {0};
    fc_frame frame;
    if (dataset->sampled)
        fc_warn_of_sampling(dataset, s->settings, index, s->warnings);
    fc_status status = fc_view_frame(dataset, &s->arrays, index, &copies, &frame, error);
    if (status == FC_OK)
        status = import(s, index, &frame, error);
    fc_arena_free(&copies);
    return status;
}

static fc_status check_wanted(const fc_series *s, bool dataset, fc_error *error)
{
    if (s->takes_datasets != dataset)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A solver from fc_solver_open takes datasets, and one from fc_solver_new "
                       "takes frames. Use the other way to supply this one.");
    if (s->wanted < 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "No frame is wanted. Supply one only after FC_NEED_FRAME.");
    return FC_OK;
}

fc_status fc_series_supply(fc_series *s, const fc_frame *frame, fc_error *error)
{
    FC_TRY(check_wanted(s, false, error));
    FC_TRY(import(s, s->wanted, frame, error));
    s->wanted = -1;
    return FC_OK;
}

/* A piece that was fitted to coordinates has an origin and indices of its own. Those of the piece
 * in the first corner hold for the whole. */
static void take_grid(fc_series *s, const fc_dataset *first)
{
    const fc_piece *piece = &first->piece;
    const bool in_corner =
        piece->nodes[0] && !(piece->first[0] + piece->first[1] + piece->first[2]);
    fc_layout corner = first->layout;
    fc_comm_max_record(s->comm, in_corner, &corner, sizeof corner);
    s->layout = corner;
    s->layout.grid = s->grid = first->whole;
    memcpy(s->layout.grid.origin, corner.grid.origin, sizeof corner.grid.origin);
}

/* The first dataset settles whether the input is a mesh. */
static fc_status sample_if_mesh(fc_series *s, fc_dataset *dataset, fc_error *error)
{
    const fc_arena *memory = dataset ? &dataset->arena : &(fc_arena){.failed = true};
    FC_TRY(fc_comm_agree(s->comm, fc_arena_check(memory, error), error));
    if (s->sampler.measured == 0 &&
        (s->has_grid || !fc_comm_any(s->comm, fc_dataset_is_mesh(dataset))))
        return FC_OK;
    fc_mesh_frame frame = {dataset, .frames = s->timeline->frames, s->settings, s->comm};
    fc_guess_velocity(dataset, s->settings, frame.velocity);
    const fc_status status = fc_sampler_take(&s->sampler, &frame, error);
    if (status != FC_OK && !s->has_grid)
        fc_sampler_clear(&s->sampler);
    return status;
}

/* Leaves *entry NULL for a mesh that was only measured. */
static fc_status accept_dataset(fc_series *s, fc_dataset *dataset, fc_cached **entry,
                                fc_error *error)
{
    FC_TRY(check_wanted(s, true, error));
    FC_TRY(sample_if_mesh(s, dataset, error));
    if (s->sampler.measured > 0 && !dataset->sampled) {
        s->wanted = -1;
        return FC_OK;
    }
    FC_TRY(
        fc_dataset_locate(dataset, s->comm, "Check the reader or filter before this one.", error));
    if (!s->has_grid)
        take_grid(s, dataset);
    const double time = s->timeline->steady ? 0 : s->timeline->times[s->wanted];
    FC_TRY(fc_dataset_check_grid(dataset, &s->grid, time, error));
    return fc_comm_agree(s->comm, fc_cache_entry(&s->cache, s->wanted, entry, error), error);
}

fc_status fc_series_supply_dataset(fc_series *s, fc_dataset *dataset, fc_error *error)
{
    fc_cached *entry = NULL;
    const fc_status status = accept_dataset(s, dataset, &entry, error);
    if (status != FC_OK || !entry) {
        fc_dataset_destroy(dataset);
        return status;
    }
    entry->dataset = dataset;
    s->has_grid = true;
    s->supplied = s->wanted;
    s->wanted = -1;
    fc_cache_keep(&s->cache, while_supplying, s);
    return FC_OK;
}

/* Giving flows out */

static fc_status check_contents(fc_series *s, const fc_flow *flow, fc_error *error)
{
    if (!s->has_contents)
        s->contents = flow->has;
    s->has_contents = true;
    const fc_contents a = s->contents, b = flow->has;
    if (a.diffusivity != b.diffusivity || a.region_mask != b.region_mask ||
        a.inflow_mask != b.inflow_mask)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "Frame %d differs from the others in having a Diffusivity Array, Region "
                       "Mask or Inflow Mask. Give every frame the same arrays.",
                       flow->frame);
    return FC_OK;
}

static fc_status prepare(fc_series *s, const plan *p, fc_error *error)
{
    fc_preparation how = {&s->source,
                          &s->lattice,
                          &s->arrays,
                          &s->survey,
                          &s->sample,
                          &s->strips,
                          p->rule,
                          .warnings = s->warnings,
                          .notes = &s->notes[p->frame]};
    for (int side = 0, i = 1; side < 2; side++)
        for (int *w = &how.window.count[side]; *w < p->sides[side]; ++*w, i++) {
            how.window.flows[side][*w] = fc_cache_get(&s->cache, p->needs[i]).raw;
            how.window.distance[side][*w] =
                fabs(s->timeline->times[p->needs[i]] - s->timeline->times[p->frame]);
        }
    fc_cached *entry;
    FC_TRY(fc_cache_entry(&s->cache, p->frame, &entry, error));
    FC_TRY(check_contents(s, entry->raw, error));
    /* The raw flow is used up, unless the next frames' windows will need it. */
    if (s->windowed) {
        FC_TRY(fc_flow_copy(&s->source, entry->raw, &entry->prepared, error));
    } else {
        entry->prepared = entry->raw;
        entry->raw = NULL;
    }
    FC_TRY(fc_prepare(&how, &entry->prepared, error));
    /* A wall that moves pushes fluid just as an inlet does, and only the whole series tells them
     * apart. Most inputs have no openings, and are spared reading it. */
    if (fc_sample_is_pending(&s->sample) ||
        (entry->prepared->has_openings && !s->timeline->steady &&
         fc_survey_aim(&s->survey, s->survey.frames)))
        fc_series_release(s, p->frame);
    return FC_OK;
}

static fc_status need_raw(fc_series *s, int frame, fc_error *error)
{
    const fc_cached cached = fc_cache_get(&s->cache, frame);
    if (cached.raw)
        return FC_OK;
    return cached.dataset ? import_dataset(s, frame, cached.dataset, error)
                          : fc_series_want(s, frame);
}

/* Nothing may be built on slabs that are yet to change. */
static fc_status open_with_slabs(fc_series *s, fc_error *error)
{
    FC_TRY(fc_series_open(s, error));
    for (int frame = 0; frame <= frame_for_slabs(s); frame++)
        if (fc_slabs_are_pending(&s->slabs, &s->source))
            FC_TRY(need_raw(s, frame, error));
    return FC_OK;
}

/* The sample takes its frames as they pass, which spares reading them again if it is wanted. */
static fc_status survey_frame(fc_series *s, const fc_flow *raw, fc_error *error)
{
    fc_sample *sample = &s->sample;
    FC_TRY(fc_survey_add(&s->survey, &s->source, s->settings, raw, error));
    if (sample->frames < 2 || fc_sample_is_complete(sample) ||
        raw->frame != fc_sample_frame(sample->frames, sample->added))
        return FC_OK;
    if (sample->added == 0)
        sample->keeps_fastest = raw->missing_count > 0;
    return fc_sample_add(sample, &s->source, raw, error);
}

fc_status fc_series_request(fc_series *s, int frame, const fc_flow **flow, fc_error *error)
{
    FC_TRY(open_with_slabs(s, error));
    while (!(*flow = fc_cache_get(&s->cache, frame).prepared)) {
        plan p = {s, frame, IMPORT, {frame}, 1, FC_NO_GAPS, {0, 0}};
        FC_TRY(make_plan(s, &p, error));
        fc_cache_keep(&s->cache, while_preparing, &p);
        for (int i = 0; i < p.count; i++)
            FC_TRY(need_raw(s, p.needs[i], error));
        const fc_flow *raw = fc_cache_get(&s->cache, p.needs[0]).raw;
        if (p.work == SURVEY)
            FC_TRY(survey_frame(s, raw, error));
        else if (p.work == SAMPLE)
            FC_TRY(fc_sample_add(&s->sample, &s->source, raw, error));
        else if (p.work == PREPARE)
            FC_TRY(prepare(s, &p, error));
    }
    s->given_out = frame;
    return FC_OK;
}

fc_status fc_series_request_raw(fc_series *s, int frame, const fc_flow **flow, fc_error *error)
{
    FC_TRY(open_with_slabs(s, error));
    FC_TRY(need_raw(s, frame, error));
    *flow = fc_cache_get(&s->cache, frame).raw;
    return FC_OK;
}

fc_status fc_series_request_shown(fc_series *s)
{
    s->wanted = -1;
    if (s->takes_datasets && !fc_cache_get(&s->cache, s->shown).dataset)
        return fc_series_want(s, s->shown);
    return FC_OK;
}

void fc_series_release(fc_series *s, int frame)
{
    fc_cache_drop(&s->cache, frame, FC_PREPARED);
}
