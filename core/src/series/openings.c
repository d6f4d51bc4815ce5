/* At a wall, the normal velocity falls towards zero as the wall is neared, however coarsely it was
 * measured. At an opening it does not, and it has one sign over a whole patch of the rim. */
#include "series/openings.h"

#include <string.h>

#include "grid/components.h"
#include "grid/slab.h"
#include "util/numeric.h"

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
    bool seed;
    double speed;  /* along the inward normal */
    double cosine; /* the same, over the whole speed */
} rim_node;

/* The sums over a solid, and over a patch of the rim. */
typedef struct body {
    double contacts; /* with the box */
    double net, gross;
} body;

typedef struct patch {
    double seeds, seed_flow, flow;
} patch;

typedef struct search {
    fc_arena arena;
    const fc_crossing *in;
    const fc_lattice *lattice;
    rim_node *rim;
    size_t rim_count;
    uint8_t *kinds; /* per point, for finding patches */
    fc_components solids, chains;
} search;

/* The solid point beyond one of a node's faces, or -1. */
static ptrdiff_t solid_beyond(const fc_domain *domain, int32_t node, int face)
{
    const size_t point = (size_t)domain->point_of[node];
    int at[3];
    fc_lattice_indices(domain->lattice, point, at);
    const ptrdiff_t other = fc_lattice_shift(domain->lattice, point, at,
                                             domain->lattice->axis[face / 2], face % 2 ? 1 : -1);
    return other >= 0 && domain->unknown_at[other] < 0 ? other : -1;
}

static bool touches_solid(const fc_domain *domain, int32_t node)
{
    for (int face = 0; face < 2 * domain->lattice->dims; face++)
        if (solid_beyond(domain, node, face) >= 0)
            return true;
    return false;
}

/* Finds the inward normal with the staircase smoothed away, and returns how one-sided the solid is.
 * That is 0 next to a wall that moves, whose normal velocity is no sign of an opening. */
static double smooth_normal(const fc_crossing *in, size_t point, double normal[3])
{
    static const double binomial[] = {1, 4, 6, 4, 1};
    fc_nearby around[FC_MOST_AROUND];
    normal[0] = normal[1] = normal[2] = 0;
    for (int k = fc_lattice_around(in->domain->lattice, point, 2, around); k-- > 0;) {
        const int *o = around[k].offset;
        if (in->site_tags[around[k].point] & FC_TAG_MOVING)
            return 0;
        for (int a = 0; a < 3 && in->domain->unknown_at[around[k].point] < 0; a++)
            normal[a] -= o[a] * binomial[o[0] + 2] * binomial[o[1] + 2] * binomial[o[2] + 2];
    }
    const double length = fc_norm(normal);
    for (int a = 0; a < 3 && length > 0; a++)
        normal[a] /= length;
    static const double total_weight[] = {0, 16 * 6 * 6, 16 * 16 * 6, 16 * 16 * 16};
    return length / total_weight[in->domain->lattice->dims];
}

static bool keeps_its_speed(const search *s, const rim_node *rim, const double normal[3])
{
    int at[3];
    fc_lattice_indices(s->lattice, (size_t)s->in->domain->point_of[rim->node], at);
    ptrdiff_t point = 0;
    for (int a = 0; a < 3; a++) {
        const int i = fc_lattice_wrap(s->lattice, a, at[a] + (int)lround(2 * normal[a]));
        if (i < 0)
            return false;
        point += i * s->lattice->stride[a];
    }
    if (s->in->domain->unknown_at[point] < 0)
        return false;
    double v[3];
    fc_crossing_velocity(s->in, s->in->domain->unknown_at[point], v);
    const double inner = fc_dot(v, normal) / rim->speed;
    return inner * seed_decay < 1 && inner > 0.5;
}

