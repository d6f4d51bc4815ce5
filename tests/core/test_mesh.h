/* Meshes of boxes, with a search that tries every cell, and what a solver makes of them. */
#ifndef FC_TESTS_MESH_H
#define FC_TESTS_MESH_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <fc/mesh.h>

#include "support.h"

enum { MOST_BLOCKS = 2, MOST_POINTS = 1800, MOST_SAMPLES = 8192, MOST_OUTPUTS = 16 };

typedef struct block {
    int cells[3]; /* 0 along an axis that is not used */
    double low[3], high[3];
    double grading; /* from 0 to 1: how much finer the cells are at the ends */
} block;

/* VTK's numbers. */
enum { STRIP = 6, POLYGON, PIXEL, QUAD, VOXEL = 11, HEXAHEDRON, POLYHEDRON = 42 };
enum { HIDDEN_CELL = 32 };

struct mesh;

/* Its functions take positions from before it is bent into a wedge and turned. */
typedef struct specimen {
    block blocks[MOST_BLOCKS];
    bool (*keeps)(const double centre[3]);
    double (*speed)(int part, const double x[3]); /* along x; NULL gives 1 + y */
    void (*spoil)(struct mesh *mesh);
    void (*add_more)(fc_dataset *dataset, const struct mesh *mesh);
    double turn;       /* about x, and then about z */
    double heights[8]; /* of each frame: y is multiplied by it, unless it is 0 */
    /* With a type its search is exact, it lists no faces, and it hides what it does not keep. */
    int type;
    int frames, resolution, refinement;
    bool on_cells; /* are the arrays */
    bool wedge;    /* z is multiplied by y */
    bool axisymmetric;
} specimen;

typedef struct cell {
    int part, at[3];
    double low[3], high[3];
} cell;

typedef struct mesh {
    const specimen *specimen;
    struct samples *samples;
    fc_mesh offer;
    double height;
    int dimension;
    size_t point_count, cell_count, array_length;
    size_t first_of_last; /* the last block's first point */
    double points[MOST_POINTS][3], weights[8];
    int64_t starts[MOST_POINTS + 1], corners[8 * MOST_POINTS];
    cell cells[MOST_POINTS];
    const cell *found;
    unsigned char used[MOST_POINTS], types[MOST_POINTS], flags[MOST_POINTS];
    int64_t in_order[8 * MOST_POINTS], face_starts[MOST_POINTS], faces[31 * MOST_POINTS];
    double velocity[MOST_POINTS][3], pressure[MOST_POINTS];
    float mask[MOST_POINTS];
    int16_t zone[MOST_POINTS];
    bool lacks_memory;
} mesh;

/* What one rank has got. */
typedef struct samples {
    fc_error error;
    char warnings[8 * FC_MESSAGE_SIZE], report[4096];
    int opened, closed, alive; /* meshes */
    fc_layout layout;
    size_t count;
    int arrays;
    char names[MOST_OUTPUTS][32];
    double values[MOST_OUTPUTS][3 * MOST_SAMPLES];
} samples;

static inline double linear_pressure(const double x[3])
{
    return 3 * x[0] - x[1] + 0.5 * x[2];
}

static inline void rotate(double x[3], int axis, double angle)
{
    const double u = x[(axis + 1) % 3], v = x[(axis + 2) % 3];
    x[(axis + 1) % 3] = u * cos(angle) - v * sin(angle);
    x[(axis + 2) % 3] = u * sin(angle) + v * cos(angle);
}

static inline void turn(const specimen *s, double x[3])
{
    rotate(x, 0, s->turn);
    rotate(x, 2, s->turn);
}

static inline void turn_back(const specimen *s, double x[3])
{
    rotate(x, 2, -s->turn);
    rotate(x, 0, -s->turn);
}

/* Making one */

static inline double line_at(const mesh *m, const block *b, int axis, int i)
{
    const double pi = acos(-1), t = i ? (double)i / b->cells[axis] : 0;
    const double share = t < 1 ? t - b->grading * sin(2 * pi * t) / (2 * pi) : 1;
    return (axis == 1 ? m->height : 1) * (b->low[axis] * (1 - share) + b->high[axis] * share);
}

