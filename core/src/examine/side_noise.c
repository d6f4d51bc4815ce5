/* A fourth difference all but removes a resolved flow, and its median ignores inlets' edges. */
#include "examine/side_noise.h"

#include <stdlib.h>

/* With fewer, the median is too uncertain. The most leave it within about 10%. */
enum { FEWEST = 30, MOST_PER_SIDE = 192 };

/* Sizes are cut to this many times their median. Their mean then varies less than the median. */
static const double cut_at = 3;
/* That mean for the fourth differences of unit white noise: 0.782 √70. */
static const double white_size = 6.543;
/* PIV windows that overlap by half make neighbours' errors alike. Differences over two nodes are
 * then this many times those over one, and the scatter of long means is the 1.5th power of it. A
 * greater ratio is the flow's own shape. */
static const double most_ratio = 2.3;
/* One side may be noisier than the rest. By more than this it has a pattern, as of many jets. */
static const double most_over_all = 3;

/* Differences over one node, and over two. */
typedef struct differences {
    double sizes[2][6 * MOST_PER_SIDE];
    size_t count[2];
} differences;

static bool fourth_difference(const fc_side *s, size_t i, int along, int apart, double *size)
{
    static const double weights[] = {1, -4, 6, -4, 1};
    const size_t row = (size_t)s->n[0], by = (size_t)apart * (along ? row : 1);
    if ((int)(along ? i / row : i % row) + 4 * apart >= s->n[along])
        return false;
    double sum = 0;
    for (size_t k = 0; k < 5; k++) {
        if (s->fluid[i + k * by] == 0)
            return false;
        sum += weights[k] * s->inward[FC_AT_SIDE][i + k * by];
    }
    *size = fabs(sum);
    return true;
}

static void add_side(const fc_side *s, differences *d)
{
    size_t fluid = 0;
    for (size_t i = 0; i < s->count; i++)
        fluid += s->fluid[i] != 0;
    const size_t skip = fluid / MOST_PER_SIDE + 1;
    for (size_t i = 0, number = 0; i < s->count; i++) {
        if (s->fluid[i] == 0 || number++ % skip)
            continue;
        const int along = s->n[1] > s->n[0];
        for (int k = 0; k < 2; k++)
            d->count[k] += fourth_difference(s, i, along, k + 1, &d->sizes[k][d->count[k]]);
    }
}

static int compare(const void *one, const void *other)
{
    const double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

static double typical_size(double *sizes, size_t count)
{
    qsort(sizes, count, sizeof *sizes, compare);
    double mean = 0;
    for (size_t i = 0; i < count; i++)
        mean += fc_min(sizes[i], cut_at * sizes[(count - 1) / 2]) / (double)count;
    return mean;
}

/* Of the differences from `first` on. */
static double noise_of(differences *d, const size_t first[2])
{
    double sizes[2];
    if (d->count[0] - first[0] < FEWEST)
        return 0;
    for (int k = 0; k < 2; k++)
        sizes[k] = typical_size(d->sizes[k] + first[k], d->count[k] - first[k]);
    const double ratio = fc_clamp(sizes[1] / sizes[0], 1, most_ratio);
    return sizes[0] / white_size * ratio * sqrt(ratio);
}

void fc_find_side_noise(const fc_sides *sides, double noise[6])
{
    differences d;
    d.count[0] = d.count[1] = 0;
    for (int face = 0; face < 6; face++) {
        const size_t first[2] = {d.count[0], d.count[1]};
        add_side(&sides->sides[face], &d);
        noise[face] = noise_of(&d, first);
    }
    const double all = noise_of(&d, (size_t[2]){0});
    for (int face = 0; face < 6; face++)
        noise[face] = fc_clamp(noise[face], all, most_over_all * all);
}
