/* Particles are carried from halfway between two frames, back to the first and on to the second,
 * for ever longer times. The time at which they find the same vorticity in both is the answer. */
#include "pathlines/motion.h"

#include "pathlines/interpolate.h"
#include "pathlines/move.h"
#include "pathlines/trace.h"

enum {
    MOST_PARTICLES = 1000,
    FEWEST_PARTICLES = 50, /* fewer match by chance */
    MOST_TIMES = 64,
    MOST_STEPS = 256 /* of a particle, from one time to the next */
};

/* The distances that are tried, in the pattern's cells, up to a third of the grid. */
static const double first_distance = 0.02, growth = 1.25;

/* The mismatch is the squared difference in vorticity, over that with no motion at all. At its
 * least, it is under 0.5 in nine of ten pairs of the measured jet, and 0.06 in the simulated wake.
 * In two measured series whose changes are noise, it is never under 0.88. */
static const double clear_mismatch = 0.6, hinting_mismatch = 0.85;

/* Each particle is a path in either frame. */
typedef struct comparison {
    const fc_pattern *frames[2];
    fc_tracing tracings[2];
    fc_path *paths[2];
    double *changes; /* the squared differences where they started */
    size_t count;
    double speed; /* weighted by itself, which leaves out fluid that lies still */
} comparison;

/* NaN if the particle has left the data. */
static double difference(const comparison *c, size_t particle)
{
    double apart[3] = {0};
    for (int side = 0; side < 2; side++) {
        const fc_pattern *p = c->frames[side];
        const fc_path *path = &c->paths[side][particle];
        if (path->state != FC_PATH_INSIDE || path->elapsed < c->tracings[side].until)
            return NAN;
        fc_corners corners;
        fc_find_corners(&p->grid, p->frame->mask->flags, path->at, path->x, &corners);
        for (int k = 0; k < p->components; k++)
            apart[k] += (side ? 1 : -1) * fc_interpolate_linear(&corners, p->vorticity[k]);
    }
    return fc_dot(apart, apart);
}

static bool is_known(const comparison *c, size_t point)
{
    const size_t node = fc_path_node_of(&c->frames[0]->grid, point);
    return !isnan(c->frames[0]->vorticity[0][node] + c->frames[1]->vorticity[0][node]);
}

/* At every so many of the nodes where both frames have a vorticity. Returns whether that changes by
 * more than the rounding of a file's digits could make it. */
static bool seed(comparison *c)
{
    const size_t points = c->frames[0]->lattice.count;
    double known = 0, due = 0, speeds = 0, squares = 0, changes = 0;
    for (size_t point = 0; point < points; point++)
        known += is_known(c, point);
    /* An irrational step keeps them from falling on a few lines of the grid. */
    const double step = fc_max(1, known / MOST_PARTICLES + 0.6180339887);
    for (size_t point = 0; point < points && c->count < MOST_PARTICLES; point++) {
        if (!is_known(c, point) || (due -= 1) > 0)
            continue;
        due += step;
        int32_t at[3];
        double v[2][3];
        fc_path_indices(&c->frames[0]->grid, point, at);
        for (int side = 0; side < 2; side++) {
            c->paths[side][c->count] = fc_path_start(&c->tracings[side], at);
            fc_velocity_at(c->frames[side]->prepared->flow, point, v[side]);
            speeds += fc_norm(v[side]);
            squares += fc_dot(v[side], v[side]);
        }
        for (int a = 0; a < 3; a++)
            changes += (v[1][a] - v[0][a]) * (v[1][a] - v[0][a]);
        c->changes[c->count] = difference(c, c->count);
        c->count++;
    }
    c->speed = squares / speeds;
    return isnormal(c->speed) && changes > 1e-8 * squares;
}

/* Carries the particles on, as if the frames were this time apart. NaN if few are left. */
static double mismatch_at(comparison *c, double time)
{
    for (int side = 0; side < 2; side++) {
        c->tracings[side].until = time / 2;
        fc_trace(&c->tracings[side], c->paths[side], c->count, MOST_STEPS);
    }
    double now = 0, at_first = 0;
    size_t left = 0;
    for (size_t particle = 0; particle < c->count; particle++) {
        const double found = difference(c, particle);
        if (!isnan(found + c->changes[particle])) {
            now += found;
            at_first += c->changes[particle];
            left++;
        }
    }
    return left >= FEWEST_PARTICLES && 4 * left >= c->count ? now / at_first : NAN;
}

static void measure(comparison *c, fc_motion *motion)
{
    if (!seed(c))
        return;
    const int *n = c->frames[0]->lattice.n;
    const double furthest = fc_max(n[0], fc_max(n[1], n[2])) / 3;
    double times[MOST_TIMES], mismatch[MOST_TIMES];
    int count = 0, best = 0;
    for (; count < MOST_TIMES && first_distance * pow(growth, count) < furthest; count++) {
        times[count] = first_distance * pow(growth, count) / c->speed;
        mismatch[count] = mismatch_at(c, times[count]);
        if (!isfinite(mismatch[count]))
            break;
        best = mismatch[count] < mismatch[best] ? count : best;
    }
    if (best == 0 || best + 1 >= count || mismatch[best] > hinting_mismatch)
        return;
    /* The least of the parabola through the best three. */
    const double *m = mismatch + best, shift = (m[-1] - m[1]) / (2 * (m[-1] - 2 * m[0] + m[1]));
    *motion = (fc_motion){motion->frame,
                          *m <= clear_mismatch,
                          true,
                          times[best] * pow(growth, shift),
                          times[best],
                          times[best],
                          c->speed * c->frames[0]->factor};
    for (int k = 0; k < count; k++)
        if (mismatch[k] < fc_lerp(mismatch[best], 1, 0.25)) {
            motion->shortest = fc_min(motion->shortest, times[k]);
            motion->longest = fc_max(motion->longest, times[k]);
        }
}

static fc_status compare(fc_pattern *earlier, const fc_pattern *later, fc_motion *motion,
                         fc_error *error)
{
    comparison c = {{earlier, later}, .changes = FC_ALLOC(&earlier->arena, MOST_PARTICLES, double)};
    for (int side = 0; side < 2; side++) {
        const fc_pattern *p = c.frames[side];
        c.paths[side] = FC_ALLOC(&earlier->arena, MOST_PARTICLES, fc_path);
        c.tracings[side] =
            (fc_tracing){&p->grid, .direction = side ? 1 : -1, .frames = {p->frame, p->frame},
                         .cells = 2, .longest = INFINITY};
    }
    FC_TRY(fc_arena_check(&earlier->arena, error));
    *motion = (fc_motion){.frame = earlier->frame->frame};
    measure(&c, motion);
    return FC_OK;
}

void fc_motions_drop_pattern(fc_motions *motions)
{
    fc_pattern_destroy(motions->latest);
    motions->latest = NULL;
}

void fc_motions_clear(fc_motions *motions)
{
    fc_motions_drop_pattern(motions);
    motions->count = 0;
}

fc_status fc_motions_add(fc_motions *motions, int frame, const fc_lattice *lattice,
                         const fc_flow *flow, fc_error *error)
{
    fc_pattern *earlier = motions->latest;
    fc_status status = fc_pattern_new(lattice, flow, &motions->latest, error);
    if (status == FC_OK && flow->frame > frame)
        status = compare(earlier, motions->latest, &motions->pairs[motions->count++], error);
    fc_pattern_destroy(earlier);
    return fc_comm_agree(lattice->comm, status, error);
}
