#include "mesh/cells.h"

#include "grid/writer.h"
#include "mesh/faces.h"

/* VTK's flag for a cell that finer ones replace. */
enum { REFINED_CELL = 8 };

fc_status fc_mesh_status(const fc_open_mesh *mesh, int outcome, fc_error *error)
{
    const double bytes_per_cell = 100;
    return fc_writer_status(outcome, bytes_per_cell * (double)mesh->dataset->mesh.cell_count,
                            error);
}

static fc_status check_sizes(const fc_dataset *dataset, fc_error *error)
{
    const fc_mesh *mesh = &dataset->mesh;
    if (mesh->size == 0 && dataset->layout.grid.nodes[0] > 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A frame or a piece of a mesh was given as a grid alone. Call "
                       "fc_dataset_set_mesh for each.");
    if (mesh->point_count > UINT32_MAX || mesh->cell_count > UINT32_MAX)
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "The mesh has more than %u points or cells on one rank. Use more ranks.",
                       UINT32_MAX);
    return FC_OK;
}

static const uint8_t *flags_at(const fc_dataset *dataset, fc_place place)
{
    const fc_named_array *ghosts = fc_dataset_find(dataset, FC_GHOST_ARRAY, place);
    return ghosts && ghosts->info.type == FC_UINT8 ? ghosts->values : NULL;
}

typedef struct point_check {
    size_t count;
    bool failed;
} point_check;

static void check_points(void *user, const int64_t *points, int count)
{
    point_check *check = user;
    check->failed |= count < 1;
    for (int k = 0; k < count; k++)
        check->failed |= (uint64_t)points[k] >= check->count;
}

/* Leaves the cell out if `flags` hide one of its points. */
static fc_status check_cell(fc_open_mesh *mesh, size_t cell, fc_cell_type type,
                            const uint8_t *flags, fc_error *error)
{
    const fc_cells *cells = &mesh->cells;
    const int64_t *corners = fc_corners_of(mesh, cell);
    const bool lists_faces = type.dimension == 3 && !type.faces;
    point_check check = {mesh->dataset->mesh.point_count,
                         fc_corner_count(mesh, cell) < type.corners};
    check.failed |= lists_faces && !(cells->face_starts && cells->faces);
    check_points(&check, corners, fc_corner_count(mesh, cell));
    if (lists_faces && !check.failed)
        fc_each_face(mesh, cell, check_points, &check);
    if (check.failed)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "Cell %zu of the mesh has a point that does not exist, or too few. Check "
                       "that the input was read completely.",
                       cell);
    for (int k = 0; flags && k < fc_corner_count(mesh, cell); k++)
        if (flags[corners[k]] & FC_HIDDEN_NODE)
            mesh->roles[cell] = FC_LEFT_OUT;
    for (int k = 0; k < fc_corner_count(mesh, cell); k++) {
        const double *x = fc_corner_of(mesh, cell, k);
        if (!(fabs(x[0]) + fabs(x[1]) + fabs(x[2]) < 1e30))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "Point %lld of the mesh is at (%g, %g, %g). Remove the cells that have "
                           "no finite place.",
                           (long long)corners[k], x[0], x[1], x[2]);
    }
    return FC_OK;
}

static fc_status choose_cells(fc_open_mesh *mesh, fc_error *error)
{
    const fc_mesh *given = &mesh->dataset->mesh;
    const fc_cells *cells = &mesh->cells;
    const uint8_t *flags = flags_at(mesh->dataset, FC_AT_CELLS);
    const uint8_t *point_flags = given->prepare ? flags_at(mesh->dataset, FC_AT_NODES) : NULL;
    mesh->roles = FC_ALLOC(&mesh->arena, given->cell_count, uint8_t);
    FC_TRY(fc_arena_check(&mesh->arena, error));
    for (size_t cell = 0; cells->dimension > 0 && cell < given->cell_count; cell++) {
        const int64_t count = cells->starts[cell + 1] - cells->starts[cell];
        const int own = flags ? flags[cell] : 0;
        const fc_cell_type type = fc_cell_type_of(given->prepare ? cells->types[cell] : 0);
        if (given->prepare ? type.dimension != cells->dimension || count <= type.dimension ||
                                 own & (FC_HIDDEN_CELL | REFINED_CELL)
                           : count == 0)
            continue;
        mesh->roles[cell] = own & FC_DUPLICATE ? FC_COPIED_CELL : FC_OWN_CELL;
        FC_TRY(check_cell(mesh, cell, type, point_flags, error));
        mesh->count = mesh->roles[cell] ? given->cell_count : mesh->count;
    }
    mesh->point_count = mesh->count ? given->point_count : 0;
    return FC_OK;
}

