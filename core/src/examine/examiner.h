/* Deciding what the frames show: which nodes are wall, gap or bad vector, and where fluid comes in
 * and leaves. What one frame cannot settle is asked of others, by the one read-ahead. Findings
 * depend on the data and the settings alone, never on earlier requests.
 *
 * A function that lacks a frame gives FC_NEED_FRAME, and can be called again once that has been
 * supplied. On several ranks, every function that returns a status is collective. */
#ifndef FC_EXAMINE_EXAMINER_H
#define FC_EXAMINE_EXAMINER_H

#include <fc/frame.h>

#include "describe/choose.h"
#include "examine/findings.h"
#include "examine/masks.h"
#include "examine/strips.h"
#include "examine/survey.h"
#include "frames/input.h"

/* For the report: what was found in a frame, in nodes of the input. */
typedef struct fc_frame_notes {
    size_t wild;    /* vectors that are still there */
    size_t missing; /* vectors that are left solid */
    size_t closed;  /* on the box, whose velocity across it was set to zero */
    double wild_speed;
    bool has_mask;
} fc_frame_notes;

/* What lasts only as long as the settings. Starts as {0}. */
typedef struct fc_choices {
    fc_arena arena;
    bool has_names, has_sense; /* the second once the mask has been judged too */
    fc_settings settings;      /* with the arrays that were chosen, and the mask's sense */
    fc_chosen chosen;
    bool mask_is_sound; /* a frame has borne out the sense that was given */
    bool has_contents;
    fc_contents contents;  /* which every frame must have */
    uint64_t first_walls;  /* a hash of this rank's walls in the first frame */
    fc_frame_notes *notes; /* per frame, once it has been examined */
    int focus;             /* the latest frame that was examined */
    bool windowed;         /* it was filled from those round it */
} fc_choices;

/* Starts as {0} with an input and warnings, which it borrows. */
typedef struct fc_examiner {
    fc_input *input;
    fc_warnings *warnings;
    fc_choices choices;

    /* What the series has shown. read_ahead.c says which settings each depends on. */
    int frames;
    fc_mask_evidence mask_evidence;
    int frames_weighed; /* of the sample, for that */
    int slab_frames;    /* that have been seen for choosing slabs */
    fc_survey survey;
    fc_sample sample;
    fc_strips strips;
} fc_examiner;

/* frame.c */

/* Sets the findings, which start as {0}, and which the caller clears even if this fails. */
fc_status fc_examine_frame(fc_examiner *examiner, int frame, fc_findings *found, fc_error *error);

/* Gives the caller the raw flow of the frame that has just been examined. */
fc_status fc_take_raw(fc_examiner *examiner, fc_flow **flow, fc_error *error);

/* read_ahead.c */

/* Call when the input's settings are about to change, with NULL if they are not known to be sound.
 * It forgets the findings that depend on the change, and returns whether there are any such. */
bool fc_examiner_reconsider(fc_examiner *examiner, const fc_settings *next);
/* Call once they have. Datasets stay in the cache. */
fc_status fc_examiner_configure(fc_examiner *examiner, fc_error *error);

/* Forgets every frame, and what they showed. It can still be used, with the same slabs. */
void fc_examiner_forget(fc_examiner *examiner);
/* Frees the input's too. */
void fc_examiner_clear(fc_examiner *examiner);

/* Makes the grid, the choice of arrays and the mask's sense known. */
fc_status fc_examiner_open(fc_examiner *examiner, fc_error *error);
/* Opens it, and reads on until no question is left. */
fc_status fc_examiner_settle(fc_examiner *examiner, fc_error *error);
bool fc_examiner_has_questions(const fc_examiner *examiner);

/* A question that takes other frames than the one in hand. */
typedef struct fc_inquiry {
    int (*next)(const void *context); /* the frame that it needs now, or -1 */
    unsigned form;                    /* FC_DATASET or FC_RAW */
    fc_status (*take)(void *context, const fc_cached *frame, fc_error *error);
} fc_inquiry;

fc_status fc_read_ahead(fc_examiner *examiner, const fc_inquiry *inquiry, void *context,
                        fc_error *error);

/* intake.c */

/* Makes sure of the raw flows of `needed`'s others. They last until the next such call. */
fc_status fc_need_raw(fc_examiner *examiner, fc_kept_frames needed, fc_error *error);
/* The same for one, of an examiner that is settled. */
fc_status fc_request_raw(fc_examiner *examiner, int frame, const fc_flow **flow, fc_error *error);

fc_status fc_examiner_supply(fc_examiner *examiner, const fc_frame *frame, fc_error *error);

/* Whether the mask's sense is left to the examiner. */
static inline bool fc_judges_mask(const fc_examiner *examiner)
{
    const fc_mask_name kind = examiner->choices.chosen.mask_kind;
    return kind != FC_NAMES_NO_MASK && kind != FC_NAMES_FLUID_MASK &&
           !examiner->input->settings->invert_fluid_mask;
}

#endif
