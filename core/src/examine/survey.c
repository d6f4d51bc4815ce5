#include "examine/survey.h"

#include "examine/rest.h"

void fc_survey_reset(fc_survey *survey, int frames)
{
    fc_arena_free(&survey->arena);
    *survey = (fc_survey){.frames = frames};
}

void fc_survey_aim(fc_survey *survey, int frames)
{
    frames = frames < survey->frames ? frames : survey->frames;
    survey->goal = frames > survey->goal ? frames : survey->goal;
}

static fc_status begin(fc_survey *survey, const fc_lattice *lattice, const fc_flow *flow,
                       fc_error *error)
{
    fc_arena *arena = &survey->arena;
    fc_arena_free(arena);
    survey->empty = FC_ALLOC(arena, (size_t)survey->frames, bool);
    survey->seen = FC_ALLOC(arena, lattice->count, int32_t);
    survey->missing = FC_ALLOC(arena, lattice->count, int32_t);
    survey->first_missing = FC_ALLOC(arena, lattice->count, bool);
    survey->last_seen = FC_ALLOC(arena, lattice->count, bool);
    survey->rest = FC_ALLOC(arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t point = 0; point < lattice->count; point++)
        survey->first_missing[point] = fc_is_unmeasured(flow->tags[point]);
    survey->starts_alike = survey->has_rest = true;
    return FC_OK;
}

fc_status fc_survey_add(fc_survey *survey, const fc_lattice *lattice, const fc_settings *settings,
                        const fc_flow *flow, fc_error *error)
{
    if (survey->added == 0)
        FC_TRY(begin(survey, lattice, flow, error));
    if (survey->added < FC_SURVEY_OPENING)
        survey->starts_alike = fc_survey_is_usual(survey, lattice, flow);
    const bool empty = survey->empty[survey->added++] = flow->fluid_count == 0;
    survey->measured += !empty;
    double counts[2] = {0};
    for (size_t point = 0; !empty && point < lattice->count; point++) {
        const bool seen = flow->tags[point] & (FC_TAG_FLUID | FC_TAG_OUTLIER);
        const bool missing = fc_is_unmeasured(flow->tags[point]);
        survey->seen[point] += seen;
        survey->missing[point] += missing;
        counts[0] += seen && fc_lattice_owns(lattice, point);
        counts[1] += missing && survey->last_seen[point] && fc_lattice_owns(lattice, point);
        survey->last_seen[point] = seen;
    }
    fc_comm_reduce(lattice->comm, FC_SUM, counts, 2);
    survey->vectors += counts[0];
    survey->losses += counts[1];
    if (fc_survey_is_complete(survey)) {
        bool swept = false;
        for (size_t point = lattice->begin; point < lattice->end; point++)
            swept |= fc_survey_is_swept(survey, point);
        survey->has_swept = fc_comm_any(lattice->comm, swept);
    }
    if (survey->has_rest && !empty) {
        fc_rest_add(lattice, flow, survey->rest);
        survey->has_rest = fc_rest_has_region(lattice, settings, survey->rest, (double[3]){0});
    }
    return FC_OK;
}

bool fc_survey_is_usual(const fc_survey *survey, const fc_lattice *lattice, const fc_flow *flow)
{
    if (!survey->starts_alike || flow->fluid_count == 0)
        return false;
    bool same = true;
    for (size_t point = lattice->begin; same && point < lattice->end; point++)
        same = survey->first_missing[point] == fc_is_unmeasured(flow->tags[point]);
    return fc_comm_all(lattice->comm, same);
}