/* Returns whether there are seeds. */
static bool measure_rim(search *s)
{
    const fc_domain *domain = s->in->domain;
    double fastest = 0, v[3], normal[3];
    for (int32_t node = 0; node < (int32_t)domain->count; node++) {
        fc_crossing_velocity(s->in, node, v);
        fastest = fc_max(fastest, fc_dot(v, v));
    }
    fastest = fc_comm_max(s->lattice->comm, fastest);
    bool seeds = false;
    for (int32_t node = 0; fastest > 0 && node < (int32_t)domain->count; node++) {
        if (!touches_solid(domain, node))
            continue;
        const double facing = smooth_normal(s->in, (size_t)domain->point_of[node], normal);
        fc_crossing_velocity(s->in, node, v);
        rim_node *rim = &s->rim[s->rim_count++];
        *rim = (rim_node){.node = node, .speed = facing > 0 ? fc_dot(v, normal) : 0};
        rim->cosine = rim->speed != 0 ? rim->speed / fc_norm(v) : 0;
        rim->seed = facing > seed_facing && fabs(rim->cosine) > seed_cosine &&
                    fabs(rim->speed) > seed_speed * sqrt(fastest) &&
                    keeps_its_speed(s, rim, normal);
        seeds |= rim->seed;
    }
    return fc_comm_any(s->lattice->comm, seeds);
}

/* A body within the fluid that gives back what it takes has no seeds. */
static fc_status weigh_bodies(search *s, fc_error *error)
{
    const fc_domain *domain = s->in->domain;
    const int faces = 2 * s->lattice->dims;
    for (size_t point = 0; point < s->lattice->count; point++)
        s->kinds[point] = domain->unknown_at[point] < 0;
    FC_TRY(fc_components_find(&s->solids, s->lattice, s->kinds, 0, error));
    body *bodies = FC_ALLOC(&s->arena, (size_t)s->solids.count + 1, body);
    FC_TRY(fc_arena_check(&s->arena, error));
    const int32_t *body_at = s->solids.at;
    size_t neighbours[6];
    for (size_t point = s->lattice->begin; point < s->lattice->end; point++)
        if (body_at[point] && bodies[body_at[point]].contacts == 0)
            bodies[body_at[point]].contacts =
                faces - fc_lattice_neighbours(s->lattice, point, neighbours);
    for (const rim_node *rim = s->rim; rim < s->rim + s->rim_count; rim++)
        for (int face = 0; face < faces; face++) {
            const ptrdiff_t solid = solid_beyond(domain, rim->node, face);
            if (solid < 0)
                continue;
            const double v = s->in->velocity[face / 2][rim->node];
            bodies[body_at[solid]].net += face % 2 ? -v : v;
            bodies[body_at[solid]].gross += fabs(v);
        }
    FC_TRY(fc_components_sum(&s->solids, bodies, sizeof *bodies, error));
    for (rim_node *rim = s->rim; rim < s->rim + s->rim_count; rim++)
        for (int face = 0; rim->seed && face < faces; face++) {
            const ptrdiff_t solid = solid_beyond(domain, rim->node, face);
            const body *b = &bodies[solid < 0 ? 0 : body_at[solid]];
            rim->seed = b->contacts > 0 || fabs(b->net) >= body_balance * b->gross;
        }
    return FC_OK;
}

static double boundary_flow(const search *s)
{
    const fc_domain *domain = s->in->domain;
    double both_ways = 0;
    for (const fc_boundary_node *port = domain->ports; port < domain->ports + domain->port_count;
         port++)
        both_ways += fabs(s->in->velocity[port->d][fc_boundary_unknown(port, 0)]);
    for (const rim_node *rim = s->rim; rim < s->rim + s->rim_count; rim++)
        both_ways += rim->seed ? fabs(rim->speed) : 0;
    return fc_comm_sum(s->lattice->comm, both_ways) / 2;
}

static uint8_t kind_of(const rim_node *rim)
{
    return rim->speed > 0 ? 1 : 2;
}

/* A patch is a chain of seeds, and the rim nodes near them where flow has the same sign. Only seeds
 * pass a patch on, so noise along a wall does not carry it far. This lists those that a node is in.
 */
