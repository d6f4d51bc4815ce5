#include "frame/survey.h"

static fc_status begin(fc_survey *survey, const fc_mesh *mesh, const fc_sample *sample,
                       fc_error *error)
{
    fc_arena *arena = &survey->arena;
    fc_arena_free(arena);
    survey->empty = FC_TAKE(arena, (size_t)survey->frames, bool);
    survey->seen = FC_TAKE(arena, mesh->count, int32_t);
    survey->missing = FC_TAKE(arena, mesh->count, int32_t);
    survey->first_missing = FC_TAKE(arena, mesh->count, bool);
    survey->last_seen = FC_TAKE(arena, mesh->count, bool);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t site = 0; site < mesh->count; site++)
        survey->first_missing[site] = fc_is_unmeasured(sample->tags[site]);
    survey->starts_alike = true;
    return FC_OK;
}

fc_status fc_survey_add(fc_survey *survey, const fc_mesh *mesh, const fc_sample *sample,
                        fc_error *error)
{
    if (survey->added == 0)
        FC_TRY(begin(survey, mesh, sample, error));
    if (survey->added < FC_SURVEY_OPENING)
        survey->starts_alike = fc_survey_is_usual(survey, mesh, sample);
    const bool empty = survey->empty[survey->added++] = sample->fluid_count == 0;
    survey->measured += !empty;
    double counts[2] = {0};
    for (size_t site = 0; !empty && site < mesh->count; site++) {
        const bool seen = sample->tags[site] & (FC_TAG_FLUID | FC_TAG_OUTLIER);
        const bool missing = fc_is_unmeasured(sample->tags[site]);
        survey->seen[site] += seen;
        survey->missing[site] += missing;
        counts[0] += seen && fc_mesh_owns(mesh, site);
        counts[1] += missing && survey->last_seen[site] && fc_mesh_owns(mesh, site);
        survey->last_seen[site] = seen;
    }
    fc_party_reduce(mesh->party, FC_SUM, counts, 2);
    survey->vectors += counts[0];
    survey->losses += counts[1];
    return FC_OK;
}

bool fc_survey_is_usual(const fc_survey *survey, const fc_mesh *mesh, const fc_sample *sample)
{
    if (!survey->starts_alike || sample->fluid_count == 0)
        return false;
    bool same = true;
    for (size_t site = mesh->begin; same && site < mesh->end; site++)
        same = survey->first_missing[site] == fc_is_unmeasured(sample->tags[site]);
    return fc_party_all(mesh->party, same);
}
