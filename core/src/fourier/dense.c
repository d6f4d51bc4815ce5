#include "fourier/dense.h"

#include "util/numeric.h"

enum { WIDTH = 8, MOST_ROWS = FC_LONGEST_DENSE + 1, BUFFER = 2 * 64 + 3 * FC_MARGIN };

/* A matrix has a column of this many rows for each node. */
static ptrdiff_t rows_of(int n)
{
    return (n + WIDTH) / WIDTH * WIDTH;
}

static fc_status build(const fc_segment *segment, fc_transforms *transforms,
                       const double **matrices, fc_error *error)
{
    fc_pair alone = {.segment = {*segment}};
    const ptrdiff_t rows = rows_of(segment->n);
    const int length = fc_padded_length(segment->n);
    FC_TRY(fc_transforms_get(transforms, length, length, fc_segment_is_walled(segment),
                             &alone.transform, error));
    double *column = FC_ALLOC(&transforms->arena, (size_t)(FC_FILTER * segment->n * rows), double);
    FC_TRY(fc_transforms_check(transforms, error));
    *matrices = column;
    for (fc_operator which = 0; which < FC_FILTER; which++)
        for (int j = 0; j < segment->n; j++, column += rows) {
            _Alignas(64) double unit[BUFFER] = {0}, spectrum[BUFFER], out[BUFFER];
            unit[2 * j] = 1;
            fc_apply(&alone, which, unit, &(fc_workspace){spectrum, NULL}, out);
            for (int row = 0; row <= segment->n; row++)
                column[row] = out[2 * row];
        }
    return FC_OK;
}

fc_status fc_dense_attach(fc_pair *pair, fc_transforms *transforms, fc_error *error)
{
    for (int lane = 0; lane < 2 && pair->segment[lane].n > 0; lane++) {
        const fc_segment *segment = &pair->segment[lane];
        const double **matrices = &transforms->dense[segment->n][segment->end[0]][segment->end[1]];
        if (!*matrices)
            FC_TRY(build(segment, transforms, matrices, error));
        pair->matrices[lane] = *matrices;
    }
    return FC_OK;
}

/* With a constant number of rows the sums stay in registers. Even and odd columns are summed
 * apart, so that one multiply-add need not wait for the last. */
static inline __attribute__((always_inline)) void multiply(const double *restrict matrix,
                                                           const double *restrict values, int n,
                                                           const int rows, double *restrict out)
{
    double even[MOST_ROWS] = {0}, odd[MOST_ROWS] = {0};
    int j = 0;
    for (; j + 1 < n; j += 2, matrix += 2 * rows)
#pragma omp simd
        for (int row = 0; row < rows; row++) {
            even[row] += matrix[row] * values[2 * j];
            odd[row] += matrix[rows + row] * values[2 * j + 2];
        }
    const double last = j < n ? values[2 * j] : 0;
    matrix -= j < n ? 0 : rows;
#pragma omp simd
    for (int row = 0; row < rows; row++)
        out[row] = even[row] + odd[row] + matrix[row] * last;
}

FC_VECTORIZED void fc_dense_apply(const fc_pair *pair, fc_operator which, const double *values,
                                  double *restrict out)
{
    _Alignas(64) double results[2][MOST_ROWS] = {{0}};
    for (int lane = 0; lane < 2 && pair->segment[lane].n > 0; lane++) {
        const int n = pair->segment[lane].n;
        const double *matrix = pair->matrices[lane] + which * n * rows_of(n);
        if (n < WIDTH)
            multiply(matrix, values + lane, n, WIDTH, results[lane]);
        else if (n < 2 * WIDTH)
            multiply(matrix, values + lane, n, 2 * WIDTH, results[lane]);
        else if (n < 3 * WIDTH)
            multiply(matrix, values + lane, n, 3 * WIDTH, results[lane]);
        else
            multiply(matrix, values + lane, n, MOST_ROWS, results[lane]);
    }
    for (ptrdiff_t first = 0; 2 * first < pair->size; first += WIDTH)
        for (ptrdiff_t row = first; row < first + WIDTH; row++) {
            out[2 * row] = results[0][row];
            out[2 * row + 1] = results[1][row];
        }
}
