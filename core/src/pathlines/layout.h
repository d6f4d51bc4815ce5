/* How a frame stores its velocity, and where each value of a cell is once it has been loaded.
 *
 * Values are loaded four at a time, which takes a quarter of the loads of gathering each across the
 * lanes. So a frame has several arrays, in each of which a cell needs all that two neighbours along
 * the first axis have. With u, v, w for a node's components, xv for the bend of v along x, and fx
 * for the shift of the face across x, they hold:
 *
 *     1D    u              fx
 *     2D    u v            yu fx      xv fy
 *     3D    u v w xv xw    yu yw      zu zv      fx fy fz
 *
 * A multilinear frame has only the first, without the bends. */
#ifndef FC_PATHLINES_LAYOUT_H
#define FC_PATHLINES_LAYOUT_H

#include <stdbool.h>

#include "util/compiler.h"

enum { FC_PATH_ARRAYS = 4, FC_MOST_QUADS = 15 };

/* The values that may be loaded beyond an array's last node. */
enum { FC_PATH_OVERRUN = 4 };

FC_ALWAYS_INLINE int fc_array_count(int dims, bool multilinear)
{
    return multilinear ? 1 : dims + 1;
}

/* The values per node. */
FC_ALWAYS_INLINE int fc_array_width(int dims, bool multilinear, int array)
{
    if (array == 0)
        return dims == 3 && !multilinear ? 5 : dims;
    return array == 3 ? 3 : dims == 1 ? 1 : 2;
}

/* Where a node keeps a value. */
typedef struct fc_slot {
    int array, index;
} fc_slot;

/* Of component d along axis e. */
FC_ALWAYS_INLINE fc_slot fc_bend_slot(int dims, int e, int d)
{
    if (dims == 2)
        return (fc_slot){2 - e, 0};
    return (fc_slot){e, (e == 0 ? 3 : 0) + d - (d > e)};
}

FC_ALWAYS_INLINE fc_slot fc_shift_slot(int dims, int d)
{
    return dims == 3 ? (fc_slot){3, d} : (fc_slot){1 + d, dims - 1};
}

/* Four values of an array, from the `first` of a cell's corner on. Corner c is at the far end of
 * axis d if it has the bit 1 << d. */
typedef struct fc_quad {
    int array, corner, first;
    int used; /* so many of them */
} fc_quad;

FC_ALWAYS_INLINE int fc_quad_count(int dims, bool multilinear)
{
    return multilinear ? (dims == 3 ? 8 : dims) : dims == 3 ? FC_MOST_QUADS : dims == 2 ? 5 : 2;
}

FC_ALWAYS_INLINE fc_quad fc_quad_of(int dims, bool multilinear, int quad)
{
    const fc_quad line[] = {{0, 0, 0, 2}, {1, 0, 0, 2}};
    const fc_quad plane[] = {{0, 0, 0, 4}, {0, 2, 0, 4}, {1, 0, 0, 4}, {2, 0, 0, 2}, {2, 2, 0, 2}};
    const fc_quad rest[] = {{1, 0, 0, 4}, {1, 4, 0, 4}, {2, 0, 0, 4}, {2, 2, 0, 4},
                            {3, 0, 0, 4}, {3, 2, 1, 1}, {3, 4, 2, 1}};
    if (dims < 3)
        return dims == 1 ? line[quad] : plane[quad];
    if (quad >= 8)
        return rest[quad - 8];
    return (fc_quad){0, quad & 6, 4 * (quad & 1), multilinear && quad & 1 ? 2 : 4};
}

/* Which of the loaded values is a corner's. */
FC_ALWAYS_INLINE int fc_loaded(int dims, bool multilinear, fc_slot slot, int corner)
{
    const int along = slot.index + (corner & 1) * fc_array_width(dims, multilinear, slot.array);
    const int y = corner >> 1 & 1, z = corner >> 2;
    if (slot.array == 0)
        return (dims == 3 ? 8 : 4) * (corner >> 1) + along;
    if (dims < 3)
        return 4 * (dims + slot.array - 1 + y) + along;
    if (slot.array < 3)
        return 24 + 8 * slot.array + 4 * (y + z) + along;
    return y + z ? 48 + 4 * slot.index : 48 + along;
}

#endif
