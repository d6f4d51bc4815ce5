/* Applying fc_matrices to a bundle. */
#include <string.h>

#include "sweep/matrices.h"
#include "sweep/move.h"
#include "util/shuffle.h"

#ifdef FC_SINGLE
#define BY_PRECISION(floats, doubles) floats
#else
#define BY_PRECISION(floats, doubles) doubles
#endif
#define OF_PAIR(i, n, pair) (pair)[(i) % 2]

#define WIDTH BY_PRECISION(16, 8)
#define SUM_BLOCK sum_block_64
#define MULTIPLY multiply_64
#include "sweep/multiply_lanes.h"
#define WIDTH BY_PRECISION(8, 4)
#define SUM_BLOCK sum_block_32
#define MULTIPLY multiply_32
#include "sweep/multiply_lanes.h"
#define WIDTH BY_PRECISION(4, 2)
#define SUM_BLOCK sum_block_16
#define MULTIPLY multiply_16
#include "sweep/multiply_lanes.h"

/* The last vector of a row overlaps the one before. A row that is shorter than a vector goes by way
 * of `work`, as some processors are very slow to store part of a vector. */
FC_ALWAYS_INLINE void multiply(const int bytes, const fc_matrix *m, const fc_product *job)
{
    const int width = bytes / (int)sizeof(fc_real), lanes = job->lanes;
    const int last = lanes > width ? lanes - width : 0;
    fc_real *out = lanes < width ? job->work + 2 * (ptrdiff_t)m->columns * width : job->out;
    const ptrdiff_t out_row = lanes < width ? width : lanes;
#pragma GCC unroll 1
    for (int done = 0; done < lanes; done += width) {
        const int lane = done < last ? done : last;
        if (bytes == 64)
            multiply_64(m, job, lane, out, out_row);
        else if (bytes == 32)
            multiply_32(m, job, lane, out, out_row);
        else
            multiply_16(m, job, lane, out, out_row);
    }
    fc_real *to = job->out;
    for (ptrdiff_t r = 0, rows = lanes < width ? m->rows : 0; r < rows; r++)
        fc_move(false, bytes, width, out + r * width, to + r * lanes);
}

/* As fc_gram_apply does, where the convolution has added to those faces. */
static void close_ends(const fc_bundle *bundle, fc_real *faces)
{
    const size_t bytes = (size_t)bundle->lanes * sizeof *faces;
    for (const fc_bundle_end *end = bundle->ends; end < bundle->ends + bundle->end_count; end++)
        if (end->kind == FC_END_WALL)
            memset(faces + end->face, 0, bytes);
        else if (end->kind == FC_END_PERIODIC && end->face > 0)
            memcpy(faces + end->face, faces, bytes);
}

FC_VECTORIZED void fc_multiply(const fc_bundle *bundle, fc_operator which, const fc_real *values,
                               fc_real *work, fc_real *out)
{
    const fc_matrix *m = &bundle->matrices->of[which];
    const int bytes = FC_VECTOR_BYTES;
    const fc_product job = {bundle->lanes, bundle->segments->n, m->rows, values, work, out};
    if (bytes == 64)
        multiply(64, m, &job);
    else if (bytes == 32)
        multiply(32, m, &job);
    else
        multiply(16, m, &job);
    if (!bundle->matrices->convolution)
        return;
    fc_add_convolution(bundle->matrices->convolution, which, &job);
    if (fc_gives_faces(which))
        close_ends(bundle, out);
}
