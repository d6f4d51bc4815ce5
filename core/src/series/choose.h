/* Which of a dataset's named arrays make up a frame. Both functions are collective. */
#ifndef FC_SERIES_CHOOSE_H
#define FC_SERIES_CHOOSE_H

#include <fc/frame.h>

#include "grid/dataset.h"
#include "options/settings.h"

/* Names the velocity and the masks where the settings leave them automatic, from the first frame.
 * The names live in `arena`. */
fc_status fc_choose_arrays(const fc_dataset *dataset, fc_comm *comm, fc_settings *settings,
                           fc_arena *arena, fc_error *error);

/* Views the arrays that the settings name, and that apply. Any copies live in `arena`. */
fc_status fc_view_frame(const fc_dataset *dataset, const fc_settings *settings, int index,
                        fc_arena *arena, fc_frame *frame, fc_error *error);

#endif
