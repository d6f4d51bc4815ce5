/* The velocity is smoothed over and over, each time over twice the length, and what each pass takes
 * away is the detail of one scale. Noise is mostly in the finest detail, and a flow in the coarser
 * ones. So a detail is dropped where it is no stronger than the finest one nearby explains. */
#include "pathlines/denoise.h"

#include <string.h>

#include "util/numeric.h"

/* The passes halve waves that are about 4, 9, 18 and 36 cells long. */
enum { SCALES = 4 };
static const double finest_slack = 8, slack_per_scale = 1.0 / 64;

/* Of the finest detail's energy, the next has a fifth in noise in a plane, and a tenth in a volume.
 * Each further one has at most a quarter of the last. It takes five times that to be the flow's. */
static const float noise_in_plane = 1, noise_in_space = 0.5F, noise_per_scale = 0.25F;

/* Smoothing along a line, after Whittaker. The result v makes slack |v − data|² + |D v|² least,
 * where D takes third differences. So it keeps a parabola, up to a wall and wherever that lies.
 * With (D Dᵀ + slack) c = D data, it is data − Dᵀ c. */

enum { ORDER = 3 };

/* A node's components, and a spare. */
typedef double vector FC_VECTOR_OF(4 * sizeof(double)) __attribute__((aligned(sizeof(double))));

/* A row of that matrix's factors. They are the same for a line of any length. */
typedef struct factor {
    double lower[ORDER]; /* 1, 2 and 3 places before the diagonal */
    double inverse;      /* of the pivot */
} factor;

typedef struct denoising {
    const fc_path_field *field;
    float (*smooth)[3], (*before)[3]; /* per node: after the latest pass, and before it */
    bool *noisy;                      /* per node. Fluid at rest has no noise. */
    int longest;
    /* Along a line. The first two have ORDER more places before their start. */
    factor *factors;
    vector *c, *line;
} denoising;

static void factorise(const denoising *n, double slack)
{
    for (factor *f = n->factors; f < n->factors + n->longest + ORDER; f++) {
        const double third = -1, second = 6 - third * f[-2].lower[0];
        const double first = -15 - third * f[-1].lower[1] - second * f[-1].lower[0];
        f->lower[0] = first * f[-1].inverse;
        f->lower[1] = second * f[-2].inverse;
        f->lower[2] = third * f[-3].inverse;
        f->inverse =
            1 / (20 + slack - first * f->lower[0] - second * f->lower[1] - third * f->lower[2]);
    }
}

FC_VECTORIZED static void smooth_run(const denoising *n, vector *restrict v, int count)
{
    const int rows = count - ORDER;
    const factor *restrict f = n->factors;
    vector *restrict c = n->c;
    if (rows <= 0)
        return;
    for (int i = 0; i < rows; i++)
        c[i] = v[i + 3] - v[i] - 3 * (v[i + 2] - v[i + 1]) - f[i].lower[2] * c[i - 3] -
               f[i].lower[1] * c[i - 2] - f[i].lower[0] * c[i - 1];
    memset(c + rows, 0, ORDER * sizeof *c);
    for (int i = rows - 1; i >= 0; i--)
        c[i] = f[i].inverse * c[i] - f[i + 3].lower[2] * c[i + 3] - f[i + 2].lower[1] * c[i + 2] -
               f[i + 1].lower[0] * c[i + 1];
    for (int i = 0; i < count; i++)
        v[i] += c[i] - c[i - 3] - 3 * (c[i - 1] - c[i - 2]);
}

/* A periodic line is laid out three times, and the middle one is kept. */
static void smooth_line(const denoising *n, int axis, ptrdiff_t first)
{
    const fc_path_grid *grid = n->field->grid;
    const int nodes = grid->nodes[axis], laps = grid->period[axis] ? 3 : 1;
    const ptrdiff_t by = grid->stride[axis];
    int start = 0, end = 0;
    for (int lap = 0; lap < laps; lap++)
        for (ptrdiff_t node = first; node < first + nodes * by; node += by, end++)
            if (n->noisy[node]) {
                const float *v = n->smooth[node];
                n->line[end] = (vector){v[0], v[1], v[2]};
            } else {
                smooth_run(n, n->line + start, end - start);
                start = end + 1;
            }
    smooth_run(n, n->line + start, end - start);
    for (int i = 0; i < nodes; i++)
        for (int d = 0; d < 3 && n->noisy[first + i * by]; d++)
            n->smooth[first + i * by][d] = (float)n->line[laps / 2 * nodes + i][d];
}

