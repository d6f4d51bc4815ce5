#include "particles/sampling.h"

#include "particles/noise.h"
#include "particles/ranking.h"
#include "particles/roughness.h"
#include "pathlines/move.h"
#include "pathlines/walk.h"

/* The paths from each node. Those of the first round depend on the measure. */
static const size_t round_paths[FC_ROUNDS] = {0, 4, 16, 64, 256, 1024};

enum {
    /* Paths from all over a cell start with this round. Without diffusion the next is enough for
     * the dye's edge, and only a thin filament gets one more. */
    FIRST_SHARE_ROUND = 2,
    LAST_EDGE_ROUND = 3,
    LAST_FILAMENT_ROUND = 4,
    /* Dye that no more paths than this have met, in any cell round a node, is such a filament. */
    FEW_PATHS = 4,
    /* Each of those rounds is repeated for the neighbours of the cells in which it has found one.
     * So it follows a filament that passes between the nodes, by a cell each time. */
    MOST_REPEATS = 128,
    /* Starting a path and reading its end cost as much as this many steps. */
    STEPS_PER_PATH = 8
};

/* The standard error that is left as it is: of a dye's range, or of the age itself. */
static const double tolerance = 0.005;
/* The same for an age that is passed on. Later paths average it, and few can be spent on it. */
static const double passed_tolerance = 0.2;

void fc_sampling_clear(fc_sampling *s)
{
    fc_list_clear(&s->slicing.cells);
    fc_arena_free(&s->arena);
    *s = (fc_sampling){.measure = NULL};
}

static void find_paces(const fc_sampling *s, const fc_tracing *t)
{
    const double fastest =
        fc_lerp(t->frames.from->fastest.speed, t->frames.to->fastest.speed, t->theta);
    for (size_t i = 0; i < s->nodes.count; i++) {
        double speed = 0;
        for (int d = 0; d < t->grid->dims; d++)
            speed = fc_max(speed, fabs(fc_path_velocity(t->grid, t->frames, t->theta,
                                                        (size_t)s->nodes.list[i].node, d)));
        s->samples[i].pace = (float)(fastest > 0 ? speed / fastest : 0.5);
    }
}

fc_status fc_sampling_start(fc_sampling *s, const fc_measure *m, const fc_tracing *t, int slices,
                            fc_snapshot *result, fc_error *error)
{
    *s =
        (fc_sampling){.measure = m, .result = result, .passed_on = slices > 0, .slicing = {slices}};
    FC_TRY(fc_list_nodes(&s->nodes, t->grid, result->mask, &s->arena, error));
    s->chosen = FC_ALLOC(&s->arena, s->nodes.count, int32_t);
    if (fc_measure_is_sampled(m)) {
        s->samples = FC_ALLOC(&s->arena, s->nodes.count, fc_node_sample);
        s->variance = FC_ALLOC(&s->arena, t->grid->count * (size_t)m->count, float);
        s->spread = FC_ALLOC(&s->arena, t->grid->count, float);
        s->apart = FC_ALLOC(&s->arena, t->grid->count * (size_t)m->count, float);
        s->blur = FC_ALLOC(&s->arena, t->grid->count * (size_t)m->count, float);
        s->dye = FC_ALLOC(&s->arena, t->grid->count, float);
    }
    FC_TRY(fc_arena_check(&s->arena, error));
    for (; s->chosen_count < s->nodes.count; s->chosen_count++)
        s->chosen[s->chosen_count] = (int32_t)s->chosen_count;
    if (s->samples)
        find_paces(s, t);
    return FC_OK;
}

/* Where paths start */

/* In the first round, one more path from elsewhere in the cell looks for a filament of dye. */
static bool has_scout(const fc_measure *m)
{
    return m->kind == FC_CELL_FIELDS && m->injected;
}

size_t fc_sampling_paths(const fc_sampling *s)
{
    return s->round > 0 ? round_paths[s->round]
                        : 1 + (size_t)s->measure->walks + has_scout(s->measure);
}

/* From node to node along any axis, it goes round the cell by irrational steps. */
static double scout_offset(const int32_t at[3], int d)
{
    static const double steps[3] = {0.6180339887498949, 0.4142135623730951, 0.7320508075688772};
    const double turns = at[0] * steps[(d + 2) % 3] + at[1] * steps[d] + at[2] * steps[(d + 1) % 3];
    return turns - floor(turns) - 0.5;
}

/* A point of Sobol's net, in which every box of the cell that halving can make has its share of a
 * round's paths. The second of a pair is opposite the first. */
