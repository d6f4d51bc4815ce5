#include "post/region.h"

#include <fc/solver.h>

#include "geometry/geometry.h"
#include "grid/array.h"
#include "grid/cells.h"
#include "util/error.h"
#include "util/memory.h"
#include "util/numeric.h"

typedef struct region {
    fc_arena arena;
    fc_pieces pieces;
    const fc_lattice *lattice;
    fc_geometry *geometry;
    fc_results results;    /* with views of the points */
    double *kind, *inside; /* per point */
} region;

static double velocity_along(const region *r, size_t point, int axis)
{
    double v = 0;
    for (int c = 0; c < 3; c++)
        v += fc_array_at(&r->results.velocity[c], point) * r->lattice->direction[axis][c];
    return v;
}

/* The flow into a node of the region through one face, if there is fluid outside the region on the
 * other side. */
static double crossing(const region *r, size_t point, int face)
{
    const int axis = r->lattice->axis[face / 2], by = face % 2 ? 1 : -1;
    int at[3];
    fc_lattice_indices(r->lattice, point, at);
    ptrdiff_t other;
    if (fc_beyond_face(r->geometry, point, at, face, &other) != FC_FLUID_NODE ||
        r->inside[other] != 0)
        return 0;
    const double v = (velocity_along(r, point, axis) + velocity_along(r, (size_t)other, axis)) / 2;
    return -by * v * fc_face_area(r->geometry, at, face);
}

/* Flow along a staircase goes in through one step and out through the next. This is the fraction of
 * the inflow round a face that does not. The far side of a thin region is no such step. */
static double fraction_that_stays(const region *r, size_t point, int face)
{
    fc_nearby around[1 + FC_MOST_AROUND] = {{point, {0}}};
    double net = 0, in = 0;
    for (int k = fc_lattice_around(r->lattice, point, FC_HALO, around + 1); k >= 0; k--)
        for (int other = 0; r->inside[around[k].point] != 0 && other < 2 * r->lattice->dims;
             other++) {
            const double flow = other == (face ^ 1) ? 0 : crossing(r, around[k].point, other);
            if (flow == 0)
                continue;
            double offset[3] = {around[k].offset[0], around[k].offset[1], around[k].offset[2]};
            /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): an axis is under 3. */
            offset[r->lattice->axis[other / 2]] += other % 2 - 0.5;
            offset[r->lattice->axis[face / 2]] -= face % 2 - 0.5;
            /* It falls to a quarter at the edge of the stencil, two cells away. */
            const double weight = exp(-fc_dot(offset, offset) / 3);
            net += weight * flow;
            in += weight * fc_max(flow, 0);
        }
    return fc_max(net, 0) / in;
}

static double inflow_at(const region *r, size_t point, const int at[3])
{
    const fc_lattice *lattice = r->lattice;
    double from_fluid = 0, from_box = 0, from_mask = 0;
    for (int face = 0; face < 2 * lattice->dims; face++) {
        const double flow = r->results.region_mask.data ? crossing(r, point, face) : 0;
        if (flow > 0)
            from_fluid += flow * fraction_that_stays(r, point, face);
        if (r->kind[point] != FC_NODE_INFLOW)
            continue;
        ptrdiff_t other;
        const fc_beyond beyond = fc_beyond_face(r->geometry, point, at, face, &other);
        const double own = (face % 2 ? -1 : 1) * fc_face_area(r->geometry, at, face) *
                           velocity_along(r, point, lattice->axis[face / 2]);
        from_box += beyond == FC_OPEN_SIDE ? fc_max(own, 0) : 0;
        from_mask += beyond == FC_SOLID_NODE ? own : 0;
    }
    /* A node on the box is inflow because of the box, and the mask beside it is a wall. */
    return from_fluid + (from_box > 0 ? from_box : from_mask);
}

