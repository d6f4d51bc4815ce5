#include "mesh/faces.h"

enum { STRIP = 6, QUADRATIC_POLYGON = 36 };

/* The corners of a cell of higher order come first, and are those of the linear one. */
fc_cell_type fc_cell_type_of(int type)
{
    /* clang-format off */
    switch (type) {
    case 3: case 4: case 21: case 35: case 68: case 75: /* lines */
        return (fc_cell_type){1, 2, ""};
    case 5: case 22: case 34: case 69: case 76: /* triangles */
        return (fc_cell_type){2, 3, "01 12 20"};
    case 9: case 23: case 28: case 30: case 70: case 77: /* quadrilaterals */
        return (fc_cell_type){2, 4, "01 12 23 30"};
    case 8: /* pixels */
        return (fc_cell_type){2, 4, "01 13 32 20"};
    case 7: case STRIP: case QUADRATIC_POLYGON:
        return (fc_cell_type){2, 3, NULL};
    case 10: case 24: case 71: case 78: /* tetrahedra */
        return (fc_cell_type){3, 4, "013 123 203 021"};
    case 14: case 27: case 37: case 74: case 81: /* pyramids */
        return (fc_cell_type){3, 5, "0321 014 124 234 304"};
    case 13: case 26: case 31: case 32: case 73: case 80: /* wedges */
        return (fc_cell_type){3, 6, "012 354 0341 1452 2530"};
    case 12: case 25: case 29: case 33: case 72: case 79: /* hexahedra */
        return (fc_cell_type){3, 8, "0473 1265 0154 3762 0321 4567"};
    case 11: /* voxels */
        return (fc_cell_type){3, 8, "0462 1375 0154 2673 0231 4576"};
    case 15: /* pentagonal prisms */
        return (fc_cell_type){3, 10, "04321 56789 0165 1276 2387 3498 4059"};
    case 16: /* hexagonal prisms */
        return (fc_cell_type){3, 12, "054321 6789ab 0176 1287 2398 34a9 45ba 506b"};
    case 41: case 42: /* convex point sets and polyhedra */
        return (fc_cell_type){3, 4, NULL};
    default:
        return (fc_cell_type){0, 0, ""};
    }
    /* clang-format on */
}

void fc_each_face(const fc_open_mesh *mesh, size_t cell, fc_face_function *take, void *user)
{
    const int type = mesh->cells.types[cell], count = fc_corner_count(mesh, cell);
    const fc_cell_type shape = fc_cell_type_of(count > 0 ? type : 0);
    const int64_t *corners = fc_corners_of(mesh, cell);
    if (shape.faces) {
        for (const char *digit = shape.faces; *digit; digit += *digit == ' ') {
            int64_t face[6] = {0};
            int size = 0;
            for (; *digit > ' '; digit++)
                face[size++] = corners[*digit < 'a' ? *digit - '0' : *digit - 'a' + 10];
            take(user, face, size);
        }
    } else if (shape.dimension == 3) {
        const int64_t *stream = mesh->cells.faces + mesh->cells.face_starts[cell];
        for (int64_t left = *stream++; left > 0; left--, stream += 1 + *stream)
            take(user, stream + 1, (int)*stream);
    } else if (type == STRIP) {
        for (int k = 0; k < count; k++)
            take(user, (int64_t[]){corners[k - (k > 0)], corners[k + (k + 1 < count)]}, 2);
    } else {
        const int sides = type == QUADRATIC_POLYGON ? count / 2 : count;
        for (int k = 0; k < sides; k++)
            take(user, (int64_t[]){corners[k], corners[(k + 1) % sides]}, 2);
    }
}

/* Faces are sorted by their least corner, and told apart there by a hash of all. Its lowest bit
 * says whether the face is marked and its cell has other points too. */
typedef struct matching {
    size_t *ends; /* per point: of its hashes */
    uint64_t *hashes;
    const uint8_t *marked;
    bool cell_is_marked;
    fc_face_function *on_boundary, *inside;
    void *user;
} matching;

static int64_t least_of(const int64_t *corners, int count)
{
    int64_t least = corners[0];
    for (int k = 1; k < count; k++)
        least = corners[k] < least ? corners[k] : least;
    return least;
}

static bool are_marked(const uint8_t *marked, const int64_t *corners, int count)
{
    while (count > 0 && marked[corners[count - 1]])
        count--;
    return count == 0;
}

static uint64_t hash_of(const matching *m, const int64_t *corners, int count)
{
    uint64_t sum = 0;
    for (int k = 0; k < count; k++) {
        uint64_t x = (uint64_t)corners[k];
        for (int round = 0; round < 3; round++)
            x = (x ^ x >> 31) * 0x9e3779b97f4a7c15U;
        sum += x;
    }
    return sum << 1 | (!m->cell_is_marked && are_marked(m->marked, corners, count));
}

static void count_face(void *user, const int64_t *corners, int count)
{
    ((matching *)user)->ends[least_of(corners, count) + 1]++;
}

static void store_face(void *user, const int64_t *corners, int count)
{
    matching *m = user;
    m->hashes[m->ends[least_of(corners, count)]++] = hash_of(m, corners, count);
}

static void match_face(void *user, const int64_t *corners, int count)
{
    const matching *m = user;
    const int64_t least = least_of(corners, count);
    const uint64_t hash = hash_of(m, corners, count);
    int cells = 0, marked = 0;
    for (size_t i = least ? m->ends[least - 1] : 0; i < m->ends[least]; i++)
        if (m->hashes[i] >> 1 == hash >> 1) {
            cells++;
            marked += (int)(m->hashes[i] & 1);
        }
    if (cells == 1)
        m->on_boundary(m->user, corners, count);
    else if (marked > 1)
        m->inside(m->user, corners, count);
}

static void each_face(const fc_open_mesh *mesh, fc_face_function *take, matching *m)
{
    for (size_t cell = 0; cell < mesh->count; cell++) {
        m->cell_is_marked =
            are_marked(m->marked, fc_corners_of(mesh, cell), fc_corner_count(mesh, cell));
        fc_each_face(mesh, cell, take, m);
    }
}

fc_status fc_list_faces(const fc_open_mesh *mesh, const uint8_t *marked,
                        fc_face_function *on_boundary, fc_face_function *inside, void *user,
                        fc_error *error)
{
    const fc_dataset *d = mesh->dataset;
    if (mesh->count == 0)
        return FC_OK;
    if (!d->mesh.prepare)
        return fc_mesh_status(mesh,
                              d->mesh.faces(d->owner, NULL, on_boundary, user) ||
                                  d->mesh.faces(d->owner, marked, inside, user),
                              error);
    FC_SCRATCH(arena);
    matching m = {.marked = marked, .on_boundary = on_boundary, inside, user};
    m.ends = FC_ALLOC(&arena, mesh->point_count + 1, size_t);
    FC_TRY(fc_arena_check(&arena, error));
    each_face(mesh, count_face, &m);
    for (size_t point = 0; point < mesh->point_count; point++)
        m.ends[point + 1] += m.ends[point];
    m.hashes = FC_ALLOC(&arena, m.ends[mesh->point_count], uint64_t);
    FC_TRY(fc_arena_check(&arena, error));
    each_face(mesh, store_face, &m);
    each_face(mesh, match_face, &m);
    return FC_OK;
}