static inline void set_values(mesh *m, int part, const double x[3], size_t i)
{
    const specimen *s = m->specimen;
    memcpy(m->velocity[i], (double[]){s->speed ? s->speed(part, x) : 1 + x[1], 0, 0},
           sizeof(double[3]));
    turn(s, m->velocity[i]);
    m->pressure[i] = linear_pressure(x);
    m->mask[i] = x[0] > 2.01 ? 5 : 0;
    m->zone[i] = x[0] > 2.01 ? 7 : 3;
}

static inline void add_point(mesh *m, int part, const int at[3])
{
    double *x = m->points[m->point_count];
    for (int a = 0; a < 3; a++)
        x[a] = line_at(m, &m->specimen->blocks[part], a, at[a]);
    x[2] *= m->specimen->wedge ? x[1] : 1;
    if (!m->specimen->on_cells)
        set_values(m, part, x, m->point_count);
    turn(m->specimen, x);
    m->point_count++;
}

/* Bit a of a corner's number says at which end of axis a it is. */
static inline void add_cell(mesh *m, int number, const int at[3], int64_t first, bool own)
{
    const block *b = &m->specimen->blocks[number];
    cell *c = &m->cells[m->cell_count];
    double centre[3];
    c->part = number;
    for (int a = 0; a < 3; a++) {
        c->at[a] = at[a];
        c->low[a] = line_at(m, b, a, at[a]);
        c->high[a] = line_at(m, b, a, at[a] + (a < m->dimension));
        centre[a] = (c->low[a] + c->high[a]) / 2;
    }
    if (m->specimen->on_cells)
        set_values(m, number, centre, m->cell_count);
    const bool kept = !m->specimen->keeps || m->specimen->keeps(centre);
    m->used[m->cell_count] = own && (kept || m->specimen->type);
    m->flags[m->cell_count] = kept ? 0 : HIDDEN_CELL;
    m->types[m->cell_count] = (unsigned char)m->specimen->type;
    int64_t end = m->starts[m->cell_count];
    for (int k = 0; m->used[m->cell_count] && k < 1 << m->dimension; k++)
        m->corners[end++] =
            first + at[0] + k % 2 +
            (b->cells[0] + 1) * (at[1] + k / 2 % 2 + (b->cells[1] + 1) * (at[2] + k / 4));
    m->starts[++m->cell_count] = end;
}

/* The ranks' pieces lie along x, across the grid's slabs. The last of three or more has no cells.
 */
static inline void add_block(mesh *m, int number, const fc_ranks *ranks)
{
    const int *n = m->specimen->blocks[number].cells, pieces = ranks->count - (ranks->count > 2);
    const int64_t first = (int64_t)(m->first_of_last = m->point_count);
    for (int k = 0; k <= n[2]; k++)
        for (int j = 0; j <= n[1]; j++)
            for (int i = 0; i <= n[0]; i++) {
                add_point(m, number, (int[]){i, j, k});
                if (i < n[0] && j < n[1] + !n[1] && k < n[2] + !n[2])
                    add_cell(m, number, (int[]){i, j, k}, first, i * pieces / n[0] == ranks->rank);
            }
}

/* The corners of a side, in order round it. */
static inline void side_of(const mesh *m, size_t number, int axis, int end, int64_t corners[4])
{
    const int d = m->dimension, u = 1 << (axis + 1) % d, v = 1 << (axis + 2) % d;
    const int around[] = {0, u, u + v, v};
    for (int k = 0; k < 2 * d - 2; k++)
        corners[k] = m->corners[m->starts[number] + (end << axis) + around[k]];
}

/* Most types have their corners in order round a face. */
static inline void give_types(mesh *m)
{
    const int type = m->specimen->type;
    const bool round = type == POLYGON || type == QUAD || type == HEXAHEDRON;
    for (int64_t i = 0; i < m->starts[m->cell_count]; i++)
        m->in_order[i] = m->corners[round && i & 2 ? i ^ 1 : i];
    int64_t *next = m->faces;
    for (size_t i = 0; i < m->cell_count && type == POLYHEDRON; i++) {
        m->face_starts[i] = next - m->faces;
        *next++ = 6;
        for (int side = 0; side < 6 && m->used[i]; side++, next += 4) {
            *next++ = 4;
            side_of(m, i, side / 2, side % 2, next);
        }
    }
}

/* The functions of fc_mesh */

static inline uint64_t sign_mesh(void *owner)
{
    return (uint64_t)(1000 * ((mesh *)owner)->height);
}

