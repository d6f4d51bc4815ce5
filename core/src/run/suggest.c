#include "run/suggest.h"

#include <string.h>

#include "base/numeric.h"
#include "frame/slab.h"

enum { CANDIDATES = 400, MARGIN = 2 };

double fc_suggest_radius(const fc_mesh *source)
{
    double cell = 0, size = 0;
    for (int d = 0; d < source->dims; d++) {
        const int a = source->axis[d];
        cell = fc_max(cell, source->h[a]);
        size = fc_max(size, source->h[a] * (source->whole[a] - 1));
    }
    return fc_max(fc_min(2 * cell, size / 8), 0.015 * size);
}

/* Loads the velocity into the first scratch fields. A series may well start from rest. */
static double *const *load_velocity(const fc_scene *scene)
{
    const fc_flow *flow = scene->next->speed > 2 * scene->now->speed ? scene->next : scene->now;
    for (int d = 0; d < scene->domain.mesh->dims; d++)
        fc_flow_velocity(flow, flow, 0, &scene->sweeper, d, scene->stepper.scratch[d]);
    return scene->stepper.scratch;
}

static double fluid_length(const fc_domain *domain)
{
    int low[3] = {INT32_MAX, INT32_MAX, INT32_MAX}, high[3] = {0}, at[3];
    for (size_t node = 0; node < domain->count; node++) {
        fc_mesh_whole_indices(domain->mesh, (size_t)domain->site_of[node], at);
        for (int a = 0; a < 3; a++) {
            low[a] = at[a] < low[a] ? at[a] : low[a];
            high[a] = at[a] > high[a] ? at[a] : high[a];
        }
    }
    double length = 0;
    for (int d = 0; d < domain->mesh->dims; d++) {
        const int a = domain->mesh->axis[d];
        fc_party *party = domain->mesh->party;
        const double last = fc_party_most(party, high[a]), first = -fc_party_most(party, -low[a]);
        length = fc_max(length, fc_max(last - first, 1) * domain->mesh->h[a]);
    }
    return length;
}

double fc_suggest_duration(const fc_scene *scene)
{
    const fc_mesh *mesh = scene->domain.mesh;
    double *const *velocity = load_velocity(scene);
    double speeds = 0, squares = 0;
    for (size_t node = 0; node < scene->domain.count; node++) {
        double v[3] = {0};
        for (int d = 0; d < mesh->dims; d++)
            v[d] = velocity[d][node] * mesh->h[mesh->axis[d]];
        speeds += fc_norm(v);
        squares += fc_dot(v, v);
    }
    speeds = fc_party_sum(mesh->party, speeds);
    squares = fc_party_sum(mesh->party, squares);
    /* Weighting the mean speed by itself leaves out the fluid that lies still. */
    const double length = fluid_length(&scene->domain);
    const double carried = squares > 0 ? 3 * length * speeds / squares : INFINITY;
    const double diffusion = scene->now->diffusion * scene->stepper.options->time_scale;
    const double duration = fc_min(carried, diffusion > 0 ? length * length / diffusion : INFINITY);
    if (!isnormal(duration))
        return 1;
    /* Two digits make the output times round. */
    const double digits = 1 - floor(log10(duration)), scale = pow(10, fabs(digits));
    return digits >= 0 ? round(duration * scale) / scale : round(duration / scale) * scale;
}

/* An own node, or one of fc_slab_site's codes, with a solid counting as outside. */
static int32_t nearest_node(const fc_domain *domain, const double index[3])
{
    const int at[3] = {(int)lround(index[0]), (int)lround(index[1]), (int)lround(index[2])};
    const ptrdiff_t site = fc_slab_site(domain->mesh, at);
    return site < 0                    ? (int32_t)site
           : domain->node_at[site] < 0 ? FC_SITE_OUTSIDE
                                       : domain->node_at[site];
}

/* A streamline, which goes from rank to rank. */
typedef struct trail {
    int start[3];
    double index[3];
    double time; /* that is left, as are the hops */
    int hops;
    int passed; /* different nodes */
} trail;

/* Follows a trail while it is on this rank, and returns whether it is. `stamps` remembers who last
 * passed each node. */