static int patches_of(const search *s, const rim_node *rim, int32_t patches[FC_MOST_AROUND])
{
    const size_t point = (size_t)s->in->domain->point_of[rim->node];
    patches[0] = s->chains.at[point];
    if (rim->seed || fabs(rim->cosine) <= patch_cosine)
        return rim->seed;
    fc_nearby around[FC_MOST_AROUND];
    int count = 0;
    for (int k = fc_lattice_around(s->lattice, point, FC_HALO, around); k-- > 0;) {
        const int32_t chain = s->chains.at[around[k].point];
        bool is_new = s->kinds[around[k].point] == kind_of(rim);
        for (int p = 0; is_new && p < count; p++)
            is_new = s->chains.name[patches[p]] != s->chains.name[chain];
        if (is_new)
            patches[count++] = chain;
    }
    return count;
}

static fc_status open_patches(search *s, bool *found, fc_error *error)
{
    static const int fewest_seeds[] = {0, 1, 3, 8};
    const double least_flow = patch_flow * boundary_flow(s);
    const rim_node *const beyond = s->rim + s->rim_count;
    memset(s->kinds, 0, s->lattice->count);
    for (const rim_node *rim = s->rim; rim < beyond; rim++)
        s->kinds[s->in->domain->point_of[rim->node]] = rim->seed ? kind_of(rim) : 0;
    fc_slab_exchange_halo(s->lattice, s->kinds, 1);
    FC_TRY(fc_components_find(&s->chains, s->lattice, s->kinds, FC_HALO, error));
    patch *patches = FC_ALLOC(&s->arena, (size_t)s->chains.count + 1, patch);
    FC_TRY(fc_arena_check(&s->arena, error));

    int32_t list[FC_MOST_AROUND];
    for (const rim_node *rim = s->rim; rim < beyond; rim++)
        for (int k = patches_of(s, rim, list); k-- > 0;) {
            patches[list[k]].seeds += rim->seed;
            patches[list[k]].seed_flow += rim->seed ? fabs(rim->speed) : 0;
            patches[list[k]].flow += fabs(rim->speed);
        }
    FC_TRY(fc_components_sum(&s->chains, patches, sizeof *patches, error));
    for (const rim_node *rim = s->rim; rim < beyond; rim++)
        for (int k = patches_of(s, rim, list); k-- > 0;) {
            const patch *p = &patches[list[k]];
            if (p->seeds < fewest_seeds[s->lattice->dims] || p->seed_flow < least_flow ||
                2 * p->seed_flow < p->flow)
                continue;
            if (s->in->entry[rim->node] <= 0)
                s->in->entry[rim->node] = (float)rim->speed;
            *found = true;
        }
    *found = fc_comm_any(s->lattice->comm, *found);
    return FC_OK;
}

static fc_status look(search *s, bool *found, fc_error *error)
{
    size_t most_rim = 0;
    for (int d = 0; d < s->lattice->dims; d++)
        most_rim += 2 * s->in->domain->segments[d].count;
    s->rim = FC_ALLOC(&s->arena, most_rim, rim_node);
    s->kinds = FC_ALLOC(&s->arena, s->lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&s->arena, error));
    if (!measure_rim(s))
        return FC_OK;
    FC_TRY(weigh_bodies(s, error));
    return open_patches(s, found, error);
}

fc_status fc_find_openings(const fc_crossing *crossing, bool *found, fc_error *error)
{
    const int *n = crossing->domain->lattice->whole;
    *found = false;
    if ((double)crossing->domain->total == (double)n[0] * n[1] * n[2])
        return FC_OK;
    search s = {.in = crossing, .lattice = crossing->domain->lattice};
    const fc_status status = look(&s, found, error);
    fc_components_clear(&s.solids);
    fc_components_clear(&s.chains);
    fc_arena_free(&s.arena);
    return status;
}
