/* Configuring a series, and finding its grid and its arrays. */
#include <string.h>

#include "series/import.h"
#include "series/series.h"

static fc_status make_lattices(fc_series *s, fc_error *error)
{
    FC_TRY(fc_lattice_init(&s->source, &s->grid, s->settings->boundaries, s->settings->axisymmetric,
                           s->comm, FC_HALO, error));
    FC_TRY(fc_lattice_refine(&s->source, s->settings->refinement, &s->lattice, error));
    return fc_slabs_apply(&s->slabs, &s->source, &s->lattice, error);
}

void fc_series_init(fc_series *s, const fc_grid *grid, fc_comm *comm, fc_warnings *warnings)
{
    *s = (fc_series){.comm = comm,
                     .warnings = warnings,
                     .takes_datasets = !grid,
                     .has_grid = grid,
                     .grid = grid ? *grid : (fc_grid){.nodes = {0}},
                     .wanted = -1};
    s->layout.grid = s->grid;
}

static void forget_choices(fc_series *s)
{
    fc_arena_free(&s->choices);
    s->notes = NULL;
    s->has_names = s->has_arrays = s->has_contents = s->windowed = false;
    s->mask_is_sound = s->seeks_rest = false;
    s->wanted = -1;
}

static void forget_evidence(fc_series *s, int frames)
{
    fc_survey_reset(&s->survey, frames);
    fc_sample_reset(&s->sample, frames);
    fc_strips_clear(&s->strips);
    fc_motions_clear(&s->motions);
    s->mask_evidence = (fc_mask_evidence){0};
    s->frames_weighed = 0;
}

void fc_series_forget_sampling(fc_series *s, bool only_arrays)
{
    if (s->sampler.measured == 0)
        return;
    fc_cache_drop(&s->cache, -1, FC_ALL_FORMS);
    if (only_arrays && s->has_grid)
        return;
    fc_sampler_clear(&s->sampler);
    s->has_grid = false;
}

void fc_series_forget(fc_series *s)
{
    fc_series_forget_sampling(s, false);
    fc_cache_drop(&s->cache, -1, FC_ALL_FORMS);
    forget_evidence(s, s->survey.frames);
    forget_choices(s);
}

void fc_series_clear(fc_series *s)
{
    fc_series_forget(s);
    fc_slabs_clear(&s->slabs);
}

fc_status fc_series_configure(fc_series *s, const fc_settings *settings,
                              const fc_timeline *timeline, bool alike, fc_error *error)
{
    /* The frames of an input that is continuous in time move when their number changes. */
    const bool same_frames = s->survey.frames == timeline->frames;
    fc_cache_drop(&s->cache, -1, same_frames ? FC_RAW | FC_PREPARED : FC_ALL_FORMS);
    if (!same_frames)
        fc_series_forget_sampling(s, false);
    if (!alike || !same_frames)
        forget_evidence(s, timeline->frames);
    if (!alike)
        fc_slabs_clear(&s->slabs);
    forget_choices(s);
    s->settings = settings;
    s->timeline = timeline;
    s->shown = 0;
    return s->takes_datasets ? FC_OK : make_lattices(s, error);
}

static fc_status find_names(fc_series *s, fc_error *error)
{
    const fc_dataset *first = fc_cache_get(&s->cache, 0).dataset;
    if (!s->has_grid)
        return fc_series_want(s, fc_sampler_wanted(&s->sampler, s->timeline->frames));
    if (s->takes_datasets && !first)
        return fc_series_want(s, 0);
    s->arrays = *s->settings;
    s->chosen = (fc_chosen){0};
    s->notes = FC_ALLOC(&s->choices, (size_t)s->timeline->frames, fc_frame_notes);
    FC_TRY(fc_arena_check(&s->choices, error));
    if (s->takes_datasets) {
        FC_TRY(make_lattices(s, error));
        FC_TRY(fc_choose_arrays(first, s->comm, &s->arrays, &s->choices, &s->chosen, s->warnings,
                                error));
    }
    s->has_names = true;
    return FC_OK;
}

static fc_status weigh_frame(fc_series *s, int index, fc_arena *copies, fc_error *error)
{
    const fc_dataset *dataset = fc_cache_get(&s->cache, index).dataset;
    if (!dataset)
        return fc_series_want(s, index);
    fc_frame frame;
    fc_mask_evidence evidence;
    FC_TRY(fc_view_frame(dataset, &s->arrays, index, copies, &frame, error));
    FC_TRY(fc_weigh_frame(&s->source, s->arrays.fluid_threshold, &frame, &evidence, error));
    fc_add_evidence(&s->mask_evidence, &evidence);
    s->frames_weighed++;
    return FC_OK;
}

/* Settles the sense of a mask that was found by its name, or drops it. */
static fc_status judge_mask(fc_series *s, fc_error *error)
{
    const fc_chosen *c = &s->chosen;
    const int frames = s->timeline->frames;
    while (s->frames_weighed < fc_sample_size(frames) &&
           !fc_mask_is_confirmed(c->mask_kind, &s->mask_evidence)) {
        fc_arena copies = {0};
        const fc_status status =
            weigh_frame(s, fc_sample_frame(frames, s->frames_weighed), &copies, error);
        fc_arena_free(&copies);
        FC_TRY(status);
    }
    const fc_mask_use use =
        fc_judge_mask(c->mask, c->mask_kind, &s->mask_evidence, c->marks_invalid, s->warnings);
    s->arrays.invert_fluid_mask = use == FC_MASK_OF_SOLID;
    if (use == FC_MASK_UNUSED)
        s->arrays.fluid_mask.name = NULL;
    return FC_OK;
}

fc_status fc_series_open(fc_series *s, fc_error *error)
{
    s->wanted = -1;
    if (!s->has_names)
        FC_TRY(find_names(s, error));
    if (!s->has_arrays && fc_series_judges_mask(s))
        FC_TRY(judge_mask(s, error));
    s->has_arrays = true;
    return FC_OK;
}

fc_layout fc_series_layout(const fc_series *s)
{
    fc_layout layout = s->layout;
    for (int d = 0; d < s->lattice.dims; d++) {
        const int a = s->lattice.axis[d];
        layout.first[a] *= s->settings->refinement;
        layout.grid.spacing[a] /= s->settings->refinement;
        layout.grid.nodes[a] = s->lattice.whole[a];
    }
    return layout;
}
