/* How a frame stores its velocity, and where each value of a cell is once it has been loaded.
 *
 * A cell's two corners along the first axis lie together, so the values of both are one vector
 * load, here called a row. That takes an eighth of the loads of gathering each value across the
 * lanes. With u, v, w for a node's components, xv for the bend of v along x, and fx for the shift
 * of the face across x, a frame's arrays hold:
 *
 *     1D    u fx
 *     2D    u v xv fy      yu fx
 *     3D    u v w xv xw    yu yw fx fz    zu zv fy
 *
 * A cell needs all its rows of the first array, and of each other those at the near end of that
 * array's axis. A multilinear frame has only the components. */
#ifndef FC_PATHLINES_LAYOUT_H
#define FC_PATHLINES_LAYOUT_H

#include <stdbool.h>

#include "util/compiler.h"

/* A row has so many values, and may reach beyond its array's last node. */
enum { FC_PATH_ROW = 8, FC_MOST_ROWS = 8 };

FC_ALWAYS_INLINE int fc_array_count(int dims, bool multilinear)
{
    return multilinear ? 1 : dims;
}

/* The values per node. */
FC_ALWAYS_INLINE int fc_array_width(int dims, bool multilinear, int array)
{
    return multilinear ? dims : dims == 3 ? 5 - array : 2 * (dims - array);
}

/* Where a node keeps a value. */
typedef struct fc_slot {
    int array, index;
} fc_slot;

/* Of component d along axis e. */
FC_ALWAYS_INLINE fc_slot fc_bend_slot(int dims, int e, int d)
{
    return (fc_slot){e, (e == 0 ? dims : 0) + d - (d > e)};
}

FC_ALWAYS_INLINE fc_slot fc_shift_slot(int dims, int d)
{
    if (dims == 3)
        return (fc_slot){d == 1 ? 2 : 1, d == 2 ? 3 : 2};
    return (fc_slot){dims - 1 - d, d == 1 ? 3 : 1};
}

/* Corner c is at the far end of axis d if it has the bit 1 << d. */
typedef struct fc_row {
    int array, corner;
    int used; /* so many of its values */
} fc_row;

FC_ALWAYS_INLINE int fc_row_count(int dims, bool multilinear)
{
    return (1 << (dims - 1)) + (multilinear ? 0 : (dims - 1) * (dims - 1));
}

FC_ALWAYS_INLINE fc_row fc_row_of(int dims, bool multilinear, int row)
{
    const int later = row - (1 << (dims - 1));
    if (later < 0)
        return (fc_row){0, 2 * row,
                        fc_array_width(dims, multilinear, 0) +
                            (dims == 1 && !multilinear ? 2 : dims)};
    if (dims == 2)
        return (fc_row){1, 0, 4};
    return later < 2 ? (fc_row){1, 4 * later, 7 - later} : (fc_row){2, 2 * (later - 2), 5};
}

/* Which of the loaded values is a corner's. */
FC_ALWAYS_INLINE int fc_loaded(int dims, bool multilinear, fc_slot slot, int corner)
{
    const int row =
        slot.array == 0 ? corner >> 1 : (1 << (dims - 1)) + 2 * (slot.array - 1) + (corner > 1);
    return FC_PATH_ROW * row + (corner & 1) * fc_array_width(dims, multilinear, slot.array) +
           slot.index;
}

#endif
