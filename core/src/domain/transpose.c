#include "domain/transpose.h"

#include <string.h>

#include "grid/slab.h"
#include "util/numeric.h"

/* Lines are assigned in bundles, so that a sweep finds as many side by side as it has lanes. */
enum { BUNDLE = 16, BUNDLES_PER_RANK = 64 };

/* Rank r gets the lines from first[r] up to first[r + 1], with about as much fluid as any other. */
static fc_status assign_lines(const fc_lattice *lattice, const int32_t *unknown_at, size_t *first,
                              fc_arena *scratch, fc_error *error)
{
    const size_t ranks = (size_t)fc_comm_size(lattice->comm);
    const size_t lines = (size_t)lattice->stride[lattice->slab.axis];
    const size_t width = (lines / (BUNDLE * BUNDLES_PER_RANK * ranks) + 1) * BUNDLE;
    const size_t bundles = (lines + width - 1) / width;
    double *fluid = FC_ALLOC(scratch, bundles, double), total = 0, before = 0;
    FC_TRY(fc_arena_check(scratch, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        fluid[point % lines / width] += unknown_at[point] >= 0;
    fc_comm_reduce(lattice->comm, FC_SUM, fluid, bundles);
    for (size_t b = 0; b < bundles; b++)
        total += fluid[b];
    for (size_t rank = 1, b = 0; rank <= ranks; rank++) {
        while (b < bundles && before + fluid[b] / 2 <= total * (double)rank / (double)ranks)
            before += fluid[b++];
        first[rank] = b * width < lines ? b * width : lines;
    }
    return FC_OK;
}

/* This rank's lines side by side, as a lattice of their own. */
static fc_lattice lattice_of_pencil(const fc_lattice *lattice, size_t lines)
{
    const int axis = lattice->slab.axis, n = lattice->whole[axis];
    return (fc_lattice){.n = {(int)lines, n, 1},
                        .whole = {(int)lines, n, 1},
                        .stride = {1, (ptrdiff_t)lines, (ptrdiff_t)lines * n},
                        .count = lines * (size_t)n,
                        .end = lines * (size_t)n,
                        .wraps = {false, fc_lattice_periodic(lattice, axis)},
                        .dims = 2,
                        .axis = {0, 1},
                        .face[1] = {lattice->face[axis][0], lattice->face[axis][1]},
                        .radial = lattice->radial == axis ? 1 : -1,
                        .radius = lattice->radius,
                        .axis_side = lattice->axis_side};
}

/* Gives each rank the owners' unknown numbers on its lines, which tell it where the fluid is. */
static void exchange_masks(fc_transpose *transpose, const fc_lattice *lattice,
                           const int32_t *unknown_at, const size_t *first, int32_t *sent,
                           int32_t *received)
{
    const int ranks = fc_comm_size(lattice->comm), own = fc_comm_rank(lattice->comm);
    const size_t plane = (size_t)lattice->stride[lattice->slab.axis],
                 width = first[own + 1] - first[own];
    for (int rank = 0; rank < ranks; rank++) {
        int planes[2];
        fc_slab_planes(lattice, rank, planes);
        const size_t lines = first[rank + 1] - first[rank];
        int32_t *theirs = received + (size_t)planes[0] * width;
        int32_t *ours = rank == own ? theirs : sent + (size_t)transpose->planes * first[rank];
        for (size_t p = 0; p < (size_t)transpose->planes; p++)
            memcpy(ours + p * lines, unknown_at + lattice->begin + p * plane + first[rank],
                   lines * sizeof *ours);
        if (rank == own)
            continue;
        fc_comm_send(lattice->comm, rank, ours, (size_t)transpose->planes * lines * sizeof *ours);
        fc_comm_receive(lattice->comm, rank, theirs,
                        (size_t)(planes[1] - planes[0]) * width * sizeof *theirs);
    }
    fc_comm_exchange(lattice->comm);
}

/* Returns how many own unknowns are in other ranks' pencils. */
static size_t find_cuts(fc_transpose *transpose, const fc_lattice *lattice,
                        const int32_t *unknown_at, const size_t *first)
{
    const int ranks = fc_comm_size(lattice->comm), own = fc_comm_rank(lattice->comm);
    int32_t unknown = 0, *cut = transpose->cuts;
    size_t point = lattice->begin, away = 0;
    for (int p = 0; p < transpose->planes; p++) {
        *cut++ = unknown;
        for (int rank = 0; rank < ranks; rank++, cut++) {
            for (size_t line = first[rank]; line < first[rank + 1]; line++)
                unknown += unknown_at[point++] >= 0;
            *cut = unknown;
            away += rank == own ? 0 : (size_t)(cut[0] - cut[-1]);
        }
    }
    return away;
}

static void number_pencil(fc_transpose *transpose, const fc_lattice *lattice, size_t width,
                          int32_t *numbers, size_t *unknowns)
{
    const int ranks = fc_comm_size(lattice->comm);
    for (int rank = 0; rank < ranks; rank++) {
        int planes[2];
        fc_slab_planes(lattice, rank, planes);
        transpose->pencil_start[rank] = *unknowns;
        for (size_t i = (size_t)planes[0] * width; i < (size_t)planes[1] * width; i++)
            if (rank != fc_comm_rank(lattice->comm) && numbers[i] >= 0)
                numbers[i] = (int32_t)(*unknowns)++;
    }
    transpose->pencil_start[ranks] = *unknowns;
}

static fc_status build(fc_transpose *transpose, const fc_lattice *lattice,
                       const int32_t *unknown_at, size_t *unknowns, fc_arena *arena,
                       fc_arena *scratch, fc_error *error)
{
    const size_t ranks = (size_t)fc_comm_size(lattice->comm);
    size_t *first = FC_ALLOC(scratch, ranks + 1, size_t);
    FC_TRY(fc_arena_check(scratch, error));
    FC_TRY(assign_lines(lattice, unknown_at, first, scratch, error));
    const size_t *own = first + fc_comm_rank(lattice->comm);
    const fc_lattice lines = lattice_of_pencil(lattice, own[1] - own[0]);
    if (lines.count > INT32_MAX / 2)
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "The fluid fills so little of the grid that one rank's share of it spans "
                       "%zu nodes. " FC_CROP ".",
                       lines.count);
    int32_t *sent = FC_ALLOC(scratch, lattice->end - lattice->begin, int32_t);
    int32_t *numbers = FC_ALLOC(scratch, lines.count, int32_t);
    FC_TRY(fc_arena_check(scratch, error));
    transpose->pencil_start = FC_ALLOC(arena, ranks + 1, size_t);
    transpose->cuts = FC_ALLOC(arena, (size_t)transpose->planes * (ranks + 1), int32_t);
    FC_TRY(fc_arena_check(arena, error));

    exchange_masks(transpose, lattice, unknown_at, first, sent, numbers);
    FC_TRY(fc_comm_agree(lattice->comm, FC_OK, error));
    number_pencil(transpose, lattice, own[1] - own[0], numbers, unknowns);
    /* MPI pins each page that it copies from another process. */
    arena->hot = true;
    transpose->buffer = FC_ALLOC(arena, find_cuts(transpose, lattice, unknown_at, first), double);
    arena->hot = false;
    return fc_find_segments(&lines, numbers, 1, false, arena, &transpose->segments, error);
}

fc_status fc_transpose_init(fc_transpose *transpose, const fc_lattice *lattice,
                            const int32_t *unknown_at, size_t *unknowns, fc_arena *arena,
                            fc_error *error)
{
    if (lattice->slab.owners == 1)
        return FC_OK;
    transpose->comm = lattice->comm;
    transpose->planes = lattice->slab.own[1] - lattice->slab.own[0];
    fc_arena scratch = {0};
    const fc_status status =
        build(transpose, lattice, unknown_at, unknowns, arena, &scratch, error);
    fc_arena_free(&scratch);
    return status;
}

/* The own unknowns of a plane that are on a rank's lines: from the first up to the second. */
static const int32_t *cut_of(const fc_transpose *transpose, int plane, int rank)
{
    return transpose->cuts + (ptrdiff_t)plane * (fc_comm_size(transpose->comm) + 1) + rank;
}

void fc_transpose_to_pencil(const fc_transpose *transpose, void *field, size_t size)
{
    fc_comm *comm = transpose->comm;
    char *values = field, *end = transpose->buffer;
    for (int rank = 0; comm && rank < fc_comm_size(comm); rank++) {
        if (rank == fc_comm_rank(comm))
            continue;
        const char *begin = end;
        for (int plane = 0; plane < transpose->planes; plane++) {
            const int32_t *cut = cut_of(transpose, plane, rank);
            const size_t bytes = (size_t)(cut[1] - cut[0]) * size;
            end = (char *)memcpy(end, values + (size_t)cut[0] * size, bytes) + bytes;
        }
        const size_t *start = transpose->pencil_start + rank;
        fc_comm_send(comm, rank, begin, (size_t)(end - begin));
        fc_comm_receive(comm, rank, values + start[0] * size, (start[1] - start[0]) * size);
    }
    fc_comm_exchange(comm);
}

FC_VECTORIZED static void unpack(const void *restrict values, size_t count, size_t size, bool adds,
                                 void *restrict field)
{
    if (!adds)
        memcpy(field, values, count * size);
    else if (size == sizeof(float))
        for (size_t i = 0; i < count; i++)
            ((float *)field)[i] += ((const float *)values)[i];
    else
        for (size_t i = 0; i < count; i++)
            ((double *)field)[i] += ((const double *)values)[i];
}

void fc_transpose_to_slabs(const fc_transpose *transpose, void *field, size_t size, bool adds)
{
    fc_comm *comm = transpose->comm;
    char *values = field, *end = transpose->buffer;
    for (int rank = 0; rank < fc_comm_size(comm); rank++) {
        if (rank == fc_comm_rank(comm))
            continue;
        char *begin = end;
        for (int plane = 0; plane < transpose->planes; plane++) {
            const int32_t *cut = cut_of(transpose, plane, rank);
            end += (size_t)(cut[1] - cut[0]) * size;
        }
        const size_t *start = transpose->pencil_start + rank;
        fc_comm_send(comm, rank, values + start[0] * size, (start[1] - start[0]) * size);
        fc_comm_receive(comm, rank, begin, (size_t)(end - begin));
    }
    fc_comm_exchange(comm);

    const char *received = transpose->buffer;
    for (int rank = 0; rank < fc_comm_size(comm); rank++) {
        if (rank == fc_comm_rank(comm))
            continue;
        for (int plane = 0; plane < transpose->planes; plane++) {
            const int32_t *cut = cut_of(transpose, plane, rank);
            const size_t count = (size_t)(cut[1] - cut[0]);
            unpack(received, count, size, adds, values + (size_t)cut[0] * size);
            received += count * size;
        }
    }
}
