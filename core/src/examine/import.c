#include "examine/import.h"

#include <float.h>

#include "examine/wild.h"
#include "grid/array.h"
#include "grid/cells.h"
#include "util/numeric.h"
#include "util/sized.h"

typedef struct importer {
    const fc_lattice *lattice;
    const fc_settings *settings;
    const fc_frame *frame;
    fc_warnings *warnings;
    fc_pieces pieces;
    fc_flow *flow;
    double *values;  /* scratch, one per point */
    double *through; /* the velocity across a 2D grid */
    fc_mask_evidence *evidence;
} importer;

static fc_status check_views(const fc_pieces *pieces, const fc_settings *settings, fc_frame *frame,
                             fc_error *error)
{
    /* A rank has the first two only if something is hidden there, and the third, if that is a
     * selection, only if something is selected. */
    const int optional = settings->dye_source == FC_DYE_SELECTION ? 3 : 2;
    fc_array *views[] = {&frame->hidden_points, &frame->hidden_cells, &frame->inlet_mask,
                         &frame->velocity[0],   &frame->velocity[1],  &frame->velocity[2],
                         &frame->valid,         &frame->fluid_mask,   &frame->inflow_mask,
                         &frame->region_mask,   &frame->diffusivity,  &frame->initial_dye};
    const size_t count = sizeof views / sizeof(fc_array *);
    frame->hidden_points.on_cells = 0;
    frame->hidden_cells.on_cells = 1;
    for (size_t i = 0; i < count; i++)
        if (!fc_array_is_valid(views[i]))
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "An array of the frame has an unknown type, a negative stride, or bits "
                           "without FC_UINT8. Start from fc_empty_frame().");
    FC_TRY(fc_pieces_match(pieces, views, count, optional, error));
    if (!frame->velocity[0].data && !frame->velocity[1].data && !frame->velocity[2].data)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The frame has no velocity. Give at least one component.");
    return FC_OK;
}

/* How much of world axis `c` lies in the grid's line, plane or volume. */
static double fraction_in_grid(const fc_lattice *lattice, int c)
{
    double fraction = 0;
    for (int d = 0; d < lattice->dims; d++)
        fraction +=
            lattice->direction[lattice->axis[d]][c] * lattice->direction[lattice->axis[d]][c];
    return fraction;
}

/* As many leading components as the grid has axes are the ones along it, whichever those are. */
static void place_components(const importer *in, const fc_array *world[3])
{
    const fc_array *given = in->frame->velocity;
    bool leading = true;
    int along[3], count = 0;
    for (int c = 0; c < 3; c++) {
        world[c] = given[c].data ? &given[c] : NULL;
        leading &= (given[c].data != NULL) == (c < in->lattice->dims);
        if (fraction_in_grid(in->lattice, c) > 1e-6)
            along[count++] = c;
    }
    if (leading && count == in->lattice->dims) {
        world[0] = world[1] = world[2] = NULL;
        for (int d = 0; d < count; d++)
            world[along[d]] = &given[d];
    }
    for (int d = 0; d < count; d++)
        if (!world[along[d]])
            fc_warn(in->warnings, FC_WARNING_MISSING_COMPONENT,
                    "The velocity has no %c component, so it is taken as zero. If there is one, "
                    "set Velocity X, Y and Z.",
                    "xyz"[along[d]]);
}

static void load_velocity(const importer *in)
{
    const fc_lattice *lattice = in->lattice;
    const fc_array *world[3];
    place_components(in, world);
    for (int c = 0; c < 3; c++) {
        if (!world[c])
            continue;
        fc_load_at_nodes(&in->pieces, world[c], FC_MERGE_MEAN, in->values);
        for (int a = 0; a < 3; a++) {
            double *to = lattice->n[a] > 1 ? in->flow->velocity[a] : in->through;
            const double weight = lattice->direction[a][c];
            if (to && fabs(weight) > 1e-12)
                for (size_t point = 0; point < lattice->count; point++)
                    to[point] += weight * in->values[point];
        }
    }
}

static void mark_missing(const importer *in)
{
    const fc_lattice *lattice = in->lattice;
    uint8_t *tags = in->flow->tags;
    memset(tags, lattice->end > lattice->begin ? FC_TAG_FLUID : 0, lattice->count);
    for (int d = 0; d < lattice->dims; d++)
        for (size_t point = 0; point < lattice->count; point++)
            if (!isfinite(in->flow->velocity[lattice->axis[d]][point]))
                tags[point] = FC_TAG_MISSING;
    if (!in->frame->valid.data)
        return;
    fc_load_at_nodes(&in->pieces, &in->frame->valid, FC_MERGE_LEAST, in->values);
    for (size_t point = 0; point < lattice->count; point++)
        if (!(in->values[point] > 0))
            tags[point] = FC_TAG_MISSING;
}

