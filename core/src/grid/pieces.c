#include "grid/pieces.h"

#include <string.h>

#include "grid/array.h"
#include "grid/slab.h"
#include "grid/vector.h"

enum { MOST_ARRAYS = 16 };

/* What the view of an array that a rank does not have points at. */
static const double absent = 0;

static size_t volume(fc_box box)
{
    size_t count = 1;
    for (int a = 0; a < 3; a++)
        count *= box.high[a] > box.low[a] ? (size_t)(box.high[a] - box.low[a]) : 0;
    return count;
}

static fc_box overlap(fc_box one, fc_box other)
{
    for (int a = 0; a < 3; a++) {
        one.low[a] = one.low[a] > other.low[a] ? one.low[a] : other.low[a];
        one.high[a] = one.high[a] < other.high[a] ? one.high[a] : other.high[a];
    }
    return one;
}

static fc_box cells_of(const fc_lattice *lattice, fc_box nodes)
{
    for (int d = 0; d < lattice->dims; d++)
        nodes.high[lattice->axis[d]]--;
    return nodes;
}

/* A rank's own nodes, or the cells that touch them. */
static fc_box slab_of(const fc_lattice *lattice, int rank, bool cells)
{
    const int a = lattice->slab.axis;
    const fc_box whole = {{0}, {lattice->whole[0], lattice->whole[1], lattice->whole[2]}};
    fc_box box = whole;
    int planes[2];
    fc_slab_planes(lattice, rank, planes);
    box.low[a] = planes[0] - (cells && planes[1] > planes[0]);
    box.high[a] = planes[1];
    return cells ? overlap(box, cells_of(lattice, whole)) : box;
}

void fc_pieces_cell_planes(const fc_lattice *lattice, int planes[2])
{
    const int a = lattice->slab.axis;
    const fc_box cells = slab_of(lattice, fc_comm_rank(lattice->comm), true);
    planes[0] = volume(cells) ? cells.low[a] - lattice->offset[a] : 0;
    planes[1] = volume(cells) ? cells.high[a] - lattice->offset[a] + 1 : 0;
}

/* An array that covers a box. */
typedef struct block {
    char *data;
    fc_box box;
} block;

static char *row_of(const block *b, size_t size, int i, int j, int k)
{
    const int *low = b->box.low, *high = b->box.high;
    const int nodes[3] = {high[0] - low[0], high[1] - low[1]};
    return b->data + size * fc_node_number(nodes, (int[]){i - low[0], j - low[1], k - low[2]});
}

typedef void *row_function(void *to, const void *from, size_t bytes);

static void each_row(fc_box part, size_t size, block from, block to, row_function *copy)
{
    for (int k = part.low[2]; volume(part) > 0 && k < part.high[2]; k++)
        for (int j = part.low[1]; j < part.high[1]; j++)
            copy(row_of(&to, size, part.low[0], j, k), row_of(&from, size, part.low[0], j, k),
                 (size_t)(part.high[0] - part.low[0]) * size);
}

static void *mark(void *to, const void *from, size_t bytes)
{
    (void)from;
    return memset(to, 1, bytes);
}

static fc_status check_piece(const fc_lattice *lattice, const fc_piece *piece, fc_error *error)
{
    for (int a = 0; a < 3; a++) {
        const int *ghosts = piece->ghosts + 2 * a;
        if (piece->first[a] < 0 || piece->nodes[a] < 0 ||
            piece->nodes[a] > lattice->whole[a] - piece->first[a] || ghosts[0] < 0 ||
            ghosts[1] < 0 || ghosts[0] > piece->nodes[a] - ghosts[1])
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "A piece has %d nodes from node %d of the %c axis, with %d and %d ghost "
                           "layers. It must lie within that axis's %d.",
                           piece->nodes[a], piece->first[a], "xyz"[a], ghosts[0], ghosts[1],
                           lattice -> whole[a]);
    }
    return FC_OK;
}

