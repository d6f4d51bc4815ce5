#include "problem/automatic.h"

#include <string.h>

#include "grid/slab.h"
#include "util/numeric.h"

/* Two cells, as the scheme holds nothing thinner. On a coarse grid that is cut to an eighth of its
 * size, and on a fine one it is raised to 1.5%, so that the streak can be seen. */
double fc_automatic_radius(const fc_lattice *source)
{
    double cell = 0, size = 0;
    for (int d = 0; d < source->dims; d++) {
        const int a = source->axis[d];
        cell = fc_max(cell, source->h[a]);
        size = fc_max(size, source->h[a] * (source->whole[a] - 1));
    }
    return fc_max(fc_min(2 * cell, size / 8), 0.015 * size);
}

/* The duration */

/* The mean transit time is about one flow-through, so at most a third of the flow takes longer. */
static const double flow_throughs = 3;

static double fluid_length(const fc_lattice *lattice, const fc_flow *flow)
{
    double ends[3][2], length = 0; /* the last index, and minus the first */
    for (int end = 0; end < 6; end++)
        ends[end / 2][end % 2] = -INFINITY;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        int at[3];
        fc_lattice_whole_indices(lattice, point, at);
        for (int a = 0; a < 3 && fc_is_fluid(flow, point); a++) {
            ends[a][0] = fc_max(ends[a][0], at[a]);
            ends[a][1] = fc_max(ends[a][1], -at[a]);
        }
    }
    fc_comm_reduce(lattice->comm, FC_MAX, (double *)ends, 6);
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        length = fc_max(length, fc_max(ends[a][0] + ends[a][1], 1) * lattice->h[a]);
    }
    return length;
}

double fc_automatic_duration(const fc_lattice *lattice, const fc_settings *settings,
                             const fc_flow *flow)
{
    double speeds = 0, squares = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        double v[3];
        fc_velocity_at(flow, point, v);
        for (int a = 0; a < 3; a++)
            v[a] *= fc_is_wild(flow, point) ? 0 : lattice->h[a];
        speeds += fc_norm(v);
        squares += fc_dot(v, v);
    }
    speeds = fc_comm_sum(lattice->comm, speeds);
    squares = fc_comm_sum(lattice->comm, squares);
    /* Weighting the mean speed by itself leaves out the fluid that lies still. */
    const double length = fluid_length(lattice, flow);
    const double carried = squares > 0 ? flow_throughs * length * speeds / squares : INFINITY;
    const double diffusion = fc_most_diffusivity(lattice, settings, flow) * settings->time_scale;
    const double duration = fc_min(carried, diffusion > 0 ? length * length / diffusion : INFINITY);
    if (!isnormal(duration))
        return 1;
    /* Two digits make the output times round. */
    const double digits = 1 - floor(log10(duration)), scale = pow(10, fabs(digits));
    return digits >= 0 ? round(duration * scale) / scale : round(duration / scale) * scale;
}

/* The injection point: the start of the streamline that passes the most nodes */

enum {
    CANDIDATES = 400, /* 20 by 20 on a plane; each costs one streamline */
    MARGIN = 2        /* cells to the box and the walls, so that the whole spot of dye shows */
};

typedef struct search {
    const fc_lattice *lattice;
    const fc_geometry *geometry;
    const fc_flow *first;
    const fc_flow *moving; /* has the velocity in place of the first, wherever it is fluid too */
    double *weights;       /* per point, as is the next */
    int *passed_by;        /* the latest streamline to pass, from 1 */
} search;

static void velocity_at(const search *s, size_t point, double v[3])
{
    const fc_flow *flow = fc_is_fluid(s->moving, point) ? s->moving : s->first;
    fc_velocity_at(flow, point, v);
    if (fc_is_wild(flow, point))
        v[0] = v[1] = v[2] = 0;
}

/* An own fluid point, or one of fc_slab_point's codes, with a solid counting as outside. */
static ptrdiff_t nearest_point(const search *s, const double index[3])
{
    const int at[3] = {(int)lround(index[0]), (int)lround(index[1]), (int)lround(index[2])};
    const ptrdiff_t point = fc_slab_point(s->lattice, at);
    return point < 0 || s->geometry->fluid[point] ? point : FC_POINT_OUTSIDE;
}

/* It goes from rank to rank, in Euler steps of half a cell. */
typedef struct streamline {
    int start[3];
    double index[3];
    double time; /* that is left, as are the steps */
    int steps;
    int passed; /* different nodes */
} streamline;

/* Follows a streamline while it is on this rank, and returns whether it is. */
static bool follow(const search *s, int number, streamline *line)
{
    ptrdiff_t point = nearest_point(s, line->index);
    if (point < 0)
        return false;
    for (; line->steps > 0 && point >= 0; line->steps--) {
        double v[3];
        velocity_at(s, (size_t)point, v);
        const double dt = 0.5 / fc_norm(v);
        if (!(dt > 0 && dt <= line->time))
            break;
        line->time -= dt;
        line->passed += s->passed_by[point] != number;
        s->passed_by[point] = number;
        for (int a = 0; a < 3; a++)
            line->index[a] += dt * v[a];
        point = nearest_point(s, line->index);
    }
    line->steps = point == FC_POINT_ELSEWHERE ? line->steps : 0;
    return true;
}