/* A cell is often hidden because one of its corners is. Only one that is not makes a wall. */
static void mark_hidden_cells(const importer *in)
{
    enum { PENDING = FC_TAG_MOVING };
    uint8_t *tags = in->flow->tags;
    const size_t cells = fc_cell_count(in->lattice);
    fc_pieces_load(&in->pieces, &in->frame->hidden_cells, in->values);
    for (size_t cell = 0; cell < cells; cell++) {
        if (in->values[cell] == 0)
            continue;
        size_t corners[8];
        const int count = fc_cell_corners(in->lattice, cell, corners);
        bool explained = false;
        for (int c = 0; c < count; c++)
            explained |= !(tags[corners[c]] & FC_TAG_FLUID);
        for (int c = 0; c < count && !explained; c++)
            tags[corners[c]] |= PENDING;
    }
    for (size_t point = 0; point < in->lattice->count; point++)
        if (tags[point] & PENDING)
            tags[point] = 0;
}

static void mark_hidden(const importer *in)
{
    if (in->frame->hidden_points.data) {
        fc_load_at_nodes(&in->pieces, &in->frame->hidden_points, FC_MERGE_ANY, in->values);
        for (size_t point = 0; point < in->lattice->count; point++)
            if (in->values[point] != 0)
                in->flow->tags[point] = 0;
    }
    if (in->frame->hidden_cells.data)
        mark_hidden_cells(in);
}

static bool is_fluid_level(const importer *in, double level)
{
    return in->settings->invert_fluid_mask ? level > 0 : level >= 0;
}

/* Labels for kinds of fluid or of solid vary on only one side of the threshold. */
static bool is_graded(const importer *in, const double *level)
{
    /* For the solid and the fluid, the greatest value and the greatest of its negative. */
    double most[] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    for (size_t point = in->lattice->begin; point < in->lattice->end; point++) {
        double *own = is_fluid_level(in, level[point]) ? most + 2 : most;
        if (level[point] > own[0])
            own[0] = level[point];
        if (-level[point] > own[1])
            own[1] = -level[point];
    }
    fc_comm_reduce(in->lattice->comm, FC_MAX, most, FC_COUNT(most));
    return most[0] > -most[1] && most[2] > -most[3];
}

/* A node that touches a solid cell is solid, and so is one where the mask is NaN. */
static fc_status mark_walls(const importer *in, fc_error *error)
{
    const double threshold = in->settings->fluid_threshold;
    const bool inverted = in->settings->invert_fluid_mask;
    fc_flow *flow = in->flow;
    double *level = in->values;
    fc_load_at_nodes(&in->pieces, &in->frame->fluid_mask, inverted ? FC_MERGE_MOST : FC_MERGE_LEAST,
                     level);
    if (in->evidence)
        *in->evidence = fc_weigh_mask(in->lattice, flow, level, threshold);
    for (size_t point = 0; point < in->lattice->count; point++) {
        level[point] = inverted ? threshold - level[point] : level[point] - threshold;
        if (!is_fluid_level(in, level[point]))
            flow->tags[point] = 0;
    }
    flow->has.graded = is_graded(in, level);
    flow->has.level = flow->has.graded || in->settings->refinement > 1;
    if (flow->has.level)
        flow->level = fc_duplicate(&flow->arena, level, in->lattice->count * sizeof *level);
    return fc_arena_check(&flow->arena, error);
}

static void mark_mask(const importer *in, const fc_array *mask, uint8_t tag)
{
    if (!mask->data)
        return;
    fc_load_at_nodes(&in->pieces, mask, FC_MERGE_ANY, in->values);
    for (size_t point = 0; point < in->lattice->count; point++)
        if (fabs(in->values[point]) > 0)
            in->flow->tags[point] |= tag;
}

/* Bad values are an error in the fluid, and zero elsewhere. */
static fc_status load_scalar(const importer *in, const fc_array *array, const char *name,
                             double least, double *values, fc_error *error)
{
    if (!values)
        return FC_OK;
    fc_load_at_nodes(&in->pieces, array, FC_MERGE_MEAN, values);
    for (size_t point = 0; point < in->lattice->count; point++) {
        if (isfinite(values[point]) && values[point] >= least)
            continue;
        if (in->flow->tags[point] & FC_TAG_FLUID && fc_lattice_owns(in->lattice, point)) {
            double x[3];
            fc_lattice_position(in->lattice, point, x);
            return FC_FAIL(error, FC_ERROR_DATA,
                           "%s is %g at (%g, %g, %g) in frame %d. Give an array that is finite%s "
                           "throughout the fluid.",
                           name, values[point], x[0], x[1], x[2], in->flow->frame,
                           least == 0 ? " and not negative" : "");
        }
        values[point] = 0;
    }
    return FC_OK;
}

