#include "series/pattern.h"

#include <string.h>

enum {
    MOST_NODES = 1 << 16, /* 256 by 256, or 40 cubed */
    /* Of 1-2-1 along each axis, which make a Gaussian of 1.4 cells. The jet measured by PIV matches
     * its next frame to 0.47 after one, and 0.36 after four. */
    SMOOTHINGS = 4
};

/* Vorticity counts where at least this share of the vectors round it is known. */
static const double least_weight = 0.7;

void fc_pattern_clear(fc_pattern *pattern)
{
    fc_arena_free(&pattern->arena);
    *pattern = (fc_pattern){.factor = 0};
}

static size_t count_of(const fc_pattern *p)
{
    return (size_t)p->n[0] * (size_t)p->n[1] * (size_t)p->n[2];
}

static size_t stride_of(const fc_pattern *p, int axis)
{
    return axis == 0 ? 1 : (size_t)p->n[0] * (axis == 1 ? 1 : (size_t)p->n[1]);
}

/* The neighbours below and above a node. At an end of the grid, the node stands for one of them. */
static void find_neighbours(const fc_pattern *p, size_t node, int axis, size_t beside[2])
{
    const size_t stride = stride_of(p, axis), index = node / stride % (size_t)p->n[axis];
    beside[0] = index > 0 ? node - stride : node;
    beside[1] = index + 1 < (size_t)p->n[axis] ? node + stride : node;
}

/* Each node gets the weighted sum of the vectors in its box. */
static void gather(fc_pattern *p, const fc_lattice *lattice, const fc_flow *flow)
{
    const double weight = pow(p->factor, -lattice->dims);
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        if (!fc_is_fluid(flow, point) || fc_is_wild(flow, point))
            continue;
        int at[3];
        double v[3];
        fc_lattice_whole_indices(lattice, point, at);
        fc_velocity_at(flow, point, v);
        size_t node = 0;
        for (int a = 0; a < 3; a++)
            node += (size_t)(at[a] / p->factor) * stride_of(p, a);
        for (int a = 0; a < 3; a++)
            p->nodes[node][a] += weight * v[a];
        p->nodes[node][FC_PATTERN_WEIGHT] += weight;
    }
    fc_comm_reduce(lattice->comm, FC_SUM, (double *)p->nodes, count_of(p) * FC_PATTERN_VALUES);
}

static void smooth_along(fc_pattern *p, int axis)
{
    const size_t stride = stride_of(p, axis), length = stride * (size_t)p->n[axis];
    for (size_t block = 0; block < count_of(p); block += length)
        for (size_t first = block; first < block + stride; first++) {
            double below[FC_PATTERN_VALUES];
            memcpy(below, p->nodes[first], sizeof below);
            for (size_t node = first; node < block + length; node += stride) {
                const double *above = p->nodes[node + (node + stride < block + length) * stride];
                for (int k = 0; k < FC_PATTERN_VALUES; k++) {
                    const double own = p->nodes[node][k];
                    p->nodes[node][k] = (below[k] + 2 * own + above[k]) / 4;
                    below[k] = own;
                }
            }
        }
}

static void find_vorticity(fc_pattern *p, const fc_lattice *lattice, size_t node)
{
    double slope[3][3] = {{0}}; /* by axis, then component */
    for (int a = 0; a < 3; a++) {
        size_t beside[2];
        find_neighbours(p, node, a, beside);
        const double cells = (beside[0] != node) + (beside[1] != node);
        for (int c = 0; c < 3 && cells > 0; c++)
            slope[a][c] =
                (p->nodes[beside[1]][c] - p->nodes[beside[0]][c]) / (cells * lattice->h[a]);
    }
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        p->nodes[node][FC_PATTERN_VORTICITY + a] =
            p->nodes[node][FC_PATTERN_WEIGHT] >= least_weight ? slope[b][c] - slope[c][b] : NAN;
    }
}

fc_status fc_pattern_read(fc_pattern *p, const fc_lattice *lattice, const fc_flow *flow,
                          fc_error *error)
{
    fc_pattern_clear(p);
    do {
        p->factor++;
        for (int a = 0; a < 3; a++)
            p->n[a] = (lattice->whole[a] - 1) / p->factor + 1;
    } while (count_of(p) > MOST_NODES);
    const size_t count = count_of(p);
    p->nodes = fc_alloc(&p->arena, count, sizeof *p->nodes);
    FC_TRY(fc_comm_agree(lattice->comm, fc_arena_check(&p->arena, error), error));

    gather(p, lattice, flow);
    for (int pass = 0; pass < SMOOTHINGS * lattice->dims; pass++)
        smooth_along(p, lattice->axis[pass % lattice->dims]);
    for (size_t node = 0; node < count; node++)
        for (int a = 0; a < 3; a++)
            p->nodes[node][a] /= fc_max(p->nodes[node][FC_PATTERN_WEIGHT], FC_TINY);
    for (size_t node = 0; node < count; node++)
        find_vorticity(p, lattice, node);
    for (size_t node = 0; node < count; node++)
        for (int d = 0; d < lattice->dims; d++)
            p->nodes[node][lattice->axis[d]] /= p->factor * lattice->h[lattice->axis[d]];
    return fc_comm_agree(lattice->comm, FC_OK, error);
}

bool fc_pattern_at(const fc_pattern *p, const double x[3], int first, double values[3])
{
    size_t corners[8] = {0};
    double weights[8] = {1};
    int count = 1;
    for (int a = 0; a < 3; a++) {
        if (p->n[a] == 1)
            continue;
        if (!(x[a] >= 0 && x[a] <= p->n[a] - 1))
            return false;
        const int low = (int)fc_min(x[a], p->n[a] - 2);
        for (int k = 0; k < count; k++) {
            corners[k] += (size_t)low * stride_of(p, a);
            corners[count + k] = corners[k] + stride_of(p, a);
            weights[count + k] = weights[k] * (x[a] - low);
            weights[k] -= weights[count + k];
        }
        count *= 2;
    }
    values[0] = values[1] = values[2] = 0;
    for (int k = 0; k < count; k++)
        for (int c = 0; c < 3; c++)
            values[c] += weights[k] * p->nodes[corners[k]][first + c];
    return true;
}
