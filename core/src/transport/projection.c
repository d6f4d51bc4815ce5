/* The change is the gradient of a potential, found by conjugate gradients on the graph of open
 * faces. The potential is zero at outflow nodes, which take up any imbalance. */
#include "transport/projection.h"

#include "util/numeric.h"

static const double tolerance = 1e-4; /* of the divergence at the start */
static const double leak = 1e-9;      /* keeps the system definite where there is no outflow */

typedef struct laplacian {
    const fc_lattice *lattice;
    const double *open; /* per node, 0 at inflow and 1 elsewhere */
    const double *potential;
    double *result;
    fc_coefficients *flow; /* if not NULL, gets the gradient as its change */
} laplacian;

FC_VECTORIZED static void apply_batch(const void *context, int d, const fc_batch *batch,
                                      const fc_tiles *bench)
{
    const laplacian *l = context;
    const double weight =
        pow(l->lattice->h[l->lattice->axis[0]] / l->lattice->h[l->lattice->axis[d]], 2);
    fc_gather(batch, l->potential, bench->tile[0], bench->pitch);
    fc_gather(batch, l->open, bench->tile[1], bench->pitch);
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        double *potential = bench->tile[0] + p * bench->pitch,
               *open = bench->tile[1] + p * bench->pitch;
        double *restrict faces = bench->buffer[0];
        fc_copy_ghosts(pair, potential);
        fc_copy_ghosts(pair, open);
        for (ptrdiff_t i = 0; i < fc_pair_size(pair); i++)
            faces[i] = weight * open[i] * open[i - 2] * (potential[i] - potential[i - 2]);
        for (ptrdiff_t i = 0; i < fc_pair_size(pair); i++)
            potential[i] = faces[i] - faces[i + 2];
        if (l->flow)
            fc_store_pair(pair, faces, 1, l->flow->change[d] + pair->offset);
    }
    (d ? fc_scatter_add : fc_scatter)(batch, bench->tile[0], bench->pitch, l->result);
}

void fc_project(fc_coefficients *flow, const fc_sweeper *sweeper, double *const scratch[5])
{
    const fc_lattice *lattice = sweeper->domain->lattice;
    const size_t count = sweeper->domain->count;
    double *open = scratch[0], *potential = scratch[1], *residual = scratch[2];
    double *direction = scratch[3], *image = scratch[4], size = 0;
    for (size_t node = 0; node < count; node++) {
        open[node] = flow->entry[node] <= 0;
        potential[node] = 0;
        direction[node] = residual[node] = flow->entry[node] == 0 ? flow->divergence[node] : 0;
        size += residual[node] * residual[node];
    }
    size = fc_comm_sum(lattice->comm, size);
    const double enough = tolerance * tolerance * size;
    laplacian l = {lattice, open, direction, image, NULL};
    fc_pass pass = {apply_batch, &l, .reads = {direction}, .adds = {image}};
    fc_transpose_to_pencil(&sweeper->domain->transpose, open, sizeof *open);
    for (int left = 20 * (lattice->whole[0] + lattice->whole[1] + lattice->whole[2]);
         left > 0 && size > enough; left--) {
        fc_sweep_axes(sweeper, false, &pass);
        double curvature = 0, next = 0;
        for (size_t node = 0; node < count; node++) {
            image[node] = flow->entry[node] == 0 ? image[node] + leak * direction[node] : 0;
            curvature += direction[node] * image[node];
        }
        curvature = fc_comm_sum(lattice->comm, curvature);
        for (size_t node = 0; node < count; node++) {
            potential[node] += size / curvature * direction[node];
            residual[node] -= size / curvature * image[node];
            next += residual[node] * residual[node];
        }
        next = fc_comm_sum(lattice->comm, next);
        for (size_t node = 0; node < count; node++)
            direction[node] = residual[node] + next / size * direction[node];
        size = next;
    }
    l = (laplacian){lattice, open, potential, image, flow};
    pass.reads[0] = potential;
    fc_sweep_axes(sweeper, false, &pass);
}
