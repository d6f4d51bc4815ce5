/* A block of a matrix times folded values. multiply.c includes this for each width of vector, as a
 * compiler keeps the sums in registers only if their type is the processor's own. It defines BYTES,
 * and the functions' names FOLD and PRODUCT. */

/* Gives `folded` the sum and the difference of each column's two nodes, for one vector of lanes. */
FC_ALWAYS_INLINE void FOLD(int columns, int n, const fc_real *values, ptrdiff_t row,
                           fc_real *folded)
{
    const fc_real *near = values, *far = values + (n - 1) * row;
#pragma GCC unroll 2
    for (int j = 0; j < columns; j++, near += row, far -= row, folded += FOLDED) {
        fc_real FC_VECTOR_OF(BYTES) own, image, sum, difference;
        memcpy(&own, near, sizeof own);
        memcpy(&image, far, sizeof image);
        sum = own + image;
        difference = own - image;
        memcpy(folded, &sum, sizeof sum);
        memcpy(folded + FC_VECTOR, &difference, sizeof difference);
    }
}

/* One vector of lanes has a whole block of rows, and two have half a block, from `first_row` on.
 * Two need fewer loads for each multiply-add. The second is stored `apart` from the first. */
FC_ALWAYS_INLINE void PRODUCT(const int vectors, const fc_matrix *m, int first_row,
                              const fc_real *folded, fc_real *out, ptrdiff_t out_row,
                              ptrdiff_t apart)
{
    typedef fc_real vector FC_VECTOR_OF(BYTES);
    const int rows = FC_BLOCK / vectors, width = sizeof(vector) / sizeof(fc_real);
    const fc_block b = m->blocks[first_row / FC_BLOCK];
    const fc_real *entries = b.entries + first_row % FC_BLOCK;
    vector sums[2][FC_BLOCK];
#pragma GCC unroll 6
    for (int i = 0; i < FC_BLOCK; i++)
        sums[0][i] = sums[1][i] = (vector){0};
    folded += b.first * FOLDED;
#pragma GCC unroll 1
    for (int j = b.first; j < b.beyond; j++, folded += FOLDED, entries += 2 * FC_BLOCK)
#pragma GCC unroll 2
        for (int odd = 0; odd < 2; odd++)
#pragma GCC unroll 6
            for (int i = 0; i < FC_BLOCK; i++) {
                vector value;
                memcpy(&value, folded + odd * FC_VECTOR + i % vectors * width, sizeof value);
                sums[odd][i] += entries[odd * FC_BLOCK + i / vectors] * value;
            }
    const fc_real parity = m->parity;
    const int count = m->summed - first_row, last_image = m->rows - 1 - first_row;
#pragma GCC unroll 6
    for (int r = 0; r < rows; r++)
#pragma GCC unroll 2
        for (int v = 0; v < vectors; v++) {
            const vector even = sums[0][r * vectors + v], odd = sums[1][r * vectors + v];
            const vector own = even + odd, image = parity * (even - odd);
            if (r < count && parity != 0)
                memcpy(out + (last_image - r) * out_row + v * apart, &image, sizeof image);
            if (r < count)
                memcpy(out + (first_row + r) * out_row + v * apart, &own, sizeof own);
        }
}

#undef BYTES
#undef FOLD
#undef PRODUCT
