/* A stretch of a side is open if the mean flow across it is more than a wall could show. A wall
 * shows noise. And if it lies half a cell beyond the nodes, as in data on cells, they have up to a
 * third of the next layer's velocity. Short stretches are judged first, and what they open is left
 * out of longer ones, so that an inlet does not open the wall beside it. */
#include "examine/side_walls.h"

#include <string.h>

#include "examine/side_noise.h"

/* The chance that noise opens any wall in a run. */
static const double false_chance = 1e-3;
/* The noise is only an estimate. A verdict is plain if it holds in this many times as much. */
static const double noise_margin = 1.5;
/* Of the next layer's velocity; a third, and a margin for curvature. */
static const double wall_part = 0.4;
/* A long stretch that has this part of the next layer's flow is plainly not such a wall. */
static const double open_part = 0.7;
/* Flow that enters must reach the next layer, which so has at least this part of it. */
static const double borne_out = 0.5;
enum { LONG_STRETCH = 15 };
/* In standard errors: a net flow that leaves the matter in doubt. */
static const double doubtful = 3.3;
/* Of the flow through the rest of the same side: too little to ask about, as for an opening. */
static const double slight = 0.02;
/* In units of the noise: an opening that is slower has nodes whose flow the noise turns round. */
static const double weak_flow = 2.5;
/* In nodes. Twice this many between open ones are open too, as where the flow changes its sign. */
enum { SHORT_WALL = 2 };

enum { NODES, ACROSS, INNER, INNER_SIZE, SUMS };
typedef double sums[SUMS];

typedef struct judging {
    fc_side *side;
    double noise;
    double tests; /* how many nodes are judged, in all sides and frames */
    bool *lid;    /* per node */
    /* Over the nodes before each in both directions, with a first row and column of 0. */
    sums *table;
    size_t *queue;
} judging;

static bool is_undecided(const judging *j, size_t i)
{
    return j->side->fluid[i] != 0 && !j->side->open[i] && !j->lid[i];
}

/* In standard errors, for stretches of this many nodes. */
static double threshold(const judging *j, double nodes)
{
    return sqrt(2 * log(fc_max(j->tests / nodes, 1) / false_chance));
}

/* A sliding wall */

/* Whether the few nodes from the k-th on slow towards the side. Those of an open side do not, once
 * its flow has changed sign. */
static bool is_wall_from(const judging *j, size_t edge, ptrdiff_t by, int k, int length)
{
    const double *across = j->side->inward[FC_AT_SIDE] + edge;
    const double *inner = j->side->inward[FC_NEXT_TO_SIDE] + edge;
    const ptrdiff_t last = (k + 2 < length ? k + 2 : length - 1) * by;
    return fabs(across[last]) <= open_part * fabs(inner[last]) + 3 * j->noise + j->side->at_rest;
}

/* The velocity of a lid reaches the side at its corner, but no fluid passes there. The sign of it
 * is a thin layer at the side's edge, which in a `layer` far into the box is as fast and has
 * grown. `by` leads away from the edge, along `length` nodes. */
static void find_lid(const judging *j, int layer, size_t edge, ptrdiff_t by, int length)
{
    const fc_side *s = j->side;
    const double *across = s->inward[FC_AT_SIDE] + edge, *far = s->inward[layer] + edge;
    const double lid = across[0], noise = 3 * j->noise / fabs(lid);
    if (!(fabs(lid) > s->at_rest && noise < 0.5 && far[0] / lid > 0.75 - noise))
        return;
    double flows[2] = {0};
    int k = 0;
    for (; k < length && across[k * by] / lid > 0.02 + noise; k++) {
        if (k > fc_max(3, length / 8.0) || (k > 0 && across[k * by] / lid > 0.9 + noise))
            return;
        flows[0] += across[k * by] / lid;
        flows[1] += far[k * by] / lid;
    }
    if (k == length || s->fluid[(ptrdiff_t)edge + k * by] == 0 ||
        flows[1] + far[k * by] / lid < 1.25 * flows[0] || !is_wall_from(j, edge, by, k + 1, length))
        return;
    while (k-- > 0)
        j->lid[(ptrdiff_t)edge + k * by] = true;
}

/* A shadow may hide one of the far layers. */
static void find_lids(const judging *j)
{
    const int *n = j->side->n;
    const ptrdiff_t stride[2] = {1, n[0]};
    for (int layer = FC_QUARTER_WAY; layer <= FC_HALFWAY; layer++)
        for (int d = 0; d < 2; d++)
            for (int line = 0; n[d] > 4 && line < n[!d]; line++) {
                const ptrdiff_t first = line * stride[!d];
                find_lid(j, layer, (size_t)first, stride[d], n[d]);
                find_lid(j, layer, (size_t)(first + (n[d] - 1) * stride[d]), -stride[d], n[d]);
            }
}

