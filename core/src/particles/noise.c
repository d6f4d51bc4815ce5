#include "particles/noise.h"

#include "util/numeric.h"

/* Along each axis, each takes this much of the fourth difference away. Together they leave about
 * two thirds of the noise. */
enum { SWEEPS = 2 };
static const double strength = 1.0 / 12;
/* A difference of this many standard deviations is as likely to be the field's as noise. */
static const double deviations = 2;

/* The fourth difference is small in any smooth field, and the second beyond a jump's two nodes. */
static double roughness(const double *values, const size_t line[5], size_t count)
{
    double v[5];
    for (int k = 0; k < 5; k++)
        v[k] = values[line[k] * count];
    const double second = v[1] - 2 * v[2] + v[3];
    return fc_min(fabs(second), fabs(v[0] - 2 * v[2] + v[4] - 4 * second)) / 2;
}

void fc_find_roughness(const fc_sampling *s)
{
    const fc_measure *m = s->measure;
    const fc_path_grid *grid = m->from->grid;
    const size_t count = (size_t)m->count;
    for (const fc_start_node *n = s->nodes.list; n < s->nodes.list + s->nodes.count; n++) {
        size_t lines[3][5];
        for (int d = 0; d < grid->dims; d++)
            fc_nodes_along(grid, s->result->mask->flags, n, d, lines[d]);
        for (int v = 0; v + 1 < m->count; v++) {
            const double *values = s->result->values + v, own = values[(size_t)n->node * count];
            float *variance = &s->variance[(size_t)n->node * count + (size_t)v];
            double rough = 0, slopes = 0;
            for (int d = 0; d < grid->dims; d++) {
                rough = fc_max(rough, roughness(values, lines[d], count));
                slopes += fabs(values[lines[d][3] * count] - values[lines[d][1] * count]);
            }
            rough = fc_max(rough, (fabs(*variance * m->range - own) - slopes) / 2);
            rough /= v < m->judged ? m->range : 1;
            *variance = (float)(rough * rough);
        }
    }
}

/* What passes between the middle two of four nodes. Nothing does if either is certain, or
 * is beside a wall, where the steepest gradients are. */
static double exchange(const fc_sampling *s, const size_t nodes[4], int v, double unit)
{
    const size_t count = (size_t)s->measure->count;
    const double *values = s->result->values + v;
    const float *variance = s->variance + v;
    const double low = variance[nodes[1] * count], high = variance[nodes[2] * count];
    if (nodes[0] == nodes[1] || nodes[1] == nodes[2] || nodes[2] == nodes[3] || low == 0 ||
        high == 0)
        return 0;
    const double third = values[nodes[3] * count] - values[nodes[0] * count] -
                         3 * (values[nodes[2] * count] - values[nodes[1] * count]);
    const double noise = variance[nodes[0] * count] + variance[nodes[3] * count] + 9 * (low + high);
    const double ratio = third / unit * (third / unit) / (deviations * deviations * noise);
    return strength * third / (1 + ratio * ratio);
}

static void sweep(const fc_sampling *s, int d, double *filtered)
{
    const fc_measure *m = s->measure;
    const size_t count = (size_t)m->count;
    double *values = s->result->values;
    for (size_t i = 0; i < s->nodes.count; i++) {
        size_t line[5];
        fc_nodes_along(m->from->grid, s->result->mask->flags, &s->nodes.list[i], d, line);
        for (int v = 0; v + 1 < m->count; v++) {
            const double unit = v < m->judged ? m->range : 1;
            double low = INFINITY, high = -INFINITY;
            for (int k = 0; k < 5; k++) {
                low = fc_min(low, values[line[k] * count + (size_t)v]);
                high = fc_max(high, values[line[k] * count + (size_t)v]);
            }
            filtered[i * count + (size_t)v] =
                fc_clamp(values[line[2] * count + (size_t)v] + exchange(s, line, v, unit) -
                             exchange(s, line + 1, v, unit),
                         low, high);
        }
    }
    for (size_t i = 0; i < s->nodes.count; i++)
        for (size_t v = 0; v + 1 < count; v++)
            values[(size_t)s->nodes.list[i].node * count + v] = filtered[i * count + v];
    fc_path_grid_share(m->from->grid, values, count * sizeof *values);
}

/* Paths that end at once have none. A node with no later round has only its roughness, which may be
 * the field's own. It is noise as far as its two walks differ, less what cancels in a pair. */
static void take_variance_of_mean(const fc_sampling *s, size_t place, int v)
{
    const fc_measure *m = s->measure;
    const fc_node_sample *sample = &s->samples[place];
    const size_t i = (size_t)s->nodes.list[place].node * (size_t)m->count + (size_t)v;
    const double apart = s->apart[i] * (v < m->judged ? 1 : m->range);
    s->variance[i] = sample->elapsed == 0 ? 0
                     : sample->paths > 0  ? s->variance[i] / fmaxf(sample->paths / 2, 1)
                                          : (float)fc_min(s->variance[i], apart * apart / 4);
}

fc_status fc_filter_noise(const fc_sampling *s, fc_error *error)
{
    const fc_path_grid *grid = s->measure->from->grid;
    const size_t count = (size_t)s->measure->count;
    FC_SCRATCH(arena);
    double *filtered = FC_ALLOC(&arena, s->nodes.count * count, double);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t i = 0; i < s->nodes.count; i++)
        for (int v = 0; v < s->measure->count; v++)
            take_variance_of_mean(s, i, v);
    fc_path_grid_share(grid, s->variance, count * sizeof *s->variance);
    for (int pass = 0; pass < SWEEPS * grid->dims; pass++)
        sweep(s, pass % grid->dims, filtered);
    return FC_OK;
}
