/* Cells joined by conductances, and the potential that drives given flows out of them. Unlike
 * domain/poisson.h it has a weight for each face, and all of it is on every rank. */
#ifndef FC_PATHLINES_NETWORK_H
#define FC_PATHLINES_NETWORK_H

#include <stdint.h>

#include "util/memory.h"

/* Face 2 d + side is before or after it along axis d. Beyond one may lie cell 0, which is none, and
 * whose potential is zero. */
typedef struct fc_network_cell {
    int32_t beyond[6];
    float weight[6];
} fc_network_cell;

/* Its cells are numbered from 1 to `count`, and each has a weight above 0. */
typedef struct fc_network {
    int dims;
    int n[3]; /* of the box that they lie in */
    size_t count;
    fc_network_cell *cells;
    int32_t (*at)[3];
} fc_network;

/* An upper estimate of what a network and its solution take for each cell. The coarser levels have
 * as many as the finest if the fluid is a thin line. */
enum { FC_NETWORK_BYTES = 220 };

/* Finds the potential, which starts as zero, whose differences times the weights take `excess` out
 * of each cell. That becomes what is left, and it stops when the sizes of that sum to `enough`.
 * What has no way out stays, spread over the cells that it can reach. If rounding keeps
 * it from making any progress, the potential stays zero. */
fc_status fc_network_solve(const fc_network *network, double *excess, double enough,
                           double *potential, fc_error *error);

#endif
