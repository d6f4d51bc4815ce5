/* The change is the gradient of a potential φ with -∇²φ = δU, on the graph of faces that touch no
 * inflow node. It is found by conjugate gradients. φ is zero at outflow nodes, which so take up any
 * imbalance. */
#include "transport/projection.h"

/* Of the divergence at the start, in the 2-norm. What is left then changes the amount of dye ten
 * thousand times less than it did. */
static const double tolerance = 1e-4;
/* Added to the diagonal, it keeps the system definite where there is no outflow. It is under the
 * lowest other eigenvalue, (π / n)², for up to some 10,000 nodes a side. */
static const double shift = 1e-9;

typedef struct laplacian {
    const fc_lattice *lattice;
    fc_coefficients *projected; /* if not NULL, gets the gradient */
} laplacian;

enum { POTENTIAL, OPEN };

/* Replaces φ along a line with that axis's part of -∇²φ. */
FC_VECTORIZED static void apply_laplacian(const void *context, const fc_line *line)
{
    const laplacian *l = context;
    const double *h = l->lattice->h;
    const double weight = pow(h[l->lattice->axis[0]] / h[l->lattice->axis[line->d]], 2);
    fc_real *potential = line->operand[POTENTIAL], *open = line->operand[OPEN];
    fc_real *restrict gradient = line->scratch[0];
    fc_copy_ghosts(line->pair, potential);
    fc_copy_ghosts(line->pair, open);
    for (ptrdiff_t i = 0; i < fc_pair_size(line->pair); i++)
        gradient[i] =
            weight * open[i] * fc_at(open, i, -1) * (potential[i] - fc_at(potential, i, -1));
    for (ptrdiff_t i = 0; i < fc_pair_size(line->pair); i++)
        potential[i] = -fc_delta(gradient, i);
    if (!l->projected)
        return;
    fc_real *projection = fc_on_line(line, l->projected->projection);
    fc_real *velocity = fc_on_line(line, l->projected->face_velocity);
    fc_store_pair(line->pair, gradient, true, projection);
    for (ptrdiff_t i = 0; i < line->pair->size; i++)
        velocity[i] += projection[i];
}

void fc_project(fc_coefficients *k, const fc_sweeper *sweeper, int iterations,
                fc_real *const work[5], fc_warnings *warnings)
{
    const fc_lattice *lattice = sweeper->domain->lattice;
    const size_t count = sweeper->domain->count;
    fc_real *open = work[0], *potential = work[1], *residual = work[2];
    fc_real *direction = work[3], *image = work[4];
    double squared = 0;
    for (size_t i = 0; i < count; i++) {
        open[i] = k->inflow[i] <= 0;
        potential[i] = 0;
        direction[i] = residual[i] = k->inflow[i] == 0 ? k->divergence[i] : 0;
        squared += residual[i] * residual[i];
    }
    fc_transpose_to_pencil(&sweeper->domain->transpose, open, sizeof *open);
    const double at_first = squared = fc_comm_sum(lattice->comm, squared);
    const double enough = tolerance * tolerance * at_first;
    laplacian l = {lattice, NULL};
    fc_pass pass = {&l, .along = apply_laplacian,
                    .operands = {[POTENTIAL] = {.from = direction, .to = image, FC_SUMS},
                                 [OPEN] = {.from = open, .transposed = true}}};
    for (int left = iterations; left > 0 && squared > enough; left--) {
        fc_sweep(sweeper, &pass);
        double curvature = 0, next = 0;
        for (size_t i = 0; i < count; i++) {
            image[i] = k->inflow[i] == 0 ? image[i] + shift * direction[i] : 0;
            curvature += direction[i] * image[i];
        }
        curvature = fc_comm_sum(lattice->comm, curvature);
        for (size_t i = 0; i < count; i++) {
            potential[i] += squared / curvature * direction[i];
            residual[i] -= squared / curvature * image[i];
            next += residual[i] * residual[i];
        }
        next = fc_comm_sum(lattice->comm, next);
        for (size_t i = 0; i < count; i++)
            direction[i] = residual[i] + next / squared * direction[i];
        squared = next;
    }
    if (!(squared <= enough))
        fc_warn(
            warnings, FC_WARNING_PROJECTION,
            "Remove Divergence has not converged in frame %d: after %d iterations, %.2g%% of "
            "the divergence is left, so dye is not fully conserved. Check that the fluid has an "
            "outflow wherever it has an inflow, and that the cells are not very flat.",
            k->frame, iterations, 100 * sqrt(squared / at_first));
    l.projected = k;
    pass.operands[POTENTIAL].from = potential;
    fc_sweep(sweeper, &pass);
}
