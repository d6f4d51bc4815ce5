/* Loading the cells of WIDTH = 4 or 8 lanes at a time. velocity.c includes this for each, and
 * defines the function's name LOAD_CELLS. */

/* `first` is the first of the lanes. The frames are blended before the values are transposed, which
 * halves the transposing. */
FC_ALWAYS_INLINE void LOAD_CELLS(const sources *restrict from, int dims, bool multilinear,
                                 bool steady, const float *restrict theta, ptrdiff_t first,
                                 fc_lane_cells *restrict cells)
{
    typedef float vector FC_VECTOR_OF(WIDTH * sizeof(float));
    float shares[2][WIDTH];
#pragma GCC unroll 8
    for (int i = 0; i < WIDTH; i++) {
        shares[0][i] = 1 - theta[first + i];
        shares[1][i] = theta[first + i];
    }
#pragma GCC unroll 8
    for (int r = 0; r < fc_row_count(dims, multilinear); r++) {
        const fc_row row = fc_row_of(dims, multilinear, r);
        const int32_t *start = from->start[row.array] + first;
#pragma GCC unroll 2
        for (int c = 0; c < row.used; c += WIDTH) {
            vector values[WIDTH];
#pragma GCC unroll 8
            for (int i = 0; i < WIDTH; i++) {
                vector early, late;
                memcpy(&early, from->rows[r][0] + start[i] + c, sizeof early);
                memcpy(&late, from->rows[r][1] + start[i] + c, sizeof late);
                values[i] = steady ? early : shares[0][i] * early + shares[1][i] * late;
            }
            FC_TRANSPOSE(WIDTH, values);
#pragma GCC unroll 8
            for (int i = 0; i < WIDTH; i++)
                if (c + i < row.used)
                    memcpy(cells->values[FC_PATH_ROW * r + c + i] + first, &values[i],
                           sizeof(vector));
        }
    }
}

#undef WIDTH
#undef LOAD_CELLS
