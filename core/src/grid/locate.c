/* Finding the grid of a dataset, and its place among the other ranks'. */
#include "grid/locate.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "grid/array.h"
#include "grid/vector.h"

static fc_status check_lengths(const fc_dataset *dataset, fc_error *error)
{
    for (const fc_named_array *array = dataset->arrays; array; array = array->next)
        if (array->info.place != FC_AT_DATASET &&
            array->info.length < fc_count_at(dataset->layout.grid.nodes, array->info.place))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The array \"%s\" has too few values for the grid. Check that the input "
                           "was read completely.",
                           array->info.name);
    return FC_OK;
}

/* Call it while the layout is still the given one. */
static void list_sources(fc_dataset *dataset, fc_place place, const fc_fit *fit)
{
    int64_t given[4] = {1}, first = 0, stride[3], own = 1;
    for (int a = 0; a < 3; a++)
        given[a + 1] = given[a] * fc_count_along(dataset->layout.grid.nodes[a], place);
    int n[3];
    bool same = true;
    for (int a = 0; a < 3; own *= n[a++]) {
        n[a] = fc_count_along(fit->grid.nodes[a], place);
        stride[a] = fit->reversed[a] ? -given[fit->from[a]] : given[fit->from[a]];
        first -= fit->reversed[a] ? (n[a] - 1) * stride[a] : 0;
        same &= n[a] == 1 || stride[a] == own;
    }
    int64_t *source = same ? NULL : FC_ALLOC(&dataset->arena, (size_t)own, int64_t);
    dataset->sources[place] = source;
    for (int k = 0; source && k < n[2]; k++)
        for (int j = 0; j < n[1]; j++)
            for (int i = 0; i < n[0]; i++)
                *source++ = first + i * stride[0] + j * stride[1] + k * stride[2];
}

static fc_status fit_grid(fc_dataset *dataset, fc_error *error)
{
    fc_fit fit;
    FC_TRY(fc_fit_grid(dataset, &fit, error));
    list_sources(dataset, FC_AT_NODES, &fit);
    list_sources(dataset, FC_AT_CELLS, &fit);
    dataset->layout = (fc_layout){.grid = fit.grid};
    return fc_arena_check(&dataset->arena, error);
}

bool fc_dataset_is_mesh(const fc_dataset *dataset)
{
    if (!dataset || dataset->mesh.point_count == 0)
        return false;
    fc_fit fit = {.grid = dataset->layout.grid};
    return fc_count_at(fit.grid.nodes, FC_AT_NODES) == 0 ||
           (dataset->coordinates[0].data && fc_fit_grid(dataset, &fit, NULL) != FC_OK) ||
           fc_grid_is_skewed(&fit.grid);
}

/* The layers round the box that holds every cell that is not a duplicate. */
static fc_status find_ghost_layers(fc_dataset *dataset, fc_error *error)
{
    const int *nodes = dataset->piece.nodes;
    fc_array duplicate = {0};
    FC_TRY(fc_dataset_view_flags(dataset, FC_AT_CELLS, FC_DUPLICATE, &dataset->arena, &duplicate,
                                 error));
    if (!duplicate.data)
        return FC_OK;
    int least[6] = {INT_MAX, INT_MAX, INT_MAX, INT_MAX, INT_MAX, INT_MAX};
    for (size_t cell = 0, count = fc_count_at(nodes, FC_AT_CELLS); cell < count; cell++) {
        size_t rest = cell;
        for (int a = 0, own = fc_array_at(&duplicate, cell) == 0; own && a < 3; a++) {
            const int n = fc_count_along(nodes[a], FC_AT_CELLS), i = (int)(rest % (size_t)n);
            least[2 * a] = i < least[2 * a] ? i : least[2 * a];
            least[2 * a + 1] = n - 1 - i < least[2 * a + 1] ? n - 1 - i : least[2 * a + 1];
            rest /= (size_t)n;
        }
    }
    if (least[0] < INT_MAX)
        memcpy(dataset->piece.ghosts, least, sizeof least);
    else
        dataset->piece.ghosts[0] = nodes[0];
    return FC_OK;
}

fc_status fc_dataset_locate(fc_dataset *dataset, fc_comm *comm, const char *if_empty,
                            fc_error *error)
{
    FC_TRY(fc_arena_check(dataset ? &dataset->arena : &(fc_arena){.failed = true}, error));
    const bool empty = fc_count_at(dataset->layout.grid.nodes, FC_AT_NODES) == 0;
    if (empty && dataset->mesh.point_count > 0 && !dataset->sampled)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The input is not one uniform grid, or it is one only at first. " FC_RESAMPLE
                       " first.");
    FC_TRY(check_lengths(dataset, error));
    if (!empty && dataset->coordinates[0].data)
        FC_TRY(fit_grid(dataset, error));
    /* ParaView's NetCDF reader gives a flat axis with no coordinates an origin or spacing of NaN.
     */
    for (int a = 0; a < 3; a++) {
        fc_grid *grid = &dataset->layout.grid;
        if (grid->nodes[a] == 1 && !isfinite(grid->origin[a]))
            grid->origin[a] = 0;
        if (grid->nodes[a] == 1 && !isfinite(grid->spacing[a]))
            grid->spacing[a] = 1;
    }
    if (!fc_comm_any(comm, !empty))
        return FC_FAIL(error, FC_ERROR_DATA, "The input is empty. %s", if_empty);
    fc_grid own = empty ? (fc_grid){0} : dataset->layout.grid;
    for (int a = 0; a < 3; a++)
        fc_move_along(&own, a, dataset->layout.first[a], own.origin);
    if (!comm) {
        dataset->whole = own;
        memcpy(dataset->piece.nodes, own.nodes, sizeof own.nodes);
        return FC_OK;
    }
    FC_TRY(fc_join_grids(dataset, &own, comm, error));
    return fc_comm_agree(comm, empty ? FC_OK : find_ghost_layers(dataset, error), error);
}

static const char *describe(const fc_grid *g, char text[256])
{
    snprintf(text, 256, "%d x %d x %d nodes from (%g, %g, %g) with spacing (%g, %g, %g)",
             g->nodes[0], g->nodes[1], g->nodes[2], g->origin[0], g->origin[1], g->origin[2],
             g->spacing[0], g->spacing[1], g->spacing[2]);
    return text;
}

fc_status fc_dataset_check_grid(const fc_dataset *dataset, const fc_grid *first, double time,
                                fc_error *error)
{
    const fc_grid *later = &dataset->whole;
    bool same = memcmp(first->nodes, later->nodes, sizeof first->nodes) == 0;
    double cell = INFINITY;
    for (int a = 0; a < 3; a++)
        if (first->nodes[a] > 1)
            cell = fc_min(cell, fabs(first->spacing[a]));
    for (int c = 0; c < 3; c++) {
        double shift = fabs(later->origin[c] - first->origin[c]);
        for (int a = 0; a < 3; a++)
            if (first->nodes[a] > 1)
                shift += (first->nodes[a] - 1) *
                         fabs(fc_grid_step(later, a, c) - fc_grid_step(first, a, c));
        same &= shift <= FC_GRID_TOLERANCE * cell;
    }
    char before[256], after[256];
    if (!same)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The grid changes between frames: it has %s at first, and %s at time "
                       "%g. " FC_RESAMPLE " first, with fixed bounds.",
                       describe(first, before), describe(later, after), time);
    return FC_OK;
}
