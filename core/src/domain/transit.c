#include "domain/transit.h"

#include <string.h>

#include "base/numeric.h"
#include "frame/slab.h"

/* Lines are dealt out in bundles, of a size that batches can take abreast. */
enum { BUNDLE = 16, BUNDLES_PER_RANK = 64 };

/* Rank r gets the lines from first[r] up to first[r + 1], with about as much fluid as any other. */
static fc_status deal_lines(const fc_mesh *mesh, const int32_t *node_at, size_t *first,
                            fc_arena *scratch, fc_error *error)
{
    const size_t ranks = (size_t)fc_party_size(mesh->party);
    const size_t lines = (size_t)mesh->stride[mesh->slab.axis];
    const size_t width = (lines / (BUNDLE * BUNDLES_PER_RANK * ranks) + 1) * BUNDLE;
    const size_t bundles = (lines + width - 1) / width;
    double *fluid = FC_TAKE(scratch, bundles, double), total = 0, before = 0;
    FC_TRY(fc_arena_check(scratch, error));
    for (size_t site = mesh->begin; site < mesh->end; site++)
        fluid[site % lines / width] += node_at[site] >= 0;
    fc_party_reduce(mesh->party, FC_SUM, fluid, bundles);
    for (size_t b = 0; b < bundles; b++)
        total += fluid[b];
    for (size_t rank = 1, b = 0; rank <= ranks; rank++) {
        while (b < bundles && before + fluid[b] / 2 <= total * (double)rank / (double)ranks)
            before += fluid[b++];
        first[rank] = b * width < lines ? b * width : lines;
    }
    return FC_OK;
}

/* This rank's lines side by side, as a mesh of their own. */
static fc_mesh mesh_of_lines(const fc_mesh *mesh, size_t lines)
{
    const int axis = mesh->slab.axis, n = mesh->whole[axis];
    return (fc_mesh){.n = {(int)lines, n, 1},
                     .whole = {(int)lines, n, 1},
                     .stride = {1, (ptrdiff_t)lines, (ptrdiff_t)lines * n},
                     .count = lines * (size_t)n,
                     .end = lines * (size_t)n,
                     .wraps = {false, fc_mesh_periodic(mesh, axis)},
                     .dims = 2,
                     .axis = {0, 1},
                     .face[1] = {mesh->face[axis][0], mesh->face[axis][1]},
                     .radial = mesh->radial == axis ? 1 : -1,
                     .radius = mesh->radius,
                     .axis_side = mesh->axis_side};
}

/* Gives each rank the owners' node numbers on its lines, which tell it where the fluid is. */
static void trade_masks(fc_transit *transit, const fc_mesh *mesh, const int32_t *node_at,
                        const size_t *first, int32_t *sent, int32_t *received)
{
    const int ranks = fc_party_size(mesh->party), own = fc_party_rank(mesh->party);
    const size_t plane = (size_t)mesh->stride[mesh->slab.axis], width = first[own + 1] - first[own];
    for (int rank = 0; rank < ranks; rank++) {
        int planes[2];
        fc_slab_planes(mesh, rank, planes);
        const size_t lines = first[rank + 1] - first[rank];
        int32_t *theirs = received + (size_t)planes[0] * width;
        int32_t *ours = rank == own ? theirs : sent + (size_t)transit->planes * first[rank];
        for (size_t p = 0; p < (size_t)transit->planes; p++)
            memcpy(ours + p * lines, node_at + mesh->begin + p * plane + first[rank],
                   lines * sizeof *ours);
        if (rank == own)
            continue;
        fc_party_send(mesh->party, rank, ours, (size_t)transit->planes * lines * sizeof *ours);
        fc_party_receive(mesh->party, rank, theirs,
                         (size_t)(planes[1] - planes[0]) * width * sizeof *theirs);
    }
    fc_party_trade(mesh->party);
}

/* Returns how many own nodes are guests elsewhere. */
static size_t find_cuts(fc_transit *transit, const fc_mesh *mesh, const int32_t *node_at,
                        const size_t *first)
{
    const int ranks = fc_party_size(mesh->party), own = fc_party_rank(mesh->party);
    int32_t node = 0, *cut = transit->cuts;
    size_t site = mesh->begin, away = 0;
    for (int p = 0; p < transit->planes; p++) {
        *cut++ = node;
        for (int rank = 0; rank < ranks; rank++, cut++) {
            for (size_t line = first[rank]; line < first[rank + 1]; line++)
                node += node_at[site++] >= 0;
            *cut = node;
            away += rank == own ? 0 : (size_t)(cut[0] - cut[-1]);
        }
    }
    return away;
}

static void number_guests(fc_transit *transit, const fc_mesh *mesh, size_t width, int32_t *numbers,
                          size_t *nodes)
{
    const int ranks = fc_party_size(mesh->party);
    for (int rank = 0; rank < ranks; rank++) {
        int planes[2];
        fc_slab_planes(mesh, rank, planes);
        transit->guests[rank] = *nodes;
        for (size_t i = (size_t)planes[0] * width; i < (size_t)planes[1] * width; i++)
            if (rank != fc_party_rank(mesh->party) && numbers[i] >= 0)
                numbers[i] = (int32_t)(*nodes)++;
    }
    transit->guests[ranks] = *nodes;
}

