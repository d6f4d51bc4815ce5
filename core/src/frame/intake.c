/* From the caller's views to a sample. */
#include <float.h>

#include "base/array.h"
#include "base/numeric.h"
#include "base/sized.h"
#include "frame/cells.h"
#include "frame/sample.h"

typedef struct intake {
    const fc_mesh *mesh;
    const fc_pieces *pieces;
    const fc_options *options;
    const fc_frame *frame;
    fc_notices *notices;
    fc_sample *sample;
    double *values;  /* scratch, one per site */
    double *through; /* the velocity across a 2D grid */
} intake;

static fc_status check_views(const fc_pieces *pieces, fc_frame *frame, fc_error *error)
{
    /* The first two are only there where something is hidden. */
    fc_array *views[] = {&frame->hidden_points, &frame->hidden_cells, &frame->velocity[0],
                         &frame->velocity[1],   &frame->velocity[2],  &frame->valid,
                         &frame->fluid_mask,    &frame->inlet_mask,   &frame->inflow_mask,
                         &frame->region_mask,   &frame->diffusivity,  &frame->initial_dye};
    frame->hidden_points.on_cells = 0;
    frame->hidden_cells.on_cells = 1;
    for (size_t i = 0; i < sizeof views / sizeof views[0]; i++)
        if (!fc_array_is_valid(views[i]))
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "An array of the frame has an unknown type, a negative stride, or bits "
                           "without FC_UINT8. Start from fc_empty_frame().");
    FC_TRY(fc_pieces_match(pieces, views, sizeof views / sizeof views[0], 2, error));
    if (!frame->velocity[0].data && !frame->velocity[1].data && !frame->velocity[2].data)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The frame has no velocity. Give at least one component.");
    return FC_OK;
}

/* How much of world axis `c` lies in the grid's line, plane or volume. */
static double share_in_grid(const fc_mesh *mesh, int c)
{
    double share = 0;
    for (int d = 0; d < mesh->dims; d++)
        share += mesh->direction[mesh->axis[d]][c] * mesh->direction[mesh->axis[d]][c];
    return share;
}

/* As many leading components as the grid has axes are the ones along it, whichever those are. */
static void place_components(const intake *in, const fc_array *world[3])
{
    const fc_array *given = in->frame->velocity;
    bool leading = true;
    int along[3], count = 0;
    for (int c = 0; c < 3; c++) {
        world[c] = given[c].data ? &given[c] : NULL;
        leading &= (given[c].data != NULL) == (c < in->mesh->dims);
        if (share_in_grid(in->mesh, c) > 1e-6)
            along[count++] = c;
    }
    if (leading && count == in->mesh->dims) {
        world[0] = world[1] = world[2] = NULL;
        for (int d = 0; d < count; d++)
            world[along[d]] = &given[d];
    }
    for (int d = 0; d < count; d++)
        if (!world[along[d]])
            fc_warn(in->notices, FC_NOTICE_MISSING_COMPONENT,
                    "The velocity has no %c component, so it is taken as zero. If there is one, "
                    "set Velocity X, Y and Z.",
                    "xyz"[along[d]]);
}

static void load_velocity(const intake *in)
{
    const fc_mesh *mesh = in->mesh;
    const fc_array *world[3];
    place_components(in, world);
    for (int c = 0; c < 3; c++) {
        if (!world[c])
            continue;
        fc_load_at_nodes(in->pieces, world[c], FC_MERGE_MEAN, in->values);
        for (int a = 0; a < 3; a++) {
            double *to = mesh->n[a] > 1 ? in->sample->velocity[a] : in->through;
            const double weight = mesh->direction[a][c];
            if (to && fabs(weight) > 1e-12)
                for (size_t site = 0; site < mesh->count; site++)
                    to[site] += weight * in->values[site];
        }
    }
}

static void mark_missing(const intake *in)
{
    const fc_mesh *mesh = in->mesh;
    uint8_t *tags = in->sample->tags;
    memset(tags, mesh->end > mesh->begin ? FC_TAG_FLUID : 0, mesh->count);
    /* Numbers near the end of a float's range are fill values, not speeds. */
    for (int d = 0; d < mesh->dims; d++)
        for (size_t site = 0; site < mesh->count; site++)
            if (!(fabs(in->sample->velocity[mesh->axis[d]][site]) < 1e30))
                tags[site] = FC_TAG_MISSING;
    if (!in->frame->valid.data)
        return;
    fc_load_at_nodes(in->pieces, &in->frame->valid, FC_MERGE_LEAST, in->values);
    for (size_t site = 0; site < mesh->count; site++)
        if (!(in->values[site] > 0))
            tags[site] = FC_TAG_MISSING;
}

/* A cell is often hidden because one of its corners is. Only one that is not makes a wall. */
static void mark_hidden_cells(const intake *in)
{
    enum { PENDING = FC_TAG_MOVING };
    uint8_t *tags = in->sample->tags;
    const size_t cells = fc_cell_count(in->mesh);
    fc_pieces_load(in->pieces, &in->frame->hidden_cells, in->values);
    for (size_t cell = 0; cell < cells; cell++) {
        if (in->values[cell] == 0)
            continue;
        size_t corners[8];
        const int count = fc_cell_corners(in->mesh, cell, corners);
        bool explained = false;
        for (int c = 0; c < count; c++)
            explained |= !(tags[corners[c]] & FC_TAG_FLUID);
        for (int c = 0; c < count && !explained; c++)
            tags[corners[c]] |= PENDING;
    }
    for (size_t site = 0; site < in->mesh->count; site++)
        if (tags[site] & PENDING)
            tags[site] = 0;
}

