#include "sweep/matrices.h"

#include <string.h>

#include "fourier/blend_table.h"

/* Choosing */

/* Measured, in cycles. An entry of a matrix costs so much for each vector of lanes; without AVX2
 * there is no fused multiply-add, and no load that broadcasts. A node of a transform's length costs
 * so much for a whole bundle, and in FFTW for a pair of lanes. */
static const double entry_cost = 0.27, narrow_entry_cost = 0.65;
static const double convolution_cost = 34, narrow_convolution_cost = 70, pair_cost = 17;

static double cost_as_matrix(const fc_segment *segment, int lanes)
{
    const int bytes = FC_VECTOR_BYTES, width = bytes / (int)sizeof(fc_real);
    const int vectors = (lanes + width - 1) / width;
    return (bytes > 16 ? entry_cost : narrow_entry_cost) * vectors * segment->n * segment->n;
}

static double cost_as_convolution(const fc_segment *segment)
{
    const int length = fc_transform_length(segment);
    return !fc_convolution_exists(length) ? INFINITY
           : FC_VECTOR_BYTES > 16         ? convolution_cost * length
                                          : narrow_convolution_cost * length;
}

static bool is_convolved(const fc_segment *segment, int lanes)
{
    return cost_as_convolution(segment) < cost_as_matrix(segment, lanes);
}

bool fc_matrices_pay(const fc_segment *segment, int lanes)
{
    const int pairs = (lanes + 1) / FC_PAIR;
    return fmin(cost_as_convolution(segment), cost_as_matrix(segment, lanes)) <
           pair_cost * pairs * fc_transform_length(segment);
}

/* Building */

typedef struct builder {
    fc_pair pair;
    bool convolved;
    int columns;
    double *unit, *spectrum, *out;
    double *folded; /* by column and row, E and then O */
} builder;

/* Those that are not all zero. A blend reads five nodes, and a mirror image more. */
static int count_columns(const fc_segment *s, bool convolved)
{
    const int half = (s->n + 1) / 2;
    const int continued = s->end[0] == FC_END_PERIODIC   ? 0
                          : s->mirror[0] || s->mirror[1] ? FC_BLEND + 1
                                                         : FC_SHORTEST_FIT / 2;
    return convolved && continued < half ? continued : half;
}

/* The two lanes of a transform give a column of E and one of O. */
static void set_unit(const builder *b, int column)
{
    const int image = b->pair.segment->n - 1 - column;
    memset(b->unit, 0, fc_pair_room(b->pair.transform->length) * sizeof *b->unit);
    b->unit[fc_index(column, 0)] = b->unit[fc_index(image, 0)] = 0.5;
    b->unit[fc_index(column, 1)] += 0.5;
    b->unit[fc_index(image, 1)] -= 0.5;
}

static void find_columns(const builder *b, fc_operator which, int rows)
{
    const ptrdiff_t count = fc_index(rows, 0);
    for (int j = 0; j < b->columns; j++) {
        double *column = b->folded + j * count;
        set_unit(b, j);
        fc_gram_apply(&b->pair, which, b->unit, b->spectrum, b->out);
        memcpy(column, b->out, (size_t)count * sizeof *column);
        if (!b->convolved)
            continue;
        set_unit(b, j);
        fc_convolve(b->pair.transform, which, b->unit, b->spectrum, b->out);
        for (ptrdiff_t i = 0; i < count; i++)
            column[i] -= b->out[i];
    }
}

/* The entries near the diagonal are of order 1, so these are under their rounding error. */
static bool are_negligible(const double *entries, int count)
{
    for (int i = 0; i < count; i++)
        if (fabs(entries[i]) > FC_REAL_EPSILON / 16)
            return false;
    return true;
}

/* Writes its entries at *next, and moves that on. */
static fc_block make_block(const builder *b, const fc_matrix *m, int first_row, int rows,
                           fc_real **next)
{
    const double *folded = b->folded + fc_index(first_row, 0);
    const ptrdiff_t stride = fc_index(m->summed, 0);
    fc_block made = {rows, 0, b->columns, *next};
    while (made.first < made.beyond && are_negligible(folded + made.first * stride, 2 * rows))
        made.first++;
    while (made.first < made.beyond &&
           are_negligible(folded + (made.beyond - 1) * stride, 2 * rows))
        made.beyond--;
    for (int column = made.first; column < made.beyond; column++)
        for (int i = 0; i < 2 * rows || i < 2 * FC_LEAST_BLOCK; i++)
            *(*next)++ = i < 2 * rows ? (fc_real)folded[column * stride + i] : 0;
    return made;
}

static void make_matrix(const builder *b, fc_operator which, fc_arena *arena, fc_matrix *m)
{
    const fc_segment *s = b->pair.segment;
    const bool symmetric = s->end[0] == s->end[1] && !s->mirror[0] && !s->mirror[1];
    m->rows = s->n + fc_gives_faces(which);
    m->columns = b->columns;
    m->summed = symmetric ? (m->rows + 1) / 2 : m->rows;
    m->parity = (fc_real)(!symmetric ? 0 : which == FC_FACES ? 1 : -1);
    const int count = (m->summed + FC_BLOCK - 1) / FC_BLOCK;
    fc_block *blocks = FC_ALLOC(arena, (size_t)count, fc_block);
    fc_real *entries = FC_ALLOC(arena, (size_t)count * 2 * FC_BLOCK * (size_t)b->columns, fc_real);
    if (arena->failed)
        return;
    find_columns(b, which, m->summed);
    for (int k = 0, row = 0; k < count; row += blocks[k++].rows)
        blocks[k] = make_block(b, m, row, (m->summed + k) / count, &entries);
    m->blocks = blocks;
}

fc_status fc_matrices_get(fc_operators *operators, const fc_segment *segment, int lanes,
                          const fc_matrices **matrices, fc_error *error)
{
    const bool convolved = is_convolved(segment, lanes);
    for (*matrices = operators->matrices; *matrices; *matrices = (*matrices)->next)
        if (fc_segments_are_alike(&(*matrices)->kind, segment) &&
            ((*matrices)->convolution != NULL) == convolved)
            return FC_OK;

    fc_transforms *transforms = &operators->transforms;
    builder b = {.pair.segment = {*segment, *segment}, .convolved = convolved};
    b.columns = count_columns(segment, b.convolved);
    FC_TRY(fc_transform_for(segment, transforms, &b.pair.transform, error));
    FC_SCRATCH(scratch);
    const size_t room = fc_pair_room(b.pair.transform->length);
    b.unit = FC_ALLOC(&scratch, room, double);
    b.spectrum = FC_ALLOC(&scratch, room, double);
    b.out = FC_ALLOC(&scratch, room, double);
    b.folded = FC_ALLOC(&scratch, room * (size_t)b.columns, double);
    FC_TRY(fc_arena_check(&scratch, error));
    fc_matrices made = {.next = operators->matrices, .kind = *segment};
    for (fc_operator which = 0; which < FC_FILTER; which++)
        make_matrix(&b, which, &transforms->arena, &made.of[which]);
    if (b.convolved)
        made.convolution = fc_convolution_new(b.pair.transform, &transforms->arena);
    *matrices = fc_duplicate(&transforms->arena, &made, sizeof made);
    FC_TRY(fc_transforms_check(transforms, error));
    operators->matrices = *matrices;
    return FC_OK;
}
