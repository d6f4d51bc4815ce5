/* Loading one edge of each lane's cell, WIDTH = 4 or 8 lanes at a time. velocity.c includes this
 * for each, and defines the function's name LOAD_EDGES. */

/* `frames` point to that edge of the box's first cell. */
FC_ALWAYS_INLINE void LOAD_EDGES(int dims, bool steady, const float *const frames[2],
                                 const float *restrict theta, const int32_t *restrict start,
                                 ptrdiff_t lanes, fc_lane_floats *restrict edge)
{
    typedef float vector FC_VECTOR_OF(WIDTH * sizeof(float));
#pragma GCC unroll 1
    for (ptrdiff_t first = 0; first < lanes; first += WIDTH)
#pragma GCC unroll 2
        for (int c = 0; c < 2 * dims; c += FC_QUAD) {
            vector fraction, values[2][FC_QUAD];
            memcpy(&fraction, theta + first, sizeof fraction);
#pragma GCC unroll 2
            for (int f = 0; f < 2; f++) {
#pragma GCC unroll 4
                for (int i = 0; i < FC_QUAD; i++) {
                    float FC_VECTOR_OF(FC_QUAD * sizeof(float)) low;
                    memcpy(&low, frames[f] + start[first + i] + c, sizeof low);
#if WIDTH == 8
                    __typeof__(low) high;
                    memcpy(&high, frames[f] + start[first + FC_QUAD + i] + c, sizeof high);
                    values[f][i] = __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
#else
                    values[f][i] = low;
#endif
                }
                FC_TRANSPOSE_IN_QUADS(WIDTH, values[f]);
            }
#pragma GCC unroll 4
            for (int i = 0; i < FC_QUAD; i++) {
                const vector early = values[0][i];
                const vector now = steady ? early : early + fraction * (values[1][i] - early);
                if (c + i < 2 * dims)
                    memcpy(edge[c + i] + first, &now, sizeof now);
            }
        }
}

#undef WIDTH
#undef LOAD_EDGES
