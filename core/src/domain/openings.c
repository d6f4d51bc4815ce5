/* At a wall, the normal velocity falls towards zero as the wall is neared, however coarsely it was
 * measured. At an opening it does not, and it has one sign over a whole patch of the rim. */
#include "domain/openings.h"

#include "base/numeric.h"

/* A seed is a rim node that shows an opening by itself. */
static const double seed_cosine = 0.5;  /* between the flow and the normal */
static const double seed_speed = 0.05;  /* of the fastest flow */
static const double seed_decay = 0.75;  /* of the normal velocity two cells further in */
static const double seed_facing = 0.2;  /* how one-sided the solid is; a flat wall has 0.375 */
static const double patch_cosine = 0.2; /* for the rim nodes that join a seed's patch */
static const double patch_flow = 0.02;  /* of the flow through the whole boundary, one way */
static const double body_balance = 0.5; /* net over gross flow, for a body that fluid surrounds */

typedef struct rim_node {
    int32_t node;
    int32_t patch; /* the latest that it joined, from 1 */
    bool seed;
    double speed;  /* along the inward normal */
    double cosine; /* the same, over the whole speed */
} rim_node;

typedef struct body {
    bool enclosed;
    double net, gross;
} body;

typedef struct search {
    const fc_crossing *in;
    const fc_mesh *mesh;
    rim_node *rim;
    size_t rim_count;
    int32_t *label; /* per site, from 1: a solid's body, or a fluid node's place in `rim` */
    body *bodies;
    int32_t *queue;
} search;

static void velocity_at(const fc_crossing *in, int32_t node, double v[3])
{
    v[0] = v[1] = v[2] = 0;
    for (int d = 0; d < in->domain->mesh->dims; d++)
        v[in->domain->mesh->axis[d]] = in->velocity[d][node];
}

/* The solid site beyond one of a node's faces, or -1. */
static ptrdiff_t solid_beyond(const fc_domain *domain, int32_t node, int face)
{
    const size_t site = (size_t)domain->site_of[node];
    int at[3];
    fc_mesh_indices(domain->mesh, site, at);
    const ptrdiff_t other =
        fc_mesh_shift(domain->mesh, site, at, domain->mesh->axis[face / 2], face % 2 ? 1 : -1);
    return other >= 0 && domain->node_at[other] < 0 ? other : -1;
}

/* Sums the inward normals of a node's solid faces, and returns whether it has any. */
static bool solid_faces(const fc_domain *domain, int32_t node, double area[3])
{
    bool any = false;
    area[0] = area[1] = area[2] = 0;
    for (int face = 0; face < 2 * domain->mesh->dims; face++)
        if (solid_beyond(domain, node, face) >= 0) {
            area[domain->mesh->axis[face / 2]] += face % 2 ? -1 : 1;
            any = true;
        }
    return any;
}

/* Finds the inward normal with the staircase smoothed away, and returns how one-sided the solid is.
 * That is 0 next to a wall that moves, whose normal velocity is no sign of an opening. */
static double smooth_normal(const fc_crossing *in, size_t site, double normal[3])
{
    static const double binomial[] = {1, 4, 6, 4, 1};
    fc_nearby around[FC_MOST_AROUND];
    normal[0] = normal[1] = normal[2] = 0;
    for (int k = fc_mesh_around(in->domain->mesh, site, 2, around); k-- > 0;) {
        const int *o = around[k].offset;
        if (in->site_tags[around[k].site] & FC_TAG_MOVING)
            return 0;
        for (int a = 0; a < 3 && in->domain->node_at[around[k].site] < 0; a++)
            normal[a] -= o[a] * binomial[o[0] + 2] * binomial[o[1] + 2] * binomial[o[2] + 2];
    }
    const double length = fc_norm(normal);
    for (int a = 0; a < 3 && length > 0; a++)
        normal[a] /= length;
    static const double total_weight[] = {0, 16 * 6 * 6, 16 * 16 * 6, 16 * 16 * 16};
    return length / total_weight[in->domain->mesh->dims];
}

static bool keeps_its_speed(const search *s, const rim_node *rim, const double normal[3])
{
    int at[3];
    fc_mesh_indices(s->mesh, (size_t)s->in->domain->site_of[rim->node], at);
    ptrdiff_t site = 0;
    for (int a = 0; a < 3; a++) {
        const int i = fc_mesh_wrap(s->mesh, a, at[a] + (int)lround(2 * normal[a]));
        if (i < 0)
            return false;
        site += i * s->mesh->stride[a];
    }
    if (s->in->domain->node_at[site] < 0)
        return false;
    double v[3];
    velocity_at(s->in, s->in->domain->node_at[site], v);
    const double inner = fc_dot(v, normal) / rim->speed;
    return inner * seed_decay < 1 && inner > 0.5;
}

