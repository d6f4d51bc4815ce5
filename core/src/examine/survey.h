/* What a whole series says about each point. Frames are added in order, and none is kept. */
#ifndef FC_EXAMINE_SURVEY_H
#define FC_EXAMINE_SURVEY_H

#include "frames/flow.h"

/* This many frames with the same missing points show them to be bodies, with no need to read on. */
enum { FC_SURVEY_OPENING = 3 };

typedef struct fc_survey {
    fc_arena arena;
    int frames, added;
    int goal;                /* how many are to be added in any case */
    int measured;            /* frames with at least one vector */
    bool *empty;             /* per frame */
    int32_t *seen, *missing; /* per point, over the measured frames */
    bool *first_missing;     /* per point, in the first frame */
    bool *last_seen;         /* per point, in the latest measured frame */
    double vectors, losses;  /* in all frames; a loss is a vector that the next frame misses */
    bool starts_alike;       /* the opening frames miss the same points */
    uint8_t *rest;           /* per point, as in rest.h */
    bool has_swept;          /* once it is complete: some point is a wall in some frames only */
    bool has_rest;           /* some region has not moved */
    bool seeks_rest;         /* frames are wanted for as long as that holds */
} fc_survey;

/* Empties it, for a series of this many frames. */
void fc_survey_reset(fc_survey *survey, int frames);

static inline bool fc_survey_is_pending(const fc_survey *survey)
{
    return survey->added < survey->goal || (survey->seeks_rest && survey->added < survey->frames &&
                                            (survey->added == 0 || survey->has_rest));
}

static inline bool fc_survey_is_complete(const fc_survey *survey)
{
    return survey->added == survey->frames;
}

/* Raises the goal to this many frames, or all there are. */
void fc_survey_aim(fc_survey *survey, int frames);

fc_status fc_survey_add(fc_survey *survey, const fc_lattice *lattice, const fc_settings *settings,
                        const fc_flow *flow, fc_error *error);

/* Whether a frame misses just the points that all the opening frames miss. */
bool fc_survey_is_usual(const fc_survey *survey, const fc_lattice *lattice, const fc_flow *flow);

/* A body: missing in 95% of the frames. A few stray vectors inside it do not make it fluid. */
static inline bool fc_survey_is_lasting(const fc_survey *survey, size_t point)
{
    return survey->missing[point] > 0 && survey->missing[point] >= 19.0 * survey->seen[point];
}

/* A wall in some frames only. */
static inline bool fc_survey_is_swept(const fc_survey *survey, size_t point)
{
    const int open = survey->seen[point] + survey->missing[point];
    return open > 0 && open < survey->measured;
}

#endif