static void check_through_plane(const importer *in)
{
    double across = 0, within = 0;
    for (size_t point = in->lattice->begin; point < in->lattice->end; point++)
        if (in->flow->tags[point] & FC_TAG_FLUID && isfinite(in->through[point]) &&
            !fc_is_wild(in->flow, point) && !fc_looks_like_fill_value(in->through[point])) {
            across += fabs(in->through[point]);
            for (int d = 0; d < in->lattice->dims; d++)
                within += fabs(in->flow->velocity[in->lattice->axis[d]][point]);
        }
    if (fc_comm_sum(in->lattice->comm, across - within) > 0)
        fc_warn(in->warnings, FC_WARNING_THROUGH_PLANE,
                "Most of the flow goes through the grid's plane, and only the part within it "
                "carries dye. If the components are mixed up, set Velocity X, Y and Z.");
}

static fc_status fill_flow(const importer *in, fc_error *error)
{
    load_velocity(in);
    mark_missing(in);
    mark_hidden(in);
    if (in->frame->fluid_mask.data)
        FC_TRY(mark_walls(in, error));
    FC_TRY(fc_mark_fill_values(in->lattice, in->flow, in->warnings, error));
    mark_mask(in, &in->frame->inlet_mask, FC_TAG_INLET);
    mark_mask(in, &in->frame->inflow_mask, FC_TAG_INFLOW);
    mark_mask(in, &in->frame->region_mask, FC_TAG_REGION);
    fc_flow_update(in->lattice, in->flow);
    FC_TRY(fc_find_wild_vectors(in->lattice, in->flow, error));
    if (in->through)
        check_through_plane(in);
    FC_TRY(load_scalar(in, &in->frame->diffusivity, "Diffusivity Array", 0, in->flow->diffusivity,
                       error));
    return load_scalar(in, &in->frame->initial_dye, "Initial Dye", -DBL_MAX, in->flow->initial_dye,
                       error);
}

static fc_status import(importer *in, int index, fc_frame *frame, fc_error *error)
{
    const fc_lattice *lattice = in->lattice;
    FC_SCRATCH(scratch);
    FC_TRY(fc_pieces_init(&in->pieces, lattice, frame->piece, error));
    FC_TRY(check_views(&in->pieces, in->settings, frame, error));
    const fc_contents has = {.diffusivity = frame->diffusivity.data,
                             .initial_dye = frame->initial_dye.data && index == 0,
                             .fluid_mask = frame->fluid_mask.data,
                             .inflow_mask = frame->inflow_mask.data,
                             .region_mask = frame->region_mask.data};
    FC_TRY(fc_flow_new(lattice, index, has, &in->flow, error));
    in->values = FC_ALLOC(&scratch, lattice->count, double);
    if (lattice->dims < 3 && lattice->radial < 0)
        in->through = FC_ALLOC(&scratch, lattice->count, double);
    FC_TRY(fc_arena_check(&scratch, error));
    return fill_flow(in, error);
}

fc_status fc_import_frame(const fc_lattice *lattice, const fc_settings *settings, int index,
                          const fc_frame *frame, fc_warnings *warnings, fc_flow **flow,
                          fc_mask_evidence *evidence, fc_error *error)
{
    fc_frame known = fc_empty_frame();
    FC_TRY(fc_copy_sized(&known, frame, "fc_empty_frame", error));
    importer in = {lattice, settings, &known, warnings, .evidence = evidence};
    const fc_status status = fc_comm_agree(lattice->comm, import(&in, index, &known, error), error);
    fc_pieces_clear(&in.pieces);
    if (status != FC_OK)
        fc_flow_destroy(in.flow);
    *flow = status == FC_OK ? in.flow : NULL;
    return status;
}

fc_status fc_weigh_frame(const fc_lattice *lattice, double threshold, const fc_frame *frame,
                         fc_mask_evidence *evidence, fc_error *error)
{
    fc_frame plain = fc_empty_frame();
    FC_TRY(fc_copy_sized(&plain, frame, "fc_empty_frame", error));
    plain.inlet_mask = plain.diffusivity = plain.initial_dye = (fc_array){0};
    fc_flow *flow;
    *evidence = (fc_mask_evidence){0};
    FC_TRY(fc_import_frame(lattice, &(fc_settings){.fluid_threshold = threshold}, 0, &plain,
                           &(fc_warnings){0}, &flow, evidence, error));
    fc_flow_destroy(flow);
    return FC_OK;
}