static inline int open_mesh(void *owner, fc_cells *cells)
{
    mesh *m = owner;
    m->samples->opened++;
    cells->dimension = m->dimension;
    cells->points = (double *)m->points;
    cells->starts = m->starts;
    cells->corners = m->in_order;
    cells->types = m->specimen->type && m->cell_count ? m->types : NULL;
    cells->face_starts = m->face_starts;
    cells->faces = m->faces;
    return 0;
}

static inline int prepare_search(void *owner, const double *points, const unsigned char *used)
{
    (void)points;
    memcpy(((mesh *)owner)->used, used, ((mesh *)owner)->cell_count);
    return 0;
}

static inline void unbend(const mesh *m, const double position[3], double x[3])
{
    memcpy(x, position, 3 * sizeof *x);
    turn_back(m->specimen, x);
    x[2] /= m->specimen->wedge && x[1] > 1e-9 ? x[1] : 1;
}

static inline int project_on_cell(void *owner, const double position[3], const double inside[3],
                                  fc_location *location)
{
    mesh *m = owner;
    double x[3];
    (void)inside;
    unbend(m, position, x);
    for (int k = 0; k < 1 << m->dimension; k++) {
        m->weights[k] = 1;
        for (int a = 0; a < m->dimension; a++) {
            const double t = (x[a] - m->found->low[a]) / (m->found->high[a] - m->found->low[a]);
            m->weights[k] *= fmin(fmax(k >> a & 1 ? t : 1 - t, 0), 1);
        }
    }
    const int64_t number = m->found - m->cells;
    *location =
        (fc_location){number, 1 << m->dimension, m->corners + m->starts[number], m->weights};
    return 0;
}

static inline int locate_in_mesh(void *owner, const double position[3], double tolerance,
                                 fc_location *location)
{
    mesh *m = owner;
    double x[3], least = tolerance + 1e-12;
    unbend(m, position, x);
    m->found = NULL;
    for (size_t i = 0; i < m->cell_count && least > 0; i++) {
        const cell *c = &m->cells[i];
        double distance = m->used[i] ? 0 : INFINITY;
        for (int a = 0; a < m->dimension && distance < least; a++)
            distance = fmax(distance, fmax(c->low[a] - x[a], x[a] - c->high[a]));
        m->found = distance < least ? c : m->found;
        least = fmin(distance, least);
    }
    if (m->found)
        project_on_cell(m, position, position, location);
    return m->lacks_memory;
}

static inline bool has_neighbour(const mesh *m, size_t number, int axis, int end)
{
    const cell *c = &m->cells[number];
    const int *n = m->specimen->blocks[c->part].cells, stride[] = {1, n[0], n[0] * n[1]};
    const size_t other = end ? number + (size_t)stride[axis] : number - (size_t)stride[axis];
    return c->at[axis] != (end ? n[axis] - 1 : 0) && m->used[other];
}

static inline int list_faces(void *owner, const unsigned char *marked, fc_face_function *take,
                             void *user)
{
    const mesh *m = owner;
    const int count = 2 * m->dimension - 2;
    for (size_t i = 0; i < m->cell_count && count > 0; i++)
        for (int side = 0; side < 2 * m->dimension && m->used[i]; side++) {
            int64_t corners[4];
            side_of(m, i, side / 2, side % 2, corners);
            const bool inner = has_neighbour(m, i, side / 2, side % 2);
            bool listed = marked ? inner && side % 2 : !inner;
            for (int k = 0; marked && k < count; k++)
                listed &= marked[corners[k]];
            if (listed)
                take(user, corners, count);
        }
    return 0;
}

static inline void close_mesh(void *owner)
{
    ((mesh *)owner)->samples->closed++;
}

static inline void free_mesh(void *owner)
{
    ((mesh *)owner)->samples->alive--;
    free(owner);
}

/* Each point or cell has this many `bytes`. */
static inline void add_array(fc_dataset *dataset, const mesh *m, fc_array_info info,
                             const void *values, size_t bytes)
{
    info.length = m->array_length;
    if (!m->specimen->blocks[1].cells[0] || info.place == FC_AT_CELLS) {
        fc_dataset_add(dataset, &info, values);
        return;
    }
    const size_t first = m->first_of_last;
    fc_dataset_add_block(dataset, &info, values, 0, first);
    fc_dataset_add_block(dataset, &info, (const char *)values + first * bytes, first,
                         info.length - first);
}