static bool has_room(const search *s, size_t point)
{
    int at[3];
    fc_lattice_indices(s->lattice, point, at);
    for (int face = 0; face < 2 * s->lattice->dims; face++) {
        const int axis = s->lattice->axis[face / 2], by = face % 2 ? MARGIN : -MARGIN;
        const ptrdiff_t other = fc_lattice_shift(s->lattice, point, at, axis, by);
        if (other < 0 || !s->geometry->fluid[other])
            return false;
    }
    return true;
}

/* The squared speed. A point with no room is taken only if there is no other. Returns the sum. */
static double weigh_points(const search *s)
{
    double total = 0, v[3];
    for (size_t point = s->lattice->begin; point < s->lattice->end; point++)
        if (s->geometry->fluid[point]) {
            velocity_at(s, point, v);
            total += s->weights[point] = fc_dot(v, v) * (has_room(s, point) ? 1 : 1e-6);
        }
    return total;
}

/* The node in the middle of the box, or if that is solid the middle one of the fluid's
 * in number. */
static void find_middle(const search *s, int at[3])
{
    const fc_lattice *lattice = s->lattice;
    const double middle[3] = {(lattice->whole[0] - 1) / 2.0, (lattice->whole[1] - 1) / 2.0,
                              (lattice->whole[2] - 1) / 2.0};
    const size_t own = fc_count_fluid(s->geometry, lattice->begin, lattice->end);
    size_t number = (size_t)fc_comm_exclusive_sum(lattice->comm, (double)own);
    ptrdiff_t found = nearest_point(s, middle);
    const bool central = found >= 0;
    for (size_t point = lattice->begin; found < 0 && point < lattice->end; point++)
        if (s->geometry->fluid[point] && number++ == s->geometry->fluid_count / 2)
            found = (ptrdiff_t)point;
    fc_lattice_whole_indices(lattice, found < 0 ? 0 : (size_t)found, at);
    fc_comm_max_record(lattice->comm, central + (found >= 0), at, 3 * sizeof *at);
}

static void find_best(const search *s, double duration, int best[3])
{
    const fc_lattice *lattice = s->lattice;
    const double own = weigh_points(s), before = fc_comm_exclusive_sum(lattice->comm, own);
    const double total = fc_comm_sum(lattice->comm, own);
    find_middle(s, best);

    /* Candidates are drawn at even steps of the summed weights. In still fluid there are none. */
    double due = isnormal(total) ? 0.5 - CANDIDATES * (before / total) : 0;
    due -= floor(due);
    size_t point = isnormal(total) ? lattice->begin : lattice->end;
    bool drawn = false;
    for (int number = 1, most = 0;; number++) {
        for (; !drawn && point < lattice->end; point++) {
            due -= CANDIDATES * (s->weights[point] / total);
            drawn = due <= 0 && s->geometry->fluid[point];
            due -= drawn ? floor(due) : 0;
        }
        /* Enough steps to cross the box one and a half times along every axis. */
        streamline line = {.time = duration,
                           .steps =
                               3 * (lattice->whole[0] + lattice->whole[1] + lattice->whole[2])};
        if (drawn)
            fc_lattice_whole_indices(lattice, point - 1, line.start);
        if (fc_comm_max_record(lattice->comm, drawn, &line, sizeof line) == 0)
            break;
        for (int a = 0; a < 3; a++)
            line.index[a] = line.start[a];
        drawn &= nearest_point(s, line.index) < 0;
        while (line.steps > 0 &&
               fc_comm_max_record(lattice->comm, follow(s, number, &line), &line, sizeof line) > 0)
            ;
        if (line.passed > most) {
            most = line.passed;
            memcpy(best, line.start, sizeof line.start);
        }
    }
}

fc_status fc_automatic_point(const fc_problem *problem, const fc_prepared *first,
                             const fc_prepared *second, double position[3], fc_error *error)
{
    const fc_lattice *lattice = problem->lattice;
    FC_SCRATCH(arena);
    /* A series may well start from rest. */
    const bool starts_slowly = second->fastest.sound_speed > 2 * first->fastest.sound_speed;
    search s = {lattice, first->geometry, first->flow,
                .moving = (starts_slowly ? second : first)->flow};
    s.weights = FC_ALLOC(&arena, lattice->count, double);
    s.passed_by = FC_ALLOC(&arena, lattice->count, int);
    FC_TRY(fc_arena_check(&arena, error));
    int best[3] = {0};
    find_best(&s, problem->settings.duration, best);
    fc_lattice_place(lattice, best, position);
    return FC_OK;
}
