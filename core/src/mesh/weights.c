#include "mesh/weights.h"

#include "grid/array.h"
#include "util/threads.h"

/* Less is rounding. Without it, a node on a wall has exactly the wall's velocity. */
static const double least_weight = 1e-4;

static bool add_node(fc_weights *w, size_t number, const fc_location *at)
{
    fc_mesh_node *node = FC_APPEND(&w->nodes, fc_mesh_node);
    if (!node)
        return false;
    *node = (fc_mesh_node){w->terms.count, (uint32_t)number, (uint32_t)at->cell};
    double sum = 0;
    int first = 0;
    for (int k = 0; k < at->count; k++) {
        sum += fabs(at->weights[k]) < least_weight ? 0 : at->weights[k];
        first = at->weights[k] > at->weights[first] ? k : first;
    }
    for (int i = 0; i < at->count; i++) {
        const int k = (first + i) % at->count;
        if (i > 0 && !(fabs(at->weights[k]) >= least_weight))
            continue;
        fc_term *term = FC_APPEND(&w->terms, fc_term);
        if (!term)
            return false;
        *term = (fc_term){(uint32_t)at->corners[k], (float)(at->weights[k] / sum)};
    }
    return true;
}

/* Marks the nodes in a cell's bounding box. That is widened, since a curved cell bulges beyond its
 * points, and a node that is just outside may be found. */
static void mark_near(const fc_open_mesh *mesh, size_t cell, const fc_grid *grid, uint8_t *is_near)
{
    const double bulge = 0.125;
    fc_bounds bounds = FC_NO_BOUNDS;
    for (int k = 0; k < fc_corner_count(mesh, cell); k++) {
        double index[3];
        fc_index_of(grid, fc_corner_of(mesh, cell, k), index);
        fc_widen(&bounds, index);
    }
    const fc_box box = fc_nodes_within(grid, &bounds, bulge, 2 * FC_GRID_TOLERANCE);
    for (int k = box.low[2]; k < box.high[2]; k++)
        for (int j = box.low[1]; j < box.high[1]; j++)
            for (int i = box.low[0]; i < box.high[0]; i++)
                is_near[fc_node_number(grid->nodes, (int[]){i, j, k})] = 1;
}

fc_status fc_find_weights(fc_weights *w, fc_open_mesh *mesh, const fc_grid *grid, fc_error *error)
{
    const double tolerance = FC_GRID_TOLERANCE * fc_finest_spacing(grid);
    const size_t count = fc_count_at(grid->nodes, FC_AT_NODES);
    /* A search is dear, and most of a vessel's box is empty. */
    uint8_t *is_near = FC_ALLOC(&mesh->arena, count, uint8_t);
    FC_TRY(fc_arena_check(&mesh->arena, error));
    FC_TRY(fc_prepare_search(mesh, error));
    for (size_t cell = 0; cell < mesh->count; cell++)
        if (fc_corner_count(mesh, cell) > 0)
            mark_near(mesh, cell, grid, is_near);
    for (size_t node = 0; node < count; node++) {
        if (!is_near[node])
            continue;
        double position[3];
        fc_location location;
        fc_node_position(grid, node, position);
        FC_TRY(fc_locate_in_mesh(mesh, position, tolerance, &location, error));
        if (location.count > 0 && !add_node(w, node, &location))
            return fc_list_failure(&w->terms, error);
    }
    w->count = w->nodes.count;
    if (!add_node(w, 0, &(fc_location){0}))
        return fc_list_failure(&w->nodes, error);
    return fc_find_shares(&w->shares, mesh, grid, &w->arena, error);
}

void fc_weights_clear(fc_weights *w)
{
    fc_list_clear(&w->nodes);
    fc_list_clear(&w->terms);
    fc_arena_free(&w->arena);
    *w = (fc_weights){.count = 0};
}

typedef struct interpolation {
    const fc_weights *weights;
    const double *from;
    double *to;
    size_t width;
} interpolation;

/* By differences from the first term, so that a constant stays exactly that. */
static void interpolate(const void *context, int thread, size_t begin, size_t end)
{
    const interpolation *in = context;
    const fc_mesh_node *nodes = in->weights->nodes.items;
    const fc_term *terms = in->weights->terms.items;
    (void)thread;
    for (size_t i = begin; i < end; i++)
        for (size_t c = 0; c < in->width; c++) {
            const fc_term *term = terms + nodes[i].terms;
            const double base = in->from[term->point * in->width + c];
            double change = 0;
            while (++term < terms + nodes[i + 1].terms)
                change += term->weight * (in->from[term->point * in->width + c] - base);
            in->to[i * in->width + c] = base + change;
        }
}

void fc_interpolate_points(const fc_weights *w, const double *at_points, int components,
                           int threads, double *at_nodes)
{
    fc_parallel_for(fc_thread_count(threads, w->count), w->count, interpolate,
                    &(interpolation){w, at_points, at_nodes, (size_t)components});
}

void fc_take_nearest(const fc_weights *w, const fc_array *view, double *at_nodes)
{
    const fc_mesh_node *nodes = w->nodes.items;
    const fc_term *terms = w->terms.items;
    for (size_t i = 0; i < w->count; i++)
        at_nodes[i] =
            fc_array_at(view, view->on_cells ? nodes[i].cell : terms[nodes[i].terms].point);
}
