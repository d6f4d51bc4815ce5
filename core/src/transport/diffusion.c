#include "transport/diffusion.h"

enum { D_FROM = FC_OPERANDS - 2, D_TO };

void fc_pass_diffusivity(const fc_step *step, fc_pass *pass)
{
    if (!fc_diffuses(step))
        return;
    pass->operands[D_FROM] = (fc_operand){.from = step->from->diffusivity, .transposed = true};
    pass->operands[D_TO] = (fc_operand){.from = step->to->diffusivity, .transposed = true};
}

FC_VECTORIZED void fc_line_kappa(const fc_stepper *stepper, const fc_step *step, fc_real theta,
                                 const fc_line *line, fc_real *restrict kappa,
                                 fc_real *restrict rate)
{
    const double per_diffusivity = stepper->kappa_per_diffusivity[line->d];
    const fc_real scale = (fc_real)per_diffusivity;
    const fc_real uniform = (fc_real)(per_diffusivity * step->from->most_diffusivity);
    const fc_real *from = line->operand[D_FROM], *to = line->operand[D_TO];
    for (ptrdiff_t i = 0; !from && i < fc_bundle_size(line->bundle); i++)
        kappa[i] = uniform;
    for (ptrdiff_t i = 0; from && i < fc_bundle_size(line->bundle); i++) {
        rate[i] = scale * (to[i] - from[i]);
        kappa[i] = scale * from[i] + theta * rate[i];
    }
}

/* Zero gradient is imposed on the diffusive flux alone. Dye then leaves freely however small D is,
 * with no boundary layer to resolve. */
FC_VECTORIZED void fc_times_kappa(const fc_line *line, const fc_field *field,
                                  const fc_real *restrict kappa, fc_real *restrict slope)
{
    for (ptrdiff_t i = 0; i < fc_bundle_size(line->bundle); i++)
        slope[i] *= kappa[i];
    for (int e = 0; e < line->bundle->end_count; e++) {
        const fc_bundle_end end = line->bundle->ends[e];
        for (int lane = 0; fc_end_is_open(end.kind) && lane < end.lanes; lane++)
            if (field->constraints->kind[fc_segment_unknown(&end.segments[lane], end.j)] <=
                FC_COPIED)
                slope[end.node + lane] = 0;
    }
}

/* The signed distance of a segment's node j from the axis of symmetry. */
static double radius_at(const fc_stepper *stepper, const fc_segment *segment, int j)
{
    return stepper->sweeper->domain->lattice->radius + segment->start + j;
}

/* On the axis, κ c' / r is the derivative of the odd function κ c'. This is its central difference
 * of sixth order, or of second on a short segment. */
static double on_axis(const fc_real *flux, ptrdiff_t row, int outward, int nodes)
{
    const ptrdiff_t out = outward * row;
    if (nodes > 3)
        return outward * (1.5 * flux[out] - 0.3 * flux[2 * out] + flux[3 * out] / 30);
    return nodes > 1 ? outward * (double)flux[out] : 0;
}

void fc_add_radial_term(const fc_stepper *stepper, const fc_line *line, const fc_real *flux,
                        fc_real weight, fc_real *nodal)
{
    const ptrdiff_t row = line->bundle->lanes;
    for (int lane = 0; lane < row; lane++)
        for (int j = 0, n = line->bundle->segments[lane].n; j < n; j++) {
            const double radius = radius_at(stepper, &line->bundle->segments[lane], j);
            const ptrdiff_t i = j * row + lane;
            nodal[i] += weight * (fc_real)(radius != 0 ? flux[i] / radius
                                                       : on_axis(flux + i, row, j ? -1 : 1, n));
        }
}

/* The zero gradient at an open end is at the node, so the flux beyond it mirrors the one before. */
FC_VECTORIZED void fc_low_order_diffusion(const fc_line *line, const fc_real *restrict c,
                                          const fc_real *restrict kappa, fc_real *restrict faces)
{
    const ptrdiff_t row = line->bundle->lanes;
    for (ptrdiff_t i = 0; i < fc_bundle_size(line->bundle); i++)
        faces[i] = (kappa[i - row] + kappa[i]) / 2 * (c[i] - c[i - row]);
    for (int e = 0; e < line->bundle->end_count; e++) {
        const fc_bundle_end end = line->bundle->ends[e];
        for (ptrdiff_t i = end.face; end.kind == FC_END_OPEN && i < end.face + end.lanes; i++)
            faces[i] = -faces[i + end.inward * row];
    }
}

void fc_low_order_radial_term(const fc_stepper *stepper, const fc_line *line, const fc_real *faces,
                              fc_real *nodal)
{
    const ptrdiff_t row = line->bundle->lanes;
    for (int lane = 0; lane < row; lane++)
        for (int j = 0; j < line->bundle->segments[lane].n; j++) {
            const fc_real radius = (fc_real)radius_at(stepper, &line->bundle->segments[lane], j);
            const ptrdiff_t i = j * row + lane;
            nodal[i] = radius != 0 ? (faces[i] + faces[i + row]) / (2 * radius)
                                   : faces[i + row] - faces[i];
        }
}
