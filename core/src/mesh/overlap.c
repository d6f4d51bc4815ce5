/* Where cells overlap, the search for one's centre may find the other. */
#include "mesh/checks.h"

/* Of the top speed: what two blocks of one solution may differ by. */
static const double agreement = 0.05;
/* Of the cells that are tried. A few concave ones have their centres in a neighbour. */
static const double least_share = 0.02;
static const size_t most_tried = 20000;

/* How far a cell's mean velocity is from that at a location. */
static double difference_from(const fc_mesh_check *check, size_t cell, const fc_location *at)
{
    const int count = fc_corner_count(check->mesh, cell);
    double v[3] = {0};
    fc_add_velocity(check, at, v);
    for (int k = 0; k < count; k++)
        fc_add_scaled(v, -1.0 / count, check->velocity + 3 * fc_corners_of(check->mesh, cell)[k]);
    return fc_norm(v);
}

fc_status fc_check_overlap(const fc_mesh_check *check, fc_error *error)
{
    const fc_open_mesh *mesh = check->mesh;
    fc_mesh_notes *notes = check->notes;
    double searched = 0, differing = 0, worst = 0, centre[3];
    for (size_t cell = 0; cell < mesh->count; cell += 1 + mesh->count / most_tried) {
        if (!fc_is_own_cell(mesh, cell))
            continue;
        fc_location at;
        fc_cell_centre(mesh, cell, centre);
        FC_TRY(fc_locate_in_mesh(mesh, centre, 0, &at, error));
        const double difference =
            at.count && (size_t)at.cell != cell ? difference_from(check, cell, &at) : 0;
        searched++;
        differing += difference > agreement * check->top_speed;
        if (difference > worst) {
            worst = difference;
            fc_cell_centre(mesh, cell, notes->overlap);
        }
    }
    notes->overlaps = fc_comm_any(mesh->comm, differing > least_share * searched);
    fc_comm_max_record(mesh->comm, worst, notes->overlap, sizeof notes->overlap);
    return FC_OK;
}
