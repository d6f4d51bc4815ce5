#include "pathlines/balance.h"

#include <float.h>
#include <string.h>

#include "pathlines/denoise.h"
#include "pathlines/network.h"
#include "pathlines/walls.h"
#include "util/numeric.h"

/* Divergence is the data's own where it is this many times the truncation error. */
static const float clear_excess = 2;

/* Up to this share of all divergence passes that test by chance, and would make an eddy leak. */
static const double chance_share = 0.05;

/* Of the velocity, in the root mean square. Shifts that mend sampling are about 1%, and those that
 * mend noise of a tenth about 5%. Larger ones would make up a flow that was not measured. */
static const double most_shift = 0.08;

/* Of the flow, the divergence from which a frame is taken to be noisy. That is noise of about 1.5%
 * of the speed, and less biases the age in a pipe by at most about 1%. */
static const double noisy_share = 0.02;

/* Of the divergence that noise makes, what may be left beside a wall once that is filtered. */
static const float noise_left = 0.2F;

/* Noise cancels in a mean over many cells, as what leaves one enters the next. These are numbers of
 * means over three cells each way, which come to a Gaussian 3.7 cells wide, and two narrow ones.
 * Within 6 cells of the fluid's edge, the flow through that does not cancel. */
enum { BROAD_PASSES = 20, NARROW_PASSES = 2, EDGE_CELLS = 6 };

/* White noise leaves the broad mean a standard deviation of a quarter of the mean difference
 * between the narrow ones. This is seven of those, and five if neighbours share half their noise.
 */
static const float broad_excess = 1.75F;

/* Of a face's flow, its error if a wall cuts it. */
static const float cut_error = 0.25F;

/* Of the speed, the least error of any face's flow. Noise is everywhere, whatever a face's own
 * values suggest, so that is also at least this many times the divergence as a part of the flow. */
static const double least_error = 0.01, noise_factor = 4;

/* Of the speed, the weight of a face as it comes to lie all in a wall. A shift acts on the whole
 * face, and does least harm where few paths go. In a plane a face is an edge, whose flow is better
 * known, and a higher weight would send any imbalance of the whole flow along the walls. */
static const float wall_weight_in_space = 3, wall_weight_in_plane = 0.4F;

/* What may be left: of the divergence at the start, or in a cell, of the flow through it. A path
 * then changes its volume by a thousandth in a thousand cells. */
static const double tolerance = 1e-3, negligible = 1e-6;

/* Of that, about an axis of symmetry. The rings beside it carry so little that they count for next
 * to nothing in a sum. */
static const double near_axis = 0.01;

typedef struct balance {
    fc_path_field *field;
    const fc_path_grid *grid;
    bool removes_all;
    uint8_t *solved;    /* per cell: whether it is balanced */
    float *divergence;  /* per cell, as the flow out of it */
    float *evidence;    /* per cell: positive where that is the data's own */
    float *weight[3];   /* per face: how readily it is shifted, in the arrays that measured it */
    double flow;        /* the sum over the faces */
    double all, own;    /* the sums of the sizes of all divergence, and of the data's own */
    int32_t *number;    /* per cell, in the network */
    fc_network network; /* of the cells that are solved and have a weight */
} balance;

static fc_ring ring_at(const fc_path_grid *grid, int32_t j)
{
    return fc_ring_from((float)(grid->lattice->radius + j), fc_path_outward(grid));
}

/* About an axis of symmetry, up to a constant factor. */
static float face_area(const fc_path_grid *grid, int32_t j, int d)
{
    if (grid->lattice->radial < 0)
        return 1;
    const fc_ring ring = ring_at(grid, j);
    /* The last row's faces have no cell after them. */
    return fabsf(d == 0                ? ring.measure
                 : j == grid->nodes[1] ? ring_at(grid, j - 1).outer
                                       : ring.inner);
}

/* The cells */