static size_t measure_rim(search *s)
{
    const fc_domain *domain = s->in->domain;
    double fastest = 0, v[3], area[3], normal[3];
    for (int32_t node = 0; node < (int32_t)domain->count; node++) {
        velocity_at(s->in, node, v);
        fastest = fc_max(fastest, fc_dot(v, v));
    }
    size_t seeds = 0;
    for (int32_t node = 0; fastest > 0 && node < (int32_t)domain->count; node++) {
        if (!solid_faces(domain, node, area))
            continue;
        const double facing = smooth_normal(s->in, (size_t)domain->site_of[node], normal);
        velocity_at(s->in, node, v);
        rim_node *rim = &s->rim[s->rim_count++];
        s->label[domain->site_of[node]] = (int32_t)s->rim_count;
        *rim = (rim_node){.node = node, .speed = facing > 0 ? fc_dot(v, normal) : 0};
        rim->cosine = rim->speed != 0 ? rim->speed / fc_norm(v) : 0;
        rim->seed = facing > seed_facing && fabs(rim->cosine) > seed_cosine &&
                    fabs(rim->speed) > seed_speed * sqrt(fastest) &&
                    keeps_its_speed(s, rim, normal);
        seeds += rim->seed;
    }
    return seeds;
}

/* Labels the solid that `seed` is part of, and returns whether it stays clear of the box. */
static bool flood_body(const search *s, int32_t seed, int32_t label)
{
    bool enclosed = true;
    size_t size = 0;
    s->queue[size++] = seed;
    s->label[seed] = label;
    for (size_t q = 0; q < size; q++) {
        size_t neighbours[6];
        const int count = fc_mesh_neighbours(s->mesh, (size_t)s->queue[q], neighbours);
        enclosed &= count == 2 * s->mesh->dims;
        for (int k = 0; k < count; k++)
            if (s->in->domain->node_at[neighbours[k]] < 0 && !s->label[neighbours[k]]) {
                s->label[neighbours[k]] = label;
                s->queue[size++] = (int32_t)neighbours[k];
            }
    }
    return enclosed;
}

/* A body within the fluid that gives back what it takes has no seeds. */
static void weigh_bodies(const search *s)
{
    const int faces = 2 * s->mesh->dims;
    int32_t count = 0;
    for (const rim_node *rim = s->rim; rim < s->rim + s->rim_count; rim++)
        for (int face = 0; face < faces; face++) {
            const ptrdiff_t solid = solid_beyond(s->in->domain, rim->node, face);
            if (solid < 0)
                continue;
            if (!s->label[solid]) {
                count++;
                s->bodies[count].enclosed = flood_body(s, (int32_t)solid, count);
            }
            const double v = s->in->velocity[face / 2][rim->node];
            s->bodies[s->label[solid]].net += face % 2 ? -v : v;
            s->bodies[s->label[solid]].gross += fabs(v);
        }
    for (rim_node *rim = s->rim; rim < s->rim + s->rim_count; rim++)
        for (int face = 0; rim->seed && face < faces; face++) {
            const ptrdiff_t solid = solid_beyond(s->in->domain, rim->node, face);
            const body *b = &s->bodies[solid < 0 ? 0 : s->label[solid]];
            rim->seed = !b->enclosed || fabs(b->net) >= body_balance * b->gross;
        }
}

static double boundary_flow(const search *s)
{
    const fc_domain *domain = s->in->domain;
    double both_ways = 0;
    for (const fc_port *port = domain->ports; port < domain->ports + domain->port_count; port++)
        both_ways += fabs(s->in->velocity[port->d][fc_port_node(port, 0)]);
    for (const rim_node *rim = s->rim; rim < s->rim + s->rim_count; rim++)
        both_ways += rim->seed ? fabs(rim->speed) : 0;
    return both_ways / 2;
}

/* Lists in the queue a chain of seeds, and the rim nodes near them where flow has the same sign.
 * Only seeds pass a patch on, so noise along a wall does not carry it far. */
static size_t grow_patch(const search *s, int32_t seed)
{
    const fc_domain *domain = s->in->domain;
    const double sign = copysign(1, s->rim[seed].speed);
    size_t size = 0;
    s->queue[size++] = seed;
    s->rim[seed].patch = seed + 1;
    for (size_t q = 0; q < size; q++) {
        if (!s->rim[s->queue[q]].seed)
            continue;
        fc_nearby around[FC_MOST_AROUND];
        const size_t site = (size_t)domain->site_of[s->rim[s->queue[q]].node];
        for (int k = fc_mesh_around(s->mesh, site, FC_MOST_REACH, around); k-- > 0;) {
            const int32_t other = s->label[around[k].site] - 1;
            if (domain->node_at[around[k].site] < 0 || other < 0 ||
                s->rim[other].patch == seed + 1 || sign * s->rim[other].cosine <= patch_cosine)
                continue;
            s->rim[other].patch = seed + 1;
            s->queue[size++] = other;
        }
    }
    return size;
}

