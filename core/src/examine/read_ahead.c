/* The one read-ahead, and the table of what is found by it. Each row builds on those above it, and
 * so is forgotten with them. */
#include <string.h>

#include "examine/examiner.h"
#include "examine/import.h"
#include "options/check.h"

fc_status fc_read_ahead(fc_examiner *e, const fc_inquiry *inquiry, void *context, fc_error *error)
{
    for (int frame; (frame = inquiry->next(context)) >= 0;) {
        if (inquiry->form == FC_RAW)
            FC_TRY(fc_need_raw(e, (fc_kept_frames){.count = 1, {frame}}, error));
        const fc_cached cached = fc_cache_get(&e->input->cache, frame);
        if (inquiry->form == FC_DATASET && !cached.dataset)
            return fc_input_want(e->input, frame);
        FC_TRY(inquiry->take(context, &cached, error));
    }
    return FC_OK;
}

/* The grid and the arrays. A mesh's frames are measured as they are supplied, and not kept. */

static int next_for_grid(const void *context)
{
    const fc_examiner *e = context;
    if (!e->input->has_grid)
        return fc_sampler_wanted(&e->input->sampler, e->frames);
    return e->input->takes_datasets && !e->choices.has_names ? 0 : -1;
}

static fc_status make_choices(fc_examiner *e, const fc_dataset *first, fc_error *error)
{
    fc_choices *c = &e->choices;
    c->settings = *e->input->settings;
    c->notes = FC_ALLOC(&c->arena, (size_t)e->frames, fc_frame_notes);
    FC_TRY(fc_arena_check(&c->arena, error));
    if (first) {
        FC_TRY(fc_input_make_lattices(e->input, error));
        FC_TRY(fc_choose_arrays(first, e->input->comm, &c->settings, &c->arena, &c->chosen,
                                e->warnings, error));
    }
    c->has_names = true;
    return FC_OK;
}

static fc_status take_for_grid(void *context, const fc_cached *first, fc_error *error)
{
    return make_choices(context, first->dataset, error);
}

static void forget_grid(fc_examiner *e)
{
    fc_input *in = e->input;
    if (in->sampler.measured == 0)
        return;
    fc_cache_drop(&in->cache, FC_ALL_FORMS);
    fc_sampler_clear(&in->sampler);
    in->has_grid = false;
}

/* The sense of a mask that was found by its name */

static int next_for_mask(const void *context)
{
    const fc_examiner *e = context;
    const bool open = fc_judges_mask(e) && e->frames_weighed < fc_sample_size(e->frames) &&
                      !fc_mask_is_confirmed(e->choices.chosen.mask_kind, &e->mask_evidence);
    return open ? fc_sample_frame(e->frames, e->frames_weighed) : -1;
}

static fc_status take_for_mask(void *context, const fc_cached *cached, fc_error *error)
{
    fc_examiner *e = context;
    const fc_settings *settings = &e->choices.settings;
    FC_SCRATCH(copies);
    fc_frame frame;
    fc_mask_evidence evidence;
    FC_TRY(fc_view_frame(cached->dataset, settings, cached->frame, &copies, &frame, error));
    FC_TRY(fc_weigh_frame(&e->input->source, settings->fluid_threshold, &frame, &evidence, error));
    fc_add_evidence(&e->mask_evidence, &evidence);
    e->frames_weighed++;
    return FC_OK;
}

/* Settles the sense, or drops the mask. */
static void judge_mask(fc_examiner *e)
{
    fc_choices *c = &e->choices;
    const fc_mask_use use = fc_judge_mask(c->chosen.mask, c->chosen.mask_kind, &e->mask_evidence,
                                          c->chosen.marks_invalid, e->warnings);
    c->settings.invert_fluid_mask = use == FC_MASK_OF_SOLID;
    if (use == FC_MASK_UNUSED)
        c->settings.fluid_mask.name = NULL;
}

/* The choice of arrays also says which of a mesh's are sampled. */
static void forget_mask(fc_examiner *e)
{
    if (e->input->sampler.measured > 0)
        fc_cache_drop(&e->input->cache, FC_ALL_FORMS);
    e->mask_evidence = (fc_mask_evidence){0};
    e->frames_weighed = 0;
}

/* The ranks' slabs. Nothing may be built on them while they are yet to change. */

static int next_for_slabs(const void *context)
{
    const fc_examiner *e = context;
    return fc_slabs_are_pending(&e->input->slabs, &e->input->source) ? e->slab_frames : -1;
}

static fc_status take_for_slabs(void *context, const fc_cached *cached, fc_error *error)
{
    fc_examiner *e = context;
    fc_input *in = e->input;
    const bool zero_is_wall = in->settings->zero_is_wall;
    /* A series may start from rest, so its first frame does not show where zero is a wall. */
    e->slab_frames = zero_is_wall && !in->timeline->steady && cached->frame == 0;
    if (e->slab_frames > 0)
        return FC_OK;
    FC_TRY(
        fc_slabs_choose(&in->slabs, &in->source, &in->lattice, cached->raw, zero_is_wall, error));
    if (in->slabs.starts)
        fc_cache_drop(&in->cache, FC_RAW);
    return fc_slabs_apply(&in->slabs, &in->source, &in->lattice, error);
}

static void forget_slabs(fc_examiner *e)
{
    fc_slabs_clear(&e->input->slabs);
    e->slab_frames = 0;
}

/* The sample, which also shows what strips are */

static int next_for_sample(const void *context)
{
    const fc_sample *sample = &((const fc_examiner *)context)->sample;
    return fc_sample_is_pending(sample) ? fc_sample_frame(sample->frames, sample->added) : -1;
}

