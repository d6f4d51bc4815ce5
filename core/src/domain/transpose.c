#include "domain/transpose.h"

#include <string.h>

#include "domain/pencils.h"
#include "grid/slab.h"
#include "util/numeric.h"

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

static size_t own_planes(const fc_lattice *lattice)
{
    return (size_t)(lattice->slab.own[1] - lattice->slab.own[0]);
}

/* Where a rank's lines start in a list of every rank's, for all the own planes. */
static size_t start_of(const fc_lattice *lattice, const fc_pencils *pencils, int rank)
{
    return own_planes(lattice) * pencils->first[rank] * FC_BLOCK_LINES;
}

/* Writes the own unknowns' numbers on a rank's lines, plane by plane, and -1 in a solid. */
static void list_numbers(const fc_lattice *lattice, const fc_pencils *pencils, int rank,
                         const int32_t *unknown_at, int32_t *numbers)
{
    const size_t lines = (size_t)lattice->stride[lattice->slab.axis];
    for (size_t plane = lattice->begin; plane < lattice->end; plane += lines)
        for (size_t b = pencils->first[rank]; b < pencils->first[rank + 1]; b++) {
            const size_t first = pencils->blocks[b] * FC_BLOCK_LINES;
            for (size_t line = first; line < first + FC_BLOCK_LINES; line++)
                *numbers++ = line < lines ? unknown_at[plane + line] : -1;
        }
}

/* Gives each rank the owners' unknown numbers on its `width` lines, which tell it where the fluid
 * is. */
static void exchange_masks(const fc_lattice *lattice, const fc_pencils *pencils, size_t width,
                           const int32_t *unknown_at, int32_t *sent, int32_t *received)
{
    for (int rank = 0; rank < fc_comm_size(lattice->comm); rank++) {
        int planes[2];
        fc_slab_planes(lattice, rank, planes);
        const bool own = rank == fc_comm_rank(lattice->comm);
        const size_t begin = start_of(lattice, pencils, rank),
                     end = start_of(lattice, pencils, rank + 1);
        int32_t *theirs = received + (size_t)planes[0] * width;
        list_numbers(lattice, pencils, rank, unknown_at, own ? theirs : sent + begin);
        if (own)
            continue;
        fc_comm_send(lattice->comm, rank, sent + begin, (end - begin) * sizeof *sent);
        fc_comm_receive(lattice->comm, rank, theirs,
                        (size_t)(planes[1] - planes[0]) * width * sizeof *theirs);
    }
    fc_comm_exchange(lattice->comm);
}

