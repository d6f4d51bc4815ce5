/* Every inlet and outlet is decided here, so a new rule about them goes here. Three tests give
 * evidence: side_walls.c of the sides of the box, mask_openings.c of the mask's edge, and
 * named_openings.c of the patches of an Inflow Mask. */
#include "examine/openings.h"

#include "examine/mask_openings.h"
#include "examine/side_walls.h"

/* A frame that shows all its sides to be open or exactly closed needs no others. */
fc_status fc_find_side_walls(const fc_lattice *lattice, const fc_flow *flow, fc_sample *sample,
                             fc_warnings *warnings, fc_sides *sides, fc_error *error)
{
    FC_TRY(fc_sides_read(sides, lattice, flow, error));
    FC_TRY(fc_judge_sides(sides, sample->frames, error));
    if (fc_sides_count_leaks(sides) == 0)
        return FC_OK;
    sample->wanted = sample->frames > 1;
    if (fc_sample_is_pending(sample))
        return FC_OK;
    if (sample->wanted)
        fc_sides_join(sides, &sample->sides);
    fc_warn_of_weak_openings(sides, lattice, warnings);
    if (flow->frame < 2)
        fc_warn_of_doubtful_sides(sample->wanted ? &sample->sides : sides, lattice, warnings);
    return FC_OK;
}

static void open_face(fc_openings *openings, fc_opening_node node, int axis, int side)
{
    node.normal[axis] = side ? -1 : 1;
    fc_add_opening_node(openings, node);
}

/* A side is one opening, of which the stretches that are walls pass nothing. Returns the sum of the
 * speeds through this rank's part of it. */
static double open_side(const fc_lattice *lattice, const fc_flow *flow, int axis, int side,
                        fc_openings *openings)
{
    const fc_boundary kind = lattice->face[axis][side];
    const int i = (side ? lattice->whole[axis] - 1 : 0) - lattice->offset[axis];
    if (kind == FC_BOUNDARY_WALL || kind == FC_BOUNDARY_PERIODIC ||
        fc_lattice_on_axis(lattice, axis, side) || i < 0 || i >= lattice->n[axis])
        return 0;
    const size_t row = (size_t)lattice->stride[axis], period = row * (size_t)lattice->n[axis];
    fc_opening_node node = {.source = FC_SIDE_OF_BOX, (int16_t)kind, 2 * axis + side};
    double speeds = 0;
    for (size_t first = (size_t)i * row; first < lattice->count; first += period)
        for (size_t point = first; point < first + row; point++)
            if (fc_lattice_owns(lattice, point) && fc_is_fluid(flow, point)) {
                speeds += fc_is_wild(flow, point) ? 0 : fabs(flow->velocity[axis][point]);
                node.point = (int32_t)point;
                open_face(openings, node, axis, side);
            }
    return speeds;
}

/* The general equation's boundary is the mask's as well as the box's. */
static void open_edge(const fc_lattice *lattice, const fc_flow *flow, fc_openings *openings)
{
    for (size_t point = lattice->begin; point < lattice->end; point++)
        for (int face = 0; fc_is_fluid(flow, point) && face < 2 * lattice->dims; face++)
            if (fc_solid_beyond(lattice, flow, point, face) >= 0)
                open_face(openings, (fc_opening_node){(int32_t)point, .source = FC_EDGE_OF_MASK},
                          lattice->axis[face / 2], face % 2);
}

/* An Inflow Mask replaces the search, but names no outlets. FC needs none, but a path that goes
 * forward must leave somewhere. */
static bool needs_search(const fc_settings *s, const fc_flow *flow)
{
    const bool forward = s->compute_exit_time || (s->compute_ftle && s->ftle_window > 0);
    /* Find Openings does not apply once an Inflow Mask is chosen. */
    return (s->find_openings || s->inflow_mask.name) && !s->boundary &&
           (!flow->has.inflow_mask || forward);
}

fc_status fc_find_openings(const fc_lattice *lattice, const fc_settings *settings,
                           const fc_flow *flow, bool search, fc_openings *openings, fc_error *error)
{
    double rates[3], through_box = 0;
    fc_cell_rates(lattice, settings, flow, rates);
    for (int face = 0; face < 2 * lattice->dims; face++) {
        const int axis = lattice->axis[face / 2];
        through_box += fabs(rates[axis]) * open_side(lattice, flow, axis, face % 2, openings);
    }
    if (settings->boundary)
        open_edge(lattice, flow, openings);
    if (flow->has.inflow_mask)
        FC_TRY(fc_name_openings(lattice, flow, rates, openings, error));
    if (search && needs_search(settings, flow))
        FC_TRY(fc_search_mask(lattice, flow, rates, through_box, openings, error));
    return openings->incomplete ? fc_list_failure(&openings->nodes, error) : FC_OK;
}

void fc_warn_of_weak_inlet(const fc_openings *openings, const fc_flow *flow, fc_warnings *warnings)
{
    const double *x = openings->weak_inlet;
    if (openings->has_weak_inlet && !flow->has.inflow_mask)
        fc_warn(
            warnings, FC_WARNING_WEAK_INLET,
            "Does fluid enter through the solid at (%g, %g, %g)? A weak flow crosses its edge in "
            "frame %d, so it is taken as an inlet, where residence time is 0. If it is a wall, "
            "turn off Find Openings. If not, mark it in an Inflow Mask.",
            x[0], x[1], x[2], flow->frame);
}
