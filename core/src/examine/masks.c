#include "examine/masks.h"

#include "examine/wild.h"
#include "util/numeric.h"

/* In mean squared speed, over the other side's. A side this slow is solid: the first if it is only
 * noise, as outside a vessel in MRI, and the second even if it is smooth, as in a penalised solid.
 * Smooth flow that is merely slower may be the fluid round a body that moves. */
static const double slow_noise = 0.1, slow_flow = 1e-3;
/* Mean speeds within this factor say that a mask has no bearing on the flow, and beyond the
 * second that it has. */
static const double alike_speeds = 1.5, unlike_speeds = 4;

static bool is_measured(const fc_flow *flow, size_t point, double v[3])
{
    fc_velocity_at(flow, point, v);
    return fc_is_fluid(flow, point) &&
           !(fabs(v[0]) + fabs(v[1]) >= 999 &&
             (fc_looks_like_fill_value(v[0]) || fc_looks_like_fill_value(v[1])));
}

fc_mask_evidence fc_weigh_mask(const fc_lattice *lattice, const fc_flow *flow, const double *values,
                               double threshold)
{
    fc_mask_evidence e = {0};
    const size_t row = (size_t)lattice->whole[lattice->axis[0]];
    for (size_t first = lattice->begin; first < lattice->end; first += row) {
        const fc_mask_side *previous = NULL;
        double v[3], before[3] = {0};
        for (size_t point = first; point < first + row; point++) {
            fc_mask_side *side =
                is_measured(flow, point, v) ? &e.sides[values[point] >= threshold] : NULL;
            if (side) {
                side->nodes++;
                side->zeros += fc_dot(v, v) == 0;
                side->speeds += fabs(v[0]) + fabs(v[1]) + fabs(v[2]);
            }
            if (side && side == previous) {
                side->pairs++;
                side->squares += (fc_dot(v, v) + fc_dot(before, before)) / 2;
                side->products += fc_dot(v, before);
            }
            previous = side;
            for (int a = 0; a < 3; a++)
                before[a] = v[a];
        }
    }
    fc_comm_reduce(lattice->comm, FC_SUM, (double *)&e, sizeof e / sizeof(double));
    return e;
}

void fc_add_evidence(fc_mask_evidence *sum, const fc_mask_evidence *more)
{
    /* A frame that is at rest throughout would only dilute the zeros. */
    if (more->sides[0].speeds + more->sides[1].speeds == 0 &&
        sum->sides[0].nodes + sum->sides[1].nodes > 0)
        return;
    if (sum->sides[0].speeds + sum->sides[1].speeds == 0)
        *sum = (fc_mask_evidence){0};
    for (int s = 0; s < 2; s++) {
        fc_mask_side *to = &sum->sides[s];
        const fc_mask_side *from = &more->sides[s];
        *to = (fc_mask_side){to->nodes + from->nodes,     to->zeros + from->zeros,
                             to->speeds + from->speeds,   to->pairs + from->pairs,
                             to->squares + from->squares, to->products + from->products};
    }
}

/* The correlation of neighbours. It is up to 3/4 in the noise of PIV windows that overlap. */
static double smoothness(const fc_mask_side *side)
{
    return side->products / side->squares;
}

static bool rests_beside(const fc_mask_side *side, const fc_mask_side *other)
{
    if (side->nodes == 0 || other->speeds == 0)
        return false;
    /* Flags often put inlets and a moving lid with the walls, so most is enough. */
    if (side->speeds == 0 || (side->zeros > side->nodes / 2 && other->zeros < other->nodes / 10))
        return true;
    if (side->pairs == 0 || !(smoothness(other) > 0.5))
        return false;
    const double ratio = side->products / side->pairs / (other->products / other->pairs);
    return ratio < (smoothness(side) > 0.85 ? slow_flow : slow_noise);
}

/* The side that alone has flow: 0, 1, or -1 if both have or neither has. */
static int flowing_side(const fc_mask_evidence *e)
{
    const bool rests[2] = {rests_beside(&e->sides[0], &e->sides[1]),
                           rests_beside(&e->sides[1], &e->sides[0])};
    return rests[0] == rests[1] ? -1 : rests[0];
}