/* Whether a wall cuts the cell beside a diagonal wall one node thick. */
static bool is_split(const fc_path_field *f, ptrdiff_t cell)
{
    bool cut = false, split = false;
    for (int c = 0; c < 1 << f->grid->dims; c++) {
        const ptrdiff_t node = cell + (c & 1) + (c >> 1 & 1) * f->by[1] + (c >> 2) * f->by[2];
        cut |= !f->mask->flags[node];
        split |= (f->mask->flags[node] & FC_PATH_SPLIT) != 0;
    }
    return cut && split;
}

static void clear_layer(const fc_path_grid *grid, int d, int index, uint8_t *values)
{
    const size_t layer = (size_t)grid->stride[d];
    for (size_t first = (size_t)index * layer; first < grid->count;
         first += layer * (size_t)grid->n[d])
        memset(values + first, 0, layer);
}

/* A cell that the flow is carried on through is left as it is. So are those of a diagonal wall,
 * whose two sides share some. Periodic copies are left out too. */
static void choose_cells(const balance *b)
{
    const fc_path_field *f = b->field;
    const fc_path_grid *grid = b->grid;
    const ptrdiff_t y = f->by[1], z = f->by[2], count = (ptrdiff_t)grid->count;
    const uint8_t *restrict kind = f->kind;
    uint8_t *restrict solved = b->solved;
    for (ptrdiff_t i = 0; i < count; i++) {
        const uint8_t any = kind[i] | kind[i + 1] | kind[i + y] | kind[i + y + 1] | kind[i + z] |
                            kind[i + z + 1] | kind[i + y + z] | kind[i + y + z + 1];
        solved[i] = (any & (FC_NODE_FLUID | FC_NODE_MOVING)) == FC_NODE_FLUID;
    }
    for (int d = 0; d < grid->dims; d++) {
        clear_layer(grid, d, grid->n[d] - 1, solved);
        if (grid->period[d] || fc_path_side_is_open(grid, d, 0))
            clear_layer(grid, d, 0, solved);
        if (fc_path_side_is_open(grid, d, 1))
            clear_layer(grid, d, grid->n[d] - 2, solved);
    }
    for (ptrdiff_t i = 0; f->mask->has_split && i < count; i++)
        solved[i] = solved[i] && !is_split(f, i);
}

/* The faces across one axis */

typedef struct faces {
    float *flow;
    float *error; /* the part of the flow that a rule of second order leaves out */
    float *doubt; /* the size of its error if it is cut */
} faces;

/* What the faces across an axis are made of. `p` and `q` lead to a face's other corners. */
typedef struct corners {
    ptrdiff_t p, q;
    const float *across, *along_p, *along_q; /* the component, and its bends */
    const uint8_t *kind;
} corners;

static corners corners_of(const fc_path_field *f, int d)
{
    const int e = (d + 1) % 3, g = (d + 2) % 3;
    return (corners){f->by[e], f->by[g], f->velocity[d], f->bend[e][d], f->bend[g][d], f->kind};
}

FC_ALWAYS_INLINE float mean_of(corners c, const float *values, ptrdiff_t i)
{
    return (values[i] + values[i + c.p] + values[i + c.q] + values[i + c.p + c.q]) / 4;
}

FC_ALWAYS_INLINE float size_of(corners c, const float *values, ptrdiff_t i)
{
    return (fabsf(values[i]) + fabsf(values[i + c.p]) + fabsf(values[i + c.q]) +
            fabsf(values[i + c.p + c.q])) /
           4;
}

/* The share of a face's corners that are at rest in a wall. */
FC_ALWAYS_INLINE float solid_share(corners c, ptrdiff_t i)
{
    return (float)(!c.kind[i] + !c.kind[i + c.p] + !c.kind[i + c.q] + !c.kind[i + c.p + c.q]) / 4;
}

/* `curvature` is that of the component along its own axis. */
FC_VECTORIZED static void measure_faces(const balance *b, int d, const float *curvature, faces out)
{
    const corners c = corners_of(b->field, d);
    const ptrdiff_t count = (ptrdiff_t)b->grid->count;
#pragma omp simd
    for (ptrdiff_t i = 0; i < count; i++) {
        const float bend =
            (c.along_p[i] + c.along_p[i + c.q] + c.along_q[i] + c.along_q[i + c.p]) / 2;
        out.flow[i] = mean_of(c, c.across, i) + bend;
        out.error[i] = bend - 2 * mean_of(c, curvature, i);
        out.doubt[i] = (float)(solid_share(c, i) > 0) * cut_error * size_of(c, c.across, i);
    }
}

