/* Answers for a pointer that moves over the flow: what it points at, and where dye from there would
 * go. They come from frames that the solver keeps for this alone, and so take milliseconds. Those
 * stay when it is configured again, unless the flow changes.
 *
 * Each function sets *xyz to the x, y and z of *count points, which last until the next such call.
 * There are none until a frame has been loaded. */
#ifndef FC_PREVIEW_H
#define FC_PREVIEW_H

#include <fc/solver.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Loads one more frame, or gives FC_NEED_FRAME. *complete is set once all are loaded, or as many as
 * fit in a quarter of the Cache Size. */
FC_API fc_status fc_preview_load(fc_solver *solver, int *complete, fc_error *error);

/* The fluid on the line of sight through two points: where that meets a flat grid, or the middle of
 * the fastest flow that it passes in a volume. No point if it meets no fluid. */
FC_API fc_status fc_preview_pick(fc_solver *solver, const double ends[6], const double **xyz,
                                 size_t *count, fc_error *error);

/* A rake of injection points between two ends, three radii apart, less those in a solid. */
FC_API fc_status fc_preview_rake(fc_solver *solver, const double ends[6], const double **xyz,
                                 size_t *count, fc_error *error);

/* The paths of dye that leaves a point at several times, as far as the loaded frames go. A point of
 * NaNs ends each. There are none from a solid. */
FC_API fc_status fc_preview_paths(fc_solver *solver, const double point[3], const double **xyz,
                                  size_t *count, fc_error *error);

#ifdef __cplusplus
}
#endif

#endif
