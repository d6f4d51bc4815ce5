/* A matrix times one vector of lanes. multiply.c includes this for each width of vector, as a
 * compiler keeps the sums in registers only if their type is the processor's own. It defines WIDTH,
 * the lanes in a vector, and the functions' names SUM_BLOCK and MULTIPLY.
 *
 * The sums and differences of a column fill two vectors. If they are PAIRED, each lane's two lie
 * side by side. One load then gives a row's E and O to both vectors, which with AVX-512 takes a
 * quarter off the time. gcc has no good code for that load with eight doubles. */
#define PAIRED (BY_PRECISION(1, WIDTH < 8))

/* `rows` is a constant. The block's first row goes to `out`, and its mirror image to `image`. */
FC_ALWAYS_INLINE void SUM_BLOCK(const int rows, fc_block block, const fc_real *work, fc_real parity,
                                fc_real *out, fc_real *image, ptrdiff_t out_row)
{
    typedef fc_real vector FC_VECTOR_OF(WIDTH * sizeof(fc_real));
    const vector *folded = (const vector *)work;
    vector sums[FC_BLOCK][2];
#pragma GCC unroll 6
    for (int r = 0; r < rows; r++)
        sums[r][0] = sums[r][1] = (vector){0};
    const fc_real *entry = block.entries;
#pragma GCC unroll 1
    for (ptrdiff_t j = block.first; j < block.beyond; j++)
#pragma GCC unroll 6
        for (int r = 0; r < rows; r++, entry += 2) {
#ifdef FC_SINGLE
            uint64_t bits;
            memcpy(&bits, entry, sizeof bits);
            const vector pair = (vector)((uint64_t FC_VECTOR_OF(sizeof pair)){0} + bits);
#elif PAIRED
            const vector pair = {FC_PLACES(WIDTH, OF_PAIR, entry)};
#endif
#if PAIRED
            sums[r][0] += pair * folded[2 * j];
            sums[r][1] += pair * folded[2 * j + 1];
#else
            sums[r][0] += entry[0] * folded[2 * j];
            sums[r][1] += entry[1] * folded[2 * j + 1];
#endif
        }
#pragma GCC unroll 6
    for (int r = 0; r < rows; r++) {
        if (rows == FC_LEAST_BLOCK && r >= block.rows)
            break;
        if (PAIRED)
            FC_SHUFFLE_TWO(WIDTH, BY_PRECISION(FC_UNZIP, FC_ALTERNATE), sums[r][0], sums[r][1]);
        const vector own = sums[r][0] + sums[r][1], mirrored = parity * (sums[r][0] - sums[r][1]);
        if (parity != 0)
            memcpy(image - r * out_row, &mirrored, sizeof mirrored);
        memcpy(out + r * out_row, &own, sizeof own);
    }
}

FC_ALWAYS_INLINE void MULTIPLY(const fc_matrix *m, const fc_product *job, int lane, fc_real *out,
                               ptrdiff_t out_row)
{
    typedef fc_real vector FC_VECTOR_OF(WIDTH * sizeof(fc_real));
    vector *const folded = (vector *)job->work;
    const ptrdiff_t row = job->lanes;
    const fc_real *near = job->values + lane, *far = near + (job->nodes - 1) * row;
#pragma GCC unroll 2
    for (ptrdiff_t j = 0, columns = m->columns; j < columns; j++, near += row, far -= row) {
        vector own, image;
        memcpy(&own, near, sizeof own);
        memcpy(&image, far, sizeof image);
        vector both[2] = {own + image, own - image};
        if (PAIRED)
            FC_SHUFFLE_TWO(WIDTH, BY_PRECISION(FC_ZIP, FC_ALTERNATE), both[0], both[1]);
        folded[2 * j] = both[0];
        folded[2 * j + 1] = both[1];
    }

    const fc_real parity = m->parity;
    const fc_block *block = m->blocks;
    for (int r = 0, summed = m->summed, last = m->rows - 1; r < summed; r += block++->rows) {
        fc_real *own = out + r * out_row + lane, *image = out + (last - r) * out_row + lane;
        if (block->rows == FC_BLOCK)
            SUM_BLOCK(FC_BLOCK, *block, job->work, parity, own, image, out_row);
        else if (block->rows == FC_BLOCK - 1)
            SUM_BLOCK(FC_BLOCK - 1, *block, job->work, parity, own, image, out_row);
        else
            SUM_BLOCK(FC_LEAST_BLOCK, *block, job->work, parity, own, image, out_row);
    }
}

#undef PAIRED
#undef WIDTH
#undef SUM_BLOCK
#undef MULTIPLY