static fc_status open_own(fc_open_mesh *mesh, fc_error *error)
{
    const fc_mesh *given = &mesh->dataset->mesh;
    FC_TRY(check_sizes(mesh->dataset, error));
    if (given->size == 0)
        return FC_OK;
    mesh->is_open = true;
    FC_TRY(fc_mesh_status(mesh, given->open(mesh->dataset->owner, &mesh->cells), error));
    if (mesh->cells.dimension > 0 && given->cell_count > 0 &&
        (given->prepare ? !given->project || !mesh->cells.types : !given->faces))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The mesh is incomplete. Give it faces, or else prepare, project and its "
                       "cells' types.");
    return choose_cells(mesh, error);
}

fc_status fc_open_cells(fc_open_mesh *mesh, fc_error *error)
{
    FC_TRY(mesh->is_open ? FC_OK : open_own(mesh, error));
    const bool any = fc_first_own_cell(mesh) < mesh->count;
    mesh->dimension = (int)fc_comm_max(mesh->comm, any ? mesh->cells.dimension : 0);
    if (mesh->dimension == 0)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The input has no cells to interpolate in: it is empty, hidden, or only "
                       "points. Check the reader or filter before this one, and triangulate "
                       "scattered points first.");
    return FC_OK;
}

void fc_close_cells(fc_open_mesh *mesh)
{
    if (mesh->is_open)
        mesh->dataset->mesh.close(mesh->dataset->owner);
    fc_arena_free(&mesh->arena);
}

size_t fc_first_own_cell(const fc_open_mesh *mesh)
{
    size_t cell = 0;
    while (cell < mesh->count && !fc_is_own_cell(mesh, cell))
        cell++;
    return cell;
}

void fc_cell_centre(const fc_open_mesh *mesh, size_t cell, double centre[3])
{
    const int count = fc_corner_count(mesh, cell);
    centre[0] = centre[1] = centre[2] = 0;
    for (int k = 0; k < count; k++)
        for (int c = 0; c < 3; c++)
            centre[c] += fc_corner_of(mesh, cell, k)[c] / count;
}

void fc_index_of(const fc_grid *grid, const double position[3], double index[3])
{
    double offset[3];
    fc_subtract(position, grid->origin, offset);
    for (int a = 0; a < 3; a++)
        index[a] = fc_dot(offset, grid->axes[a]) / grid->spacing[a];
}

void fc_position_of(const fc_grid *grid, const double index[3], double position[3])
{
    for (int c = 0; c < 3; c++) {
        position[c] = grid->origin[c];
        for (int a = 0; a < 3; a++)
            position[c] += index[a] * grid->spacing[a] * grid->axes[a][c];
    }
}

void fc_node_position(const fc_grid *grid, size_t node, double position[3])
{
    int at[3];
    fc_indices_of(grid->nodes, node, at);
    fc_position_of(grid, (double[]){at[0], at[1], at[2]}, position);
}

fc_box fc_nodes_within(const fc_grid *grid, const fc_bounds *bounds, double share, double margin)
{
    fc_box box = {.high = {1, 1, 1}};
    for (int a = 0; a < 3; a++)
        if (grid->nodes[a] > 1) {
            const double more = share * (bounds->high[a] - bounds->low[a]) + margin;
            box.low[a] = (int)fc_clamp(ceil(bounds->low[a] - more), 0, grid->nodes[a]);
            box.high[a] = (int)fc_clamp(floor(bounds->high[a] + more) + 1, 0, grid->nodes[a]);
        }
    return box;
}
