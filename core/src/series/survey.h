/* What a whole series says about each point. Frames are added in order, and none is kept. */
#ifndef FC_SERIES_SURVEY_H
#define FC_SERIES_SURVEY_H

#include "series/flow.h"

/* This many frames with the same missing points show them to be bodies, with no need to read on. */
enum { FC_SURVEY_OPENING = 3 };

typedef struct fc_survey {
    fc_arena arena;
    int frames, added;
    int measured;            /* frames with at least one vector */
    bool *empty;             /* per frame */
    int32_t *seen, *missing; /* per point, over the measured frames */
    bool *first_missing;     /* per point, in the first frame */
    bool *last_seen;         /* per point, in the latest measured frame */
    double vectors, losses;  /* in all frames; a loss is a vector that the next frame misses */
    bool starts_alike;       /* the opening frames miss the same points */
} fc_survey;

fc_status fc_survey_add(fc_survey *survey, const fc_lattice *lattice, const fc_flow *flow,
                        fc_error *error);

/* Whether a frame misses just the points that all the opening frames miss. */
bool fc_survey_is_usual(const fc_survey *survey, const fc_lattice *lattice, const fc_flow *flow);

/* A body. A few stray vectors inside it do not make it fluid. */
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

/* An outlier was measured, so it says nothing about bodies. */
static inline bool fc_is_unmeasured(uint8_t tags)
{
    return (tags & (FC_TAG_MISSING | FC_TAG_OUTLIER)) == FC_TAG_MISSING;
}

#endif
