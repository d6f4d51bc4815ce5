/* Particles are carried from halfway between two frames, back to the first and on to the second,
 * for ever longer times. The time at which they find the same vorticity in both is the answer. */
#include "series/motion.h"

#include <string.h>

enum {
    MOST_PARTICLES = 1000,
    FEWEST_PARTICLES = 50, /* fewer match by chance */
    MOST_TIMES = 64
};

/* The distances that are tried, in the pattern's cells, up to a third of the grid. */
static const double first_distance = 0.02, growth = 1.25;

/* The mismatch is the squared difference in vorticity, over that with no motion at all. At its
 * least, it is under 0.5 in nine of ten pairs of the measured jet, and 0.06 in the simulated wake.
 * In two measured series whose changes are noise, it is never under 0.88. */
static const double clear_mismatch = 0.6, hinting_mismatch = 0.85;

typedef struct particle {
    double x[2][3]; /* in the two frames */
    double change;  /* the squared difference where it started */
} particle;

typedef struct comparison {
    const fc_pattern *frames[2];
    particle *particles;
    int count;
    double speed; /* weighted by itself, which leaves out fluid that lies still */
} comparison;

/* NaN if the particle has left the data. */
static double difference(const comparison *c, const particle *p)
{
    double before[3], after[3];
    if (!fc_pattern_at(c->frames[0], p->x[0], FC_PATTERN_VORTICITY, before) ||
        !fc_pattern_at(c->frames[1], p->x[1], FC_PATTERN_VORTICITY, after))
        return NAN;
    for (int a = 0; a < 3; a++)
        after[a] -= before[a];
    return fc_dot(after, after);
}

/* At every so many of the nodes where both frames have a vorticity. Returns whether that changes by
 * more than the rounding of a file's digits could make it. */
static bool seed(comparison *c)
{
    const fc_pattern *first = c->frames[0], *second = c->frames[1];
    const int *n = first->n, nodes = n[0] * n[1] * n[2];
    int known = 0;
    for (int node = 0; node < nodes; node++)
        known += !isnan(first->nodes[node][FC_PATTERN_VORTICITY] +
                        second->nodes[node][FC_PATTERN_VORTICITY]);
    /* An irrational step keeps them from falling on a few lines of the grid. */
    const double step = fc_max(1, (double)known / MOST_PARTICLES + 0.6180339887);
    double due = 0, speeds = 0, squares = 0, changes = 0;
    for (int node = 0; node < nodes && c->count < MOST_PARTICLES; node++) {
        const double *u = first->nodes[node], *v = second->nodes[node];
        if (isnan(u[FC_PATTERN_VORTICITY] + v[FC_PATTERN_VORTICITY]) || (due -= 1) > 0)
            continue;
        due += step;
        const int row = node / n[0], plane = row / n[1];
        const double x[3] = {node % n[0], row % n[1], plane};
        particle *p = &c->particles[c->count++];
        memcpy(p->x[0], x, sizeof x);
        memcpy(p->x[1], x, sizeof x);
        p->change = difference(c, p);
        speeds += fc_norm(u) + fc_norm(v);
        squares += fc_dot(u, u) + fc_dot(v, v);
        for (int a = 0; a < 3; a++)
            changes += (v[a] - u[a]) * (v[a] - u[a]);
    }
    c->speed = squares / speeds;
    return isnormal(c->speed) && changes > 1e-8 * squares;
}

/* By the midpoint rule, in the frame on the particle's own side. */
static void carry(const fc_pattern *frame, double x[3], double time)
{
    double v[3], middle[3];
    bool inside = fc_pattern_at(frame, x, 0, v);
    for (int a = 0; inside && a < 3; a++)
        middle[a] = x[a] + time / 2 * v[a];
    inside = inside && fc_pattern_at(frame, middle, 0, v);
    for (int a = 0; a < 3; a++)
        x[a] = inside ? x[a] + time * v[a] : NAN;
}

/* Carries the particles over this much more of the time between the frames. NaN if few are left. */
static double mismatch_after(const comparison *c, double time)
{
    const int steps = (int)(time * c->speed / 4) + 1;
    double now = 0, at_first = 0;
    int left = 0;
    for (particle *p = c->particles; p < c->particles + c->count; p++) {
        for (int step = 0; step < steps; step++) {
            carry(c->frames[0], p->x[0], -time / (2 * steps));
            carry(c->frames[1], p->x[1], time / (2 * steps));
        }
        const double found = difference(c, p);
        if (!isnan(found + p->change)) {
            now += found;
            at_first += p->change;
            left++;
        }
    }
    return left >= FEWEST_PARTICLES && 4 * left >= c->count ? now / at_first : NAN;
}

static void measure(comparison *c, fc_motion *motion)
{
    if (!seed(c))
        return;
    const int *n = c->frames[0]->n;
    const double furthest = fc_max(n[0], fc_max(n[1], n[2])) / 3;
    double times[MOST_TIMES], mismatch[MOST_TIMES];
    int count = 0, best = 0;
    for (; count < MOST_TIMES && first_distance * pow(growth, count) < furthest; count++) {
        times[count] = first_distance * pow(growth, count) / c->speed;
        mismatch[count] = mismatch_after(c, times[count] - (count ? times[count - 1] : 0));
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

void fc_motions_clear(fc_motions *motions)
{
    fc_pattern_clear(&motions->latest);
    motions->count = 0;
}

fc_status fc_motions_add(fc_motions *motions, int frame, const fc_lattice *lattice,
                         const fc_flow *flow, fc_error *error)
{
    fc_pattern earlier = motions->latest;
    motions->latest = (fc_pattern){.factor = 0};
    motions->latest_frame = flow->frame;
    fc_status status = fc_pattern_read(&motions->latest, lattice, flow, error);
    if (status == FC_OK && flow->frame > frame) {
        comparison c = {{&earlier, &motions->latest},
                        .particles = FC_ALLOC(&earlier.arena, MOST_PARTICLES, particle)};
        status = fc_arena_check(&earlier.arena, error);
        motions->pairs[motions->count] = (fc_motion){.frame = frame};
        if (status == FC_OK)
            measure(&c, &motions->pairs[motions->count++]);
    }
    fc_pattern_clear(&earlier);
    return fc_comm_agree(lattice->comm, status, error);
}
