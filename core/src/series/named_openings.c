/* Openings that the input names. A patch that caps a vessel lets flow in and out as it reverses.
 * One that does not, such as a slice across a vessel, has no inside and outside, and is always
 * inflow. */
#include "grid/components.h"
#include "series/openings.h"
#include "util/numeric.h"

static const double cap_cosine = 0.2; /* between the flow and a cap's normal */

/* The sums over a patch, in two rounds. */
typedef struct shape {
    double nodes, normal[3];
} shape;

typedef struct passage {
    double speeds, across;
} passage;

/* Adds the inward normals of a node's faces on the solid and on the box. */
static void add_faces(const fc_domain *domain, int32_t node, shape *patch)
{
    const fc_lattice *lattice = domain->lattice;
    const size_t point = (size_t)domain->point_of[node];
    int at[3];
    fc_lattice_indices(lattice, point, at);
    patch->nodes++;
    for (int face = 0; face < 2 * lattice->dims; face++) {
        const int axis = lattice->axis[face / 2], by = face % 2 ? 1 : -1;
        const ptrdiff_t other = fc_lattice_shift(lattice, point, at, axis, by);
        if (other < 0 || domain->unknown_at[other] < 0)
            patch->normal[axis] -= by;
    }
}

static double speed_across(const fc_crossing *in, int32_t node, const shape *patch, double *speed)
{
    const double area = fc_norm(patch->normal);
    double v[3];
    fc_crossing_velocity(in, node, v);
    *speed = fc_norm(v);
    return area > 0 ? fc_dot(v, patch->normal) / area : 0;
}

static fc_status open_named(const fc_crossing *in, fc_components *patches, fc_arena *arena,
                            fc_error *error)
{
    const fc_domain *domain = in->domain;
    const int32_t count = (int32_t)domain->count;
    uint8_t *named = FC_ALLOC(arena, domain->lattice->count, uint8_t);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t node = 0; node < domain->known; node++)
        named[domain->point_of[node]] = in->tags[node] & FC_TAG_INFLOW;
    FC_TRY(fc_components_find(patches, domain->lattice, named, 1, error));
    shape *shapes = FC_ALLOC(arena, (size_t)patches->count + 1, shape);
    passage *passages = FC_ALLOC(arena, (size_t)patches->count + 1, passage);
    FC_TRY(fc_arena_check(arena, error));

    int32_t p;
    double speed;
    for (int32_t node = 0; node < count; node++)
        if ((p = patches->at[domain->point_of[node]]))
            add_faces(domain, node, &shapes[p]);
    FC_TRY(fc_components_sum(patches, shapes, sizeof *shapes, error));
    for (int32_t node = 0; node < count; node++)
        if ((p = patches->at[domain->point_of[node]])) {
            passages[p].across += fabs(speed_across(in, node, &shapes[p], &speed));
            passages[p].speeds += speed;
        }
    FC_TRY(fc_components_sum(patches, passages, sizeof *passages, error));
    for (int32_t node = 0; node < count; node++)
        if ((p = patches->at[domain->point_of[node]])) {
            const bool caps = 8 * fc_norm(shapes[p].normal) >= shapes[p].nodes &&
                              passages[p].across >= cap_cosine * passages[p].speeds;
            in->entry[node] = caps ? (float)speed_across(in, node, &shapes[p], &speed) : 1;
        }
    return FC_OK;
}

fc_status fc_name_openings(const fc_crossing *crossing, fc_error *error)
{
    fc_arena arena = {0};
    fc_components patches = {0};
    const fc_status status = open_named(crossing, &patches, &arena, error);
    fc_components_clear(&patches);
    fc_arena_free(&arena);
    return status;
}