static void sum(const region *r, double row[FC_SUMS])
{
    const fc_array *dye = &r->results.dye, *age = &r->results.residence_time;
    double volume = 0, mass = dye->data ? 0 : NAN, ages = age->data ? 0 : NAN;
    double peak = -INFINITY, inflow = 0;
    for (size_t point = r->lattice->begin; point < r->lattice->end; point++) {
        if (r->inside[point] == 0)
            continue;
        int at[3];
        fc_lattice_indices(r->lattice, point, at);
        const double size = fc_cell_volume(r->geometry, at);
        volume += size;
        inflow += inflow_at(r, point, at);
        if (dye->data) {
            mass += size * fc_array_at(dye, point);
            peak = fmax(peak, fc_array_at(dye, point));
        }
        if (age->data)
            ages += size * fc_array_at(age, point);
    }
    fc_comm *comm = r->lattice->comm;
    row[FC_COLUMN_VOLUME] = volume = fc_comm_sum(comm, volume);
    row[FC_COLUMN_DYE_MASS] = fc_comm_sum(comm, mass);
    peak = fc_comm_max(comm, peak);
    row[FC_COLUMN_DYE_PEAK] = peak > -INFINITY ? peak : NAN;
    row[FC_COLUMN_MEAN_RESIDENCE_TIME] = volume > 0 ? fc_comm_sum(comm, ages) / volume : NAN;
    row[FC_COLUMN_INFLOW] = fc_max(fc_comm_sum(comm, inflow), 0);
}

/* Points a view at its values by point, unless that is how the caller has them. */
static fc_status bring(region *r, fc_array *view, fc_error *error)
{
    if (!view->data || r->pieces.direct)
        return FC_OK;
    double *values = FC_ALLOC(&r->arena, r->lattice->count, double);
    FC_TRY(fc_arena_check(&r->arena, error));
    fc_load_at_nodes(&r->pieces, view, FC_MERGE_MEAN, values);
    *view = (fc_array){.data = values};
    return FC_OK;
}

static fc_status load(region *r, fc_error *error)
{
    fc_results *results = &r->results;
    fc_array *views[] = {&results->node_kind,   &results->velocity[0], &results->velocity[1],
                         &results->velocity[2], &results->dye,         &results->residence_time,
                         &results->region_mask};
    FC_TRY(fc_pieces_init(&r->pieces, r->lattice, results->piece, error));
    FC_TRY(fc_pieces_match(&r->pieces, views, 7, 0, error));
    for (int v = 0; v < 7; v++)
        if (!fc_array_is_valid(views[v]) || (v < 4 && !views[v]->data) ||
            (v < 6 && views[v]->on_cells))
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "The results need the node kinds and three velocity components, all at "
                           "nodes. Read them with fc_solver_read.");
    for (int v = 1; v < 6; v++)
        FC_TRY(bring(r, views[v], error));
    r->kind = FC_ALLOC(&r->arena, r->lattice->count, double);
    r->inside = FC_ALLOC(&r->arena, r->lattice->count, double);
    uint8_t *tags = FC_ALLOC(&r->arena, r->lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&r->arena, error));
    fc_load_at_nodes(&r->pieces, &results->node_kind, FC_MERGE_MEAN, r->kind);
    if (results->region_mask.data)
        fc_load_at_nodes(&r->pieces, &results->region_mask, FC_MERGE_ANY, r->inside);
    for (size_t point = 0; point < r->lattice->count; point++) {
        tags[point] = r->kind[point] != FC_NODE_SOLID ? FC_TAG_FLUID : 0;
        r->inside[point] =
            tags[point] && (!results->region_mask.data || fabs(r->inside[point]) > 0);
    }
    return fc_geometry_of(r->lattice, tags, &(fc_openings){.in_mask = false}, NULL, &r->geometry,
                          error);
}

fc_status fc_sum_region(const fc_lattice *lattice, const fc_results *results, double row[FC_SUMS],
                        fc_error *error)
{
    region r = {.lattice = lattice, .results = *results};
    const fc_status status = load(&r, error);
    if (status == FC_OK)
        sum(&r, row);
    fc_geometry_release(r.geometry);
    fc_pieces_clear(&r.pieces);
    fc_arena_free(&r.arena);
    return status;
}
