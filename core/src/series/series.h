/* The input in time. This is the one place that turns the caller's frames into prepared flows,
 * which any scheme can sample. It says which frame it lacks before it starts on a piece of work, so
 * no work is ever left halfway. What it gives out depends on the data alone, never on earlier
 * requests.
 *
 * On several ranks, every function that returns a status is collective. */
#ifndef FC_SERIES_SERIES_H
#define FC_SERIES_SERIES_H

#include <fc/frame.h>

#include "describe/choose.h"
#include "mesh/sampler.h"
#include "series/cache.h"
#include "series/masks.h"
#include "series/motion.h"
#include "series/prepare.h"
#include "series/slabs.h"
#include "series/timeline.h"

typedef struct fc_series {
    fc_comm *comm; /* borrowed, as are the next three */
    fc_warnings *warnings;
    const fc_settings *settings;
    const fc_timeline *timeline;

    bool takes_datasets; /* and not fc_frames */
    bool has_grid;
    fc_grid grid;
    fc_sampler sampler;         /* has measured no frame unless the input is a mesh */
    fc_layout layout;           /* of the same, as the datasets index it */
    fc_lattice source, lattice; /* of the frames, and of the solution */
    fc_slabs slabs;             /* of both; they last for as long as the settings read alike */

    bool has_names, has_arrays; /* the second once the mask has been judged too */
    fc_settings arrays; /* the settings, with the arrays that were chosen and the mask's sense */
    fc_chosen chosen;
    fc_arena choices;
    fc_frame_notes *notes; /* per frame, once it has been prepared */
    bool mask_is_sound;    /* a frame has borne out the sense that was given */
    bool has_contents;
    fc_contents contents; /* which every frame must have */

    fc_cache cache;
    /* What the frames have shown. It lasts for as long as the settings read them alike. */
    fc_survey survey;
    fc_sample sample;
    fc_strips strips;
    fc_motions motions;
    fc_mask_evidence mask_evidence;
    int frames_weighed; /* of the sample, for that */

    bool seeks_rest;
    bool windowed; /* the latest frame was filled from those round it */
    int wanted;    /* the frame to supply, or -1 */
    int shown;     /* the frame whose arrays are passed on to the output */
    int supplied;  /* the latest frame that was supplied, and the latest that was given out */
    int given_out;
} fc_series;

/* Without a grid, the series takes datasets, and gets the grid from the first. */
void fc_series_init(fc_series *series, const fc_grid *grid, fc_comm *comm, fc_warnings *warnings);

/* Call before anything else, and when the settings change. Datasets stay in the cache. What the
 * frames have shown stays too, if the new settings read the frames `alike`. */
fc_status fc_series_configure(fc_series *series, const fc_settings *settings,
                              const fc_timeline *timeline, bool alike, fc_error *error);

/* Call before that, if the settings now sample a mesh otherwise, or choose other `arrays` only. */
void fc_series_forget_sampling(fc_series *series, bool only_arrays);

/* Forgets every frame, and what they showed. The series can still be used, with the same slabs. */
void fc_series_forget(fc_series *series);

void fc_series_clear(fc_series *series);

/* Whether the mask's sense is left to the series. */
static inline bool fc_series_judges_mask(const fc_series *series)
{
    return series->chosen.mask_kind != FC_NAMES_NO_MASK &&
           series->chosen.mask_kind != FC_NAMES_FLUID_MASK && !series->settings->invert_fluid_mask;
}

static inline fc_status fc_series_want(fc_series *series, int frame)
{
    series->wanted = frame;
    return FC_NEED_FRAME;
}

/* These four give FC_NEED_FRAME, and set `wanted`, until that has been supplied. */

/* Makes the grid and the choice of arrays known. */
fc_status fc_series_open(fc_series *series, fc_error *error);
/* *flow lasts until it is released, or two other frames have been requested. */
fc_status fc_series_request(fc_series *series, int frame, const fc_flow **flow, fc_error *error);
/* The same as it was imported, which costs little. It lasts until the next request. */
fc_status fc_series_request_raw(fc_series *series, int frame, const fc_flow **flow,
                                fc_error *error);
/* Makes sure of the dataset of the frame that is shown. */
fc_status fc_series_request_shown(fc_series *series);

fc_status fc_series_supply(fc_series *series, const fc_frame *frame, fc_error *error);
/* Takes over the dataset, even if it fails. */
fc_status fc_series_supply_dataset(fc_series *series, fc_dataset *dataset, fc_error *error);

/* Of the solution, once the series is open. */
fc_layout fc_series_layout(const fc_series *series);

/* Frees a prepared flow that is not needed again soon. */
void fc_series_release(fc_series *series, int frame);

#endif
