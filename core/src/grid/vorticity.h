#ifndef FC_GRID_VORTICITY_H
#define FC_GRID_VORTICITY_H

#include <stddef.h>
#include <stdint.h>

/* A velocity on a box of nodes, numbered with the first axis fastest. */
typedef struct fc_box_velocity {
    const int *nodes;
    const double *spacing;
    double *const *velocity; /* along each of the three axes; NULL is zero */
    const uint8_t *fluid;    /* per node, or NULL if all are */
} fc_box_velocity;

/* The nodes before and after one along an axis. At an end of the box, it stands in itself. */
void fc_nodes_beside(const int nodes[3], size_t node, int axis, size_t beside[2]);

/* Along the box's axes, by central differences. They are one-sided at an end of the box, and beside
 * a solid, which may be a hole in the measurement. */
void fc_vorticity(const fc_box_velocity *box, size_t node, double vorticity[3]);

#endif
