/* Moving SIDE lanes of the first axis, by transposing squares of as many nodes. gather.c includes
 * this for each SIDE, and defines the function's name MOVE_SQUARES. */

/* Of the first `nodes`, which are at least SIDE. The last square overlaps the one before. */
FC_ALWAYS_INLINE void MOVE_SQUARES(motion how, const fc_segment *segments, ptrdiff_t nodes,
                                   fc_real *field, fc_real *buffer, ptrdiff_t row)
{
    typedef fc_real vector FC_VECTOR_OF(SIDE * sizeof(fc_real));
#pragma GCC unroll 1
    for (ptrdiff_t done = 0; done < nodes; done += SIDE) {
        const ptrdiff_t j = done + SIDE <= nodes ? done : nodes - SIDE;
        vector square[SIDE];
#pragma GCC unroll 16
        for (int k = 0; k < SIDE; k++) {
            const fc_real *from = how == GATHER                ? field + segments[k].first + j
                                  : how == ADD && j + k < done ? nothing
                                                               : buffer + (j + k) * row;
            memcpy(&square[k], from, sizeof(vector));
        }
        FC_TRANSPOSE(SIDE, square);
#pragma GCC unroll 16
        for (int k = 0; k < SIDE; k++) {
            fc_real *to = how == GATHER ? buffer + (j + k) * row : field + segments[k].first + j;
            if (how == ADD) {
                vector old;
                memcpy(&old, to, sizeof old);
                square[k] += old;
            }
            memcpy(to, &square[k], sizeof(vector));
        }
    }
}

#undef SIDE
#undef MOVE_SQUARES
