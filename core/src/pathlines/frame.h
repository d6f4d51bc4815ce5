/* A prepared flow, laid out for paths. It is in single precision, which is finer than any velocity
 * is known, and lets twice as many frames be kept. */
#ifndef FC_PATHLINES_FRAME_H
#define FC_PATHLINES_FRAME_H

#include "pathlines/layout.h"
#include "pathlines/mask.h"
#include "problem/steps.h"
#include "util/held.h"

typedef struct fc_path_frame {
    fc_arena arena;
    fc_held held; /* has all its arrays with a value per node, so that they can go to disk */
    int frame;
    fc_fastest fastest;
    size_t fluid_count; /* in the whole grid */
    fc_path_mask *mask;
    float *values[3]; /* as in layout.h, in cells per the grid's time unit */
    float *inflow;    /* per node, as in fc_prepared */
    /* Per node, or NULL if the grid is multilinear. It is about the distance from the wall in
     * cells, from −1 in the solid to 1 in the fluid. The wall is where its interpolant is 0. */
    float *level;
    bool sealed; /* its velocity is balanced, so that none leads into a wall that is at rest */

    /* Optional. Whoever needs them adds them, from the arena. */
    double most_diffusivity; /* per input time, as is the next */
    double *diffusivity;     /* per node, if it varies */
    double *most_nearby;     /* with that: its largest value within a node */
    uint8_t *quiet;          /* within a node of it there is nothing to meet but walls */
    uint8_t *tags;           /* per point of the lattice */
} fc_path_frame;

/* `sources` and `known` are as for fc_path_mask_of. On success the caller owns *frame. */
fc_status fc_path_frame_new(const fc_path_grid *grid, const fc_path_sources *sources,
                            const fc_prepared *prepared, fc_path_mask *known, fc_path_frame **frame,
                            fc_error *error);
void fc_path_frame_destroy(fc_path_frame *frame);

/* At most, with a mask of its own, tags and `quiet`. It is the same on all ranks if the grid is
 * whole. */
double fc_path_frame_bytes(const fc_path_grid *grid);

/* Lays out one value per point as one per node, in `arena`. */
fc_status fc_path_values(const fc_path_grid *grid, const double *points, fc_arena *arena,
                         double **nodes, fc_error *error);

#endif
