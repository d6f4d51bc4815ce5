#include "series/series.h"

static bool is_of(const fc_prepared *prepared, int frame)
{
    return prepared && prepared->flow->frame == frame;
}

static fc_status make(fc_series *s, fc_examiner *e, int frame, fc_prepared **prepared,
                      fc_error *error)
{
    FC_CLEARED_BY(fc_findings_clear) fc_findings found = {.tags = NULL};
    fc_flow *raw;
    FC_TRY(fc_examine_frame(e, frame, &found, error));
    FC_TRY(fc_take_raw(e, &raw, error));
    const fc_preparation how = {&e->input->source, &e->input->lattice, &e->choices.settings,
                                e->warnings, s->geometry};
    FC_TRY(fc_prepare(&how, raw, &found, prepared, error));
    fc_geometry_release(s->geometry);
    s->geometry = fc_geometry_retain((*prepared)->geometry);
    return FC_OK;
}

fc_status fc_series_request(fc_series *s, fc_examiner *e, int frame, const fc_prepared **prepared,
                            fc_error *error)
{
    e->input->wanted = -1;
    if (!is_of(s->latest, frame) && !is_of(s->before, frame)) {
        fc_prepared_destroy(s->before);
        s->before = NULL;
        FC_TRY(make(s, e, frame, &s->before, error));
    }
    if (is_of(s->before, frame))
        *s = (fc_series){s->before, s->latest, s->geometry};
    *prepared = s->latest;
    return FC_OK;
}

void fc_series_release(fc_series *s)
{
    fc_prepared_destroy(s->latest);
    s->latest = NULL;
}

void fc_series_clear(fc_series *s)
{
    fc_prepared_destroy(s->latest);
    fc_prepared_destroy(s->before);
    fc_geometry_release(s->geometry);
    *s = (fc_series){.latest = NULL};
}
