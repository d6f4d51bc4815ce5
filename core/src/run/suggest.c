#include "run/suggest.h"

#include "base/numeric.h"

enum { CANDIDATES = 400, MARGIN = 2 };

double fc_suggest_radius(const fc_mesh *source)
{
    double cell = 0, size = 0;
    for (int d = 0; d < source->dims; d++) {
        const int a = source->axis[d];
        cell = fc_max(cell, source->h[a]);
        size = fc_max(size, source->h[a] * (source->n[a] - 1));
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
        fc_mesh_indices(domain->mesh, (size_t)domain->site_of[node], at);
        for (int a = 0; a < 3; a++) {
            low[a] = at[a] < low[a] ? at[a] : low[a];
            high[a] = at[a] > high[a] ? at[a] : high[a];
        }
    }
    double length = 0;
    for (int d = 0; d < domain->mesh->dims; d++) {
        const int a = domain->mesh->axis[d];
        length = fc_max(length, fc_max(high[a] - low[a], 1) * domain->mesh->h[a]);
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

static int32_t nearest_node(const fc_domain *domain, const double index[3])
{
    ptrdiff_t site = 0;
    for (int a = 0; a < 3; a++) {
        const int i = fc_mesh_wrap(domain->mesh, a, (int)lround(index[a]));
        if (i < 0)
            return -1;
        site += i * domain->mesh->stride[a];
    }
    return domain->node_at[site];
}

/* How many different nodes a streamline passes. `stamps` remembers who last passed each node. */
static int coverage(const fc_domain *domain, double *const *velocity, int32_t start,
                    double duration, double *stamps)
{
    const fc_mesh *mesh = domain->mesh;
    int at[3], passed = 0;
    fc_mesh_indices(mesh, (size_t)domain->site_of[start], at);
    double index[3] = {at[0], at[1], at[2]};
    int32_t node = start;
    for (int hops = 3 * (mesh->n[0] + mesh->n[1] + mesh->n[2]); hops > 0 && node >= 0; hops--) {
        double v[3] = {0};
        for (int d = 0; d < mesh->dims; d++)
            v[mesh->axis[d]] = velocity[d][node];
        const double hop = 0.5 / fc_norm(v);
        if (!(hop > 0 && hop <= duration))
            break;
        duration -= hop;
        passed += stamps[node] != start;
        stamps[node] = start;
        for (int a = 0; a < 3; a++)
            index[a] += hop * v[a];
        node = nearest_node(domain, index);
    }
    return passed;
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
    /* Candidates are drawn in proportion to the squared speed. In still fluid there are none, and
     * the point is in the middle. */
    const double middle[3] = {(domain->mesh->n[0] - 1) / 2.0, (domain->mesh->n[1] - 1) / 2.0,
                              (domain->mesh->n[2] - 1) / 2.0};
    int32_t best = nearest_node(domain, middle);
    if (best < 0)
        best = (int32_t)(domain->count / 2);
    double due = 0.5;
    for (int32_t node = 0, most = 0; isnormal(total) && node < (int32_t)domain->count; node++) {
        due -= CANDIDATES * (speed[node] / total);
        if (due > 0)
            continue;
        due -= floor(due);
        const int passed = coverage(domain, velocity, node, duration, stamps);
        if (passed > most) {
            most = passed;
            best = node;
        }
    }
    fc_mesh_position(domain->mesh, (size_t)domain->site_of[best], point);
}