static void net_offset(size_t paths, size_t k, double offset[3])
{
    size_t digits[3] = {k / 2, paths / 3, 0}; /* the second breaks up a row on the diagonal */
    for (size_t bits = k / 2, reversed = paths / 2, column = paths / 2; bits;
         bits /= 2, reversed /= 2, column ^= column / 2)
        if (bits % 2) {
            digits[1] ^= reversed;
            digits[2] ^= column;
        }
    for (int d = 0; d < 3; d++)
        offset[d] = (k % 2 ? -1 : 1) * (((double)digits[d] + 0.5) / (double)paths - 0.5);
}

static void find_offset(const fc_sampling *s, size_t place, size_t k, double offset[3])
{
    const size_t paths = fc_sampling_paths(s);
    const bool scouts = s->round == 0 && has_scout(s->measure) && k + 1 == paths;
    offset[0] = offset[1] = offset[2] = 0;
    if (s->round > 0 && fc_sampling_is_over_cell(s))
        net_offset(paths, k, offset);
    for (int d = 0; d < 3; d++)
        offset[d] = d >= s->measure->from->grid->dims ? 0
                    : scouts                          ? scout_offset(s->nodes.list[place].at, d)
                                                      : offset[d];
}

/* Paths come in pairs, whose offsets and random moves are opposite. So they are exact for a field
 * that is linear. */
fc_path fc_sampling_path(const fc_sampling *s, const fc_tracing *t, uint64_t seed, size_t place,
                         size_t k)
{
    const fc_start_node *node = &s->nodes.list[place];
    double offset[3];
    find_offset(s, place, k, offset);
    fc_path path = fc_path_start_near(t, node->at, offset);
    if (s->measure->walks) {
        uint64_t name = (uint64_t)node->node << 16 | (uint64_t)s->round << 12 | k / 2;
        name ^= seed << 46;
        path.random = fc_random_bits(&name);
        path.mirrored = k % 2;
    }
    return path;
}

/* What they show */

static bool is_in_wall(const fc_path *path)
{
    return path->state == FC_PATH_LOST && path->elapsed == 0;
}

/* The scout's value is left in `variance`. */
static void add_first(const fc_sampling *s, size_t place, fc_path_reader *read, const void *context)
{
    const fc_measure *m = s->measure;
    const size_t first = (size_t)s->nodes.list[place].node * (size_t)m->count;
    double *mean = s->result->values + first, values[FC_MOST_VALUES];
    if (!s->samples) {
        read(context, 0, mean, NULL);
        return;
    }
    const size_t paths = 1 + (size_t)m->walks;
    double blur[FC_MOST_VALUES], *wanted = fc_sampling_is_over_cell(s) ? blur : NULL;
    for (size_t k = 0; k < paths; k++) {
        s->samples[place].elapsed +=
            (float)(read(context, k, values, wanted)->elapsed / (double)paths);
        for (int v = 0; v < m->count; v++) {
            mean[v] += values[v] / (double)paths;
            s->apart[first + (size_t)v] = (float)((values[v] - mean[v]) / m->range);
            s->blur[first + (size_t)v] += wanted ? (float)(blur[v] / m->range / (double)paths) : 0;
        }
    }
    const bool scouted = has_scout(m) && !is_in_wall(read(context, paths, values, wanted));
    for (int v = 0; v < m->count; v++)
        s->variance[first + (size_t)v] = (float)((scouted ? values[v] : mean[v]) / m->range);
}

/* Of the differences from the mean so far, which keeps a constant exact. Each pair's mean is one
 * draw, with the weight of its paths. */
typedef struct sums {
    double paths, elapsed;
    double values[FC_MOST_VALUES], squares[FC_MOST_VALUES];
} sums;

static void add_pair(const fc_sampling *s, size_t place, size_t k, fc_path_reader *read,
                     const void *context, sums *all)
{
    const int32_t node = s->nodes.list[place].node, count = s->measure->count;
    const double *mean = s->result->values + (size_t)node * (size_t)count;
    double values[2][FC_MOST_VALUES], offset[3];
    int paths = 0;
    for (size_t half = 0; half < 2; half++) {
        const fc_path *path = read(context, k + half, values[paths], NULL);
        if (is_in_wall(path))
            continue;
        if (s->passed_on) {
            find_offset(s, place, k + half, offset);
            fc_slices_add(&s->slicing, s->measure, node, offset, values[paths]);
        }
        all->elapsed += path->elapsed;
        paths++;
    }
    for (int v = 0; paths > 0 && v < count; v++) {
        const double pair = (values[0][v] + values[paths - 1][v]) / 2 - mean[v];
        all->values[v] += paths * pair;
        all->squares[v] += paths * pair * pair;
    }
    all->paths += paths;
}

