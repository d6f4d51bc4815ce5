/* The caller's frames: their grid, which of them is wanted, and those that are at hand. On several
 * ranks, every function that returns a status is collective. */
#ifndef FC_FRAMES_INPUT_H
#define FC_FRAMES_INPUT_H

#include "frames/cache.h"
#include "frames/slabs.h"
#include "frames/timeline.h"
#include "mesh/sampler.h"

typedef struct fc_input {
    fc_comm *comm; /* borrowed, as are the next two */
    const fc_settings *settings;
    const fc_timeline *timeline;

    bool takes_datasets; /* and not fc_frames */
    bool has_grid;
    fc_grid grid;
    fc_sampler sampler;         /* has measured no frame unless the input is a mesh */
    fc_layout layout;           /* of the same, as the datasets index it */
    fc_lattice source, lattice; /* of the frames, and of the solution */
    fc_slabs slabs;             /* of both */

    fc_cache cache;
    int wanted;   /* the frame to supply, or -1 */
    int shown;    /* the frame whose arrays are passed on to the output */
    int supplied; /* the latest dataset's */
} fc_input;

/* Without a grid, it takes datasets, and gets the grid from the first. */
void fc_input_init(fc_input *input, const fc_grid *grid, fc_comm *comm, const fc_settings *settings,
                   const fc_timeline *timeline);

/* From the grid, the settings and the slabs. */
fc_status fc_input_make_lattices(fc_input *input, fc_error *error);

/* Of the solution, once there are lattices. */
fc_layout fc_input_layout(const fc_input *input);

static inline fc_status fc_input_want(fc_input *input, int frame)
{
    input->wanted = frame;
    return FC_NEED_FRAME;
}

/* Wants the dataset of the frame that is shown, unless that is at hand. */
fc_status fc_input_request_shown(fc_input *input);

/* Fails unless a frame is wanted, and in this form. */
fc_status fc_input_check_wanted(const fc_input *input, bool dataset, fc_error *error);

/* Takes over the dataset, even if it fails. */
fc_status fc_input_supply_dataset(fc_input *input, fc_dataset *dataset, fc_error *error);

/* The frames whose raw flows are worth their memory. */
typedef struct fc_kept_frames {
    int first, last;
    int count, others[2 * FC_MOST_GAP_FRAMES + 1];
} fc_kept_frames;

/* Drops all other raw flows, and the datasets that are not soon shown. */
void fc_input_keep(fc_input *input, const fc_kept_frames *kept);

#endif
