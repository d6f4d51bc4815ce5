/* At any angle, a strip is crossed by short *chords*: runs of missing nodes along an axis, with
 * fluid at both ends. The nodes on short chords form patches, and each patch that is long or parts
 * the fluid is judged by the flow at the ends of its chords. A body slows the flow towards it, or
 * has it run along it. A strip does neither. Thin ones are judged first, which parts them from any
 * body or wall that they touch. */
#include "examine/strips.h"

#include <stdlib.h>
#include <string.h>

#include "examine/mask_openings.h"
#include "examine/strip_ends.h"
#include "grid/components.h"
#include "grid/slab.h"

/* In nodes. The filling would not converge across more. */
static const int longest_chords[] = {6, 12, 24};
/* The least length over thickness, or in a volume area over its square, of one that fluid could
 * go round. */
static const double least_aspect[] = {0, INFINITY, 3, 16};
/* The normal velocity over that two cells further out. It is under 0.6 at a body of radius 3, and
 * less at a larger or a flat one. */
static const double kept_speed = 0.75, doubtful_speed = 0.62;
/* The correlation of the normal velocity on the two sides. Noise has none, and a wake opposes. */
static const double least_agreement = 0.5;
/* The sine of the flow's angle to it: in the mean, where the errors of the steps of its outline
 * cancel, or else as a root mean square, for a flow that crosses both ways. */
static const double least_mean_sine = 0.08, least_sine = 0.35;
/* Of its chords: so many that hold the flow back suggest a body within it. */
static const double most_blocked = 0.12;
/* So do a few, if they are longer than the rest by this many nodes. */
static const double fewest_blocked = 3, least_bulge = 1.5;
/* The speed over that two cells further out. A wall that the fluid sticks to leaves about half. */
static const double slipping_speed = 0.85;

/* A fluid node with a neighbour that is not. */
typedef struct chord_end {
    int axis, at[3];                    /* in the whole grid */
    int by;                             /* towards that neighbour */
    bool missing;                       /* which may be a gap */
    double part;                        /* the name of its connected part of the fluid */
    double speed, towards, further_out; /* the last two along the normal, towards the neighbour */
    double speed_further_out;
    double axial[2]; /* the velocity along the axis, here and two nodes back along it */
} chord_end;

typedef struct patch {
    double nodes, chords[3], parting;
    double net[3], speeds[3];                              /* by the chords' axis */
    double agreement, squares, kept, outer, speed_squares; /* sums of products */
    double blocked, slip, outer_speeds;
    double blocked_chords[3], blocked_nodes[3];
} patch;

typedef struct search {
    fc_arena *arena;
    const fc_lattice *lattice;
    const fc_flow *flow, *moving;
    const uint8_t *bridged; /* so far, or NULL */
    int longest;
    uint8_t *kinds;
    fc_components parts, shapes;
    chord_end *ends; /* of all ranks, in order along each line */
    size_t count;
    patch *patches;
} search;

void fc_strips_clear(fc_strips *strips)
{
    fc_arena_free(&strips->arena);
    *strips = (fc_strips){.settled = false};
}

static bool may_be_gap(const search *s, size_t point)
{
    return (s->flow->tags[point] & (FC_TAG_MISSING | FC_TAG_MOVING)) == FC_TAG_MISSING &&
           !(s->bridged && s->bridged[point]);
}

/* The ends of the chords */

/* In cells. */
static void velocity_at(const search *s, size_t point, double v[3])
{
    const fc_flow *from = fc_is_fluid(s->moving, point) ? s->moving : s->flow;
    fc_velocity_at(from, point, v);
    for (int a = 0; a < 3; a++)
        v[a] = fc_is_wild(from, point) ? 0 : v[a] / s->lattice->h[a];
}

static void measure_end(const search *s, size_t point, chord_end *end)
{
    double normal[3], v[3];
    fc_wall_normal(s->lattice, s->flow, point, normal);
    const ptrdiff_t further = fc_further_from_wall(s->lattice, point, normal);
    if (further < 0 || !fc_is_fluid(s->flow, (size_t)further))
        return;
    velocity_at(s, point, v);
    end->speed = fc_norm(v);
    end->towards = -fc_dot(v, normal);
    end->axial[0] = v[end->axis];
    velocity_at(s, (size_t)further, v);
    end->further_out = -fc_dot(v, normal);
    end->speed_further_out = fc_norm(v);
    int at[3];
    fc_lattice_indices(s->lattice, point, at);
    const ptrdiff_t back = fc_lattice_shift(s->lattice, point, at, end->axis, -2 * end->by);
    velocity_at(s, back < 0 ? point : (size_t)back, v);
    end->axial[1] = v[end->axis];
}

