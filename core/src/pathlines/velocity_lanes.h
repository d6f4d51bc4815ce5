/* Loading four values of each lane's cell, WIDTH = 4 or 8 lanes at a time. velocity.c includes
 * this for each, and defines the function's name LOAD_CELLS. */

/* `first` is the first of the lanes. The frames are blended before the values are transposed, which
 * halves the transposing. */
FC_ALWAYS_INLINE void LOAD_CELLS(const sources *restrict from, int dims, bool multilinear,
                                 bool steady, const float *restrict theta, ptrdiff_t first,
                                 fc_lane_cells *restrict cells)
{
    typedef float vector FC_VECTOR_OF(WIDTH * sizeof(float));
    vector fractions[FC_QUAD];
    for (int i = 0; i < FC_QUAD; i++)
        memcpy(&fractions[i], theta + first, sizeof(vector));
    FC_TRANSPOSE_IN_QUADS(WIDTH, fractions);
#pragma GCC unroll 16
    for (int q = 0; q < fc_quad_count(dims, multilinear); q++) {
        const fc_quad quad = fc_quad_of(dims, multilinear, q);
        const int32_t *start = from->start[quad.array] + first;
        vector values[FC_QUAD];
#pragma GCC unroll 4
        for (int i = 0; i < FC_QUAD; i++) {
            vector ends[2];
#pragma GCC unroll 2
            for (int f = 0; f < 2 - steady; f++) {
                float FC_VECTOR_OF(FC_QUAD * sizeof(float)) low;
                memcpy(&low, from->quads[q][f] + start[i], sizeof low);
#if WIDTH == 8
                __typeof__(low) high;
                memcpy(&high, from->quads[q][f] + start[FC_QUAD + i], sizeof high);
                ends[f] = __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
#else
                ends[f] = low;
#endif
            }
            values[i] = steady ? ends[0] : ends[0] + fractions[i] * (ends[1] - ends[0]);
        }
        FC_TRANSPOSE_IN_QUADS(WIDTH, values);
#pragma GCC unroll 4
        for (int i = 0; i < quad.used; i++)
            memcpy(cells->values[FC_QUAD * q + i] + first, &values[i], sizeof(vector));
    }
}

#undef WIDTH
#undef LOAD_CELLS