fc_status fc_pieces_init(fc_pieces *pieces, const fc_lattice *lattice, const fc_piece *piece,
                         fc_error *error)
{
    *pieces = (fc_pieces){.lattice = lattice};
    const fc_piece whole = {.nodes = {lattice->whole[0], lattice->whole[1], lattice->whole[2]}};
    piece = piece ? piece : &whole;
    pieces->direct = !lattice->comm && memcmp(piece, &whole, sizeof whole) == 0;
    if (pieces->direct)
        return FC_OK;
    FC_TRY(check_piece(lattice, piece, error));
    void *all;
    size_t count;
    FC_TRY(fc_comm_gather_all(lattice->comm, piece, 1, sizeof *piece, &pieces->arena, &all, &count,
                              error));
    pieces->held = FC_ALLOC(&pieces->arena, count, fc_box);
    pieces->trusted = FC_ALLOC(&pieces->arena, count, fc_box);
    FC_TRY(fc_arena_check(&pieces->arena, error));
    for (size_t rank = 0; rank < count; rank++) {
        const fc_piece *p = (const fc_piece *)all + rank;
        fc_box *held = &pieces->held[rank], *trusted = &pieces->trusted[rank];
        for (int a = 0; a < 3; a++) {
            held->low[a] = p->first[a];
            held->high[a] = p->first[a] + p->nodes[a];
            trusted->low[a] = held->low[a] + p->ghosts[2 * a];
            trusted->high[a] = held->high[a] - p->ghosts[2 * a + 1];
        }
        for (size_t earlier = 0; earlier < rank; earlier++)
            if (memcmp(trusted, &pieces->trusted[earlier], sizeof *trusted) == 0)
                *trusted = (fc_box){0};
    }
    return FC_OK;
}

void fc_pieces_clear(fc_pieces *pieces)
{
    fc_arena_free(&pieces->arena);
}

/* Which way values go. */
typedef enum way { NODES_IN, CELLS_IN, NODES_OUT } way;

static fc_box passing(const fc_pieces *pieces, way how, int from, int to)
{
    const fc_lattice *lattice = pieces->lattice;
    if (how == NODES_OUT)
        return overlap(slab_of(lattice, from, false), pieces->held[to]);
    const fc_box given = pieces->trusted[from];
    return overlap(how == CELLS_IN ? cells_of(lattice, given) : given,
                   slab_of(lattice, to, how == CELLS_IN));
}

static fc_status check_cover(const fc_pieces *pieces, way how, fc_error *error)
{
    const fc_comm *comm = pieces->lattice->comm;
    FC_SCRATCH(arena);
    block marks = {NULL, slab_of(pieces->lattice, fc_comm_rank(comm), how == CELLS_IN)};
    marks.data = FC_ALLOC(&arena, volume(marks.box), char);
    FC_TRY(fc_arena_check(&arena, error));
    for (int rank = 0; rank < fc_comm_size(comm); rank++)
        each_row(passing(pieces, how, rank, fc_comm_rank(comm)), 1, marks, marks, mark);
    if (memchr(marks.data, 0, volume(marks.box)))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The pieces of the input leave out some %s of the grid. Check that every "
                       "rank has read its piece. " FC_RESAMPLE " if they are not parts of one.",
                       how == CELLS_IN ? "cells" : "nodes");
    return FC_OK;
}

fc_status fc_pieces_match(const fc_pieces *pieces, fc_array *const *arrays, int count, int optional,
                          fc_error *error)
{
    if (pieces->direct)
        return FC_OK;
    enum { LACKING, ON_NODES, ON_CELLS, KINDS };
    fc_comm *comm = pieces->lattice->comm;
    const bool empty = volume(pieces->held[fc_comm_rank(comm)]) == 0;
    double seen[MOST_ARRAYS][KINDS] = {{0}};
    for (int i = 0; i < count && !empty; i++)
        seen[i][!arrays[i]->data ? LACKING : arrays[i]->on_cells ? ON_CELLS : ON_NODES] = 1;
    fc_comm_reduce(comm, FC_MAX, (double *)seen, (size_t)count * KINDS);
    bool cells = false;
    for (int i = 0; i < count; i++) {
        const bool present = seen[i][ON_NODES] + seen[i][ON_CELLS] > 0;
        if (seen[i][ON_NODES] + seen[i][ON_CELLS] + (i >= optional) * seen[i][LACKING] > 1)
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The pieces of the input do not all have the same arrays. Give every "
                           "rank's piece the same ones.");
        if (empty || !arrays[i]->data)
            *arrays[i] = (fc_array){present ? &absent : NULL, .on_cells = seen[i][ON_CELLS] > 0};
        cells |= seen[i][ON_CELLS] > 0;
    }
    FC_TRY(check_cover(pieces, NODES_IN, error));
    return cells ? check_cover(pieces, CELLS_IN, error) : FC_OK;
}