static void revolve(const fc_path_grid *grid, int d, float *values)
{
    for (int32_t j = -1; j <= grid->nodes[1]; j++) {
        const float area = face_area(grid, j, d);
        for (int32_t i = 0; i < grid->n[0]; i++)
            *values++ *= area;
    }
}

/* The flow through a ring's side also depends on how the velocity slopes across it. */
static void revolve_faces(const balance *b, int d, faces out)
{
    const fc_path_grid *grid = b->grid;
    const float *u = b->field->velocity[0], outward = fc_path_outward(grid);
    revolve(grid, d, out.flow);
    revolve(grid, d, out.error);
    revolve(grid, d, out.doubt);
    for (ptrdiff_t i = 0; d == 0 && i < (ptrdiff_t)grid->count; i++)
        out.flow[i] += outward * (u[i + grid->stride[1]] - u[i]) / 12;
}

/* Returns the sum of the sizes of the solved cells' flows. */
FC_VECTORIZED static double add_faces(const balance *b, ptrdiff_t by, faces in)
{
    const ptrdiff_t count = (ptrdiff_t)b->grid->count;
    const uint8_t *restrict solved = b->solved;
    float *restrict divergence = b->divergence, *restrict evidence = b->evidence;
    double flow = 0;
#pragma omp simd reduction(+ : flow)
    for (ptrdiff_t i = 0; i < count; i++) {
        const float counts = solved[i];
        divergence[i] += counts * (in.flow[i + by] - in.flow[i]);
        evidence[i] +=
            counts * (fabsf(in.error[i + by] - in.error[i]) + in.doubt[i] + in.doubt[i + by]);
        flow += counts * fabsf(in.flow[i]);
    }
    return flow;
}

/* Whose divergence it is */

/* Turns each cell's truncation error into the evidence round it, since in one cell either that or
 * the divergence may pass through zero. */
static void weigh_evidence(balance *b, float **spare)
{
    /* The error is that of the data's own grid, and goes with the square of its spacing. */
    const float refinement = (float)b->grid->lattice->slab.factor;
    const float factor = clear_excess * refinement * refinement;
    for (size_t i = 0, count = b->grid->count; i < count; i++)
        b->evidence[i] = fabsf(b->divergence[i]) - factor * b->evidence[i];
    fc_sum_nearby(b->field, &b->evidence, spare);
}

static void average(const balance *b, int passes, float **values, float **spare)
{
    const float share = powf(9, (float)-passes);
    for (size_t i = 0, count = b->grid->count; i < count; i++)
        (*values)[i] *= share;
    for (int pass = 0; pass < passes; pass++)
        fc_sum_nearby(b->field, values, spare);
}

/* In a plane, finds divergence that noise hides in any few cells, but that keeps its sign over
 * many. `broad` becomes positive in all the cells that have a part in such a mean. */
static void find_broad_divergence(balance *b, float **broad, float **spare)
{
    const size_t count = b->grid->count;
    float **noise = &b->weight[1], **edge = &b->weight[2];
    memcpy(*broad, b->divergence, count * sizeof(float));
    average(b, NARROW_PASSES, broad, spare);
    memcpy(*noise, *broad, count * sizeof(float));
    average(b, NARROW_PASSES, broad, spare);
    for (size_t i = 0; i < count; i++) {
        (*noise)[i] = fabsf((*noise)[i] - (*broad)[i]);
        (*edge)[i] = (float)!b->solved[i];
    }
    average(b, BROAD_PASSES - 2 * NARROW_PASSES, broad, spare);
    average(b, BROAD_PASSES, noise, spare);
    average(b, EDGE_CELLS, edge, spare);
    int found = 0;
    for (size_t i = 0; i < count; i++) {
        const int stands_out =
            ((*edge)[i] == 0) & (fabsf((*broad)[i]) > broad_excess * (*noise)[i]);
        (*broad)[i] = (float)stands_out;
        found |= stands_out;
    }
    average(b, found * BROAD_PASSES, broad, spare);
}