/* Counts the stretches among the numbers that were sent, and lists them if there is room. */
static void list_stretches(fc_transpose *transpose, const fc_lattice *lattice,
                           const fc_pencils *pencils, const int32_t *sent)
{
    size_t count = 0, away = 0;
    int32_t next = -1;
    for (int rank = 0; rank < fc_comm_size(lattice->comm); rank++) {
        const size_t end = start_of(lattice, pencils, rank + 1);
        for (size_t i = start_of(lattice, pencils, rank); i < end; i++) {
            if (rank == fc_comm_rank(lattice->comm) || sent[i] < 0)
                continue;
            count += sent[i] != next;
            if (transpose->stretches && transpose->stretches[count - 1].n++ == 0)
                transpose->stretches[count - 1].first = sent[i];
            next = sent[i] + 1;
            away++;
        }
        transpose->buffer_start[rank + 1] = away;
    }
    transpose->stretch_count = count;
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

fc_status fc_transpose_init(fc_transpose *transpose, const fc_lattice *lattice,
                            const fc_segments *segments, const int32_t *unknown_at,
                            size_t *unknowns, fc_arena *arena, fc_error *error)
{
    if (lattice->slab.owners == 1)
        return FC_OK;
    transpose->comm = lattice->comm;
    FC_SCRATCH(scratch);
    const int ranks = fc_comm_size(lattice->comm);
    fc_pencils pencils;
    FC_TRY(fc_assign_pencils(lattice, segments, unknown_at, &scratch, &pencils, error));
    const size_t *own = pencils.first + fc_comm_rank(lattice->comm);
    const size_t width = (own[1] - own[0]) * FC_BLOCK_LINES;
    const fc_lattice lines = lattice_of_pencil(lattice, width);
    if (lines.count > INT32_MAX / 2)
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "The fluid fills so little of the grid that one rank's share of it spans "
                       "%zu nodes. " FC_CROP ".",
                       lines.count);
    int32_t *sent = FC_ALLOC(&scratch, start_of(lattice, &pencils, ranks), int32_t);
    int32_t *numbers = FC_ALLOC(&scratch, lines.count, int32_t);
    FC_TRY(fc_arena_check(&scratch, error));
    transpose->pencil_start = FC_ALLOC(arena, (size_t)ranks + 1, size_t);
    transpose->buffer_start = FC_ALLOC(arena, (size_t)ranks + 1, size_t);
    FC_TRY(fc_arena_check(arena, error));

    exchange_masks(lattice, &pencils, width, unknown_at, sent, numbers);
    FC_TRY(fc_comm_agree(lattice->comm, FC_OK, error));
    number_pencil(transpose, lattice, width, numbers, unknowns);
    list_stretches(transpose, lattice, &pencils, sent);
    transpose->stretches = FC_ALLOC(arena, transpose->stretch_count, fc_stretch);
    /* MPI pins each page that it copies from another process. */
    arena->hot = true;
    transpose->buffer = FC_ALLOC(arena, transpose->buffer_start[ranks], double);
    arena->hot = false;
    FC_TRY(fc_arena_check(arena, error));
    list_stretches(transpose, lattice, &pencils, sent);
    return fc_find_segments(&lines, numbers, 1, false, arena, &transpose->segments, error);
}

/* Between the buffer and the other ranks' pencils, and between their buffers and this pencil. */
static void exchange(const fc_transpose *transpose, char *values, size_t size, bool to_pencil)
{
    fc_comm *comm = transpose->comm;
    for (int rank = 0; rank < fc_comm_size(comm); rank++) {
        const size_t *slab = transpose->buffer_start + rank,
                     *pencil = transpose->pencil_start + rank;
        char *const data[] = {values + pencil[0] * size,
                              (char *)transpose->buffer + slab[0] * size};
        const size_t bytes[] = {(pencil[1] - pencil[0]) * size, (slab[1] - slab[0]) * size};
        fc_comm_send(comm, rank, data[to_pencil], bytes[to_pencil]);
        fc_comm_receive(comm, rank, data[!to_pencil], bytes[!to_pencil]);
    }
    fc_comm_exchange(comm);
}

void fc_transpose_to_pencil(const fc_transpose *transpose, void *field, size_t size)
{
    if (!transpose->comm)
        return;
    char *packed = transpose->buffer;
    for (size_t i = 0; i < transpose->stretch_count; i++) {
        const fc_stretch s = transpose->stretches[i];
        memcpy(packed, (char *)field + (size_t)s.first * size, (size_t)s.n * size);
        packed += (size_t)s.n * size;
    }
    exchange(transpose, field, size, true);
}

FC_VECTORIZED static void unpack(const fc_transpose *transpose, void *restrict field, size_t size,
                                 bool adds)
{
    const void *restrict packed = transpose->buffer;
    for (size_t k = 0; k < transpose->stretch_count; k++) {
        const size_t first = (size_t)transpose->stretches[k].first;
        const size_t count = (size_t)transpose->stretches[k].n;
        if (!adds)
            memcpy((char *)field + first * size, packed, count * size);
        else if (size == sizeof(float))
            for (size_t i = 0; i < count; i++)
                ((float *)field)[first + i] += ((const float *)packed)[i];
        else
            for (size_t i = 0; i < count; i++)
                ((double *)field)[first + i] += ((const double *)packed)[i];
        packed = (const char *)packed + count * size;
    }
}

void fc_transpose_to_slabs(const fc_transpose *transpose, void *field, size_t size, bool adds)
{
    exchange(transpose, field, size, false);
    unpack(transpose, field, size, adds);
}