/* Stretches */

/* The first and last indices of the nodes within `radius` of a node. */
static void window(const fc_side *s, size_t i, int radius, int ends[2][2])
{
    const int at[2] = {(int)(i % (size_t)s->n[0]), (int)(i / (size_t)s->n[0])};
    for (int d = 0; d < 2; d++) {
        ends[d][0] = at[d] > radius ? at[d] - radius : 0;
        ends[d][1] = at[d] + radius < s->n[d] ? at[d] + radius : s->n[d] - 1;
    }
}

/* One node has to stand out from the fastest of its inner neighbours, since at a wall the two
 * layers change sign in different places. Unless the next layer bears it out, it is an outlier. */
static bool passes_alone(const judging *j, size_t i, double least)
{
    const fc_side *s = j->side;
    const double across = s->inward[FC_AT_SIDE][i], *inner = s->inward[FC_NEXT_TO_SIDE];
    if (fabs(across) <= least || copysign(1, across) * inner[i] <= borne_out * least)
        return false;
    int ends[2][2];
    window(s, i, 2, ends);
    double fastest = 0;
    for (int y = ends[1][0]; y <= ends[1][1]; y++)
        for (int x = ends[0][0]; x <= ends[0][1]; x++)
            fastest = fc_max(fastest, fabs(inner[x + (ptrdiff_t)y * s->n[0]]));
    return fabs(across) - wall_part * fastest > least;
}

static void fill_table(const judging *j, void (*terms)(const judging *, size_t, sums))
{
    const int *n = j->side->n;
    for (size_t y = 0, i = 0; y < (size_t)n[1]; y++) {
        sums row = {0}, *below = j->table + y * ((size_t)n[0] + 1) + 1;
        for (int x = 0; x < n[0]; x++) {
            terms(j, i++, row);
            for (int k = 0; k < SUMS; k++)
                below[x + n[0] + 1][k] = below[x][k] + row[k];
        }
    }
}

static void sum_round(const judging *j, size_t i, int radius, sums sum)
{
    int ends[2][2];
    window(j->side, i, radius, ends);
    const ptrdiff_t row = j->side->n[0] + 1;
    sums *low = j->table + ends[1][0] * row, *high = j->table + (ends[1][1] + 1) * row;
    for (int k = 0; k < SUMS; k++)
        sum[k] = (high[ends[0][1] + 1][k] - high[ends[0][0]][k]) -
                 (low[ends[0][1] + 1][k] - low[ends[0][0]][k]);
}

/* Values are cut to what one node could have by chance, so that no outlier opens a stretch. */
static void flow_terms(const judging *j, size_t i, sums sum)
{
    if (!is_undecided(j, i))
        return;
    const double most = threshold(j, 1) * j->noise, inner = j->side->inward[FC_NEXT_TO_SIDE][i];
    sum[NODES]++;
    sum[ACROSS] += fc_clamp(j->side->inward[FC_AT_SIDE][i], -most, most);
    sum[INNER] += inner;
    sum[INNER_SIZE] += fc_min(fabs(inner), 100 * most) - j->noise;
}

static double inner_flow(const sums sum)
{
    return fc_max(fabs(sum[INNER]), sum[INNER_SIZE]);
}

static void open_stretches(const judging *j, int radius)
{
    const fc_side *s = j->side;
    fill_table(j, flow_terms);
    const double least =
        j->noise * threshold(j, fc_min(2 * radius + 1, s->n[0]) * fc_min(2 * radius + 1, s->n[1]));
    for (size_t i = 0; i < s->count; i++)
        if (is_undecided(j, i)) {
            sums sum;
            sum_round(j, i, radius, sum);
            const double net = fabs(sum[ACROSS]), inner = inner_flow(sum);
            const bool undiminished = radius >= LONG_STRETCH && net > open_part * inner;
            s->open[i] = net - (undiminished ? 0 : wall_part * inner) > least * sqrt(sum[NODES]) &&
                         sum[INNER] / sum[ACROSS] > borne_out;
        }
}

/* The node itself stands for one that is beyond the edge. */
static void list_neighbours(const fc_side *s, size_t i, size_t next[4])
{
    const size_t row = (size_t)s->n[0];
    next[0] = i % row > 0 ? i - 1 : i;
    next[1] = i % row + 1 < row ? i + 1 : i;
    next[2] = i >= row ? i - row : i;
    next[3] = i + row < s->count ? i + row : i;
}

