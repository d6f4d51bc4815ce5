/* Applying fc_matrices to a bundle. */
#include <string.h>

#include "sweep/matrices.h"
#include "sweep/move.h"

enum { FOLDED = 2 * FC_VECTOR }; /* values for each column */

#define BYTES 64
#define FOLD fold_64
#define PRODUCT product_64
#include "sweep/multiply_lanes.h"
#define BYTES 32
#define FOLD fold_32
#define PRODUCT product_32
#include "sweep/multiply_lanes.h"
#define BYTES 16
#define FOLD fold_16
#define PRODUCT product_16
#include "sweep/multiply_lanes.h"

/* Of the vector of lanes that starts at `lane`, and of a second one `apart` from it. */
FC_ALWAYS_INLINE void multiply_lanes(const int bytes, const int vectors, const fc_matrix *m,
                                     const fc_product *job, int lane, int apart, fc_real *out,
                                     ptrdiff_t out_row)
{
    const ptrdiff_t width = bytes / (int)sizeof(fc_real);
    const fc_real *values = job->values + lane;
    for (ptrdiff_t v = 0; v < vectors; v++)
        if (bytes == 64)
            fold_64(m->columns, job->nodes, values + v * apart, job->lanes, job->work + v * width);
        else if (bytes == 32)
            fold_32(m->columns, job->nodes, values + v * apart, job->lanes, job->work + v * width);
        else
            fold_16(m->columns, job->nodes, values + v * apart, job->lanes, job->work + v * width);
    for (int first_row = 0; first_row < m->summed; first_row += FC_BLOCK / vectors)
        if (bytes == 64)
            product_64(vectors, m, first_row, job->work, out + lane, out_row, apart);
        else if (bytes == 32)
            product_32(vectors, m, first_row, job->work, out + lane, out_row, apart);
        else
            product_16(vectors, m, first_row, job->work, out + lane, out_row, apart);
}

/* The last vector of a row overlaps the one before. A row that is shorter than a vector goes by way
 * of `work`, as some processors are very slow to store part of a vector. */
FC_ALWAYS_INLINE void multiply(const int bytes, const fc_matrix *m, const fc_product *job)
{
    const int width = bytes / (int)sizeof(fc_real), lanes = job->lanes;
    const int last = lanes > width ? lanes - width : 0;
    fc_real *out = lanes < width ? job->work + (ptrdiff_t)m->columns * FOLDED : job->out;
    int lane = 0;
    for (; width < FC_VECTOR && lane < last; lane += 2 * width)
        multiply_lanes(bytes, 2, m, job, lane, last - lane < width ? last - lane : width, out,
                       lanes);
    if (lane < lanes)
        multiply_lanes(bytes, 1, m, job, last, 0, out, lanes < width ? width : lanes);
    fc_real *to = job->out;
    for (ptrdiff_t r = 0, rows = lanes < width ? m->rows : 0; r < rows; r++)
        fc_move(false, width, out + r * width, to + r * lanes);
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