static void sum_divergence(balance *b)
{
    const float *restrict divergence = b->divergence, *restrict evidence = b->evidence;
    double all = 0, own = 0;
#pragma omp simd reduction(+ : all, own)
    for (size_t i = 0; i < b->grid->count; i++) {
        all += fabsf(divergence[i]);
        own += (float)(evidence[i] > 0) * fabsf(divergence[i]);
    }
    b->all = all;
    b->own = own;
}

/* Leaves only what is to be removed, and returns the sum of the sizes of the rest. */
static double keep_own_divergence(const balance *b)
{
    if (b->removes_all || b->own < chance_share * b->all)
        return 0;
    for (size_t i = 0, count = b->grid->count; i < count; i++)
        b->divergence[i] *= (float)(b->evidence[i] <= 0);
    return b->own;
}

/* The network */

/* So a flow is corrected where it is least certain, and what is exact or at rest stays so. */
FC_VECTORIZED static void weigh_by_error(const balance *b, int d, float least)
{
    const corners c = corners_of(b->field, d);
    const float *u = b->field->velocity[0], *v = b->field->velocity[1], *w = b->field->velocity[2];
    const ptrdiff_t count = (ptrdiff_t)b->grid->count;
    const float wall_weight = b->grid->dims == 3 ? wall_weight_in_space : wall_weight_in_plane;
    float *weight = b->weight[d];
#pragma omp simd
    for (ptrdiff_t i = 0; i < count; i++) {
        const float bends =
            fabsf(c.along_p[i] + c.along_p[i + c.q]) + fabsf(c.along_q[i] + c.along_q[i + c.p]);
        const float speed = size_of(c, u, i) + size_of(c, v, i) + size_of(c, w, i);
        const float solid = solid_share(c, i);
        weight[i] = bends / 2 + (least + wall_weight * solid * solid * solid) * speed;
    }
}

/* For the least change to the velocity. A cut face's share of fluid is about twice the mean level
 * of its corners, with 0 for the solid ones. */
static void weigh_by_size(const balance *b, int d)
{
    const corners c = corners_of(b->field, d);
    const double shape = b->grid->h[0] / b->grid->h[d];
    for (ptrdiff_t i = 0; i + c.p + c.q < (ptrdiff_t)b->grid->count; i++) {
        double share = 0;
        for (int corner = 0; corner < 4; corner++)
            share += fc_positive(b->field->level[i + (corner & 1) * c.p + (corner >> 1) * c.q]) / 2;
        b->weight[d][i] = (float)(fc_min(share, 1) * shape * shape);
    }
}

static void weigh_faces(const balance *b, double removed)
{
    for (int d = 0; d < b->grid->dims; d++) {
        if (b->removes_all)
            weigh_by_size(b, d);
        else
            weigh_by_error(b, d, (float)fc_clamp(noise_factor * removed / b->flow, least_error, 1));
        if (b->grid->lattice->radial >= 0)
            revolve(b->grid, d, b->weight[d]);
        /* The network must be symmetric to the last bit. */
        fc_path_grid_repeat(b->grid, b->weight[d], sizeof(float));
    }
}

/* Whether all the fluid at a face's corners is that of an opening that may take up an imbalance. */
static bool is_open(const balance *b, int d, ptrdiff_t face)
{
    const fc_path_field *f = b->field;
    for (int c = 0; c < 4; c++) {
        const ptrdiff_t node = face + (c & 1) * f->by[(d + 1) % 3] + (c >> 1) * f->by[(d + 2) % 3];
        if (f->kind[node] == FC_NODE_FLUID &&
            (b->removes_all ? f->inflow[node] >= 0 : f->inflow[node] == 0))
            return false;
    }
    return true;
}