static fc_status take_for_sample(void *context, const fc_cached *cached, fc_error *error)
{
    fc_examiner *e = context;
    if (e->sample.added == 0)
        e->sample.keeps_fastest =
            e->input->settings->fill_gaps && !e->strips.settled && cached->raw->missing_count > 0;
    return fc_sample_add(&e->sample, &e->input->source, cached->raw, error);
}

static void forget_sample(fc_examiner *e)
{
    fc_sample_reset(&e->sample, e->frames);
    fc_strips_clear(&e->strips);
}

/* The survey */

static int next_for_survey(const void *context)
{
    const fc_survey *survey = &((const fc_examiner *)context)->survey;
    return fc_survey_is_pending(survey) ? survey->added : -1;
}

/* The sample takes its frames as they pass, which spares reading them again if it is wanted. */
static fc_status take_for_survey(void *context, const fc_cached *cached, fc_error *error)
{
    fc_examiner *e = context;
    FC_TRY(fc_survey_add(&e->survey, &e->input->source, e->input->settings, cached->raw, error));
    const bool is_next = e->frames > 1 && !fc_sample_is_complete(&e->sample) &&
                         cached->frame == fc_sample_frame(e->frames, e->sample.added);
    return is_next ? take_for_sample(e, cached, error) : FC_OK;
}

static void forget_survey(fc_examiner *e)
{
    fc_survey_reset(&e->survey, e->frames);
}

/* The table */

enum { GRID, MASK, SLABS, SURVEY, SAMPLE, ROWS };

static const struct {
    fc_inquiry inquiry;
    void (*forget)(fc_examiner *examiner);
    const char *options[9]; /* that it depends on, beyond those of the rows above */
} rows[ROWS] = {
    [GRID] = {{next_for_grid, FC_DATASET, take_for_grid},
              forget_grid,
              {"Resolution", "Velocity", "VelocityX", "VelocityY", "VelocityZ"}},
    /* An array that has another role is not taken for the mask. */
    [MASK] = {{next_for_mask, FC_DATASET, take_for_mask},
              forget_mask,
              {"FluidMask", "InvertFluidMask", "FluidThreshold", "InflowMask", "InletMask",
               "RegionMask", "InitialDye", "DiffusivityArray"}},
    [SLABS] = {{next_for_slabs, FC_RAW, take_for_slabs},
               forget_slabs,
               {"Boundaries", "Axisymmetric", "Refinement", "ZeroIsWall"}},
    [SURVEY] = {{next_for_survey, FC_RAW, take_for_survey},
                forget_survey,
                {"ReplaceOutliers", "OutlierThreshold", "FillGaps", "GapFrames", "FindOpenings"}},
    [SAMPLE] = {{next_for_sample, FC_RAW, take_for_sample}, forget_sample}};

fc_status fc_examiner_open(fc_examiner *e, fc_error *error)
{
    e->input->wanted = -1;
    FC_TRY(fc_read_ahead(e, &rows[GRID].inquiry, e, error));
    if (!e->choices.has_names)
        FC_TRY(make_choices(e, NULL, error));
    FC_TRY(fc_read_ahead(e, &rows[MASK].inquiry, e, error));
    if (!e->choices.has_sense && fc_judges_mask(e))
        judge_mask(e);
    e->choices.has_sense = true;
    return FC_OK;
}

fc_status fc_examiner_settle(fc_examiner *e, fc_error *error)
{
    FC_TRY(fc_examiner_open(e, error));
    for (int row = SLABS; row < ROWS; row++)
        FC_TRY(fc_read_ahead(e, &rows[row].inquiry, e, error));
    return FC_OK;
}

bool fc_examiner_has_questions(const fc_examiner *e)
{
    return fc_survey_is_pending(&e->survey) || fc_sample_is_pending(&e->sample);
}

static void forget_from(fc_examiner *e, int first)
{
    for (int row = first; row < ROWS; row++)
        rows[row].forget(e);
}

static void forget_choices(fc_examiner *e, unsigned forms)
{
    fc_cache_drop(&e->input->cache, forms);
    fc_arena_free(&e->choices.arena);
    memset(&e->choices, 0, sizeof e->choices);
    e->input->wanted = -1;
}

static bool holds_with(const fc_settings *now, const fc_settings *next, int row)
{
    for (const char *const *name = rows[row].options; *name; name++)
        if (!fc_option_is_alike(now, next, *name))
            return false;
    return true;
}

bool fc_examiner_reconsider(fc_examiner *e, const fc_settings *next)
{
    int row = GRID;
    while (next && row < ROWS && holds_with(e->input->settings, next, row))
        row++;
    forget_from(e, row);
    return row < ROWS;
}

fc_status fc_examiner_configure(fc_examiner *e, fc_error *error)
{
    /* The frames of an input that is continuous in time move when their number changes. */
    const bool same_frames = e->frames == e->input->timeline->frames;
    e->frames = e->input->timeline->frames;
    forget_choices(e, same_frames ? FC_RAW : FC_ALL_FORMS);
    forget_from(e, same_frames ? ROWS : GRID);
    e->input->shown = 0;
    return e->input->takes_datasets ? FC_OK : fc_input_make_lattices(e->input, error);
}

void fc_examiner_forget(fc_examiner *e)
{
    forget_choices(e, FC_ALL_FORMS);
    for (int row = GRID; row < ROWS; row++)
        if (row != SLABS)
            rows[row].forget(e);
}

void fc_examiner_clear(fc_examiner *e)
{
    fc_examiner_forget(e);
    forget_slabs(e);
}
