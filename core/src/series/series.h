/* Gets frames from the caller and hands them on cleaned and refined. It holds only the few that the
 * latest request needed. What it hands on depends on the data alone, never on earlier requests. */
#ifndef FC_SERIES_SERIES_H
#define FC_SERIES_SERIES_H

#include "series/gaps.h"

enum { FC_FEED_SLOTS = 2 * FC_MOST_GAP_FRAMES + 2 };

typedef struct fc_feed {
    const fc_options *options; /* borrowed, as is the next */
    fc_warnings *warnings;
    fc_lattice source;  /* of the frames */
    fc_lattice lattice; /* of the solution */
    int wanted;         /* the frame to supply, or -1 */
    fc_flow *held[FC_FEED_SLOTS];
    fc_flow *cooked; /* the latest result, unless that was a held frame as it came */
    bool windowed;   /* it was filled from held frames, which the next will need too */
    fc_survey survey;
} fc_feed;

fc_status fc_feed_init(fc_feed *feed, const fc_grid *grid, const fc_options *options, fc_comm *comm,
                       fc_warnings *warnings, fc_error *error);
/* Forgets every frame, and what they showed. The feed can still be used. */
void fc_feed_clear(fc_feed *feed);

/* Gives FC_NEED_FRAME until it has what it needs. *flow lasts until the next call on the feed. */
fc_status fc_feed_get(fc_feed *feed, int frame, const fc_flow **flow, fc_error *error);
fc_status fc_feed_supply(fc_feed *feed, const fc_frame *frame, fc_error *error);
/* Frees what only the latest result needed. */
void fc_feed_release(fc_feed *feed);

/* FC_TAG_MOVING is set on walls only once the whole series has been seen. */
bool fc_feed_knows_moving_walls(const fc_feed *feed);
fc_status fc_feed_find_moving_walls(fc_feed *feed, fc_error *error);

#endif
