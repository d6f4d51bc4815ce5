#include "examine/sides.h"

#include "grid/slab.h"

static bool is_judged(const fc_lattice *lattice, int axis, int side)
{
    return lattice->dims > 1 && lattice->whole[axis] > 1 &&
           lattice->face[axis][side] == FC_BOUNDARY_AUTOMATIC &&
           !fc_lattice_on_axis(lattice, axis, side);
}

/* The two axes along a side, with one that has several nodes first. */
static int axis_along(const fc_lattice *lattice, int axis, int which)
{
    const int other[2] = {axis == 0, axis == 2 ? 1 : 2};
    return other[which ^ (lattice->whole[other[0]] == 1)];
}

fc_status fc_sides_init(fc_sides *sides, const fc_lattice *lattice, fc_error *error)
{
    for (int face = 0; face < 6; face++) {
        fc_side *s = &sides->sides[face];
        *s = (fc_side){.axis = face / 2, .side = face % 2};
        if (!is_judged(lattice, s->axis, s->side))
            continue;
        for (int k = 0; k < 2; k++)
            s->n[k] = lattice->whole[axis_along(lattice, s->axis, k)];
        s->count = (size_t)s->n[0] * (size_t)s->n[1];
        /* The layers, `fluid` and `filled` follow one another, so ranks share them at once. */
        double *values = FC_ALLOC(&sides->arena, (FC_LAYERS + 2) * s->count, double);
        s->open = FC_ALLOC(&sides->arena, s->count, bool);
        FC_TRY(fc_arena_check(&sides->arena, error));
        for (size_t layer = 0; layer < FC_LAYERS; layer++)
            s->inward[layer] = values + layer * s->count;
        s->fluid = values + FC_LAYERS * s->count;
        s->filled = s->fluid + s->count;
    }
    return FC_OK;
}

void fc_sides_clear(fc_sides *sides)
{
    fc_arena_free(&sides->arena);
    *sides = (fc_sides){0};
}

/* The own point at a side's node i, and this many layers in; or -1. */
static ptrdiff_t point_of(const fc_lattice *lattice, const fc_side *s, size_t i, int depth)
{
    int at[3];
    at[s->axis] = s->side ? lattice->whole[s->axis] - 1 - depth : depth;
    at[axis_along(lattice, s->axis, 0)] = (int)(i % (size_t)s->n[0]);
    at[axis_along(lattice, s->axis, 1)] = (int)(i / (size_t)s->n[0]);
    ptrdiff_t point = 0;
    for (int a = 0; a < 3; a++) {
        const int index = at[a] - lattice->offset[a];
        if (index < 0 || index >= lattice->n[a])
            return -1;
        point += index * lattice->stride[a];
    }
    return fc_lattice_owns(lattice, (size_t)point) ? point : -1;
}

static void read_own(fc_side *s, const fc_lattice *lattice, const fc_flow *flow)
{
    const int nodes = lattice->whole[s->axis];
    const int depths[FC_LAYERS] = {0, 1, nodes / 4, nodes / 2};
    for (int layer = 0; layer < FC_LAYERS; layer++)
        for (size_t i = 0; i < s->count; i++) {
            const ptrdiff_t point = point_of(lattice, s, i, depths[layer]);
            if (point < 0 || !fc_is_fluid(flow, (size_t)point))
                continue;
            const bool filled = flow->tags[point] & (FC_TAG_FILLED | FC_TAG_OUTLIER);
            (filled ? s->filled : s->fluid)[i] += layer == FC_AT_SIDE;
            if (!fc_is_wild(flow, (size_t)point))
                s->inward[layer][i] = (s->side ? -1 : 1) * flow->velocity[s->axis][point];
        }
}

/* Each value is 0 on all ranks but one. */
static fc_status share(fc_comm *comm, double *values, size_t count, fc_error *error)
{
    FC_SCRATCH(arena);
    struct entry {
        size_t index;
        double value;
    } *own = fc_alloc(&arena, count, sizeof *own), *all;
    FC_TRY(fc_arena_check(&arena, error));
    size_t owned = 0, total;
    for (size_t i = 0; i < count; i++)
        if (values[i] != 0)
            own[owned++] = (struct entry){i, values[i]};
    FC_TRY(fc_comm_gather_all(comm, own, owned, sizeof *own, &arena, (void **)&all, &total, error));
    for (size_t k = 0; k < total; k++)
        values[all[k].index] = all[k].value;
    return FC_OK;
}

/* If most of a side is filled, as in an empty frame, there is nothing else to go by. */
static void trust_filled_side(fc_side *s)
{
    double surplus = 0;
    for (size_t i = 0; i < s->count; i++)
        surplus += s->filled[i] - s->fluid[i];
    for (size_t i = 0; surplus > 0 && i < s->count; i++) {
        s->fluid[i] += s->filled[i];
        s->filled[i] = 0;
    }
}

fc_status fc_sides_read(fc_sides *sides, const fc_lattice *lattice, const fc_flow *flow,
                        fc_error *error)
{
    FC_TRY(fc_sides_init(sides, lattice, error));
    const double per_cell[3] = {1 / lattice->h[0], 1 / lattice->h[1], 1 / lattice->h[2]};
    const double cells = fc_find_fastest(lattice, flow, per_cell).sound_speed;
    for (fc_side *s = sides->sides; s < sides->sides + 6; s++) {
        s->at_rest = FC_AT_REST * cells * lattice->h[s->axis];
        read_own(s, lattice, flow);
        if (lattice->comm && s->count > 0)
            FC_TRY(share(lattice->comm, s->inward[0], (FC_LAYERS + 2) * s->count, error));
        trust_filled_side(s);
    }
    return FC_OK;
}

void fc_sides_join(fc_sides *sides, const fc_sides *sample)
{
    for (int face = 0; face < 6; face++) {
        fc_side *s = &sides->sides[face];
        const fc_side *other = &sample->sides[face];
        s->evidence = s->evidence > other->evidence ? s->evidence : other->evidence;
        for (size_t i = 0; i < s->count; i++)
            s->open[i] |= other->open[i];
    }
}

size_t fc_sides_count_leaks(const fc_sides *sides)
{
    size_t count = 0;
    for (const fc_side *s = sides->sides; s < sides->sides + 6; s++)
        for (size_t i = 0; i < s->count; i++)
            count += fc_side_leaks(s, i);
    return count;
}

/* Closing a leak may lower the top speed, and so make one of a slower node. */
void fc_sides_close(const fc_sides *sides, const fc_lattice *lattice, fc_flow *flow)
{
    const bool leaks = fc_sides_count_leaks(sides) > 0;
    for (const fc_side *s = sides->sides; s < sides->sides + 6; s++)
        for (size_t i = 0; i < s->count; i++) {
            const ptrdiff_t point = s->open[i] ? -1 : point_of(lattice, s, i, 0);
            if (point >= 0 && (leaks || fc_is_wild(flow, (size_t)point)))
                flow->velocity[s->axis][point] = 0;
        }
    for (int d = 0; d < lattice->dims; d++)
        fc_slab_exchange_halo(lattice, flow->velocity[lattice->axis[d]], sizeof(double));
}
