/* Which of a dataset's named arrays make up a frame. Those with a status are collective. */
#ifndef FC_DESCRIBE_CHOOSE_H
#define FC_DESCRIBE_CHOOSE_H

#include <fc/frame.h>

#include "describe/names.h"
#include "grid/dataset.h"
#include "options/settings.h"
#include "util/warnings.h"

/* What was chosen, on every rank. A rank with no piece has no arrays to choose from. */
typedef struct fc_chosen {
    char velocity[200];                        /* one name or several, in quotes */
    char rival[64], mask[64], inflow_mask[64]; /* or empty */
    bool found_velocity, marks_invalid;
    fc_mask_name mask_kind; /* of one that was found by its name, and is yet to be judged */
} fc_chosen;

/* Names the velocity and the masks where the settings leave them automatic, from the first frame.
 * The names live in `arena`. */
fc_status fc_choose_arrays(const fc_dataset *dataset, fc_comm *comm, fc_settings *settings,
                           fc_arena *arena, fc_chosen *chosen, fc_warnings *warnings,
                           fc_error *error);

/* Views the velocity in the arrays' own order, as far as this rank can tell which it is. Lack
 * of memory shows in the dataset's arena. */
void fc_guess_velocity(fc_dataset *dataset, const fc_settings *settings, fc_array views[3]);

/* Views the arrays that the settings name, and that apply. Any copies live in `arena`. */
fc_status fc_view_frame(const fc_dataset *dataset, const fc_settings *settings, int index,
                        fc_arena *arena, fc_frame *frame, fc_error *error);

#endif
