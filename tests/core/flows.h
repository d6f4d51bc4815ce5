/* Lattices, flows and discretizations, for tests of the core's parts without a solver. */
#ifndef FC_TESTS_FLOWS_H
#define FC_TESTS_FLOWS_H

#include <stdio.h>

#include "stepping/discretization.h"
#include "support.h"

typedef struct warning_log {
    int count;
    char latest[FC_MESSAGE_SIZE];
} warning_log;

static inline void log_warning(void *user, const char *message)
{
    warning_log *log = user;
    log->count++;
    snprintf(log->latest, sizeof log->latest, "%s", message);
}

static inline fc_warnings warnings_to(warning_log *log)
{
    *log = (warning_log){0};
    return (fc_warnings){.function = log_warning, .user = log};
}

static inline fc_grid unit_grid(int nx, int ny, int nz)
{
    return (fc_grid){.nodes = {nx, ny, nz}, .spacing = {1, 1, 1}};
}

/* Every face of the box is of one kind. */
static inline fc_lattice lattice_of(fc_grid grid, int kind)
{
    const int faces[] = {kind, kind, kind, kind, kind, kind};
    fc_lattice lattice;
    assert_int_equal(fc_lattice_init(&lattice, &grid, faces, false, NULL, FC_HALO, NULL), FC_OK);
    return lattice;
}

static inline size_t point_at(const fc_lattice *lattice, int i, int j)
{
    return (size_t)i + (size_t)lattice->n[0] * (size_t)j;
}

/* All fluid. The caller destroys it. */
static inline fc_flow *uniform_flow(const fc_lattice *lattice, double u, double v)
{
    fc_flow *flow;
    assert_int_equal(fc_flow_new(lattice, 0, (fc_contents){0}, &flow, NULL), FC_OK);
    for (size_t point = 0; point < lattice->count; point++) {
        flow->tags[point] = FC_TAG_FLUID;
        flow->velocity[0][point] = u;
        if (flow->velocity[1])
            flow->velocity[1][point] = v;
    }
    fc_flow_update(lattice, flow);
    return flow;
}

/* Takes over the flow, whose velocity is in cells. The caller destroys the result. */
static inline fc_prepared *prepare(const fc_lattice *lattice, const fc_settings *settings,
                                   bool search, fc_flow *flow)
{
    fc_prepared *prepared = NULL;
    flow->in_cells = true;
    fc_flow_update(lattice, flow);
    const fc_preparation how = {lattice, lattice, settings, &(fc_warnings){0}, NULL};
    assert_int_equal(fc_prepare_anew(&how, flow, search, &prepared, NULL), FC_OK);
    return prepared;
}

/* With no openings. It asserts nothing, as the threads of other ranks call it too. */
static inline fc_status domain_of(const fc_lattice *lattice, const fc_flow *flow, fc_domain *domain)
{
    fc_geometry *geometry;
    *domain = (fc_domain){.count = 0};
    FC_TRY(fc_geometry_of(lattice, flow->tags, &(fc_openings){.in_mask = false}, NULL, &geometry,
                          NULL));
    const fc_status status = fc_domain_init(domain, geometry, false, NULL);
    fc_geometry_release(geometry);
    return status;
}

/* A steady flow, ready for steps of one field. It refers to itself, so it cannot be copied. */
typedef struct discretized {
    fc_problem problem;
    fc_operators operators;
    warning_log log;
    fc_warnings warnings;
    fc_discretization *d;
} discretized;

/* Takes over the flow, and borrows the lattice. */
static inline void discretize(discretized *s, const fc_lattice *lattice, fc_flow *flow,
                              bool remove_divergence)
{
    *s = (discretized){.problem = {.settings = fc_default_settings(FC_TRANSPORT),
                                   .fields.count = 1,
                                   .lattice = lattice,
                                   .warnings = &s->warnings}};
    s->warnings = warnings_to(&s->log);
    fc_settings *settings = &s->problem.settings;
    settings->dye_source = FC_DYE_NONE;
    settings->points = (fc_points){0};
    settings->threads = 1;
    settings->remove_divergence = remove_divergence;
    s->problem.timeline = fc_timeline_of(NULL, 0, settings);
    fc_prepared *prepared = prepare(lattice, settings, false, flow);
    assert_int_equal(fc_discretization_new(&s->problem, prepared, &s->operators, &s->d, NULL),
                     FC_OK);
    assert_int_equal(fc_load_now(s->d, prepared, NULL), FC_OK);
    fc_prepared_destroy(prepared);
}

static inline void discretized_clear(discretized *s)
{
    fc_discretization_destroy(s->d);
    fc_transforms_clear(&s->operators.transforms);
}

/* Where a line array holds the value at a fluid point, or at the face before it (side 0) or after
 * it (side 1). */
static inline fc_real *on_line(const fc_discretization *d, fc_real *const *array, int axis,
                               size_t point, int side)
{
    const fc_lines *lines = &d->sweeper.lines[axis];
    for (const fc_bundle *b = lines->bundles; b < lines->bundles + lines->bundle_count; b++)
        for (int lane = 0; lane < b->lanes; lane++)
            for (ptrdiff_t j = 0; j < b->segments[lane].n; j++)
                if (fc_segment_unknown(&b->segments[lane], (int)j) == d->domain.unknown_at[point])
                    return array[axis] + b->offset + (j + side) * b->lanes + lane;
    fail_msg("Point %zu is on no segment", point);
    return array[axis];
}

#endif
