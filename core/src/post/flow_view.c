/* Each rank works on its own piece, so differences are one-sided where two pieces meet. */
#include <fc/flow_view.h>

#include <fc/solver.h>

#include "grid/array.h"
#include "grid/lattice.h"
#include "grid/writer.h"
#include "post/result.h"
#include "util/numeric.h"

enum { UNMARKED, MARK_WALL, MARK_INFLOW, MARK_OUTFLOW, MARK_FILLED };

typedef struct view {
    fc_lattice whole; /* only its geometry counts */
    const fc_dataset *result;
    size_t count;
    double *kind, *filled, *velocity[3]; /* per node of the piece */
} view;

/* A node of the piece, and its neighbours along each axis of the grid. */
typedef struct stencil {
    size_t node;
    size_t beside[3][2]; /* the node itself, where the piece ends */
    bool closed;         /* it is on a side of the box that fluid does not pass by itself */
} stencil;

static stencil stencil_at(const view *v, size_t node)
{
    const fc_piece *piece = &v->result->piece;
    const fc_lattice *whole = &v->whole;
    stencil s = {.node = node};
    size_t stride = 1;
    for (int a = 0; a < 3; stride *= (size_t)piece->nodes[a++]) {
        const int index = (int)(node / stride % (size_t)piece->nodes[a]);
        s.beside[a][0] = index > 0 ? node - stride : node;
        s.beside[a][1] = index + 1 < piece->nodes[a] ? node + stride : node;
        for (int side = 0; side < 2 && whole->whole[a] > 1; side++)
            s.closed |= piece->first[a] + index == side * (whole->whole[a] - 1) &&
                        !fc_lattice_periodic(whole, a) &&
                        !(a == whole->radial && side == whole->axis_side);
    }
    return s;
}

static bool is_solid(const view *v, size_t node)
{
    return v->kind[node] == FC_NODE_SOLID;
}

static float speed_at(const view *v, size_t node)
{
    return (float)fc_norm(
        (double[]){v->velocity[0][node], v->velocity[1][node], v->velocity[2][node]});
}

/* Only the fluid's velocity counts, as a solid may be a hole in the measurement. */
static float vorticity_at(const view *v, const stencil *s)
{
    double curl[3] = {0};
    for (int a = 0; a < 3; a++) {
        const size_t low = is_solid(v, s->beside[a][0]) ? s->node : s->beside[a][0];
        const size_t high = is_solid(v, s->beside[a][1]) ? s->node : s->beside[a][1];
        const double length = ((low != s->node) + (high != s->node)) * v->whole.h[a];
        const double *along = v->whole.direction[a];
        for (int c = 0; c < 3 && low != high; c++) {
            const int i = (c + 1) % 3, j = (c + 2) % 3;
            curl[c] += (along[i] * (v->velocity[j][high] - v->velocity[j][low]) -
                        along[j] * (v->velocity[i][high] - v->velocity[i][low])) /
                       length;
        }
    }
    return (float)fc_norm(curl);
}

/* A node's own weight is just over half, so no fluid node lies outside the contour at 0.5. */
static float share_at(const view *v, const stencil *s)
{
    const double own = 0.51;
    double around = 0;
    for (int d = 0; d < v->whole.dims; d++)
        for (int side = 0; side < 2; side++)
            around += !is_solid(v, s->beside[v->whole.axis[d]][side]);
    return (float)fc_lerp(around / (2 * v->whole.dims), !is_solid(v, s->node), own);
}

static unsigned char marker_at(const view *v, const stencil *s)
{
    if (v->kind[s->node] == FC_NODE_INFLOW || v->kind[s->node] == FC_NODE_OUTFLOW)
        return v->kind[s->node] == FC_NODE_INFLOW ? MARK_INFLOW : MARK_OUTFLOW;
    if (is_solid(v, s->node))
        return UNMARKED;
    bool wall = s->closed;
    for (int face = 0; face < 6; face++)
        wall |= is_solid(v, s->beside[face / 2][face % 2]);
    return v->filled[s->node] != FC_FILLED_NO ? MARK_FILLED : wall ? MARK_WALL : UNMARKED;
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
        const stencil s = stencil_at(v, node);
        speed[node] = is_solid(v, node) ? solid : speed_at(v, node);
        vorticity[node] = is_solid(v, node) ? solid : vorticity_at(v, &s);
        share[node] = share_at(v, &s);
        marker[node] = marker_at(v, &s);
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
