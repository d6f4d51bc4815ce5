#include "transport/diffusion.h"

#include "util/numeric.h"

FC_VECTORIZED void fc_gather_diffusivity(const fc_stepper *stepper, const fc_step *step,
                                         double theta, int d, const fc_batch *batch,
                                         ptrdiff_t pitch, double *kappa, double *change)
{
    const double spreading = stepper->spreading[d], constant = spreading * step->from->diffusion;
    const bool varies = step->from->diffusivity;
    for (int p = 0; p < batch->count; p++)
        for (ptrdiff_t i = p * pitch; i < p * pitch + fc_pair_size(&batch->pairs[p]); i++)
            kappa[i] = change[i] = varies ? 0 : constant;
    if (!varies)
        return;
    fc_gather(batch, step->from->diffusivity, kappa, pitch);
    fc_gather(batch, step->to->diffusivity, change, pitch);
    for (int p = 0; p < batch->count; p++)
        for (ptrdiff_t i = p * pitch; i < p * pitch + fc_pair_size(&batch->pairs[p]); i++) {
            change[i] = spreading * (change[i] - kappa[i]);
            kappa[i] = spreading * kappa[i] + theta * change[i];
        }
}

/* Zero gradient is imposed on the diffusive flux alone. Dye then leaves freely however small D is,
 * with no boundary layer to resolve. */
FC_VECTORIZED void fc_weigh_slope(const fc_pair *pair, const uint8_t *held,
                                  const double *restrict kappa, double *restrict slope)
{
    for (ptrdiff_t i = 0; i < fc_pair_size(pair); i++)
        slope[i] *= kappa[i];
    for (int end = 0; end < 4; end++) {
        const fc_segment *run = &pair->segment[end / 2];
        const int j = end % 2 ? run->n - 1 : 0;
        if (fc_end_is_open(run, end % 2) && held[fc_segment_unknown(run, j)] <= FC_HOLD_COPY)
            slope[2 * j + end / 2] = 0;
    }
}

/* The signed distance of a run's node j from the axis of symmetry. */
static double radius_at(const fc_lattice *lattice, const fc_segment *run, int j)
{
    return lattice->radius + run->start + j;
}

/* On the axis, κ c' / r is the derivative of the odd function κ c'. */
static double on_axis(const double *flux, ptrdiff_t outward, int nodes)
{
    if (nodes > 3)
        return 1.5 * flux[outward] - 0.3 * flux[2 * outward] + flux[3 * outward] / 30;
    return nodes > 1 ? flux[outward] : 0;
}

void fc_add_radial(const fc_lattice *lattice, const fc_pair *pair, const double *flux,
                   double weight, double *nodal)
{
    for (int lane = 0; lane < 2; lane++)
        for (int j = 0, n = pair->segment[lane].n; j < n; j++) {
            const double radius = radius_at(lattice, &pair->segment[lane], j),
                         *q = flux + 2 * j + lane;
            const double term = radius != 0 ? *q / radius
                                : j         ? -on_axis(q, -2, n)
                                            : on_axis(q, 2, n);
            nodal[2 * j + lane] += weight * term;
        }
}

/* The zero gradient at an open end is at the node, so the flux beyond it mirrors the one before. */
FC_VECTORIZED void fc_plain_diffusion(const fc_pair *pair, const double *restrict c,
                                      const double *restrict kappa, double *restrict faces)
{
    for (ptrdiff_t i = 0; i < fc_pair_size(pair); i++)
        faces[i] = 0.5 * (kappa[i - 2] + kappa[i]) * (c[i] - c[i - 2]);
    for (int lane = 0; lane < 2; lane++) {
        const int last = 2 * pair->segment[lane].n + lane;
        if (pair->segment[lane].end[0] == FC_END_OPEN)
            faces[lane] = -faces[lane + 2];
        if (pair->segment[lane].end[1] == FC_END_OPEN)
            faces[last] = -faces[last - 2];
    }
}

void fc_plain_radial(const fc_lattice *lattice, const fc_pair *pair, const double *faces,
                     double *nodal)
{
    for (int lane = 0; lane < 2; lane++)
        for (int j = 0; j < pair->segment[lane].n; j++) {
            const double radius = radius_at(lattice, &pair->segment[lane], j),
                         *q = faces + 2 * j + lane;
            nodal[2 * j + lane] = radius != 0 ? (q[0] + q[2]) / (2 * radius) : q[2] - q[0];
        }
}
