/* How far the pattern of vorticity moves from one frame to the next. Vortices go with the fluid,
 * roughly, so this checks the frames' times against the velocity's units. It is only good to a
 * factor of two: in a jet they move at about 0.6 of the speed round them. */
#ifndef FC_PATHLINES_MOTION_H
#define FC_PATHLINES_MOTION_H

#include "pathlines/pattern.h"

/* Times are in the raw velocity's own unit, so they depend on no setting of time or units. */
typedef struct fc_motion {
    int frame;                /* the earlier of the two */
    bool moves;               /* carrying the pattern along explains much of its change */
    bool hints;               /* it explains some, so that another pair may be clearer */
    double time;              /* for which it is best carried */
    double shortest, longest; /* the times that do nearly as well */
    double speed;             /* a typical one, in the input's cells per such time */
} fc_motion;

enum { FC_MOST_MOTIONS = 7 };

/* What a series has shown so far. Starts as {0}. */
typedef struct fc_motions {
    fc_motion pairs[FC_MOST_MOTIONS];
    int count;
    fc_pattern *latest; /* is kept while the next frame is awaited; may be NULL */
} fc_motions;

void fc_motions_clear(fc_motions *motions);
/* Keeps the pairs. */
void fc_motions_drop_pattern(fc_motions *motions);

/* The frame that fc_motions_add needs next, for the pair that starts at `frame`. */
static inline int fc_motions_wanted(const fc_motions *motions, int frame)
{
    return frame + (motions->latest && motions->latest->frame->frame == frame);
}

/* Takes that frame, raw. The second of a pair adds to `pairs`. Clear the motions if this fails.
 * Collective. */
fc_status fc_motions_add(fc_motions *motions, int frame, const fc_lattice *lattice,
                         const fc_flow *flow, fc_error *error);

#endif
