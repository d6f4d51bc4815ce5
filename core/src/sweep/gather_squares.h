/* Moving SIDE lanes of the first axis, by transposing squares of as many nodes. gather.c includes
 * this for each SIDE, and defines the functions' names MOVE_SQUARE and MOVE_SQUARES. */

/* Of the nodes from j on. The first `done` of them have been moved before. */
FC_ALWAYS_INLINE void MOVE_SQUARE(motion how, fc_real *const lines[SIDE], ptrdiff_t j,
                                  ptrdiff_t done, fc_real *buffer, ptrdiff_t row)
{
    typedef fc_real vector FC_VECTOR_OF(SIDE * sizeof(fc_real));
    vector square[SIDE];
#pragma GCC unroll 16
    for (int k = 0; k < SIDE; k++) {
        const fc_real *from = how == GATHER            ? lines[k] + j
                              : how == ADD && k < done ? nothing
                                                       : buffer + (j + k) * row;
        memcpy(&square[k], from, sizeof(vector));
    }
    FC_TRANSPOSE(SIDE, square);
#pragma GCC unroll 16
    for (int k = 0; k < SIDE; k++) {
        fc_real *to = how == GATHER ? buffer + (j + k) * row : lines[k] + j;
        if (how == ADD) {
            vector old;
            memcpy(&old, to, sizeof old);
            square[k] += old;
        }
        memcpy(to, &square[k], sizeof(vector));
    }
}

/* Of the first `nodes`, which are at least SIDE. The last square overlaps the one before. */
FC_ALWAYS_INLINE void MOVE_SQUARES(motion how, const fc_segment *segments, ptrdiff_t nodes,
                                   fc_real *field, fc_real *buffer, ptrdiff_t row)
{
    fc_real *lines[SIDE];
#pragma GCC unroll 16
    for (int k = 0; k < SIDE; k++)
        lines[k] = field + segments[k].first;
    ptrdiff_t j = 0;
#pragma GCC unroll 1
    for (; j + SIDE <= nodes; j += SIDE)
        MOVE_SQUARE(how, lines, j, 0, buffer, row);
    if (j < nodes)
        MOVE_SQUARE(how, lines, nodes - SIDE, j + SIDE - nodes, buffer, row);
}

#undef SIDE
#undef MOVE_SQUARE
#undef MOVE_SQUARES
