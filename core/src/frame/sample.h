/* One frame in the core's own terms: values at the sites of a mesh. */
#ifndef FC_FRAME_SAMPLE_H
#define FC_FRAME_SAMPLE_H

#include <stdint.h>

#include <fc/frame.h>

#include "base/memory.h"
#include "base/notices.h"
#include "frame/mesh.h"

/* A site with neither of the first two tags is a wall. */
enum {
    FC_TAG_FLUID = 1,
    FC_TAG_MISSING = 2, /* has no vector: a gap or a body, and solid unless it is filled */
    FC_TAG_INLET = 4,
    FC_TAG_INFLOW = 8,
    FC_TAG_REGION = 16,
    FC_TAG_FILLED = 32,
    FC_TAG_OUTLIER = 64,
    FC_TAG_MOVING = 128 /* solid in some frames and fluid in others */
};

/* Which of its optional arrays a sample has. */
typedef struct fc_contents {
    bool diffusivity, initial_dye, level;
    bool inflow_mask, region_mask;
} fc_contents;

typedef struct fc_sample {
    fc_arena arena;
    int frame;
    fc_contents has;
    uint8_t *tags;
    double *velocity[3]; /* along the mesh's axes, zero outside the fluid; NULL on an unused axis */
    double *diffusivity;
    double *initial_dye;
    double *level;                     /* the fluid mask less its threshold, kept for refinement */
    size_t fluid_count, missing_count; /* in the whole grid */
} fc_sample;

/* On success the caller owns *sample. */
fc_status fc_sample_new(const fc_mesh *mesh, int frame, fc_contents has, fc_sample **sample,
                        fc_error *error);
fc_status fc_sample_copy(const fc_mesh *mesh, const fc_sample *from, fc_sample **sample,
                         fc_error *error);
fc_status fc_sample_from_frame(const fc_mesh *mesh, const fc_options *options, int index,
                               const fc_frame *frame, fc_notices *notices, fc_sample **sample,
                               fc_error *error);
void fc_sample_destroy(fc_sample *sample);

/* Among the sites from `first` up to `beyond`. */
size_t fc_sample_count_fluid(const fc_sample *sample, size_t first, size_t beyond);

/* Call after changing the own sites' tags. It shares them, counts the fluid and missing sites, and
 * zeroes the velocity outside the fluid. */
void fc_sample_settle(const fc_mesh *mesh, fc_sample *sample);

#endif