static inline fc_dataset *dataset_of(const specimen *s, int frame, const fc_ranks *ranks,
                                     samples *out)
{
    mesh *m = malloc(sizeof *m);
    if (!m)
        abort();
    out->alive++;
    m->specimen = s;
    m->samples = out;
    m->height = s->heights[frame] > 0 ? s->heights[frame] : 1;
    m->dimension = 1 + (s->blocks[0].cells[1] > 0) + (s->blocks[0].cells[2] > 0);
    m->point_count = m->cell_count = m->starts[0] = m->lacks_memory = 0;
    /* With types, a rank that has no cells has no points either. */
    const bool empty = s->type && ranks->rank > 1;
    m->first_of_last = 0;
    for (int b = 0; b < MOST_BLOCKS && s->blocks[b].cells[0] && !empty; b++)
        add_block(m, b, ranks);
    m->array_length = s->on_cells ? m->cell_count : m->point_count;
    give_types(m);
    m->offer =
        (fc_mesh){sizeof(fc_mesh), m->point_count, m->cell_count, sign_mesh,      open_mesh,
                  locate_in_mesh,  NULL,           close_mesh,    prepare_search, project_on_cell};
    if (!s->type) {
        /* As a program does that was compiled before those were added. */
        m->offer.size = offsetof(fc_mesh, prepare);
        m->offer.faces = list_faces;
    }
    if (s->spoil)
        s->spoil(m);

    fc_dataset *dataset = fc_dataset_new(NULL, m, free_mesh);
    if (!dataset)
        return NULL;
    fc_dataset_set_mesh(dataset, &m->offer);
    const fc_place place = s->on_cells ? FC_AT_CELLS : FC_AT_NODES;
    add_array(dataset, m, (fc_array_info){"velocity", place, FC_FLOAT64, .components = 3},
              m->velocity, 24);
    add_array(dataset, m, (fc_array_info){"pressure", place, FC_FLOAT64, .components = 1},
              m->pressure, 8);
    add_array(dataset, m, (fc_array_info){"spot", place, FC_FLOAT32, .components = 1}, m->mask, 4);
    add_array(dataset, m, (fc_array_info){"zone", place, FC_INT16, .components = 1}, m->zone, 2);
    if (s->type)
        fc_dataset_add(
            dataset,
            &(fc_array_info){FC_GHOST_ARRAY, FC_AT_CELLS, FC_UINT8, 1, .length = m->cell_count},
            m->flags);
    if (s->add_more)
        s->add_more(dataset, m);
    return dataset;
}

/* Sampling one */

static inline void keep_warning(void *user, const char *text)
{
    char *all = ((samples *)user)->warnings;
    snprintf(all + strlen(all), FC_MESSAGE_SIZE, "%s\n", text);
}

static inline int keep_grid(void *user, const fc_layout *layout)
{
    samples *out = user;
    const int *n = layout->grid.nodes;
    out->layout = *layout;
    out->count = (size_t)n[0] * (size_t)n[1] * (size_t)n[2];
    return out->count > MOST_SAMPLES;
}

static inline int pass_nothing(void *user, void *owner, fc_place place, const int64_t *sources,
                               size_t count)
{
    (void)user, (void)owner, (void)place, (void)sources, (void)count;
    return 0;
}

static inline int keep_values(void *user, const fc_array_info *info, void **values)
{
    samples *out = user;
    /* Those of the whole dataset share the last place. */
    const int place = info->place == FC_AT_NODES ? out->arrays++ : MOST_OUTPUTS - 1;
    if (out->arrays == MOST_OUTPUTS)
        abort();
    snprintf(out->names[place], sizeof *out->names, "%s", info->name);
    *values = out->values[place];
    return 0;
}

