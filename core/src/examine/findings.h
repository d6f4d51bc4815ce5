/* What has been found in one frame: all that its raw flow needs to become a prepared one. */
#ifndef FC_EXAMINE_FINDINGS_H
#define FC_EXAMINE_FINDINGS_H

#include "examine/openings.h"

/* The estimate for a gap or an outlier, or a vector without the noise that crosses a wall. */
typedef struct fc_replacement {
    size_t point;
    double velocity[3];
} fc_replacement;

/* Starts as {0}. */
typedef struct fc_findings {
    fc_arena arena;
    uint8_t *tags; /* per point, or NULL if they are the raw flow's */
    fc_replacement *replacements;
    size_t replacement_count;
    fc_openings openings;
    bool walls_have_moved; /* from where the first frame's mask has them */
} fc_findings;

static inline void fc_findings_clear(fc_findings *findings)
{
    fc_arena_free(&findings->arena);
    fc_openings_clear(&findings->openings);
    *findings = (fc_findings){.tags = NULL};
}

#endif
