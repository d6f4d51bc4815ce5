#include "grid/vorticity.h"

void fc_nodes_beside(const int nodes[3], size_t node, int axis, size_t beside[2])
{
    const size_t stride = (size_t)(axis > 0 ? nodes[0] : 1) * (size_t)(axis > 1 ? nodes[1] : 1);
    const size_t index = nodes[axis] > 1 ? node / stride % (size_t)nodes[axis] : 0;
    beside[0] = index > 0 ? node - stride : node;
    beside[1] = index + 1 < (size_t)nodes[axis] ? node + stride : node;
}

void fc_vorticity(const fc_box_velocity *box, size_t node, double vorticity[3])
{
    double slope[3][3] = {{0}}; /* by axis, then component */
    for (int a = 0; a < 3; a++) {
        size_t ends[2];
        fc_nodes_beside(box->nodes, node, a, ends);
        for (int side = 0; box->fluid && side < 2; side++)
            ends[side] = box->fluid[ends[side]] ? ends[side] : node;
        const double length = ((ends[0] != node) + (ends[1] != node)) * box->spacing[a];
        for (int c = 0; c < 3 && length > 0; c++)
            if (c != a && box->velocity[c])
                slope[a][c] = (box->velocity[c][ends[1]] - box->velocity[c][ends[0]]) / length;
    }
    for (int a = 0; a < 3; a++)
        vorticity[a] = slope[(a + 1) % 3][(a + 2) % 3] - slope[(a + 2) % 3][(a + 1) % 3];
}
