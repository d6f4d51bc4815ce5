/* From the frames of a mesh to datasets on one uniform grid. A few frames are measured first, or
 * all if the mesh moves, and the grid holds them all. The weights are found again only when the
 * mesh changes. Every function that returns a status is collective. */
#ifndef FC_MESH_SAMPLER_H
#define FC_MESH_SAMPLER_H

#include "mesh/routes.h"
#include "mesh/shape.h"
#include "options/settings.h"
#include "util/warnings.h"

/* Starts as {0}. */
typedef struct fc_sampler {
    int measured;       /* frames */
    uint64_t signature; /* of the latest mesh that was measured or sampled */
    fc_mesh_shape shape;
    bool has_grid;
    fc_grid grid;

    /* Of the latest mesh. */
    bool has_weights;
    bool repartitioned; /* only the ranks' pieces of it may have changed */
    fc_weights weights;
    fc_routes routes;
    fc_arena arena;
    uint8_t *fluid; /* per node of the whole grid */
    fc_mesh_notes notes;
} fc_sampler;

/* The frame to measure next, while there is no grid. */
int fc_sampler_wanted(const fc_sampler *sampler, int frames);

typedef struct fc_mesh_frame {
    fc_dataset *dataset;
    fc_array velocity[3]; /* as far as it is known */
    int frames;           /* in the series */
    const fc_settings *settings;
    fc_comm *comm;
} fc_mesh_frame;

/* Measures the wanted frame if there is no grid. Samples it if there is one now. */
fc_status fc_sampler_take(fc_sampler *sampler, const fc_mesh_frame *frame, fc_error *error);

/* The last step of that: turns a mesh's dataset into one on this rank's slab, with all its arrays
 * of numbers at the nodes. Those that are not fluid are hidden. */
fc_status fc_sample_arrays(const fc_sampler *sampler, const fc_mesh_frame *frame, fc_error *error);

void fc_sampler_clear(fc_sampler *sampler);

/* Warns of what the grid does not hold of a sampled dataset's mesh. */
void fc_warn_of_sampling(const fc_dataset *dataset, const fc_settings *settings, int frame,
                         fc_warnings *warnings);

#endif
