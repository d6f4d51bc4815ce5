#include "transport/diffusion.h"

enum { D_FROM = FC_OPERANDS - 2, D_TO };

void fc_pass_diffusivity(const fc_step *step, fc_pass *pass)
{
    if (!fc_diffuses(step))
        return;
    pass->operands[D_FROM] = (fc_operand){.from = step->from->diffusivity, .transposed = true};
    pass->operands[D_TO] = (fc_operand){.from = step->to->diffusivity, .transposed = true};
}

FC_VECTORIZED void fc_line_kappa(const fc_stepper *stepper, const fc_step *step, double theta,
                                 const fc_line *line, fc_real *restrict kappa,
                                 fc_real *restrict rate)
{
    const double scale = stepper->kappa_per_diffusivity[line->d];
    const double uniform = scale * step->from->most_diffusivity;
    const fc_real *from = line->operand[D_FROM], *to = line->operand[D_TO];
    for (ptrdiff_t i = 0; !from && i < fc_pair_size(line->pair); i++)
        kappa[i] = uniform;
    for (ptrdiff_t i = 0; from && i < fc_pair_size(line->pair); i++) {
        rate[i] = scale * (to[i] - from[i]);
        kappa[i] = scale * from[i] + theta * rate[i];
    }
}

/* Zero gradient is imposed on the diffusive flux alone. Dye then leaves freely however small D is,
 * with no boundary layer to resolve. */
FC_VECTORIZED void fc_times_kappa(const fc_line *line, const fc_field *field,
                                  const fc_real *restrict kappa, fc_real *restrict slope)
{
    for (ptrdiff_t i = 0; i < fc_pair_size(line->pair); i++)
        slope[i] *= kappa[i];
    for (int e = 0; e < fc_end_count(line->pair); e++) {
        const fc_pair_end end = fc_end_of(line->pair, e);
        if (fc_end_is_open(end.kind) &&
            field->constraints->kind[fc_segment_unknown(end.segment, end.j)] <= FC_COPIED)
            slope[end.node] = 0;
    }
}

/* The signed distance of a segment's node j from the axis of symmetry. */
static double radius_at(const fc_stepper *stepper, const fc_segment *segment, int j)
{
    return stepper->sweeper->domain->lattice->radius + segment->start + j;
}

/* On the axis, κ c' / r is the derivative of the odd function κ c'. This is its central difference
 * of sixth order, or of second on a short segment. */
static double on_axis(const fc_real *flux, ptrdiff_t i, int outward, int nodes)
{
    if (nodes > 3)
        return outward * (1.5 * fc_at(flux, i, outward) - 0.3 * fc_at(flux, i, 2 * outward) +
                          fc_at(flux, i, 3 * outward) / 30);
    return nodes > 1 ? outward * fc_at(flux, i, outward) : 0;
}

void fc_add_radial_term(const fc_stepper *stepper, const fc_line *line, const fc_real *flux,
                        double weight, fc_real *nodal)
{
    for (int lane = 0; lane < FC_LANES; lane++)
        for (int j = 0, n = line->pair->segment[lane].n; j < n; j++) {
            const double radius = radius_at(stepper, &line->pair->segment[lane], j);
            const ptrdiff_t i = fc_index(j, lane);
            nodal[i] += weight * (radius != 0 ? flux[i] / radius : on_axis(flux, i, j ? -1 : 1, n));
        }
}

/* The zero gradient at an open end is at the node, so the flux beyond it mirrors the one before. */
FC_VECTORIZED void fc_low_order_diffusion(const fc_line *line, const fc_real *restrict c,
                                          const fc_real *restrict kappa, fc_real *restrict faces)
{
    for (ptrdiff_t i = 0; i < fc_pair_size(line->pair); i++)
        faces[i] = 0.5 * (fc_at(kappa, i, -1) + kappa[i]) * (c[i] - fc_at(c, i, -1));
    for (int e = 0; e < fc_end_count(line->pair); e++) {
        const fc_pair_end end = fc_end_of(line->pair, e);
        if (end.kind == FC_END_OPEN)
            faces[end.face] = -fc_at(faces, end.face, end.inward);
    }
}

void fc_low_order_radial_term(const fc_stepper *stepper, const fc_line *line, const fc_real *faces,
                              fc_real *nodal)
{
    for (int lane = 0; lane < FC_LANES; lane++)
        for (int j = 0; j < line->pair->segment[lane].n; j++) {
            const double radius = radius_at(stepper, &line->pair->segment[lane], j);
            const ptrdiff_t i = fc_index(j, lane);
            nodal[i] =
                radius != 0 ? (faces[i] + fc_at(faces, i, 1)) / (2 * radius) : fc_delta(faces, i);
        }
}