/* The first round only chose the node, and does not count. */
void fc_sampling_add(const fc_sampling *s, size_t place, fc_path_reader *read, const void *context)
{
    if (s->round == 0) {
        add_first(s, place, read, context);
        return;
    }
    const fc_measure *m = s->measure;
    const size_t first = (size_t)s->nodes.list[place].node * (size_t)m->count;
    double *mean = s->result->values + first;
    fc_node_sample *sample = &s->samples[place];
    sums all = {.paths = 0};
    for (size_t k = 0; k < round_paths[s->round]; k += 2)
        add_pair(s, place, k, read, context, &all);
    sample->round = (uint8_t)s->round;
    if (all.paths == 0)
        return;
    const double before = sample->paths, paths = before + all.paths;
    for (int v = 0; v < m->count; v++) {
        float *variance = &s->variance[first + (size_t)v];
        const double shift = all.values[v] / paths, unit = v < m->judged ? m->range : 1;
        const double squares = (all.squares[v] - paths * shift * shift) / (unit * unit) +
                               *variance * fc_max(before - 2, 0);
        *variance = (float)(fc_max(squares, 0) / fc_max(paths - 2, 2));
        mean[v] += shift;
    }
    sample->elapsed = (float)((before * sample->elapsed + all.elapsed) / paths);
    sample->paths = (float)paths;
}

/* The next round */

/* One path from each node makes a staircase of an edge, and a blurred snapshot gives about the
 * cell's mean. But paths may only run close to an edge, as those from the axis of a ring vortex do
 * to its surface. So a node is not blurred beyond the mean of those round it. */
static void blur_edges(const fc_sampling *s)
{
    const fc_measure *m = s->measure;
    double *values = s->result->values;
    for (const fc_start_node *n = s->nodes.list; n < s->nodes.list + s->nodes.count; n++)
        for (int v = 0; v + 1 < m->count; v++) {
            const size_t i = (size_t)n->node * (size_t)m->count + (size_t)v;
            if (s->blur[i] == 0)
                continue;
            double around[27], most = 0;
            const int count = fc_values_around(s->result, m, n->node, v, around);
            for (int k = 0; k < count; k++)
                most += (around[k] - values[i]) / m->range / count;
            s->blur[i] = (float)fc_minmod(s->blur[i], most);
        }
    for (size_t i = 0; i < m->from->grid->count * (size_t)m->count; i++)
        values[i] += s->blur[i] * m->range;
    fc_path_grid_share(m->from->grid, values, (size_t)m->count * sizeof *values);
}

/* The same on every rank, as each has all nodes. */
static double mean_of_first_value(const fc_sampling *s)
{
    double sum = 0, count = FC_TINY;
    for (size_t node = 0; node < s->measure->from->grid->count; node++)
        if (s->result->mask->flags[node]) {
            sum += s->result->values[node * (size_t)s->measure->count];
            count++;
        }
    return sum / count;
}

/* The age counts against its own size, but not where that is small, as it is near inflow. In a
 * snapshot it counts against the mean, as the errors of old fluid are those that stay. */
static void find_spreads(const fc_sampling *s, double mean)
{
    const fc_measure *m = s->measure;
    for (size_t c = 0; c < s->chosen_count; c++) {
        const size_t node = (size_t)s->nodes.list[s->chosen[c]].node;
        const double own = s->result->values[node * (size_t)m->count];
        double variance = 0;
        for (int v = 0; v < m->judged; v++)
            variance = fc_max(variance, s->variance[node * (size_t)m->count + (size_t)v]);
        const double age = s->passed_on ? mean : fc_max(own, mean);
        const double size = m->grows ? fc_max(age / m->range, FC_TINY) : 1;
        s->spread[node] = (float)fc_min(
            sqrt(variance) / size / (s->passed_on && m->grows ? passed_tolerance : tolerance),
            1e30);
        s->dye[node] = s->round > 0 && has_scout(m) ? (float)fc_min(own / m->range, 1) : 0;
    }
    fc_path_grid_share(m->from->grid, s->spread, sizeof *s->spread);
    fc_path_grid_share(m->from->grid, s->dye, sizeof *s->dye);
}

static double most_around(const fc_path_grid *grid, const float *values, size_t node)
{
    const int reach[3] = {1, grid->dims > 1, grid->dims > 2};
    double most = 0;
    for (int k = -reach[2]; k <= reach[2]; k++)
        for (int j = -reach[1]; j <= reach[1]; j++) {
            const float *row = values + node + j * grid->stride[1] + k * grid->stride[2];
            most = fc_max(most, fc_max(row[0], fc_max(row[-1], row[1])));
        }
    return most;
}