static inline fc_status open_solver(const specimen *s, const fc_ranks *ranks, samples *out,
                                    fc_solver **solver)
{
    /* Next to no time passes, so a frame costs one step. */
    static const double times[] = {0, 1e-3, 2e-3, 3e-3, 4e-3, 5e-3, 6e-3, 7e-3};
    out->warnings[0] = 0;
    out->opened = out->closed = out->alive = 0;
    const fc_status status = fc_solver_open(ranks, times, s->frames, 0, solver, &out->error);
    if (status != FC_OK)
        return status;
    fc_settings *settings = fc_settings_new(FC_TRANSPORT);
    fc_settings_set_text(settings, "Mode", "Residence Time", NULL);
    fc_settings_set_number(settings, "CheckResult", 0, NULL);
    fc_settings_set_number(settings, "Resolution", s->resolution, NULL);
    fc_settings_set_number(settings, "Refinement", s->refinement ? s->refinement : 1, NULL);
    fc_settings_set_number(settings, "Axisymmetric", s->axisymmetric, NULL);
    fc_settings_set_callbacks(settings, NULL, keep_warning, out);
    const fc_status configured = fc_solver_configure(*solver, settings, &out->error);
    fc_settings_destroy(settings);
    return configured;
}

static inline fc_status show_frame(fc_solver *solver, const specimen *s, int frame,
                                   const fc_ranks *ranks, samples *out)
{
    fc_status status;
    while ((status = fc_solver_advance(solver, 1e-3 * frame, &out->error)) == FC_NEED_FRAME) {
        fc_dataset *dataset = dataset_of(s, fc_solver_wanted_frame(solver), ranks, out);
        if ((status = fc_solver_supply_dataset(solver, dataset, &out->error)) != FC_OK)
            return status;
    }
    const char *report = "";
    if (status == FC_OK)
        status = fc_solver_report(solver, &report, &out->error);
    snprintf(out->report, sizeof out->report, "%s", status == FC_OK ? report : "");
    out->arrays = 0;
    const fc_writer writer = {sizeof writer, out, keep_grid, pass_nothing, .array = keep_values};
    return status == FC_OK ? fc_solver_write(solver, &writer, &out->error) : status;
}

static inline fc_status sample(const specimen *s, int frame, const fc_ranks *ranks, samples *out)
{
    fc_solver *solver = NULL;
    fc_status status = open_solver(s, ranks, out, &solver);
    if (status == FC_OK)
        status = show_frame(solver, s, frame, ranks, out);
    fc_solver_destroy(solver);
    return out->error.status = status;
}

/* Reading the samples */

static inline const void *values_of(const samples *out, const char *name)
{
    int i = 0;
    while (i < out->arrays && strcmp(out->names[i], name) != 0)
        i++;
    assert_true(i < out->arrays);
    return out->values[i];
}

static inline bool is_fluid(const samples *out, size_t node)
{
    return ((const unsigned char *)values_of(out, "NodeKind"))[node] != FC_NODE_SOLID;
}

/* As it was before the mesh was turned. */
static inline void place_of(const specimen *s, const samples *out, size_t node, double x[3])
{
    const fc_grid *grid = &out->layout.grid;
    memcpy(x, grid->origin, sizeof grid->origin);
    for (int a = 0; a < 3; node /= (size_t)grid->nodes[a++]) {
        const int i = out->layout.first[a] + (int)(node % (size_t)grid->nodes[a]);
        for (int c = 0; c < 3; c++)
            x[c] += i * grid->spacing[a] * grid->axes[a][c];
    }
    turn_back(s, x);
}

/* Of the pressure and the velocity 1 + y, in the fluid. */
static inline double worst_linear_error(const specimen *s, const samples *out)
{
    const double *pressure = values_of(out, "pressure"), *velocity = values_of(out, "velocity");
    double worst = 0;
    for (size_t node = 0; node < out->count; node++) {
        double x[3], v[3];
        place_of(s, out, node, x);
        memcpy(v, velocity + 3 * node, sizeof v);
        turn_back(s, v);
        const double error = fabs(pressure[node] - linear_pressure(x)) + fabs(v[0] - 1 - x[1]) +
                             fabs(v[1]) + fabs(v[2]);
        worst = is_fluid(out, node) && !(error <= worst) && !isnan(worst) ? error : worst;
    }
    return worst;
}

static inline size_t count_solid(const samples *out)
{
    size_t count = 0;
    for (size_t node = 0; node < out->count; node++)
        count += !is_fluid(out, node);
    return count;
}

/* Weights are kept in single precision, and the fields are of order 1 across a cell. */
#define ROUNDING 1e-6

#define assert_says(text, words)                              \
    do {                                                      \
        if (!strstr(text, words))                             \
            fail_msg("\"%s\" is not in \"%s\"", words, text); \
    } while (0)

#endif