/* An open stretch goes on for as long as the flow keeps its sign, and does not slow to the side. */
static void grow(const judging *j)
{
    const fc_side *s = j->side;
    const double *across = s->inward[FC_AT_SIDE], *inner = s->inward[FC_NEXT_TO_SIDE];
    size_t queued = 0;
    for (size_t i = 0; i < s->count; i++)
        if (s->open[i])
            j->queue[queued++] = i;
    while (queued > 0) {
        const size_t i = j->queue[--queued];
        size_t next[4];
        list_neighbours(s, i, next);
        for (const size_t *k = next; k < next + 4; k++)
            if (is_undecided(j, *k) && across[*k] * copysign(1, across[i]) > 0 &&
                inner[*k] * copysign(1, across[i]) > 0 &&
                fabs(across[*k]) > wall_part * fabs(inner[*k]))
                s->open[j->queue[queued++] = *k] = true;
    }
}

static void open_terms(const judging *j, size_t i, sums sum)
{
    sum[NODES] += j->side->open[i];
}

static void far_terms(const judging *j, size_t i, sums sum)
{
    sum[NODES] += (double)j->queue[i];
}

/* A wall is what lies near a node that has no open one near it. But noise at the rim of an outlet
 * must not become inflow. */
static void open_short_walls(const judging *j, double least)
{
    const fc_side *s = j->side;
    sums sum;
    fill_table(j, open_terms);
    for (size_t i = 0; i < s->count; i++) {
        sum_round(j, i, SHORT_WALL, sum);
        j->queue[i] = s->fluid[i] != 0 && sum[NODES] == 0;
    }
    fill_table(j, far_terms);
    for (size_t i = 0; i < s->count; i++) {
        sum_round(j, i, SHORT_WALL, sum);
        const double across = s->inward[FC_AT_SIDE][i];
        s->open[i] |= s->fluid[i] != 0 && sum[NODES] == 0 && (across < 0 || across > least);
    }
}

enum { OPEN_NODES = INNER, OPEN_ACROSS = INNER_SIZE };

static void opening_terms(const judging *j, size_t i, sums sum)
{
    if (j->side->open[i] || is_undecided(j, i)) {
        sum[j->side->open[i] ? OPEN_NODES : NODES]++;
        sum[j->side->open[i] ? OPEN_ACROSS : ACROSS] += j->side->inward[FC_AT_SIDE][i];
    }
}

/* What is left beside a weak opening may be too short to show a flow by itself. It joins the
 * opening if its mean is nearer to that one's than to zero. */
static void complete_weak_openings(const judging *j)
{
    fill_table(j, opening_terms);
    for (size_t i = 0; i < j->side->count; i++) {
        sums sum;
        sum_round(j, i, 2 * LONG_STRETCH, sum);
        const double mean = sum[OPEN_ACROSS] / sum[OPEN_NODES];
        j->side->open[i] |= is_undecided(j, i) && sum[OPEN_NODES] >= LONG_STRETCH / 2.0 &&
                            fabs(mean) < weak_flow * j->noise &&
                            fabs(mean) * sqrt(sum[OPEN_NODES]) > doubtful * j->noise &&
                            sum[ACROSS] / sum[NODES] / mean > 0.5;
    }
}

/* A filled node is as the nearest measured one, and open if none is joined to it. */
static void judge_filled(const judging *j)
{
    const fc_side *s = j->side;
    bool *reached = j->lid;
    size_t queued = 0;
    for (size_t i = 0; i < s->count; i++) {
        reached[i] = s->filled[i] == 0;
        s->open[i] |= !reached[i];
        if (s->fluid[i] != 0)
            j->queue[queued++] = i;
    }
    for (size_t at = 0, next[4]; at < queued; at++) {
        list_neighbours(s, j->queue[at], next);
        for (const size_t *k = next; k < next + 4; k++)
            if (!reached[*k]) {
                reached[j->queue[queued++] = *k] = true;
                s->open[*k] = s->open[j->queue[at]];
            }
    }
}

static bool has_leaks(const judging *j)
{
    for (size_t i = 0; i < j->side->count; i++)
        if (fc_side_leaks(j->side, i) && is_undecided(j, i))
            return true;
    return false;
}

static size_t count_open(const fc_side *s)
{
    size_t count = 0;
    for (size_t i = 0; i < s->count; i++)
        count += s->open[i];
    return count;
}