static fc_status build(fc_transit *transit, const fc_mesh *mesh, const int32_t *node_at,
                       size_t *nodes, fc_arena *arena, fc_arena *scratch, fc_error *error)
{
    const size_t ranks = (size_t)fc_party_size(mesh->party);
    size_t *first = FC_TAKE(scratch, ranks + 1, size_t);
    FC_TRY(fc_arena_check(scratch, error));
    FC_TRY(deal_lines(mesh, node_at, first, scratch, error));
    const size_t *own = first + fc_party_rank(mesh->party);
    const fc_mesh lines = mesh_of_lines(mesh, own[1] - own[0]);
    if (lines.count > INT32_MAX / 2)
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "The fluid fills so little of the grid that one rank's share of it spans "
                       "%zu nodes. Crop the grid with Extract Subset.",
                       lines.count);
    int32_t *sent = FC_TAKE(scratch, mesh->end - mesh->begin, int32_t);
    int32_t *numbers = FC_TAKE(scratch, lines.count, int32_t);
    FC_TRY(fc_arena_check(scratch, error));
    transit->guests = FC_TAKE(arena, ranks + 1, size_t);
    transit->cuts = FC_TAKE(arena, (size_t)transit->planes * (ranks + 1), int32_t);
    FC_TRY(fc_arena_check(arena, error));

    trade_masks(transit, mesh, node_at, first, sent, numbers);
    FC_TRY(fc_party_agree(mesh->party, FC_OK, error));
    number_guests(transit, mesh, own[1] - own[0], numbers, nodes);
    /* MPI pins each page that it copies from another process. */
    arena->hot = true;
    transit->buffer = FC_TAKE(arena, find_cuts(transit, mesh, node_at, first), double);
    arena->hot = false;
    return fc_find_runs(&lines, numbers, 1, false, arena, &transit->runs, error);
}

fc_status fc_transit_init(fc_transit *transit, const fc_mesh *mesh, const int32_t *node_at,
                          size_t *nodes, fc_arena *arena, fc_error *error)
{
    if (mesh->slab.owners == 1)
        return FC_OK;
    transit->party = mesh->party;
    transit->planes = mesh->slab.own[1] - mesh->slab.own[0];
    fc_arena scratch = {0};
    const fc_status status = build(transit, mesh, node_at, nodes, arena, &scratch, error);
    fc_arena_free(&scratch);
    return status;
}

/* The own nodes of a plane that are on a rank's lines: from the first up to the second. */
static const int32_t *cut_of(const fc_transit *transit, int plane, int rank)
{
    return transit->cuts + (ptrdiff_t)plane * (fc_party_size(transit->party) + 1) + rank;
}

void fc_transit_fetch(const fc_transit *transit, void *field, size_t size)
{
    fc_party *party = transit->party;
    char *values = field, *end = transit->buffer;
    for (int rank = 0; party && rank < fc_party_size(party); rank++) {
        if (rank == fc_party_rank(party))
            continue;
        const char *begin = end;
        for (int plane = 0; plane < transit->planes; plane++) {
            const int32_t *cut = cut_of(transit, plane, rank);
            const size_t bytes = (size_t)(cut[1] - cut[0]) * size;
            end = (char *)memcpy(end, values + (size_t)cut[0] * size, bytes) + bytes;
        }
        const size_t *guests = transit->guests + rank;
        fc_party_send(party, rank, begin, (size_t)(end - begin));
        fc_party_receive(party, rank, values + guests[0] * size, (guests[1] - guests[0]) * size);
    }
    fc_party_trade(party);
}

FC_VECTORIZED static void unpack(const double *restrict values, size_t count, bool adds,
                                 double *restrict field)
{
    for (size_t i = 0; adds && i < count; i++)
        field[i] += values[i];
    if (!adds)
        memcpy(field, values, count * sizeof *field);
}

void fc_transit_return(const fc_transit *transit, double *field, bool adds)
{
    fc_party *party = transit->party;
    double *end = transit->buffer;
    for (int rank = 0; rank < fc_party_size(party); rank++) {
        if (rank == fc_party_rank(party))
            continue;
        double *begin = end;
        for (int plane = 0; plane < transit->planes; plane++) {
            const int32_t *cut = cut_of(transit, plane, rank);
            end += cut[1] - cut[0];
        }
        const size_t *guests = transit->guests + rank;
        fc_party_send(party, rank, field + guests[0], (guests[1] - guests[0]) * sizeof *field);
        fc_party_receive(party, rank, begin, (size_t)(end - begin) * sizeof *field);
    }
    fc_party_trade(party);

    const double *received = transit->buffer;
    for (int rank = 0; rank < fc_party_size(party); rank++) {
        if (rank == fc_party_rank(party))
            continue;
        for (int plane = 0; plane < transit->planes; plane++) {
            const int32_t *cut = cut_of(transit, plane, rank);
            unpack(received, (size_t)(cut[1] - cut[0]), adds, field + cut[0]);
            received += cut[1] - cut[0];
        }
    }
}
