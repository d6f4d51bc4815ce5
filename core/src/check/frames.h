/* The two frames that a check's paths go through. Every rank has all the paths, and moves those
 * that are in its slab. All functions that return a status are collective. */
#ifndef FC_CHECK_FRAMES_H
#define FC_CHECK_FRAMES_H

#include "pathlines/path.h"

typedef struct fc_check_frame {
    fc_path_frame *frame; /* or NULL */
    /* For the probes, which add them from the frame's arena. */
    struct fc_probe_entry *entries;
    size_t entry_count;
} fc_check_frame;

/* Starts as {0}. */
typedef struct fc_check_frames {
    fc_arena arena;
    const fc_problem *problem; /* borrowed */
    fc_path_grid grid;
    fc_path_sources sources;
    bool has_region;
    fc_check_frame held[2];
} fc_check_frames;

/* The first flow to be loaded must be frame 0. The frame `kept` stays too. Sets *added to the new
 * frame, or to NULL if it was there already. */
fc_status fc_check_frames_load(fc_check_frames *frames, const fc_problem *problem,
                               const fc_prepared *prepared, int kept, fc_check_frame **added,
                               fc_error *error);
/* Keeps what came from frame 0 for the whole run. */
void fc_check_frames_forget(fc_check_frames *frames);
void fc_check_frames_clear(fc_check_frames *frames);

/* The frame at the start (0) or the end of an interval. The first must be loaded, and stands in for
 * the second until that is. */
const fc_check_frame *fc_check_frame_at(const fc_check_frames *frames, long long interval, int end);

/* Forward from the first time, with no diffusion. */
fc_tracing fc_check_tracing(const fc_check_frames *frames, long long interval);

/* Items of `size` bytes, each of which starts with its path. */
typedef struct fc_path_items {
    void *first;
    size_t count, size;
} fc_path_items;

typedef fc_status fc_slab_work(const fc_tracing *t, fc_path_items items, bool *unfinished,
                               fc_error *error);

/* Has each rank work on the items in its slab, and tells all ranks of the outcome. */
fc_status fc_work_in_slabs(const fc_tracing *t, fc_slab_work *work, fc_path_items items,
                           bool *unfinished, fc_error *error);

/* Towards t->until, as far as the edge of each path's slab. */
fc_status fc_check_trace(const fc_tracing *t, fc_path *paths, size_t count, bool *unfinished,
                         fc_error *error);
/* Onto the mask of the second frame. */
fc_status fc_check_remask(const fc_tracing *t, fc_path *paths, size_t count, fc_error *error);

#endif