/* Returns whether it opened any node. */
static bool open_beyond_noise(const judging *j)
{
    fc_side *s = j->side;
    const size_t before = count_open(s);
    const double least = threshold(j, 1) * j->noise;
    for (size_t i = 0; i < s->count; i++)
        s->open[i] |= is_undecided(j, i) && passes_alone(j, i, least);
    for (int radius = 1; radius < 2 * fc_max(s->n[0], s->n[1]) && has_leaks(j);
         radius = 2 * radius + 1)
        open_stretches(j, radius);
    return count_open(s) > before;
}

/* `trial` is a copy of the side, with an `open` of its own. */
static void judge(const judging *j, fc_side *trial, double noise)
{
    find_lids(j);
    if (open_beyond_noise(j)) {
        judging wary = *j;
        wary.side = trial;
        wary.noise = fc_max(j->noise, noise_margin * noise);
        j->side->evidence += 1 + open_beyond_noise(&wary);
    }
    grow(j);
    complete_weak_openings(j);
    open_short_walls(j, threshold(j, 1) * j->noise);
    judge_filled(j);
}

static judging begin(const fc_sides *sides, fc_side *side, double noise, int frames)
{
    judging j = {side, .tests = 0};
    for (const fc_side *s = sides->sides; s < sides->sides + 6; s++)
        j.tests += (double)s->count * frames;
    j.noise = fc_max(noise, side->at_rest / threshold(&j, 1));
    return j;
}

fc_status fc_judge_sides(fc_sides *sides, int frames, fc_error *error)
{
    double noise[6];
    fc_find_side_noise(sides, noise);
    for (fc_side *s = sides->sides; s < sides->sides + 6; s++) {
        if (s->count == 0)
            continue;
        FC_SCRATCH(arena);
        judging j = begin(sides, s, noise[s - sides->sides], frames);
        j.lid = FC_ALLOC(&arena, s->count, bool);
        j.table = FC_ALLOC(&arena, ((size_t)s->n[0] + 1) * ((size_t)s->n[1] + 1), sums);
        j.queue = FC_ALLOC(&arena, s->count, size_t);
        fc_side trial = *s;
        trial.open = fc_duplicate(&arena, s->open, s->count * sizeof *s->open);
        FC_TRY(fc_arena_check(&arena, error));
        judge(&j, &trial, noise[s - sides->sides]);
    }
    return FC_OK;
}

void fc_warn_of_weak_openings(const fc_sides *sides, const fc_lattice *lattice,
                              fc_warnings *warnings)
{
    for (const fc_side *s = sides->sides; s < sides->sides + 6; s++)
        if (s->evidence == 1)
            fc_warn(warnings, FC_WARNING_SIDE,
                    "Is the side %s of the box open? %zu of its nodes are taken to be, but the "
                    "flow across them is barely more than noise. To say which, set that side's "
                    "Boundaries to Wall, Inflow or Outflow.",
                    fc_lattice_side_name(lattice, s->axis, s->side), count_open(s));
}

void fc_warn_of_doubtful_sides(const fc_sides *sides, const fc_lattice *lattice,
                               fc_warnings *warnings)
{
    double noise[6];
    fc_find_side_noise(sides, noise);
    for (int face = 0; face < 6; face++) {
        const fc_side *s = &sides->sides[face];
        const double most = fc_max(3 * noise[face], s->at_rest);
        sums sum = {0};
        double passing = 0;
        for (size_t i = 0; i < s->count; i++)
            if (s->open[i]) {
                passing += fabs(s->inward[FC_AT_SIDE][i]);
            } else if (s->fluid[i] != 0) {
                sum[NODES]++;
                sum[ACROSS] += fc_clamp(s->inward[FC_AT_SIDE][i], -most, most);
                sum[INNER] += s->inward[FC_NEXT_TO_SIDE][i];
                sum[INNER_SIZE] += fabs(s->inward[FC_NEXT_TO_SIDE][i]) - noise[face];
            }
        const double net = fabs(sum[ACROSS]);
        if (net > doubtful * noise[face] * sqrt(sum[NODES]) && net > s->at_rest * sum[NODES] &&
            net > wall_part * inner_flow(sum) && net > slight * passing)
            fc_warn(warnings, FC_WARNING_SIDE,
                    "Is the side %s of the box a wall? %.0f of its nodes are taken as one, but "
                    "they have a mean %s of %.2g, in noise of %.2g. To say which, set that side's "
                    "Boundaries to Wall, Inflow or Outflow.",
                    fc_lattice_side_name(lattice, s->axis, s->side), sum[NODES],
                    sum[ACROSS] > 0 ? "inflow" : "outflow", net / sum[NODES], noise[face]);
    }
}
