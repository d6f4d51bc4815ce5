/* At a wall, the normal velocity falls towards zero as the wall is neared, however coarsely it was
 * measured. At an opening it does not, and it has one sign over a whole patch of the mask's edge.
 *
 * So openings are grown from seeds: edge nodes that pass four tests by themselves. Each threshold
 * was varied on tilted pipes with noise of up to 10%, on bodies in a stream, and on MRI of an aorta
 * and a carotid artery. */
#include "examine/mask_openings.h"

#include <string.h>

#include "grid/components.h"
#include "grid/slab.h"
#include "util/numeric.h"

/* Between the flow and the normal. Half of it opens noisy walls, and 0.7 loses the carotid's. */
static const double seed_cosine = 0.5;
/* Of the fastest flow. It has to exceed the noise, and is the least that rejects 3%. */
static const double seed_speed = 0.05;
/* The normal velocity, over that two cells further in. At a wall it is a third or less. Under 0.75
 * noisy walls open, and 1 misses a third of a clean inlet. Over 2 it is a spike. */
static const double least_ratio = 0.75, most_ratio = 2;
/* How one-sided the solid is; a flat wall has 0.375, and a lone solid node almost none. Half of it
 * adds small false inlets to the aorta, and 0.3 loses the carotid's opening. */
static const double seed_facing = 0.2;

/* For the edge nodes that join a seed's patch. It only sets how far an opening's rim reaches: from
 * 0 to 1, the age in a pipe moves by 0.25% at most. */
static const double patch_cosine = 0.2;
/* Of the flow through the whole boundary, one way. The most that keeps the aorta's
 * small outlets. */
static const double patch_flow = 0.02;
/* By dimensions. Fewer seeds than a patch of three nodes each way has are taken as noise. */
static const int fewest_seeds[] = {0, 1, 3, 8};
/* Net over gross flow, for a solid that fluid surrounds. A body has about 0 and a source 1, and
 * anything from 0.05 to 0.5 tells them apart. */
static const double body_balance = 0.5;

/* Of the flow through the whole boundary and of the fastest flow. Where the box carries most of the
 * flow, an inlet that is under both may as well be a wall that PIV's windows reach across. */
static const double doubtful_flow = 0.15, doubtful_speed = 0.3;

/* A fluid node next to a solid one. */
typedef struct edge_node {
    size_t point;
    bool seed;
    double normal[3]; /* inward */
    double speed;     /* along that */
    double cosine;    /* the same, over the whole speed */
} edge_node;

/* The sums over a solid, and over a patch of the edge. */
typedef struct body {
    double contacts; /* with the box */
    double net, gross;
} body;

typedef struct patch {
    double seeds, seed_flow, flow;
} patch;

typedef struct search {
    fc_arena *arena;
    const fc_lattice *lattice;
    const fc_flow *flow;
    const double *rates;
    fc_openings *openings;
    double fastest;
    edge_node *edge, *beyond;
    uint8_t *kinds; /* per point, for finding connected components */
    fc_components solids, chains;
} search;

