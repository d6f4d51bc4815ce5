/* Openings that the input names. A patch that caps a vessel lets flow in and out as it reverses.
 * One that does not, such as a slice across a vessel, has no inside and outside, and is always
 * inflow. */
#include "examine/mask_openings.h"
#include "grid/components.h"
#include "util/numeric.h"

/* Flow within 12° of a patch runs along it. Twice that makes an inlet of an oblique outlet. */
static const double cap_cosine = 0.2;
/* The exposed faces of a cap all look one way, so their normals add up to its area. Those of a
 * slice cancel. This is the most nodes that a cap has for each face of that sum: its greatest
 * thickness. */
static const double thickest_cap = 8;

/* The sums over a patch, in two rounds. */
typedef struct shape {
    double nodes, normal[3];
} shape;

typedef struct passage {
    double speeds, across;
} passage;

/* Adds the inward normals of a point's faces on the solid and on the box. */
static void add_faces(const fc_lattice *lattice, const fc_flow *flow, size_t point, shape *patch)
{
    int at[3];
    fc_lattice_indices(lattice, point, at);
    patch->nodes++;
    for (int face = 0; face < 2 * lattice->dims; face++) {
        const int axis = lattice->axis[face / 2], by = face % 2 ? 1 : -1;
        const ptrdiff_t other = fc_lattice_shift(lattice, point, at, axis, by);
        if (other < 0 || !fc_is_fluid(flow, (size_t)other))
            patch->normal[axis] -= by;
    }
}

fc_status fc_name_openings(const fc_lattice *lattice, const fc_flow *flow, const double rates[3],
                           fc_openings *openings, fc_error *error)
{
    FC_SCRATCH(arena);
    fc_components patches;
    uint8_t *named = FC_ALLOC(&arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t point = 0; point < lattice->count; point++)
        named[point] = fc_is_fluid(flow, point) && flow->tags[point] & FC_TAG_INFLOW;
    FC_TRY(fc_components_find(&patches, lattice, named, 1, &arena, error));
    shape *shapes = FC_ALLOC(&arena, (size_t)patches.count + 1, shape);
    passage *passages = FC_ALLOC(&arena, (size_t)patches.count + 1, passage);
    FC_TRY(fc_arena_check(&arena, error));

    int32_t p;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if ((p = patches.at[point]))
            add_faces(lattice, flow, point, &shapes[p]);
    FC_TRY(fc_components_sum(&patches, shapes, sizeof *shapes, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if ((p = patches.at[point])) {
            double v[3];
            fc_scaled_velocity(flow, rates, point, v);
            passages[p].across += fabs(fc_dot(v, shapes[p].normal));
            passages[p].speeds += fc_norm(v);
        }
    FC_TRY(fc_components_sum(&patches, passages, sizeof *passages, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if ((p = patches.at[point])) {
            const double area = fc_norm(shapes[p].normal);
            const bool caps = thickest_cap * area >= shapes[p].nodes &&
                              passages[p].across >= cap_cosine * area * passages[p].speeds;
            fc_opening_node node = {(int32_t)point, FC_NAMED_PATCH,
                                    caps ? FC_BOUNDARY_AUTOMATIC : FC_BOUNDARY_INFLOW,
                                    .patch = patches.name[p]};
            for (int a = 0; caps && a < 3; a++)
                node.normal[a] = shapes[p].normal[a] / area;
            fc_add_opening_node(openings, node);
        }
    return FC_OK;
}