static ptrdiff_t cell_beyond(const fc_path_grid *grid, ptrdiff_t cell, int32_t at, int d, int side)
{
    const ptrdiff_t by = side ? 1 : -1, period = grid->period[d];
    const bool wraps = period && at == (side ? period : 1);
    return cell + (wraps ? 1 - period : 1) * by * grid->stride[d];
}

/* `at` are its indices in the box. Returns whether it has any weight. Its neighbours are given as
 * cells of the box. */
static bool join_cell(const balance *b, ptrdiff_t cell, const int32_t at[3], fc_network_cell *made)
{
    bool joined = false;
    for (int d = 0; d < b->grid->dims; d++)
        for (int side = 0; side < 2; side++) {
            const ptrdiff_t other = cell_beyond(b->grid, cell, at[d], d, side);
            const ptrdiff_t face = cell + side * b->field->by[d];
            const bool inner = other >= 0 && b->solved[other];
            const float weight = b->weight[d][face];
            const bool passes =
                weight >= FLT_MIN && other != cell && (inner || is_open(b, d, face));
            made->weight[2 * d + side] = passes ? weight : 0;
            made->beyond[2 * d + side] = passes && inner ? (int32_t)other : -1;
            joined |= passes;
        }
    return joined;
}

static void join_cells(balance *b, double *excess)
{
    const fc_path_grid *grid = b->grid;
    fc_network *net = &b->network;
    int32_t at[3];
    ptrdiff_t cell = 0;
    for (at[2] = 0; at[2] < grid->n[2]; at[2]++)
        for (at[1] = 0; at[1] < grid->n[1]; at[1]++)
            for (at[0] = 0; at[0] < grid->n[0]; at[0]++, cell++)
                if (b->solved[cell] && join_cell(b, cell, at, &net->cells[net->count + 1])) {
                    b->number[cell] = (int32_t)++net->count;
                    memcpy(net->at[net->count], at, sizeof at);
                    excess[net->count] = -b->divergence[cell];
                }
    for (size_t i = 1; i <= net->count; i++)
        for (int32_t *other = net->cells[i].beyond; other < net->cells[i].beyond + 2 * grid->dims;
             other++)
            *other = *other < 0 ? 0 : b->number[*other];
}

static void shift_faces(const balance *b, const double *potential)
{
    const fc_path_grid *grid = b->grid;
    const fc_network *net = &b->network;
    for (size_t i = 1; i <= net->count; i++) {
        const fc_network_cell *cell = &net->cells[i];
        const int32_t *at = net->at[i];
        const ptrdiff_t node = at[0] + at[1] * b->field->by[1] + at[2] * b->field->by[2];
        for (int face = 0; face < 2 * grid->dims; face++) {
            const int d = face / 2, side = face % 2;
            if (cell->weight[face] == 0 || (side && cell->beyond[face]))
                continue;
            const double out = cell->weight[face] * (potential[i] - potential[cell->beyond[face]]);
            b->field->shift[d][side ? cell_beyond(grid, node, at[d], d, 1) : node] =
                (float)(side ? out : -out) / face_area(grid, at[1] - 1 + (d == 1) * side, d);
        }
    }
}

static fc_status solve(balance *b, double enough, fc_error *error)
{
    FC_SCRATCH(arena);
    const fc_path_grid *grid = b->grid;
    size_t most = 1;
    for (size_t i = 0; i < grid->count; i++)
        most += b->solved[i];
    FC_TRY(fc_need_memory(FC_NETWORK_BYTES * (double)most, error));
    b->number = FC_ALLOC(&arena, grid->count, int32_t);
    b->network = (fc_network){grid->dims,
                              {grid->n[0], grid->n[1], grid->n[2]},
                              .cells = FC_ALLOC(&arena, most, fc_network_cell),
                              .at = fc_alloc(&arena, most, sizeof *b->network.at)};
    double *excess = FC_ALLOC(&arena, most, double), *potential = FC_ALLOC(&arena, most, double);
    FC_TRY(fc_arena_check(&arena, error));
    join_cells(b, excess);
    FC_TRY(fc_network_solve(&b->network, excess, enough, potential, error));
    shift_faces(b, potential);
    return FC_OK;
}