/* In tolerances. A few walks often miss what is rare, and those of the nodes round them may not
 * have. A snapshot has too few to spare for that after its first. */
static double error_of(const fc_sampling *s, size_t place)
{
    const fc_measure *m = s->measure;
    const size_t node = (size_t)s->nodes.list[place].node;
    double spread = 0;
    const bool looks_round = m->walks && !(s->passed_on && s->samples[place].paths > 0);
    if (s->repeats == 0 && (m->walks || s->round <= LAST_EDGE_ROUND))
        spread = looks_round ? most_around(m->from->grid, s->spread, node) : s->spread[node];
    if (has_scout(m) && s->round <= LAST_FILAMENT_ROUND) {
        const double dye = most_around(m->from->grid, s->dye, node);
        const bool thin = dye * (double)round_paths[s->round - 1] <= FEW_PATHS && dye < 1;
        spread = dye > 0 && thin ? fc_max(spread, sqrt(dye) / tolerance) : spread;
    }
    return spread > 1 ? spread / sqrt(fc_max(s->samples[place].paths / 2, 1)) : 0;
}

static size_t choose(fc_sampling *s, fc_step_costs *costs)
{
    fc_ranking ranking = {{0}};
    for (size_t i = 0; i < s->nodes.count; i++) {
        fc_node_sample *sample = &s->samples[i];
        const double rate = fc_max(sample->pace * costs->per_pace, costs->least_rate);
        sample->bin = sample->round < s->round ? fc_error_bin(error_of(s, i)) : 0;
        fc_rank_error(&ranking, sample->bin,
                      (double)round_paths[s->round] * (STEPS_PER_PATH + rate * sample->elapsed));
    }
    fc_comm *comm = s->measure->from->grid->lattice->comm;
    /* Looking at a node costs about a step. */
    costs->budget -= fc_comm_sum(comm, (double)s->nodes.count) * (s->repeats > 0);
    const int least = fc_spend(&ranking, comm, &costs->budget);
    s->chosen_count = 0;
    for (size_t i = 0; i < s->nodes.count; i++)
        if (s->samples[i].bin >= least)
            s->chosen[s->chosen_count++] = (int32_t)i;
    return (size_t)fc_comm_sum(comm, (double)s->chosen_count);
}

/* Moves on to the next round that has nodes, and returns whether there is one. */
static bool find_round(fc_sampling *s, fc_step_costs *costs)
{
    const fc_measure *m = s->measure;
    if (s->round > 0 && has_scout(m) && ++s->repeats <= MOST_REPEATS && choose(s, costs) > 0)
        return true;
    s->repeats = 0;
    s->round = s->round == 0 && fc_sampling_is_over_cell(s) ? FIRST_SHARE_ROUND : s->round + 1;
    return s->round <= (m->walks ? FC_ROUNDS - 1 : LAST_FILAMENT_ROUND) && choose(s, costs) > 0;
}

fc_status fc_sampling_next(fc_sampling *s, fc_step_costs *costs, bool *more, fc_error *error)
{
    const fc_measure *m = s->measure;
    const fc_path_grid *grid = m->from->grid;
    const size_t size = (size_t)m->count * sizeof(double);
    *more = false;
    if (s->round == 0)
        fc_path_grid_share(grid, s->result->values, size);
    if (!s->samples)
        return s->passed_on ? fc_find_snapshot_roughness(s->result, m, error) : FC_OK;
    if (s->round == 0) {
        if (fc_sampling_is_over_cell(s))
            blur_edges(s);
        fc_find_roughness(s);
        s->mean = m->grows ? mean_of_first_value(s) : 0;
    }
    find_spreads(s, s->mean);
    *more = find_round(s, costs);
    for (size_t c = 0; *more && s->passed_on && c < s->chosen_count; c++)
        FC_TRY(fc_slices_open(&s->slicing, m, s->nodes.list[s->chosen[c]].node, &s->arena, error));
    /* The contours are known once the first paths from all over the cells are in. */
    if (*more && !(s->passed_on && s->round > FIRST_SHARE_ROUND))
        return FC_OK;
    fc_path_grid_share(grid, s->result->values, size);
    fc_slices_cut(&s->slicing, m, s->result);
    if (*more)
        return FC_OK;
    if (s->passed_on)
        FC_TRY(fc_slices_store(&s->slicing, m, s->result, error));
    return m->walks ? fc_filter_noise(s, error) : FC_OK;
}
