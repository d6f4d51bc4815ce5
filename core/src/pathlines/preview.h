/* The first frames of a series, kept for tracing a few paths at a moment's notice. Every rank has
 * the whole grid, and finds the same points. */
#ifndef FC_PATHLINES_PREVIEW_H
#define FC_PATHLINES_PREVIEW_H

#include "pathlines/path.h"
#include "util/list.h"

/* Starts as {0}. */
typedef struct fc_preview {
    fc_arena arena;
    fc_path_grid grid;
    fc_path_frame **frames;
    int loaded;
    fc_list points; /* the latest answer, of three doubles each */
} fc_preview;

void fc_preview_clear(fc_preview *preview);

/* Whether frame number `loaded` is to be added. Collective, as is adding it. */
bool fc_preview_wants_frame(const fc_preview *preview, const fc_problem *problem);
fc_status fc_preview_add(fc_preview *preview, const fc_problem *problem,
                         const fc_prepared *prepared, fc_error *error);

/* These add to `points`, as fc/preview.h describes. They need a frame. The fluid is that of frame
 * `shown`, if that is loaded. */
fc_status fc_find_sighted(fc_preview *preview, int shown, const double ends[6], fc_error *error);
fc_status fc_lay_rake(fc_preview *preview, int shown, const double ends[6], double radius,
                      fc_error *error);
fc_status fc_trace_preview(fc_preview *preview, const fc_problem *problem, const double point[3],
                           fc_error *error);

#endif