static fc_status list_edge(search *s, fc_error *error)
{
    const fc_lattice *lattice = s->lattice;
    s->kinds = FC_ALLOC(s->arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(s->arena, error));
    /* The edge is looked for from whichever side has fewer nodes. */
    const int *n = lattice->whole;
    const bool from_fluid = 2 * (double)s->flow->fluid_count < (double)n[0] * n[1] * n[2];
    size_t count = 0, neighbours[6];
    for (size_t point = 0; point < lattice->count; point++) {
        if (fc_is_fluid(s->flow, point) != from_fluid)
            continue;
        for (int k = fc_lattice_neighbours(lattice, point, neighbours); k-- > 0;)
            if (fc_is_fluid(s->flow, neighbours[k]) != from_fluid)
                s->kinds[from_fluid ? point : neighbours[k]] = 1;
    }
    for (size_t point = lattice->begin; point < lattice->end; point++)
        count += s->kinds[point];
    s->edge = s->beyond = FC_ALLOC(s->arena, count, edge_node);
    FC_TRY(fc_arena_check(s->arena, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (s->kinds[point])
            s->beyond++->point = point;
    return FC_OK;
}

double fc_wall_normal(const fc_lattice *lattice, const fc_flow *flow, size_t point,
                      double normal[3])
{
    static const double binomial[] = {1, 4, 6, 4, 1};
    fc_nearby around[FC_MOST_AROUND];
    normal[0] = normal[1] = normal[2] = 0;
    for (int k = fc_lattice_around(lattice, point, 2, around); k-- > 0;) {
        const int *o = around[k].offset;
        if (flow->tags[around[k].point] & FC_TAG_MOVING)
            return 0;
        for (int a = 0; a < 3 && !fc_is_fluid(flow, around[k].point); a++)
            normal[a] -= o[a] * binomial[o[0] + 2] * binomial[o[1] + 2] * binomial[o[2] + 2];
    }
    const double length = fc_norm(normal);
    for (int a = 0; a < 3 && length > 0; a++)
        normal[a] /= length;
    static const double total_weight[] = {0, 16 * 6 * 6, 16 * 16 * 6, 16 * 16 * 16};
    return length / total_weight[lattice->dims];
}

ptrdiff_t fc_further_from_wall(const fc_lattice *lattice, size_t point, const double normal[3])
{
    int at[3];
    fc_lattice_indices(lattice, point, at);
    ptrdiff_t further = 0;
    for (int a = 0; a < 3; a++) {
        const int i = fc_lattice_wrap(lattice, a, at[a] + (int)lround(2 * normal[a]));
        if (i < 0)
            return -1;
        further += i * lattice->stride[a];
    }
    return further;
}

static bool keeps_its_speed(const search *s, const edge_node *node)
{
    const ptrdiff_t inside = fc_further_from_wall(s->lattice, node->point, node->normal);
    if (inside < 0)
        return false;
    double v[3];
    fc_scaled_velocity(s->flow, s->rates, (size_t)inside, v);
    const double inner = fc_dot(v, node->normal) / node->speed;
    return inner * least_ratio < 1 && inner * most_ratio > 1;
}

/* Returns whether there are any. */
static bool find_seeds(search *s)
{
    double fastest = 0, v[3];
    for (size_t point = s->lattice->begin; point < s->lattice->end; point++) {
        fc_scaled_velocity(s->flow, s->rates, point, v);
        if (fc_dot(v, v) > fastest && !fc_is_wild(s->flow, point))
            fastest = fc_dot(v, v);
    }
    s->fastest = fastest = sqrt(fc_comm_max(s->lattice->comm, fastest));
    bool seeds = false;
    for (edge_node *node = s->edge; fastest > 0 && node < s->beyond; node++) {
        const double facing = fc_wall_normal(s->lattice, s->flow, node->point, node->normal);
        fc_scaled_velocity(s->flow, s->rates, node->point, v);
        node->speed = facing > 0 && !fc_is_wild(s->flow, node->point) ? fc_dot(v, node->normal) : 0;
        node->cosine = node->speed != 0 ? node->speed / fc_norm(v) : 0;
        node->seed = facing > seed_facing && fabs(node->cosine) > seed_cosine &&
                     fabs(node->speed) > seed_speed * fastest && keeps_its_speed(s, node);
        seeds |= node->seed;
    }
    return fc_comm_any(s->lattice->comm, seeds);
}

/* A body within the fluid that gives back what it takes has no seeds. */
static fc_status weigh_bodies(search *s, fc_error *error)
{
    const fc_lattice *lattice = s->lattice;
    const int faces = 2 * lattice->dims;
    for (size_t point = 0; point < lattice->count; point++)
        s->kinds[point] = !fc_is_fluid(s->flow, point);
    FC_TRY(fc_components_find(&s->solids, lattice, s->kinds, 0, s->arena, error));
    body *bodies = FC_ALLOC(s->arena, (size_t)s->solids.count + 1, body);
    FC_TRY(fc_arena_check(s->arena, error));
    const int32_t *body_at = s->solids.at;
    size_t neighbours[6];
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (body_at[point] && bodies[body_at[point]].contacts == 0)
            bodies[body_at[point]].contacts =
                faces - fc_lattice_neighbours(lattice, point, neighbours);
    for (const edge_node *node = s->edge; node < s->beyond; node++)
        for (int face = 0; face < faces; face++) {
            const ptrdiff_t solid = fc_solid_beyond(lattice, s->flow, node->point, face);
            if (solid < 0)
                continue;
            const int axis = lattice->axis[face / 2];
            const double v = s->flow->velocity[axis][node->point] * s->rates[axis];
            bodies[body_at[solid]].net += face % 2 ? -v : v;
            bodies[body_at[solid]].gross += fabs(v);
        }
    FC_TRY(fc_components_sum(&s->solids, bodies, sizeof *bodies, error));
    for (edge_node *node = s->edge; node < s->beyond; node++)
        for (int face = 0; node->seed && face < faces; face++) {
            const ptrdiff_t solid = fc_solid_beyond(lattice, s->flow, node->point, face);
            const body *b = &bodies[solid < 0 ? 0 : body_at[solid]];
            node->seed = b->contacts > 0 || fabs(b->net) >= body_balance * b->gross;
        }
    bool seeds = false;
    for (const edge_node *node = s->edge; node < s->beyond; node++)
        seeds |= node->seed;
    s->openings->has_seeds = fc_comm_any(lattice->comm, seeds);
    return FC_OK;
}

static uint8_t direction_of(const edge_node *node)
{
    return node->speed > 0 ? 1 : 2;
}

/* A patch is a chain of seeds, and the edge nodes near them where flow has the same sign. Only
 * seeds pass a patch on, so noise along a wall does not carry it far. This lists those that a node
 * is in. */
static int patches_of(const search *s, const edge_node *node, int32_t patches[FC_MOST_AROUND])
{
    patches[0] = s->chains.at[node->point];
    if (node->seed || fabs(node->cosine) <= patch_cosine)
        return node->seed;
    fc_nearby around[FC_MOST_AROUND];
    int count = 0;
    for (int k = fc_lattice_around(s->lattice, node->point, FC_HALO, around); k-- > 0;) {
        const int32_t chain = s->chains.at[around[k].point];
        bool is_new = s->kinds[around[k].point] == direction_of(node);
        for (int p = 0; is_new && p < count; p++)
            is_new = s->chains.name[patches[p]] != s->chains.name[chain];
        if (is_new)
            patches[count++] = chain;
    }
    return count;
}

static bool is_weak(const search *s, const patch *p, double one_way)
{
    return p->seed_flow < doubtful_flow * one_way &&
           p->seed_flow < doubtful_speed * s->fastest * p->seeds;
}

static void open_node(const search *s, const edge_node *node, double patch_name)
{
    const double *n = node->normal;
    if (!s->flow->has.inflow_mask ||
        (node->speed < 0 && !(s->flow->tags[node->point] & FC_TAG_INFLOW)))
        fc_add_opening_node(s->openings, (fc_opening_node){(int32_t)node->point,
                                                           FC_FOUND_PATCH,
                                                           FC_BOUNDARY_AUTOMATIC,
                                                           patch_name,
                                                           {n[0], n[1], n[2]}});
}

/* A patch is an opening if it has enough seeds and flow, and its seeds carry most of that. */
static fc_status open_patches(search *s, double through_box, fc_error *error)
{
    const fc_lattice *lattice = s->lattice;
    double both_ways = through_box;
    memset(s->kinds, 0, lattice->count);
    for (const edge_node *node = s->edge; node < s->beyond; node++) {
        both_ways += node->seed ? fabs(node->speed) : 0;
        s->kinds[node->point] = node->seed ? direction_of(node) : 0;
    }
    const double one_way = fc_comm_sum(lattice->comm, both_ways) / 2;
    const bool box_carries_most = fc_comm_sum(lattice->comm, through_box) > one_way;
    fc_slab_exchange_halo(lattice, s->kinds, 1);
    FC_TRY(fc_components_find(&s->chains, lattice, s->kinds, FC_HALO, s->arena, error));
    patch *patches = FC_ALLOC(s->arena, (size_t)s->chains.count + 1, patch);
    FC_TRY(fc_arena_check(s->arena, error));

    int32_t list[FC_MOST_AROUND];
    for (const edge_node *node = s->edge; node < s->beyond; node++)
        for (int k = patches_of(s, node, list); k-- > 0;) {
            patches[list[k]].seeds += node->seed;
            patches[list[k]].seed_flow += node->seed ? fabs(node->speed) : 0;
            patches[list[k]].flow += fabs(node->speed);
        }
    FC_TRY(fc_components_sum(&s->chains, patches, sizeof *patches, error));
    bool found = false;
    double doubtful = 0; /* the highest speed into the fluid in such a patch */
    for (const edge_node *node = s->edge; node < s->beyond; node++)
        for (int k = patches_of(s, node, list); k-- > 0;) {
            const patch *p = &patches[list[k]];
            if (p->seeds < fewest_seeds[lattice->dims] || p->seed_flow < patch_flow * one_way ||
                2 * p->seed_flow < p->flow)
                continue;
            open_node(s, node, s->chains.name[list[k]]);
            found = true;
            if (box_carries_most && node->speed > doubtful && is_weak(s, p, one_way)) {
                doubtful = node->speed;
                fc_lattice_position(lattice, node->point, s->openings->weak_inlet);
            }
        }
    s->openings->has_weak_inlet =
        fc_comm_max_record(lattice->comm, doubtful, s->openings->weak_inlet,
                           sizeof s->openings->weak_inlet) > 0;
    s->openings->in_mask = fc_comm_any(lattice->comm, found);
    return FC_OK;
}

fc_status fc_search_mask(const fc_lattice *lattice, const fc_flow *flow, const double rates[3],
                         double through_box, fc_openings *openings, fc_error *error)
{
    const int *n = lattice->whole;
    if ((double)flow->fluid_count == (double)n[0] * n[1] * n[2])
        return FC_OK;
    FC_SCRATCH(arena);
    search s = {&arena, lattice, flow, rates, .openings = openings};
    FC_TRY(list_edge(&s, error));
    if (!find_seeds(&s))
        return FC_OK;
    FC_TRY(weigh_bodies(&s, error));
    return openings->has_seeds ? open_patches(&s, through_box, error) : FC_OK;
}