/* Writes this rank's, unless `ends` is NULL, and returns their number. */
static size_t list_ends(const search *s, chord_end *ends)
{
    const fc_lattice *lattice = s->lattice;
    size_t count = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        for (int face = 0; fc_is_fluid(s->flow, point) && face < 2 * lattice->dims; face++) {
            const ptrdiff_t other = fc_solid_beyond(lattice, s->flow, point, face);
            count += other >= 0;
            if (other < 0 || !ends)
                continue;
            *ends = (chord_end){lattice->axis[face / 2], .by = face % 2 ? 1 : -1,
                                .missing = may_be_gap(s, (size_t)other),
                                .part = s->parts.name[s->parts.at[point]]};
            fc_lattice_whole_indices(lattice, point, ends->at);
            if (ends->missing && s->moving)
                measure_end(s, point, ends);
            ends++;
        }
    return count;
}

/* Whether they are on one line, if that is 0. */
static int compare_lines(const chord_end *a, const chord_end *b)
{
    if (a->axis != b->axis)
        return a->axis - b->axis;
    const int first = (a->axis + 1) % 3, second = (a->axis + 2) % 3;
    return a->at[first] != b->at[first] ? a->at[first] - b->at[first]
                                        : a->at[second] - b->at[second];
}

static int compare_ends(const void *one, const void *other)
{
    const chord_end *a = one, *b = other;
    const int lines = compare_lines(a, b), along = a->at[a->axis] - b->at[a->axis];
    return lines ? lines : along ? along : a->by - b->by;
}

static fc_status gather_ends(search *s, fc_error *error)
{
    const fc_lattice *lattice = s->lattice;
    for (size_t point = 0; point < lattice->count; point++)
        s->kinds[point] = fc_is_fluid(s->flow, point) || (s->bridged && s->bridged[point]);
    FC_TRY(fc_components_find(&s->parts, lattice, s->kinds, 0, s->arena, error));
    const size_t count = list_ends(s, NULL);
    chord_end *own = FC_ALLOC(s->arena, count, chord_end);
    FC_TRY(fc_arena_check(s->arena, error));
    list_ends(s, own);
    FC_TRY(fc_comm_gather_all(lattice->comm, own, count, sizeof *own, s->arena, (void **)&s->ends,
                              &s->count, error));
    qsort(s->ends, s->count, sizeof *s->ends, compare_ends);
    return FC_OK;
}

/* The number of nodes on the short chord from this end to the next, or 0 if that is none. */
static int chord_from(const search *s, const chord_end *end)
{
    const chord_end *next = end + 1;
    if (next == s->ends + s->count || compare_lines(end, next) || end->by < 0 || !end->missing ||
        !next->missing)
        return 0;
    const int nodes = next->at[end->axis] - end->at[end->axis] - 1;
    return nodes <= s->longest ? nodes : 0;
}

/* Negative unless it is this rank's. */
static ptrdiff_t point_on_chord(const search *s, const chord_end *end, int node)
{
    int at[3] = {end->at[0], end->at[1], end->at[2]};
    at[end->axis] += node;
    return fc_slab_point(s->lattice, at);
}

/* The patches */

static void add_chord(const chord_end *a, patch *p)
{
    const chord_end *b = a + 1;
    p->chords[a->axis]++;
    p->parting += a->part != b->part;
    if (a->speed == 0 || b->speed == 0)
        return;
    p->net[a->axis] += a->towards - b->towards;
    p->speeds[a->axis] += a->speed + b->speed;
    p->agreement -= 2 * a->towards * b->towards;
    p->squares += a->towards * a->towards + b->towards * b->towards;
    p->speed_squares += a->speed * a->speed + b->speed * b->speed;
    const double kept = a->towards * a->further_out + b->towards * b->further_out;
    const double outer = a->further_out * a->further_out + b->further_out * b->further_out;
    p->kept += kept;
    p->outer += outer;
    /* Beside a wall the normal leans towards faster flow, so the chord's own line must agree. */
    const bool slows = a->axial[0] * a->axial[1] + b->axial[0] * b->axial[1] <
                       kept_speed * (a->axial[1] * a->axial[1] + b->axial[1] * b->axial[1]);
    if (slows && kept < doubtful_speed * outer) {
        p->blocked += outer;
        p->blocked_chords[a->axis]++;
        p->blocked_nodes[a->axis] += b->at[a->axis] - a->at[a->axis] - 1;
    }
    p->slip += a->speed + b->speed;
    p->outer_speeds += a->speed_further_out + b->speed_further_out;
}