static bool open_patches(const search *s)
{
    static const int fewest_seeds[] = {0, 1, 3, 8};
    const double least_flow = patch_flow * boundary_flow(s);
    bool found = false;
    for (int32_t r = 0; r < (int32_t)s->rim_count; r++) {
        if (!s->rim[r].seed || s->rim[r].patch)
            continue;
        const size_t size = grow_patch(s, r);
        double flow = 0, seed_flow = 0;
        int seeds = 0;
        for (size_t q = 0; q < size; q++) {
            const rim_node *rim = &s->rim[s->queue[q]];
            flow += fabs(rim->speed);
            seed_flow += rim->seed ? fabs(rim->speed) : 0;
            seeds += rim->seed;
        }
        if (seeds < fewest_seeds[s->mesh->dims] || seed_flow < least_flow || 2 * seed_flow < flow)
            continue;
        for (size_t q = 0; q < size; q++) {
            const rim_node *rim = &s->rim[s->queue[q]];
            if (s->in->entry[rim->node] <= 0)
                s->in->entry[rim->node] = (float)rim->speed;
        }
        found = true;
    }
    return found;
}

fc_status fc_find_openings(const fc_crossing *crossing, bool *found, fc_error *error)
{
    const fc_domain *domain = crossing->domain;
    size_t most_rim = 0;
    for (int d = 0; d < domain->mesh->dims; d++)
        most_rim += 2 * domain->run_count[d];
    *found = false;
    if (domain->count == domain->mesh->count)
        return FC_OK;

    fc_arena arena = {0};
    search s = {.in = crossing, .mesh = domain->mesh};
    s.rim = FC_TAKE(&arena, most_rim, rim_node);
    s.bodies = FC_TAKE(&arena, most_rim + 1, body);
    s.label = FC_TAKE(&arena, s.mesh->count, int32_t);
    s.queue = FC_TAKE(&arena, s.mesh->count, int32_t);
    const fc_status status = fc_arena_check(&arena, error);
    if (status == FC_OK && measure_rim(&s) > 0) {
        weigh_bodies(&s);
        *found = open_patches(&s);
    }
    fc_arena_free(&arena);
    return status;
}

/* Lists the tagged nodes that are joined to `seed`, and sums their inward normals. */
static size_t gather_named(const fc_crossing *in, int32_t seed, bool *visited, int32_t *patch,
                           double normal[3])
{
    const fc_domain *domain = in->domain;
    size_t size = 0;
    patch[size++] = seed;
    visited[seed] = true;
    for (size_t p = 0; p < size; p++) {
        const size_t site = (size_t)domain->site_of[patch[p]];
        double area[3];
        int at[3];
        solid_faces(domain, patch[p], area);
        fc_mesh_indices(domain->mesh, site, at);
        for (int a = 0; a < 3; a++)
            normal[a] += area[a] + (fc_mesh_shift(domain->mesh, site, at, a, -1) < 0) -
                         (fc_mesh_shift(domain->mesh, site, at, a, 1) < 0);
        fc_nearby around[FC_MOST_AROUND];
        for (int k = fc_mesh_around(domain->mesh, site, 1, around); k-- > 0;) {
            const int32_t other = domain->node_at[around[k].site];
            if (other >= 0 && !visited[other] && in->tags[other] & FC_TAG_INFLOW) {
                visited[other] = true;
                patch[size++] = other;
            }
        }
    }
    return size;
}

/* A patch that caps a vessel lets flow in and out as it reverses. One that does not, such as a
 * slice across a vessel, has no inside and outside, and is always inflow. */
static void open_named(const fc_crossing *in, const int32_t *patch, size_t size,
                       const double normal[3])
{
    double v[3], speeds = 0, across = 0;
    const double area = fc_norm(normal);
    for (size_t p = 0; p < size && area > 0; p++) {
        velocity_at(in, patch[p], v);
        speeds += fc_norm(v);
        across += fabs(fc_dot(v, normal)) / area;
    }
    const bool caps = 8 * area >= (double)size && across >= patch_cosine * speeds;
    for (size_t p = 0; p < size; p++) {
        velocity_at(in, patch[p], v);
        in->entry[patch[p]] = caps ? (float)(fc_dot(v, normal) / area) : 1;
    }
}

fc_status fc_name_openings(const fc_crossing *crossing, fc_error *error)
{
    const size_t count = crossing->domain->count;
    fc_arena arena = {0};
    bool *visited = FC_TAKE(&arena, count, bool);
    int32_t *patch = FC_TAKE(&arena, count, int32_t);
    const fc_status status = fc_arena_check(&arena, error);
    for (int32_t node = 0; status == FC_OK && node < (int32_t)count; node++)
        if (crossing->tags[node] & FC_TAG_INFLOW && !visited[node]) {
            double normal[3] = {0};
            const size_t size = gather_named(crossing, node, visited, patch, normal);
            open_named(crossing, patch, size, normal);
        }
    fc_arena_free(&arena);
    return status;
}
