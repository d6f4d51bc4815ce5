/* Strips of missing vectors that the flow passes through, such as the shadows in a light sheet.
 * They are gaps, however long they last. All functions are collective. */
#ifndef FC_EXAMINE_STRIPS_H
#define FC_EXAMINE_STRIPS_H

#include "frames/flow.h"

/* Starts as {0}. */
typedef struct fc_strips {
    fc_arena arena;
    bool settled;
    uint8_t *bridged; /* per point, or NULL if there are none */
    /* Where the evidence was split, if it was. */
    enum {
        FC_STRIP_CLEAR,
        FC_STRIP_KEPT_ALONG_FLOW,
        FC_STRIP_KEPT_IN_DOUBT,
        FC_STRIP_BRIDGED_IN_DOUBT
    } doubt;
    double place[3];
} fc_strips;

void fc_strips_clear(fc_strips *strips);

/* Whether any missing vectors of a raw flow have the shape of a strip. */
fc_status fc_has_strips(const fc_lattice *lattice, const fc_flow *flow, bool *has, fc_error *error);

/* Settles them. The velocity is that of `moving` wherever that is fluid too. */
fc_status fc_judge_strips(fc_strips *strips, const fc_lattice *lattice, const fc_flow *flow,
                          const fc_flow *moving, fc_error *error);

/* Adds FC_TAG_FILLED to their missing points, of which there must be some. */
void fc_mark_strips(const fc_strips *strips, const fc_lattice *lattice, fc_flow *flow);

/* If there is any doubt. */
void fc_warn_of_strips(const fc_strips *strips, fc_warnings *warnings);

#endif
