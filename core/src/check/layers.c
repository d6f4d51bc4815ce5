#include "check/layers.h"

#include "util/numeric.h"

/* A layer n cells thick gives a ratio of about its cell Péclet number over n². Eddies whose rims
 * stay under this are within about 2% of random walks. */
static const double most_ratio = 7;

/* The ratio at which the grid takes about as much across an eddy's rim as diffusion does. */
static const double even_ratio = 300;

/* The error in a region's age, for each unit of the grid's mixing there over what the age's growth
 * adds to c²/2. It is from 0.001 at the rim of a free vortex to this at walls. */
static const double error_per_mixing = 0.015;

/* FC takes a mask's wall to lie halfway between two nodes. That is wrong by a part of the layer's
 * thickness, which goes with the root of the age's step towards the wall, over the age. Up to the
 * first, the nodes of a channel are within 5%, RMS. The second is the error at the wall, per root.
 */
static const double most_wall_step = 0.12, error_at_wall = 0.2;

/* In nodes. A window of two holds a layer and the fluid on both its sides. */
enum { BLOCK = 8 };

enum { BY_GRID, BY_DIFFUSION, VALUES, NODES, WALL_STEPS, WALL_VALUES, WALL_NODES };

fc_status fc_layers_init(fc_layers *layers, const fc_path_grid *grid, fc_arena *arena,
                         fc_error *error)
{
    FC_TRY(fc_windows_init(&layers->windows, grid, BLOCK, arena, error));
    layers->points = FC_ALLOC(arena, grid->lattice->count, double);
    return fc_arena_check(arena, error);
}

/* A node, as paths and as the lattice number it. */
typedef struct site {
    size_t node, point;
    int indices[3]; /* in the lattice's box */
} site;

static site site_at(const fc_path_grid *grid, const int32_t at[3])
{
    int32_t wrapped[3] = {at[0], at[1], at[2]};
    wrapped[grid->dims - 1] = fc_path_wrap(grid, grid->dims - 1, at[grid->dims - 1]);
    site s = {fc_path_node(grid, at), (size_t)fc_path_point(grid, wrapped), {0}};
    fc_lattice_indices(grid->lattice, s.point, s.indices);
    return s;
}

static inline double rise_to(const fc_lattice *lattice, const double *points, const site *s, int d,
                             int by)
{
    const ptrdiff_t next = fc_lattice_shift(lattice, s->point, s->indices, lattice->axis[d], by);
    return next < 0 ? NAN : points[next] - points[s->point];
}

/* A term that reaches a solid is NaN, and is left out. */
static inline fc_mixing mixing_of(const fc_tracing *t, const double *points, const site *s)
{
    const fc_path_grid *grid = t->grid;
    const fc_path_frame *frame = t->frames.from;
    const double diffusivity =
        frame->diffusivity ? frame->diffusivity[s->node] : frame->most_diffusivity;
    fc_mixing mixing = {0, 0};
    for (int d = 0; d < grid->dims; d++) {
        const double rise = rise_to(grid->lattice, points, s, d, 1);
        const double bend = rise + rise_to(grid->lattice, points, s, d, -1);
        const double speed = fabs(fc_path_velocity(grid, t->frames, t->theta, s->node, d));
        mixing.by_grid += fc_max(speed * bend * bend, 0);
        mixing.by_diffusion += fc_max(diffusivity * rise * rise / (grid->h[d] * grid->h[d]), 0);
    }
    return mixing;
}

fc_mixing fc_mixing_at(const fc_tracing *t, const double *points, const int32_t at[3])
{
    const site s = site_at(t->grid, at);
    return mixing_of(t, points, &s);
}

static bool is_unresolved(fc_mixing mixing)
{
    return mixing.by_grid >= most_ratio * mixing.by_diffusion;
}

double fc_share_of_grid(fc_mixing mixing)
{
    if (mixing.by_diffusion == 0)
        return 1;
    return is_unresolved(mixing)
               ? mixing.by_grid / (mixing.by_grid + even_ratio * mixing.by_diffusion)
               : 0;
}

static void add_walls(const fc_path_grid *grid, const double *points, const site *s, double *sums)
{
    const fc_lattice *lattice = grid->lattice;
    for (int face = 0; face < 2 * grid->dims; face++) {
        const int d = face / 2, by = face % 2 ? 1 : -1;
        const ptrdiff_t next =
            fc_lattice_shift(lattice, s->point, s->indices, lattice->axis[d], by);
        const double step =
            next >= 0 && isnan(points[next]) ? -rise_to(lattice, points, s, d, -by) : NAN;
        if (isnan(step))
            continue;
        sums[WALL_STEPS] += step;
        sums[WALL_VALUES] += points[s->point];
        sums[WALL_NODES]++;
    }
}

static void add_row(const fc_tracing *t, const double *points, size_t row,
                    const fc_windows *windows)
{
    int32_t at[3];
    fc_path_indices(t->grid, row, at);
    site s = site_at(t->grid, at);
    for (size_t i = 0; i < fc_path_row(t->grid); i++) {
        if (!isnan(points[s.point])) {
            const fc_mixing m = mixing_of(t, points, &s);
            double sums[FC_WINDOW_SUMS] = {m.by_grid, m.by_diffusion, points[s.point], 1};
            if (!(fc_path_flags(t)[s.node] & FC_PATH_PLAIN))
                add_walls(t->grid, points, &s, sums);
            fc_windows_add(windows, at, sums);
        }
        at[0]++, s.node++, s.point++, s.indices[t->grid->lattice->axis[0]]++;
    }
}

static double mean_value(const fc_windows *windows)
{
    double values = 0, nodes = 0;
    for (const fc_window *block = windows->of_block; block < windows->of_block + windows->count;
         block++) {
        values += block->sums[VALUES];
        nodes += block->sums[NODES];
    }
    return values / nodes;
}

/* The estimated error in a window, or 0 if its layers are resolved. */
static double error_in(const fc_window *w, double rate, double least_age)
{
    const double *sums = w->sums;
    const double growth = rate * fc_max(sums[VALUES], least_age * sums[NODES]);
    const bool mixed = is_unresolved((fc_mixing){sums[BY_GRID], sums[BY_DIFFUSION]});
    const double step =
        sums[WALL_STEPS] / fc_max(sums[WALL_VALUES], least_age * fc_max(sums[WALL_NODES], BLOCK));
    return fc_max(mixed && growth > 0 ? error_per_mixing * sums[BY_GRID] / growth : 0,
                  step > most_wall_step ? error_at_wall * sqrt(step) : 0);
}

void fc_judge_layers(const fc_layers *layers, const fc_tracing *t, const fc_checked_field *field,
                     double rate, double tolerance, fc_verdict *verdict)
{
    const fc_lattice *lattice = t->grid->lattice;
    const fc_windows *windows = &layers->windows;
    fc_spread_field(t, field, layers->points);
    fc_windows_reset(windows);
    for (size_t row = lattice->begin; row < lattice->end; row += fc_path_row(t->grid))
        add_row(t, layers->points, row, windows);
    fc_windows_reduce(windows);
    /* Errors in young fluid count against the mean age. */
    const double least_age = mean_value(windows);
    float worst = (float)tolerance; /* rounding must not choose between two that are alike */
    for (size_t i = 0; i < windows->count; i++) {
        const fc_window w = fc_window_at(windows, i);
        const float estimate = (float)error_in(&w, rate, least_age);
        if (estimate > worst) {
            worst = estimate;
            verdict->fault = FC_THIN_LAYER;
            fc_window_centre(windows, &w, verdict->place);
        }
    }
}