static bool follow(const fc_domain *domain, double *const *velocity, int stamp, double *stamps,
                   trail *t)
{
    const fc_mesh *mesh = domain->mesh;
    int32_t node = nearest_node(domain, t->index);
    if (node < 0)
        return false;
    for (; t->hops > 0 && node >= 0; t->hops--) {
        double v[3] = {0};
        for (int d = 0; d < mesh->dims; d++)
            v[mesh->axis[d]] = velocity[d][node];
        const double hop = 0.5 / fc_norm(v);
        if (!(hop > 0 && hop <= t->time))
            break;
        t->time -= hop;
        t->passed += stamps[node] != stamp;
        stamps[node] = stamp;
        for (int a = 0; a < 3; a++)
            t->index[a] += hop * v[a];
        node = nearest_node(domain, t->index);
    }
    t->hops = node == FC_SITE_ELSEWHERE ? t->hops : 0;
    return true;
}

/* Whether the box and the walls are far enough away for the whole spot of dye to show. */
static bool has_room(const fc_domain *domain, size_t site)
{
    int at[3];
    fc_mesh_indices(domain->mesh, site, at);
    for (int face = 0; face < 2 * domain->mesh->dims; face++) {
        const int axis = domain->mesh->axis[face / 2], by = face % 2 ? MARGIN : -MARGIN;
        const ptrdiff_t other = fc_mesh_shift(domain->mesh, site, at, axis, by);
        if (other < 0 || domain->node_at[other] < 0)
            return false;
    }
    return true;
}

/* The node in the middle of the box, or if that is solid the middle one in number. */
static void find_middle(const fc_domain *domain, int at[3])
{
    const fc_mesh *mesh = domain->mesh;
    const double middle[3] = {(mesh->whole[0] - 1) / 2.0, (mesh->whole[1] - 1) / 2.0,
                              (mesh->whole[2] - 1) / 2.0};
    const size_t before = (size_t)fc_party_sum_before(mesh->party, (double)domain->count);
    const size_t half = domain->total / 2;
    int32_t node = nearest_node(domain, middle);
    const bool central = node >= 0;
    if (!central && half >= before && half - before < domain->count)
        node = (int32_t)(half - before);
    fc_mesh_whole_indices(mesh, node < 0 ? 0 : (size_t)domain->site_of[node], at);
    fc_party_pick(mesh->party, central + (node >= 0), at, 3 * sizeof *at);
}

void fc_suggest_point(const fc_scene *scene, double duration, double point[3])
{
    const fc_domain *domain = &scene->domain;
    double *const *velocity = load_velocity(scene);
    double *speed = scene->stepper.scratch[3], *stamps = scene->stepper.scratch[4], total = 0;
    for (size_t node = 0; node < domain->count; node++) {
        stamps[node] = -1;
        speed[node] = 0;
        for (int d = 0; d < domain->mesh->dims; d++)
            speed[node] += velocity[d][node] * velocity[d][node];
        speed[node] *= has_room(domain, (size_t)domain->site_of[node]) ? 1 : 1e-6;
        total += speed[node];
    }
    const fc_mesh *mesh = domain->mesh;
    const double before = fc_party_sum_before(mesh->party, total);
    total = fc_party_sum(mesh->party, total);
    int best[3];
    find_middle(domain, best);

    /* Candidates are drawn in proportion to the squared speed. In still fluid there are none. */
    double due = isnormal(total) ? 0.5 - CANDIDATES * (before / total) : 0;
    due -= floor(due);
    size_t node = isnormal(total) ? 0 : domain->count;
    bool drawn = false;
    for (int stamp = 0, most = 0;; stamp++) {
        for (; !drawn && node < domain->count; node++) {
            due -= CANDIDATES * (speed[node] / total);
            drawn = due <= 0;
            due -= drawn ? floor(due) : 0;
        }
        trail t = {.time = duration,
                   .hops = 3 * (mesh->whole[0] + mesh->whole[1] + mesh->whole[2])};
        if (drawn)
            fc_mesh_whole_indices(mesh, (size_t)domain->site_of[node - 1], t.start);
        if (fc_party_pick(mesh->party, drawn, &t, sizeof t) == 0)
            break;
        for (int a = 0; a < 3; a++)
            t.index[a] = t.start[a];
        drawn &= nearest_node(domain, t.index) < 0;
        while (t.hops > 0 && fc_party_pick(mesh->party, follow(domain, velocity, stamp, stamps, &t),
                                           &t, sizeof t) > 0)
            ;
        if (t.passed > most) {
            most = t.passed;
            memcpy(best, t.start, sizeof best);
        }
    }
    fc_mesh_place(mesh, best, point);
}