/* A node on the border of two pieces may be selected, or valid, in only one of them. So where
 * pieces overlap, zero gives way to any other value. */
static void *merge(void *to, const void *from, size_t bytes)
{
    for (size_t i = 0; i < bytes / sizeof(double); i++)
        if (((const double *)from)[i] != 0)
            ((double *)to)[i] = ((const double *)from)[i];
    return to;
}

static fc_status move(const fc_pieces *pieces, way how, size_t size, block from, block to,
                      fc_error *error)
{
    fc_comm *comm = pieces->lattice->comm;
    const int ranks = fc_comm_size(comm), own = fc_comm_rank(comm);
    size_t leaving = 0, arriving = 0;
    for (int rank = 0; rank < ranks; rank++) {
        leaving += rank == own ? 0 : volume(passing(pieces, how, own, rank));
        arriving += rank == own ? 0 : volume(passing(pieces, how, rank, own));
    }
    FC_SCRATCH(arena);
    char *out = fc_alloc(&arena, leaving, size), *in = fc_alloc(&arena, arriving, size);
    FC_TRY(fc_arena_check(&arena, error));
    for (int rank = 0; rank < ranks; rank++) {
        if (rank == own)
            continue;
        const fc_box sent = passing(pieces, how, own, rank);
        const size_t received = volume(passing(pieces, how, rank, own));
        each_row(sent, size, from, (block){out, sent}, memcpy);
        fc_comm_send(comm, rank, out, volume(sent) * size);
        fc_comm_receive(comm, rank, in, received * size);
        out += volume(sent) * size;
        in += received * size;
    }
    fc_comm_exchange(comm);
    if (how != NODES_OUT)
        memset(to.data, 0, volume(to.box) * size);
    for (int rank = ranks; rank-- > 0;) {
        const fc_box part = passing(pieces, how, rank, own);
        in -= rank == own ? 0 : volume(part) * size;
        each_row(part, size, rank == own ? from : (block){in, part}, to,
                 how == NODES_OUT ? memcpy : merge);
    }
    return FC_OK;
}

void fc_pieces_load(const fc_pieces *pieces, const fc_array *array, double *values)
{
    const fc_lattice *lattice = pieces->lattice;
    const int own = fc_comm_rank(lattice->comm);
    const block to = {(char *)(values + (array->on_cells ? 0 : lattice->begin)),
                      slab_of(lattice, own, array->on_cells)};
    if (pieces->direct) {
        fc_array_load(array, volume(to.box), values);
        return;
    }
    FC_SCRATCH(arena);
    fc_error error;
    const fc_box held = array->on_cells ? cells_of(lattice, pieces->held[own]) : pieces->held[own];
    double *given = FC_ALLOC(&arena, volume(held), double);
    fc_status status = fc_arena_check(&arena, &error);
    if (status == FC_OK && array->data != &absent)
        fc_array_load(array, volume(held), given);
    if (status == FC_OK)
        status = move(pieces, array->on_cells ? CELLS_IN : NODES_IN, sizeof *values,
                      (block){(char *)given, held}, to, &error);
    fc_comm_synchronize(lattice->comm, status, &error);
}

fc_status fc_pieces_store(const fc_pieces *pieces, const void *points, size_t size, void *piece,
                          fc_error *error)
{
    const fc_lattice *lattice = pieces->lattice;
    const int own = fc_comm_rank(lattice->comm);
    const block from = {(char *)points + lattice->begin * size, slab_of(lattice, own, false)};
    return move(pieces, NODES_OUT, size, from, (block){piece, pieces->held[own]}, error);
}
