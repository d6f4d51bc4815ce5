#include "problem/automatic.h"

#include <string.h>

#include "grid/slab.h"
#include "util/numeric.h"

enum { CANDIDATES = 400, MARGIN = 2 };

double fc_suggest_radius(const fc_lattice *source)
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
    const fc_coefficients *flow =
        scene->next->speed > 2 * scene->now->speed ? scene->next : scene->now;
    for (int d = 0; d < scene->domain.lattice->dims; d++)
        fc_coefficients_velocity(flow, flow, 0, &scene->sweeper, d, scene->stepper.scratch[d]);
    return scene->stepper.scratch;
}

static double fluid_length(const fc_domain *domain)
{
    int low[3] = {INT32_MAX, INT32_MAX, INT32_MAX}, high[3] = {0}, at[3];
    for (size_t node = 0; node < domain->count; node++) {
        fc_lattice_whole_indices(domain->lattice, (size_t)domain->point_of[node], at);
        for (int a = 0; a < 3; a++) {
            low[a] = at[a] < low[a] ? at[a] : low[a];
            high[a] = at[a] > high[a] ? at[a] : high[a];
        }
    }
    double length = 0;
    for (int d = 0; d < domain->lattice->dims; d++) {
        const int a = domain->lattice->axis[d];
        fc_comm *comm = domain->lattice->comm;
        const double last = fc_comm_max(comm, high[a]), first = -fc_comm_max(comm, -low[a]);
        length = fc_max(length, fc_max(last - first, 1) * domain->lattice->h[a]);
    }
    return length;
}

double fc_suggest_duration(const fc_scene *scene)
{
    const fc_lattice *lattice = scene->domain.lattice;
    double *const *velocity = load_velocity(scene);
    double speeds = 0, squares = 0;
    for (size_t node = 0; node < scene->domain.count; node++) {
        double v[3] = {0};
        for (int d = 0; d < lattice->dims; d++)
            v[d] = velocity[d][node] * lattice->h[lattice->axis[d]];
        speeds += fc_norm(v);
        squares += fc_dot(v, v);
    }
    speeds = fc_comm_sum(lattice->comm, speeds);
    squares = fc_comm_sum(lattice->comm, squares);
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

/* An own node, or one of fc_slab_point's codes, with a solid counting as outside. */
static int32_t nearest_node(const fc_domain *domain, const double index[3])
{
    const int at[3] = {(int)lround(index[0]), (int)lround(index[1]), (int)lround(index[2])};
    const ptrdiff_t point = fc_slab_point(domain->lattice, at);
    return point < 0                       ? (int32_t)point
           : domain->unknown_at[point] < 0 ? FC_POINT_OUTSIDE
                                           : domain->unknown_at[point];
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
    const fc_lattice *lattice = domain->lattice;
    int32_t node = nearest_node(domain, t->index);
    if (node < 0)
        return false;
    for (; t->hops > 0 && node >= 0; t->hops--) {
        double v[3] = {0};
        for (int d = 0; d < lattice->dims; d++)
            v[lattice->axis[d]] = velocity[d][node];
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
    t->hops = node == FC_POINT_ELSEWHERE ? t->hops : 0;
    return true;
}

/* Whether the box and the walls are far enough away for the whole spot of dye to show. */
static bool has_room(const fc_domain *domain, size_t point)
{
    int at[3];
    fc_lattice_indices(domain->lattice, point, at);
    for (int face = 0; face < 2 * domain->lattice->dims; face++) {
        const int axis = domain->lattice->axis[face / 2], by = face % 2 ? MARGIN : -MARGIN;
        const ptrdiff_t other = fc_lattice_shift(domain->lattice, point, at, axis, by);
        if (other < 0 || domain->unknown_at[other] < 0)
            return false;
    }
    return true;
}

/* The node in the middle of the box, or if that is solid the middle one in number. */
static void find_middle(const fc_domain *domain, int at[3])
{
    const fc_lattice *lattice = domain->lattice;
    const double middle[3] = {(lattice->whole[0] - 1) / 2.0, (lattice->whole[1] - 1) / 2.0,
                              (lattice->whole[2] - 1) / 2.0};
    const size_t before = (size_t)fc_comm_exclusive_sum(lattice->comm, (double)domain->count);
    const size_t half = domain->total / 2;
    int32_t node = nearest_node(domain, middle);
    const bool central = node >= 0;
    if (!central && half >= before && half - before < domain->count)
        node = (int32_t)(half - before);
    fc_lattice_whole_indices(lattice, node < 0 ? 0 : (size_t)domain->point_of[node], at);
    fc_comm_max_record(lattice->comm, central + (node >= 0), at, 3 * sizeof *at);
}

void fc_suggest_point(const fc_scene *scene, double duration, double point[3])
{
    const fc_domain *domain = &scene->domain;
    double *const *velocity = load_velocity(scene);
    double *speed = scene->stepper.scratch[3], *stamps = scene->stepper.scratch[4], total = 0;
    for (size_t node = 0; node < domain->count; node++) {
        stamps[node] = -1;
        speed[node] = 0;
        for (int d = 0; d < domain->lattice->dims; d++)
            speed[node] += velocity[d][node] * velocity[d][node];
        speed[node] *= has_room(domain, (size_t)domain->point_of[node]) ? 1 : 1e-6;
        total += speed[node];
    }
    const fc_lattice *lattice = domain->lattice;
    const double before = fc_comm_exclusive_sum(lattice->comm, total);
    total = fc_comm_sum(lattice->comm, total);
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
                   .hops = 3 * (lattice->whole[0] + lattice->whole[1] + lattice->whole[2])};
        if (drawn)
            fc_lattice_whole_indices(lattice, (size_t)domain->point_of[node - 1], t.start);
        if (fc_comm_max_record(lattice->comm, drawn, &t, sizeof t) == 0)
            break;
        for (int a = 0; a < 3; a++)
            t.index[a] = t.start[a];
        drawn &= nearest_node(domain, t.index) < 0;
        while (t.hops > 0 &&
               fc_comm_max_record(lattice->comm, follow(domain, velocity, stamp, stamps, &t), &t,
                                  sizeof t) > 0)
            ;
        if (t.passed > most) {
            most = t.passed;
            memcpy(best, t.start, sizeof best);
        }
    }
    fc_lattice_place(lattice, best, point);
}