/* In a flow at rest there is nothing to contradict the mask. */
static bool marks_faster(const fc_mask_evidence *e)
{
    const fc_mask_side *out = &e->sides[0], *in = &e->sides[1];
    return in->nodes > 0 && in->speeds * out->nodes >= out->speeds * in->nodes;
}

bool fc_mask_is_confirmed(fc_mask_name kind, const fc_mask_evidence *e)
{
    return (kind == FC_NAMES_FLUID || kind == FC_NAMES_SOLID) &&
           flowing_side(e) == (kind == FC_NAMES_FLUID);
}

/* The larger of the two sides' mean speeds over the smaller. NaN if there is nothing to compare. */
static double speed_contrast(const fc_mask_evidence *e)
{
    const fc_mask_side *out = &e->sides[0], *in = &e->sides[1];
    const double ratio = in->speeds * out->nodes / (out->speeds * in->nodes);
    return ratio < 1 ? 1 / ratio : ratio;
}

static fc_mask_use judge_by_name(const char *name, bool solid, const fc_mask_evidence *e,
                                 fc_warnings *warnings)
{
    if (e->sides[!solid].nodes == 0)
        return FC_MASK_UNUSED;
    if (solid && flowing_side(e) < 0 && speed_contrast(e) < alike_speeds) {
        fc_warn(
            warnings, FC_WARNING_MASK,
            "Does \"%s\" mark a solid? The flow in it is much like the rest, so it is not used. "
            "If it does, choose it as Fluid Mask, and turn on Invert Fluid Mask.",
            name);
        return FC_MASK_UNUSED;
    }
    const bool contradicted = flowing_side(e) == solid;
    if (contradicted)
        fc_warn(
            warnings, FC_WARNING_MASK,
            "By its name \"%s\" marks the %s, but the flow says that it marks the %s, and it "
            "is taken so. If that is wrong, choose it as Fluid Mask, with Invert Fluid Mask %s.",
            name, solid ? "solid" : "fluid", solid ? "fluid" : "solid", solid ? "on" : "off");
    return solid != contradicted ? FC_MASK_OF_SOLID : FC_MASK_OF_FLUID;
}

fc_mask_use fc_judge_mask(const char *name, fc_mask_name kind, const fc_mask_evidence *e,
                          bool marks_invalid, fc_warnings *warnings)
{
    if (kind == FC_NAMES_FLUID || kind == FC_NAMES_SOLID)
        return judge_by_name(name, kind == FC_NAMES_SOLID, e, warnings);
    const int flowing = flowing_side(e);
    if (flowing >= 0 && (!marks_invalid || e->sides[!flowing].zeros > e->sides[!flowing].nodes / 2))
        return flowing ? FC_MASK_OF_FLUID : FC_MASK_OF_SOLID;
    const bool flags = kind == FC_NAMES_FLAGS;
    if ((flags && !(speed_contrast(e) > unlike_speeds)) || marks_invalid || e->sides[1].nodes == 0)
        return FC_MASK_UNUSED;
    const bool faster = !flags && marks_faster(e);
    if (e->sides[0].nodes > 0)
        fc_warn(warnings, FC_WARNING_MASK,
                "Does \"%s\" mark the fluid or the solid? Neither of its sides is at rest, "
                "and it is %s. To say which, choose it as Fluid Mask, and turn on Invert Fluid "
                "Mask if it marks the solid.",
                name, faster ? "taken to mark the fluid" : "not used");
    return faster ? FC_MASK_OF_FLUID : FC_MASK_UNUSED;
}

bool fc_check_mask_sense(const char *name, bool inverted, int frame, const fc_mask_evidence *e,
                         fc_warnings *warnings)
{
    if (flowing_side(e) == inverted)
        fc_warn(warnings, FC_WARNING_MASK,
                "The Fluid Mask%s%s%s leaves the moving fluid outside: in frame %d the flow is "
                "where it makes walls, and what it leaves is at rest. Turn %s Invert Fluid Mask, "
                "or choose another array.",
                *name ? " \"" : "", name, *name ? "\"" : "", frame, inverted ? "off" : "on");
    return flowing_side(e) == !inverted;
}
