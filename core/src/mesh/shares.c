#include "mesh/shares.h"

#include "grid/array.h"

/* By inverse distance, which keeps a linear profile linear across graded layers. */
static void share_out(fc_shares *s, const fc_open_mesh *mesh, double *sums)
{
    for (int pass = 0; pass < 2; pass++)
        for (size_t cell = 0; cell < mesh->count; cell++) {
            double centre[3], away[3];
            fc_cell_centre(mesh, cell, centre);
            for (int k = 0; k < fc_corner_count(mesh, cell); k++) {
                const int64_t point = fc_corners_of(mesh, cell)[k];
                fc_subtract(fc_corner_of(mesh, cell, k), centre, away);
                const double nearness = 1 / (fc_norm(away) + 1e-100);
                if (pass == 0)
                    sums[point] += nearness;
                else
                    s->terms[s->starts[cell] + (size_t)k] =
                        (fc_term){(uint32_t)point, (float)(nearness / sums[point])};
            }
        }
}

/* A bit for each axis that a position is at an end of. */
static uint8_t sides_at(const fc_grid *grid, const double position[3])
{
    double index[3];
    fc_index_of(grid, position, index);
    int sides = 0;
    for (int a = 0; a < 3; a++)
        if (grid->nodes[a] > 1 &&
            fc_min(fabs(index[a]), fabs(index[a] - (grid->nodes[a] - 1))) < FC_GRID_TOLERANCE / 100)
            sides |= 1 << a;
    return (uint8_t)sides;
}

static void find_outer_cells(fc_shares *s, const fc_open_mesh *mesh, const fc_grid *grid)
{
    for (size_t point = 0; point < s->point_count; point++) {
        const uint8_t sides = sides_at(grid, mesh->cells.points + 3 * point);
        s->on_side[point] = sides ? ++s->side_count : 0;
        s->axes[s->on_side[point]] = sides;
    }
    for (size_t cell = 0; cell < s->cell_count; cell++) {
        bool has[2] = {false};
        for (size_t i = s->starts[cell]; i < s->starts[cell + 1]; i++)
            has[s->on_side[s->terms[i].point] > 0] = true;
        if (has[0] && has[1])
            s->outer_cells[s->outer_count++] = (uint32_t)cell;
    }
}

fc_status fc_find_shares(fc_shares *s, fc_open_mesh *mesh, const fc_grid *grid, fc_arena *arena,
                         fc_error *error)
{
    *s = (fc_shares){.point_count = mesh->point_count, .cell_count = mesh->count};
    s->starts = FC_ALLOC(arena, s->cell_count + 1, size_t);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t cell = 0; cell < s->cell_count; cell++)
        s->starts[cell + 1] = s->starts[cell] + (size_t)fc_corner_count(mesh, cell);
    s->terms = FC_ALLOC(arena, s->starts[s->cell_count], fc_term);
    s->on_side = FC_ALLOC(arena, s->point_count, uint32_t);
    s->outer_cells = FC_ALLOC(arena, s->cell_count, uint32_t);
    s->axes = FC_ALLOC(arena, s->point_count + 1, uint8_t);
    double *sums = FC_ALLOC(&mesh->arena, s->point_count, double);
    FC_TRY(fc_arena_check(arena, error));
    FC_TRY(fc_arena_check(&mesh->arena, error));
    share_out(s, mesh, sums);
    find_outer_cells(s, mesh, grid);
    return FC_OK;
}

void fc_load_at_points(const fc_shares *s, const fc_array *view, size_t stride, double *at_points)
{
    for (size_t point = 0; point < s->point_count; point++)
        at_points[point * stride] = view->on_cells ? 0 : fc_array_at(view, point);
    for (size_t cell = 0; view->on_cells && cell < s->cell_count; cell++) {
        const double value = fc_array_at(view, cell);
        for (size_t i = s->starts[cell]; i < s->starts[cell + 1]; i++)
            at_points[s->terms[i].point * stride] += s->terms[i].weight * value;
    }
}
