#include "fourier/dense.h"

#include "fourier/fc_gram.h"

enum { MOST_ROWS = FC_LONGEST_DENSE + 1, BUFFER = FC_LANES * 64 + 3 * FC_MARGIN };

/* A matrix has a column of this many rows for each node. */
static ptrdiff_t rows_of(int n)
{
    return (n + FC_VECTOR) / FC_VECTOR * FC_VECTOR;
}

static fc_status build(const fc_segment *segment, fc_transforms *transforms,
                       const fc_real **matrices, fc_error *error)
{
    fc_pair alone = {.segment = {*segment}};
    const ptrdiff_t rows = rows_of(segment->n);
    const int length = fc_padded_length(segment->n);
    FC_TRY(fc_transforms_get(transforms, length, length, fc_segment_is_walled(segment),
                             &alone.transform, error));
    fc_real *column =
        FC_ALLOC(&transforms->arena, (size_t)(FC_FILTER * segment->n * rows), fc_real);
    FC_TRY(fc_transforms_check(transforms, error));
    *matrices = column;
    for (fc_operator which = 0; which < FC_FILTER; which++)
        for (int j = 0; j < segment->n; j++, column += rows) {
            _Alignas(64) fc_real unit[BUFFER] = {0}, spectrum[BUFFER], out[BUFFER];
            unit[fc_index(j, 0)] = 1;
            fc_gram_apply(&alone, which, unit, &(fc_fft_work){spectrum, NULL}, out);
            for (int row = 0; row <= segment->n; row++)
                column[row] = out[fc_index(row, 0)];
        }
    return FC_OK;
}

fc_status fc_dense_attach(fc_pair *pair, fc_transforms *transforms, fc_error *error)
{
    for (int lane = 0; lane < FC_LANES && pair->segment[lane].n > 0; lane++) {
        const fc_segment *segment = &pair->segment[lane];
        const fc_real **matrices = &transforms->dense[segment->n][segment->end[0]][segment->end[1]];
        if (!*matrices)
            FC_TRY(build(segment, transforms, matrices, error));
        pair->matrices[lane] = *matrices;
    }
    return FC_OK;
}

/* With a constant number of rows the sums stay in registers. Even and odd columns are summed
 * apart, so that one multiply-add need not wait for the last. */
FC_ALWAYS_INLINE void multiply(const fc_real *restrict matrix, const fc_real *restrict values,
                               int n, const int rows, fc_real *restrict out)
{
    fc_real even[MOST_ROWS] = {0}, odd[MOST_ROWS] = {0};
    int j = 0;
    for (; j + 1 < n; j += 2, matrix += 2 * rows)
#pragma omp simd
        for (int row = 0; row < rows; row++) {
            even[row] += matrix[row] * values[fc_index(j, 0)];
            odd[row] += matrix[rows + row] * values[fc_index(j + 1, 0)];
        }
    const fc_real last = j < n ? values[fc_index(j, 0)] : 0;
    matrix -= j < n ? 0 : rows;
#pragma omp simd
    for (int row = 0; row < rows; row++)
        out[row] = even[row] + odd[row] + matrix[row] * last;
}

FC_VECTORIZED void fc_dense_apply(const fc_pair *pair, fc_operator which, const fc_real *values,
                                  fc_real *restrict out)
{
    _Alignas(64) fc_real results[FC_LANES][MOST_ROWS] = {{0}};
    for (int lane = 0; lane < FC_LANES && pair->segment[lane].n > 0; lane++) {
        const int n = pair->segment[lane].n;
        const fc_real *matrix = pair->matrices[lane] + which * n * rows_of(n);
        if (n < FC_VECTOR)
            multiply(matrix, values + lane, n, FC_VECTOR, results[lane]);
        else if (n < 2 * FC_VECTOR)
            multiply(matrix, values + lane, n, 2 * FC_VECTOR, results[lane]);
        else if (n < 3 * FC_VECTOR)
            multiply(matrix, values + lane, n, 3 * FC_VECTOR, results[lane]);
        else
            multiply(matrix, values + lane, n, MOST_ROWS, results[lane]);
    }
    for (ptrdiff_t first = 0; FC_LANES * first < pair->size; first += FC_VECTOR)
        for (ptrdiff_t row = first; row < first + FC_VECTOR; row++) {
            out[fc_index(row, 0)] = results[0][row];
            out[fc_index(row, 1)] = results[1][row];
        }
}