static void mark_walls(const intake *in)
{
    const fc_mesh *mesh = in->mesh;
    fc_sample *sample = in->sample;
    if (in->frame->hidden_points.data) {
        fc_load_at_nodes(in->pieces, &in->frame->hidden_points, FC_MERGE_ANY, in->values);
        for (size_t site = 0; site < mesh->count; site++)
            if (in->values[site] != 0)
                sample->tags[site] = 0;
    }
    if (in->frame->hidden_cells.data)
        mark_hidden_cells(in);
    if (!in->frame->fluid_mask.data)
        return;
    fc_load_at_nodes(in->pieces, &in->frame->fluid_mask, FC_MERGE_LEAST, in->values);
    for (size_t site = 0; site < mesh->count; site++) {
        if (!(in->values[site] >= in->options->fluid_threshold))
            sample->tags[site] = 0;
        if (sample->level)
            sample->level[site] = in->values[site] - in->options->fluid_threshold;
    }
}

static void mark_mask(const intake *in, const fc_array *mask, uint8_t tag)
{
    if (!mask->data)
        return;
    fc_load_at_nodes(in->pieces, mask, FC_MERGE_ANY, in->values);
    for (size_t site = 0; site < in->mesh->count; site++)
        if (fabs(in->values[site]) > 0)
            in->sample->tags[site] |= tag;
}

/* Bad values are an error in the fluid, and zero elsewhere. */
static fc_status load_scalar(const intake *in, const fc_array *array, const char *name,
                             double least, double *values, fc_error *error)
{
    if (!values)
        return FC_OK;
    fc_load_at_nodes(in->pieces, array, FC_MERGE_MEAN, values);
    for (size_t site = 0; site < in->mesh->count; site++) {
        if (isfinite(values[site]) && values[site] >= least)
            continue;
        if (in->sample->tags[site] & FC_TAG_FLUID && fc_mesh_owns(in->mesh, site)) {
            double x[3];
            fc_mesh_position(in->mesh, site, x);
            return FC_FAIL(error, FC_ERROR_DATA,
                           "%s is %g at (%g, %g, %g) in frame %d. Give an array that is finite%s "
                           "throughout the fluid.",
                           name, values[site], x[0], x[1], x[2], in->sample->frame,
                           least == 0 ? " and not negative" : "");
        }
        values[site] = 0;
    }
    return FC_OK;
}

static void check_through_plane(const intake *in)
{
    double across = 0, within = 0;
    for (size_t site = in->mesh->begin; site < in->mesh->end; site++)
        if (in->sample->tags[site] & FC_TAG_FLUID && isfinite(in->through[site])) {
            across += fabs(in->through[site]);
            for (int d = 0; d < in->mesh->dims; d++)
                within += fabs(in->sample->velocity[in->mesh->axis[d]][site]);
        }
    if (fc_party_sum(in->mesh->party, across - within) > 0)
        fc_warn(in->notices, FC_NOTICE_THROUGH_PLANE,
                "Most of the flow goes through the grid's plane, and only the part within it "
                "carries dye. If the components are mixed up, set Velocity X, Y and Z.");
}

static fc_status fill_sample(const intake *in, fc_error *error)
{
    load_velocity(in);
    mark_missing(in);
    mark_walls(in);
    mark_mask(in, &in->frame->inlet_mask, FC_TAG_INLET);
    mark_mask(in, &in->frame->inflow_mask, FC_TAG_INFLOW);
    mark_mask(in, &in->frame->region_mask, FC_TAG_REGION);
    fc_sample_settle(in->mesh, in->sample);
    if (in->through)
        check_through_plane(in);
    FC_TRY(load_scalar(in, &in->frame->diffusivity, "Diffusivity Array", 0, in->sample->diffusivity,
                       error));
    return load_scalar(in, &in->frame->initial_dye, "Initial Dye", -DBL_MAX,
                       in->sample->initial_dye, error);
}

static fc_status take_in(intake *in, int index, fc_arena *scratch, fc_error *error)
{
    const fc_mesh *mesh = in->mesh;
    const fc_frame *frame = in->frame;
    const fc_contents has = {.diffusivity = frame->diffusivity.data,
                             .initial_dye = frame->initial_dye.data && index == 0,
                             .level = frame->fluid_mask.data && in->options->refinement > 1,
                             .inflow_mask = frame->inflow_mask.data,
                             .region_mask = frame->region_mask.data};
    FC_TRY(fc_sample_new(mesh, index, has, &in->sample, error));
    in->values = FC_TAKE(scratch, mesh->count, double);
    if (mesh->dims < 3 && mesh->radial < 0)
        in->through = FC_TAKE(scratch, mesh->count, double);
    FC_TRY(fc_arena_check(scratch, error));
    return fill_sample(in, error);
}

fc_status fc_sample_from_frame(const fc_mesh *mesh, const fc_options *options, int index,
                               const fc_frame *frame, fc_notices *notices, fc_sample **sample,
                               fc_error *error)
{
    fc_frame known = fc_empty_frame();
    FC_TRY(fc_copy_sized(&known, frame, "fc_empty_frame", error));
    fc_arena scratch = {0};
    fc_pieces pieces;
    intake in = {mesh, &pieces, options, &known, notices, NULL, NULL, NULL};
    fc_status status = fc_pieces_init(&pieces, mesh, known.piece, error);
    if (status == FC_OK)
        status = check_views(&pieces, &known, error);
    if (status == FC_OK)
        status = take_in(&in, index, &scratch, error);
    status = fc_party_agree(mesh->party, status, error);
    fc_arena_free(&scratch);
    fc_pieces_clear(&pieces);
    if (status != FC_OK)
        fc_sample_destroy(in.sample);
    *sample = status == FC_OK ? in.sample : NULL;
    return status;
}
