/* Uniform grids, and views of the caller's arrays on them. */
#ifndef FC_GRID_H
#define FC_GRID_H

#include <stddef.h>

#include <fc/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Node (i, j, k) is number i + nodes[0] * (j + nodes[1] * k), and lies at
 * origin + i * spacing[0] * axes[0] + j * spacing[1] * axes[1] + k * spacing[2] * axes[2]. */
typedef struct fc_grid {
    int nodes[3]; /* 1 on an axis that is not used */
    double origin[3];
    double spacing[3]; /* may be negative, and is ignored on an unused axis */
    double axes[3][3]; /* at right angles to each other; all zero stands for x, y and z */
} fc_grid;

typedef enum fc_type {
    FC_FLOAT64,
    FC_FLOAT32,
    FC_INT8,
    FC_UINT8,
    FC_INT16,
    FC_UINT16,
    FC_INT32,
    FC_UINT32,
    FC_INT64,
    FC_UINT64
} fc_type;

/* One number per node, or per cell. The memory stays the caller's, and is read only during the
 * call that receives the view. `{.data = values}` views a plain array of doubles. */
typedef struct fc_array {
    const void *data; /* NULL when there is no such array */
    fc_type type;
    int stride;    /* elements from one node to the next; 0 means 1 */
    int on_cells;  /* non-zero for one value per cell */
    unsigned bits; /* if non-zero, an FC_UINT8 value counts only by these bits */
} fc_array;

#ifdef __cplusplus
}
#endif

#endif
