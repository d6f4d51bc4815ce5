/* Getting raw flows into the cache: imported, and with their bad vectors marked. */
#include "examine/examiner.h"
#include "examine/import.h"
#include "examine/outliers.h"

static fc_status import(fc_examiner *e, int index, const fc_frame *frame, fc_error *error)
{
    fc_input *in = e->input;
    fc_choices *c = &e->choices;
    fc_cached *entry;
    FC_TRY(fc_cache_entry(&in->cache, index, &entry, error));
    /* In the first frame of a series, a body may be all that moves. */
    const bool weighs =
        !fc_judges_mask(e) && (index > 0 || in->timeline->steady) && !c->mask_is_sound;
    fc_mask_evidence evidence = {0};
    FC_TRY(fc_import_frame(&in->source, &c->settings, index, frame, e->warnings, &entry->raw,
                           weighs ? &evidence : NULL, error));
    c->mask_is_sound |= fc_check_mask_sense(c->chosen.mask, c->settings.invert_fluid_mask, index,
                                            &evidence, e->warnings);
    if (c->settings.replace_outliers)
        fc_mark_outliers(&in->source, c->settings.outlier_threshold, entry->raw);
    return FC_OK;
}

static fc_status import_dataset(fc_examiner *e, int index, const fc_dataset *dataset,
                                fc_error *error)
{
    FC_SCRATCH(copies);
    fc_frame frame;
    if (dataset->sampled)
        fc_warn_of_sampling(dataset, e->input->settings, index, e->warnings);
    FC_TRY(fc_view_frame(dataset, &e->choices.settings, index, &copies, &frame, error));
    return import(e, index, &frame, error);
}

fc_status fc_examiner_supply(fc_examiner *e, const fc_frame *frame, fc_error *error)
{
    FC_TRY(fc_input_check_wanted(e->input, false, error));
    FC_TRY(import(e, e->input->wanted, frame, error));
    e->input->wanted = -1;
    return FC_OK;
}

/* Other raw flows stay if the frame in focus or the next is likely to need them. */
fc_status fc_need_raw(fc_examiner *e, fc_kept_frames needed, fc_error *error)
{
    const int window = e->choices.windowed ? e->input->settings->gap_frames : 0;
    needed.first = e->choices.focus - window;
    needed.last = e->choices.focus + 1 + window;
    fc_input_keep(e->input, &needed);
    for (const int *frame = needed.others; frame < needed.others + needed.count; frame++) {
        const fc_cached cached = fc_cache_get(&e->input->cache, *frame);
        if (!cached.raw)
            FC_TRY(cached.dataset ? import_dataset(e, *frame, cached.dataset, error)
                                  : fc_input_want(e->input, *frame));
    }
    return FC_OK;
}

fc_status fc_request_raw(fc_examiner *e, int frame, const fc_flow **flow, fc_error *error)
{
    if (!fc_cache_get(&e->input->cache, frame).raw)
        FC_TRY(fc_need_raw(e, (fc_kept_frames){.count = 1, {frame}}, error));
    *flow = fc_cache_get(&e->input->cache, frame).raw;
    return FC_OK;
}