/* Adds to the errors that `evidence` holds. */
static void measure(balance *b, float *work[2])
{
    const faces each = {b->weight[0], b->weight[1], b->weight[2]};
    choose_cells(b);
    b->flow = 0;
    for (int d = 0; d < b->grid->dims; d++) {
        fc_find_curvature(b->field, d, b->field->velocity[d], work[0]);
        measure_faces(b, d, work[0], each);
        if (b->grid->lattice->radial >= 0)
            revolve_faces(b, d, each);
        b->flow += add_faces(b, b->field->by[d], each);
    }
    weigh_evidence(b, &work[0]);
    sum_divergence(b);
}

static fc_status begin(balance *b, float *work[2], fc_error *error)
{
    fc_path_field *f = b->field;
    b->solved = FC_ALLOC(&f->arena, b->grid->count + (size_t)f->by[b->grid->dims - 1], uint8_t);
    b->divergence = fc_path_field_array(f);
    b->evidence = fc_path_field_array(f);
    for (int d = 0; d < 3; d++)
        b->weight[d] = d ? fc_path_field_array(f) : work[1];
    return fc_arena_check(&f->arena, error);
}

/* The walls are found anew, since noise hides where they lie and whether the fluid slips. An error
 * of minus infinity makes any divergence the data's own. */
static fc_status measure_without_noise(balance *b, float *work[2], fc_error *error)
{
    fc_path_field *f = b->field;
    /* Where fluid can leave the data's plane, weak divergence is to be expected. */
    const bool planar = b->grid->dims == 2 && b->grid->lattice->radial < 0;
    float *broad = planar ? fc_path_field_array(f) : NULL;
    FC_TRY(fc_arena_check(&f->arena, error));
    if (planar)
        find_broad_divergence(b, &broad, &work[0]);
    fc_forget_walls(f);
    FC_TRY(fc_denoise_field(f, work, error));
    fc_find_bends(f, work);
    fc_find_walls(f, work);
    for (size_t i = 0; i < b->grid->count; i++) {
        b->evidence[i] = planar && broad[i] > 0 ? -INFINITY : noise_left * fabsf(b->divergence[i]);
        b->divergence[i] = 0;
    }
    measure(b, work);
    return FC_OK;
}

static bool has_small_shifts(const fc_path_field *f)
{
    double shifts = 0, speeds = 0;
    for (int d = 0; d < f->grid->dims; d++)
        for (size_t i = 0; i < f->grid->count; i++) {
            shifts += (double)f->shift[d][i] * f->shift[d][i];
            speeds += (double)f->velocity[d][i] * f->velocity[d][i];
        }
    return shifts <= most_shift * most_shift * speeds;
}

fc_status fc_balance_field(fc_path_field *field, const fc_prepared *prepared, float *work[2],
                           bool *sealed, fc_error *error)
{
    balance b = {field, field->grid, .removes_all = prepared->removes_divergence};
    *sealed = false;
    /* Fluid goes in and out of the cells that a wall sweeps, and no frame says how much. */
    if (prepared->walls_have_moved && !b.removes_all)
        return FC_OK;
    FC_TRY(begin(&b, work, error));
    measure(&b, work);
    if (b.all > noisy_share * b.flow && b.own < b.all / 2)
        FC_TRY(measure_without_noise(&b, work, error));
    const double kept = keep_own_divergence(&b), removed = b.all - kept;
    const double enough = fc_max(tolerance * removed, negligible * b.flow);
    /* Where most of it is the data's own, nothing would be gained by removing the rest. */
    *sealed = kept <= fc_max(removed, enough);
    if (!*sealed || removed <= enough)
        return FC_OK;
    weigh_faces(&b, removed);
    FC_TRY(solve(&b, b.grid->lattice->radial < 0 ? enough : near_axis * enough, error));
    *sealed = b.removes_all || has_small_shifts(field);
    for (int d = 0; !*sealed && d < b.grid->dims; d++)
        memset(field->shift[d], 0, b.grid->count * sizeof(float));
    return FC_OK;
}