static fc_status find_patches(search *s, fc_error *error)
{
    const fc_lattice *lattice = s->lattice;
    s->kinds = FC_ALLOC(s->arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(s->arena, error));
    FC_TRY(gather_ends(s, error));
    memset(s->kinds, 0, lattice->count);
    for (const chord_end *end = s->ends; end < s->ends + s->count; end++)
        for (int node = chord_from(s, end); node > 0; node--) {
            const ptrdiff_t point = point_on_chord(s, end, node);
            if (point >= 0)
                s->kinds[point] = may_be_gap(s, (size_t)point);
        }
    fc_slab_exchange_halo(lattice, s->kinds, 1);
    FC_TRY(fc_components_find(&s->shapes, lattice, s->kinds, 1, s->arena, error));
    s->patches = FC_ALLOC(s->arena, (size_t)s->shapes.count + 1, patch);
    FC_TRY(fc_arena_check(s->arena, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        s->patches[s->shapes.at[point]].nodes++;
    for (const chord_end *end = s->ends; end < s->ends + s->count; end++) {
        const ptrdiff_t point = chord_from(s, end) > 0 ? point_on_chord(s, end, 1) : -1;
        if (point >= 0)
            add_chord(end, &s->patches[s->shapes.at[point]]);
    }
    return fc_components_sum(&s->shapes, s->patches, sizeof *s->patches, error);
}

/* The axis that most of its chords lie along. */
static int main_axis(const patch *p)
{
    const int axis = p->chords[1] > p->chords[0];
    return p->chords[2] > p->chords[axis] ? 2 : axis;
}

static bool is_strip(const search *s, const patch *p)
{
    const double chords = p->chords[main_axis(p)], thickness = p->nodes / chords;
    return p->parting > chords / 2 ||
           chords >= least_aspect[s->lattice->dims] * pow(thickness, s->lattice->dims - 1);
}

/* The part of its speed that the flow keeps up to a strip that it crosses, or else 0. */
static double passing_speed(const search *s, const patch *p)
{
    const int axis = main_axis(p);
    const bool crosses = fabs(p->net[axis]) > least_mean_sine * p->speeds[axis] ||
                         p->squares > least_sine * least_sine * p->speed_squares;
    const bool passes = crosses && p->agreement > least_agreement * p->squares && p->outer > 0;
    return passes && is_strip(s, p) ? p->kept / p->outer : 0;
}

fc_status fc_has_strips(const fc_lattice *lattice, const fc_flow *flow, bool *has, fc_error *error)
{
    *has = false;
    for (size_t k = 0; !*has && k < FC_COUNT(longest_chords); k++) {
        FC_SCRATCH(arena);
        search s = {&arena, lattice, flow, .longest = longest_chords[k]};
        FC_TRY(find_patches(&s, error));
        for (size_t point = lattice->begin; point < lattice->end; point++)
            *has |= s.kinds[point] && is_strip(&s, &s.patches[s.shapes.at[point]]);
        *has = fc_comm_any(lattice->comm, *has);
    }
    return FC_OK;
}

static bool may_hide_body(const patch *p)
{
    const int axis = main_axis(p);
    const double count = p->blocked_chords[axis];
    return p->blocked > most_blocked * p->outer ||
           (count >= fewest_blocked &&
            p->blocked_nodes[axis] / count > p->nodes / p->chords[axis] + least_bulge);
}

static unsigned doubt_of(const patch *p, double speed)
{
    if (speed >= kept_speed)
        return may_hide_body(p) ? FC_STRIP_BRIDGED_IN_DOUBT : FC_STRIP_CLEAR;
    if (speed >= doubtful_speed)
        return FC_STRIP_KEPT_IN_DOUBT;
    const bool parts = p->parting > p->chords[main_axis(p)] / 2;
    return parts && p->slip > slipping_speed * p->outer_speeds ? FC_STRIP_KEPT_ALONG_FLOW
                                                               : FC_STRIP_CLEAR;
}

/* Raises the `doubts` of the points that it bridges, and of those that it leaves. */
static fc_status bridge(const search *s, fc_strips *strips, uint8_t *bridged, uint8_t *doubts,
                        fc_error *error)
{
    const fc_lattice *lattice = s->lattice;
    bool any = false;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        if (!s->kinds[point])
            continue;
        const patch *p = &s->patches[s->shapes.at[point]];
        const double speed = passing_speed(s, p);
        any |= s->kinds[point] = speed >= kept_speed;
        doubts[point] = (uint8_t)fc_max(doubts[point], doubt_of(p, speed));
    }
    if (!fc_comm_any(lattice->comm, any))
        return FC_OK;
    FC_TRY(fc_leave_out_bodies(lattice, s->flow, s->longest, s->kinds, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        bridged[point] |= s->kinds[point];
    fc_slab_exchange_halo(lattice, bridged, 1);
    strips->bridged = bridged;
    return FC_OK;
}

/* A part that was left in doubt may have been bridged with a thicker strip since. */
static void find_doubt(fc_strips *strips, const fc_lattice *lattice, const uint8_t *bridged,
                       const uint8_t *doubts)
{
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (doubts[point] > strips->doubt &&
            (doubts[point] == FC_STRIP_BRIDGED_IN_DOUBT || !bridged[point])) {
            strips->doubt = doubts[point];
            fc_lattice_position(lattice, point, strips->place);
        }
    strips->doubt = (unsigned)fc_comm_max_record(lattice->comm, strips->doubt, strips->place,
                                                 sizeof strips->place);
}

fc_status fc_judge_strips(fc_strips *strips, const fc_lattice *lattice, const fc_flow *flow,
                          const fc_flow *moving, fc_error *error)
{
    FC_SCRATCH(scratch);
    uint8_t *bridged = FC_ALLOC(&strips->arena, lattice->count, uint8_t);
    uint8_t *doubts = FC_ALLOC(&scratch, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&strips->arena, error));
    FC_TRY(fc_arena_check(&scratch, error));
    for (size_t k = 0; k < FC_COUNT(longest_chords); k++) {
        FC_SCRATCH(arena);
        search s = {&arena, lattice, flow, moving, bridged, .longest = longest_chords[k]};
        FC_TRY(find_patches(&s, error));
        FC_TRY(bridge(&s, strips, bridged, doubts, error));
    }
    if (strips->bridged)
        FC_TRY(fc_bridge_strip_ends(lattice, flow, bridged, error));
    find_doubt(strips, lattice, bridged, doubts);
    strips->settled = true;
    return FC_OK;
}

void fc_mark_strips(const fc_strips *strips, const fc_lattice *lattice, fc_flow *flow)
{
    for (size_t point = 0; point < lattice->count; point++)
        if (strips->bridged[point] && flow->tags[point] & FC_TAG_MISSING)
            flow->tags[point] = (uint8_t)((flow->tags[point] | FC_TAG_FILLED) & ~FC_TAG_MOVING);
}

void fc_warn_of_strips(const fc_strips *strips, fc_warnings *warnings)
{
    const double *x = strips->place;
    if (strips->doubt == FC_STRIP_KEPT_IN_DOUBT || strips->doubt == FC_STRIP_KEPT_ALONG_FLOW)
        fc_warn(warnings, FC_WARNING_STRIP,
                "Is the strip of missing vectors at (%g, %g, %g) a body or a shadow? %s, so it is "
                "taken as a body. If it is one, mark it in a Fluid Mask. If not, fill it before "
                "this filter.",
                x[0], x[1], x[2],
                strips->doubt == FC_STRIP_KEPT_IN_DOUBT ? "Flow crosses it, but slows"
                                                        : "The flow runs along it");
    if (strips->doubt == FC_STRIP_BRIDGED_IN_DOUBT)
        fc_warn(warnings, FC_WARNING_STRIP,
                "Does the strip of missing vectors at (%g, %g, %g) hide a body? It is bridged as a "
                "shadow, as the Filled array shows, but part of it holds the flow back. Mark any "
                "body in a Fluid Mask.",
                x[0], x[1], x[2]);
}
