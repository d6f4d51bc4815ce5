#include "examine/strip_ends.h"

#include <string.h>

#include "grid/components.h"
#include "grid/slab.h"

/* Gives `value` to the points that have a neighbour with it. Taking those at the corners on every
 * other call makes an octagon, which is nearly round. */
static void spread(const fc_lattice *lattice, uint8_t value, bool corners, uint8_t *marks,
                   uint8_t *before)
{
    fc_nearby around[FC_MOST_AROUND];
    memcpy(before, marks, lattice->count);
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (before[point] != value)
            for (int k = fc_lattice_around(lattice, point, 1, around); k-- > 0;) {
                const int *by = around[k].offset;
                if (before[around[k].point] == value &&
                    (corners || by[0] * by[0] + by[1] * by[1] + by[2] * by[2] == 1))
                    marks[point] = value;
            }
    fc_slab_exchange_halo(lattice, marks, 1);
}

/* It is a morphological opening. */
fc_status fc_leave_out_bodies(const fc_lattice *lattice, const fc_flow *flow, int thickness,
                              uint8_t *strip, fc_error *error)
{
    FC_SCRATCH(arena);
    uint8_t *body = FC_ALLOC(&arena, 2 * lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t point = 0; point < lattice->count; point++)
        body[point] = (flow->tags[point] & FC_TAG_MISSING) != 0;
    for (uint8_t value = 0; value < 2; value++)
        for (int layer = 0; layer < (thickness + 1) / 2; layer++)
            spread(lattice, value, layer % 2, body, body + lattice->count);
    for (size_t point = 0; point < lattice->count; point++)
        strip[point] &= !body[point];
    return FC_OK;
}

/* In nodes from the bridged part. A plate that the strip crosses goes on further. */
enum { REACH = 8 };
/* In nodes. What is thicker is the wall that the strip ends in. */
enum { THICKNESS = 6 };

typedef struct search {
    const fc_lattice *lattice;
    uint8_t *left;     /* per point: missing, and not bridged */
    uint8_t *distance; /* per point: 1 where it is bridged, and 0 beyond reach */
    fc_components patches;
} search;

static void find_distances(const search *s)
{
    const fc_lattice *lattice = s->lattice;
    fc_nearby around[FC_MOST_AROUND];
    for (int distance = 1; distance <= REACH; distance++) {
        for (size_t point = lattice->begin; point < lattice->end; point++) {
            if (!s->left[point] || s->distance[point])
                continue;
            for (int k = fc_lattice_around(lattice, point, 1, around); k-- > 0;)
                if (s->distance[around[k].point] == distance)
                    s->distance[point] = (uint8_t)(distance + 1);
        }
        fc_slab_exchange_halo(lattice, s->distance, 1);
    }
}

static bool is_deep(const search *s, size_t point, int radius)
{
    fc_nearby around[FC_MOST_AROUND];
    int left = 1;
    for (int k = fc_lattice_around(s->lattice, point, radius, around); k-- > 0;)
        left += s->left[around[k].point];
    return left == (int)pow(2 * radius + 1, s->lattice->dims);
}

fc_status fc_bridge_strip_ends(const fc_lattice *lattice, const fc_flow *flow, uint8_t *bridged,
                               fc_error *error)
{
    FC_SCRATCH(arena);
    search s = {.lattice = lattice};
    s.left = FC_ALLOC(&arena, lattice->count, uint8_t);
    s.distance = fc_duplicate(&arena, bridged, lattice->count);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t point = 0; point < lattice->count; point++)
        s.left[point] = !bridged[point] &&
                        (flow->tags[point] & (FC_TAG_MISSING | FC_TAG_MOVING)) == FC_TAG_MISSING;
    FC_TRY(fc_leave_out_bodies(lattice, flow, THICKNESS, s.left, error));
    find_distances(&s);
    FC_TRY(fc_components_find(&s.patches, lattice, s.left, 1, &arena, error));
    double *against = FC_ALLOC(&arena, (size_t)s.patches.count + 1, double);
    FC_TRY(fc_arena_check(&arena, error));
    /* An input with a mask has most likely marked its bodies there. */
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (s.left[point])
            against[s.patches.at[point]] +=
                !s.distance[point] || is_deep(&s, point, flow->has.fluid_mask ? 2 : 1);
    FC_TRY(fc_components_sum(&s.patches, against, sizeof *against, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        bridged[point] |= s.left[point] && against[s.patches.at[point]] == 0;
    fc_slab_exchange_halo(lattice, bridged, 1);
    return FC_OK;
}
