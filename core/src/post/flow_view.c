/* Each rank works on its own piece, so differences are one-sided where two pieces meet. */
#include <fc/flow_view.h>

#include <fc/solver.h>

#include "grid/array.h"
#include "grid/lattice.h"
#include "grid/vorticity.h"
#include "grid/writer.h"
#include "post/result.h"
#include "util/numeric.h"

enum { UNMARKED, MARK_WALL, MARK_INFLOW, MARK_OUTFLOW, MARK_FILLED };

typedef struct view {
    fc_lattice whole; /* only its geometry counts */
    const fc_dataset *result;
    size_t count;
    double *kind, *filled; /* per node of the piece, as are the next two */
    double *velocity[3];   /* along the grid's axes */
    uint8_t *fluid;
} view;

/* What a node of the piece has round it. Where the piece ends, it stands in for its neighbour. */
typedef struct surroundings {
    int fluid;   /* neighbours along the grid's axes */
    bool closed; /* it is on a side of the box that fluid does not pass by itself */
} surroundings;

static surroundings look_round(const view *v, size_t node)
{
    const fc_piece *piece = &v->result->piece;
    const fc_lattice *whole = &v->whole;
    surroundings s = {0};
    for (int d = 0; d < whole->dims; d++) {
        const int a = whole->axis[d];
        const bool ends[2] = {piece->first[a] == 0,
                              piece->first[a] + piece->nodes[a] == whole->whole[a]};
        size_t beside[2];
        fc_nodes_beside(piece->nodes, node, a, beside);
        for (int side = 0; side < 2; side++) {
            s.fluid += v->fluid[beside[side]];
            s.closed |= beside[side] == node && ends[side] && !fc_lattice_periodic(whole, a) &&
                        !fc_lattice_on_axis(whole, a, side);
        }
    }
    return s;
}

static float speed_at(const view *v, size_t node)
{
    return (float)fc_norm(
        (double[]){v->velocity[0][node], v->velocity[1][node], v->velocity[2][node]});
}

static float vorticity_at(const view *v, size_t node)
{
    double vorticity[3];
    fc_vorticity(&(fc_box_velocity){v->result->piece.nodes, v->whole.h, v->velocity, v->fluid},
                 node, vorticity);
    return (float)fc_norm(vorticity);
}

/* A node's own weight is just over half, so no fluid node lies outside the contour at 0.5. */
static float share_at(const view *v, size_t node, surroundings s)
{
    const double own = 0.51;
    return (float)fc_lerp(s.fluid / (2.0 * v->whole.dims), v->fluid[node], own);
}

static unsigned char marker_at(const view *v, size_t node, surroundings s)
{
    if (v->kind[node] == FC_NODE_INFLOW || v->kind[node] == FC_NODE_OUTFLOW)
        return v->kind[node] == FC_NODE_INFLOW ? MARK_INFLOW : MARK_OUTFLOW;
    if (!v->fluid[node])
        return UNMARKED;
    const bool wall = s.closed || s.fluid < 2 * v->whole.dims;
    return v->filled[node] != FC_FILLED_NO ? MARK_FILLED : wall ? MARK_WALL : UNMARKED;
}

static fc_status load(view *v, fc_dataset *result, fc_error *error)
{
    fc_array views[5];
    double **values[] = {&v->kind, &v->filled, v->velocity, v->velocity + 1, v->velocity + 2};
    FC_TRY(fc_view_output(result, FC_ROW_NODE_KIND, views, error));
    FC_TRY(fc_view_output(result, FC_ROW_FILLED, views + 1, error));
    FC_TRY(fc_view_output(result, FC_ROW_VELOCITY, views + 2, error));
    for (size_t k = 0; k < FC_COUNT(values); k++) {
        *values[k] = FC_ALLOC(&result->arena, v->count, double);
        FC_TRY(fc_arena_check(&result->arena, error));
        fc_array_load(views + k, v->count, *values[k]);
    }
    v->fluid = FC_ALLOC(&result->arena, v->count, uint8_t);
    FC_TRY(fc_arena_check(&result->arena, error));
    for (size_t node = 0; node < v->count; node++) {
        const double world[3] = {v->velocity[0][node], v->velocity[1][node], v->velocity[2][node]};
        for (int a = 0; a < 3; a++)
            v->velocity[a][node] = fc_dot(world, v->whole.direction[a]);
        v->fluid[node] = v->kind[node] != FC_NODE_SOLID;
    }
    return FC_OK;
}

static fc_status write_arrays(const view *v, const fc_writer *writer, fc_error *error)
{
    void *room[FC_ROW_MARKER - FC_ROW_SPEED + 1];
    FC_TRY(fc_write_layout(writer, &v->result->layout, error));
    FC_TRY(fc_write_units(writer, &v->result->units, error));
    for (int row = FC_ROW_SPEED; row <= FC_ROW_MARKER; row++) {
        fc_array_info info = fc_output_array(row, v->count);
        /* A viewer fits the active array's colours to each part that it shows. These are fixed. */
        info.active = row == FC_ROW_MARKER;
        FC_TRY(fc_write_array(writer, &info, &room[row - FC_ROW_SPEED], error));
    }
    float *speed = room[0], *vorticity = room[1], *share = room[2];
    unsigned char *marker = room[3];
    /* A colour map draws NaN in a colour of its own, but a contour cannot pass it. */
    const float solid = v->whole.dims < 3 ? NAN : 0;
    for (size_t node = 0; node < v->count; node++) {
        const surroundings s = look_round(v, node);
        speed[node] = v->fluid[node] ? speed_at(v, node) : solid;
        vorticity[node] = v->fluid[node] ? vorticity_at(v, node) : solid;
        share[node] = share_at(v, node, s);
        marker[node] = marker_at(v, node, s);
    }
    return FC_OK;
}

static fc_status write_view(fc_comm *comm, fc_dataset *result, const fc_writer *given,
                            fc_error *error)
{
    fc_writer writer;
    fc_stored stored;
    FC_TRY(fc_accept_writer(given, &writer, error));
    if (!fc_comm_any(comm, !result || result->layout.grid.nodes[0] > 0))
        return FC_OK;
    FC_TRY(fc_dataset_locate(result, comm, "", error));
    if (!result)
        return FC_ERROR_MEMORY;
    FC_TRY(fc_read_stored(result, comm, &stored, error));
    view v = {.result = result, .count = fc_count_at(result->piece.nodes, FC_AT_NODES)};
    FC_TRY(fc_lattice_init(&v.whole, &result->whole, stored.boundaries, stored.axisymmetric, NULL,
                           FC_HALO, error));
    if (v.count == 0)
        return FC_OK;
    FC_TRY(load(&v, result, error));
    return write_arrays(&v, &writer, error);
}

fc_status fc_flow_view_write(const fc_ranks *ranks, fc_dataset *result, const fc_writer *writer,
                             fc_error *error)
{
    fc_comm *comm;
    fc_error own;
    fc_status status = fc_comm_new(ranks, &comm, error);
    if (status == FC_OK) {
        status = fc_comm_finish(comm, write_view(comm, result, writer, &own), &own, error);
        fc_comm_destroy(comm);
    }
    fc_dataset_destroy(result);
    return status;
}