/* Scales */

static void smooth_further(const denoising *n, double slack)
{
    const fc_path_grid *grid = n->field->grid;
    memcpy(n->before, n->smooth, grid->count * sizeof *n->smooth);
    factorise(n, slack);
    for (int axis = 0; axis < grid->dims; axis++) {
        const ptrdiff_t layer = grid->stride[axis], block = layer * grid->n[axis];
        for (ptrdiff_t second = layer; second < (ptrdiff_t)grid->count; second += block)
            for (ptrdiff_t first = second; first < second + layer; first++)
                smooth_line(n, axis, first);
    }
}

/* The latest detail's, summed over five nodes each way. `unit` keeps it within single precision. */
static const float *energy_nearby(const denoising *n, double unit, float *work[2])
{
    for (size_t node = 0; node < n->field->grid->count; node++) {
        double detail[3];
        for (int d = 0; d < 3; d++)
            detail[d] = n->before[node][d] - n->smooth[node][d];
        work[0][node] = (float)(unit * fc_dot(detail, detail));
    }
    fc_sum_nearby(n->field, &work[0], &work[1]);
    fc_sum_nearby(n->field, &work[0], &work[1]);
    return work[0];
}

/* The finest detail has nothing to be compared with, and goes with the `second`. */
static void drop_detail(const denoising *n, bool second, const float *energy, const float *noise)
{
    const fc_path_field *f = n->field;
    for (size_t node = 0; node < f->grid->count; node++) {
        const float ratio = energy[node] > noise[node] ? noise[node] / energy[node] : 1;
        for (int d = 0; d < f->grid->dims; d++) {
            float *v = &f->velocity[d][node];
            *v -= ratio * ratio * ((second ? *v : n->before[node][d]) - n->smooth[node][d]);
        }
    }
}

/* Returns the sum of the velocity's squares. */
static double gather(const denoising *n)
{
    const fc_path_field *f = n->field;
    double squares = 0;
    for (size_t node = 0; node < f->grid->count; node++)
        for (int d = 0; d < 3; d++) {
            const float v = n->smooth[node][d] = f->velocity[d][node];
            n->noisy[node] |= f->kind[node] == FC_NODE_FLUID && v != 0;
            squares += (double)v * v;
        }
    return squares;
}

fc_status fc_denoise_field(const fc_path_field *field, float *work[2], fc_error *error)
{
    FC_SCRATCH(arena);
    const fc_path_grid *grid = field->grid;
    denoising n = {field, .longest = 3 * (int)fc_max(fc_max(grid->n[0], grid->n[1]), grid->n[2])};
    const size_t places = (size_t)n.longest + 2 * (size_t)ORDER;
    FC_TRY(fc_need_memory(8 * sizeof(float) * (double)grid->count, error));
    n.smooth = fc_alloc(&arena, grid->count, sizeof *n.smooth);
    n.before = fc_alloc(&arena, grid->count, sizeof *n.before);
    n.noisy = FC_ALLOC(&arena, grid->count, bool);
    n.factors = FC_ALLOC(&arena, places, factor);
    n.c = FC_ALLOC(&arena, places, vector);
    n.line = FC_ALLOC(&arena, places, vector);
    float *noise = FC_ALLOC(&arena, grid->count, float);
    FC_TRY(fc_arena_check(&arena, error));
    n.factors += ORDER;
    n.c += ORDER;

    const double unit = (double)grid->count / gather(&n);
    double slack = finest_slack;
    smooth_further(&n, slack);
    memcpy(noise, energy_nearby(&n, unit, work), grid->count * sizeof *noise);
    for (int scale = 1; scale < SCALES; scale++) {
        const float share = scale > 1         ? noise_per_scale
                            : grid->dims == 3 ? noise_in_space
                                              : noise_in_plane;
        for (size_t node = 0; node < grid->count; node++)
            noise[node] *= share;
        slack *= slack_per_scale;
        smooth_further(&n, slack);
        drop_detail(&n, scale == 1, energy_nearby(&n, unit, work), noise);
    }
    for (int d = 0; d < grid->dims; d++)
        fc_path_grid_repeat(grid, field->velocity[d], sizeof(float));
    return FC_OK;
}
