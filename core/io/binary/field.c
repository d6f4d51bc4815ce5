/* Reading any array in the order of the velocity's grid. */
#include "io/binary/archive.h"

/* Without names, the axes that have several entries must follow one another as the velocity's do.
 */
static bool match_in_order(const piv_field *field, const piv_variable *variable, bool with_time,
                           int roles[PIV_MOST_AXES])
{
    const piv_variable *lead = field->lead;
    int next = 0;
    for (int axis = 0; axis <= variable->rank; axis++) {
        if (axis < variable->rank && variable->shape[axis] == 1)
            continue;
        while (next < lead->rank && (lead->shape[next] == 1 || next == field->axis[PIV_C] ||
                                     (next == field->axis[PIV_T] && !with_time)))
            next++;
        if (axis == variable->rank || next == lead->rank ||
            variable->shape[axis] != lead->shape[next])
            return axis == variable->rank && next == lead->rank;
        roles[axis] = piv_role_of_axis(field, next++);
    }
    return false;
}

static bool match_by_name(const piv_field *field, const piv_variable *variable,
                          int roles[PIV_MOST_AXES])
{
    const piv_variable *lead = field->lead;
    bool seen[PIV_ROLES + 1] = {false};
    for (int axis = 0; axis < variable->rank; axis++) {
        int same = 0;
        while (same < lead->rank && strcmp(lead->axes[same], variable->axes[axis]) != 0)
            same++;
        if (variable->shape[axis] == 1)
            continue;
        roles[axis] = piv_role_of_axis(field, same);
        if (same == lead->rank || lead->shape[same] != variable->shape[axis] ||
            roles[axis] >= PIV_C || seen[roles[axis]])
            return false;
        seen[roles[axis]] = true;
    }
    bool spans = true;
    for (int role = PIV_X; role <= PIV_Z; role++)
        spans &= seen[role] || piv_length_along(field, role) == 1;
    return spans;
}

static bool has_names(const piv_variable *variable)
{
    bool has = true;
    for (int axis = 0; axis < variable->rank; axis++)
        has &= variable->axes[axis][0] || variable->shape[axis] == 1;
    return has;
}

/* An axis with one entry may get PIV_ROLES. */
static bool match_axes(const piv_field *field, const piv_variable *variable,
                       int roles[PIV_MOST_AXES])
{
    for (int axis = 0; axis < PIV_MOST_AXES; axis++)
        roles[axis] = variable == field->lead ? piv_role_of_axis(field, axis) : PIV_ROLES;
    if (variable == field->lead)
        return true;
    if (has_names(variable) && has_names(field->lead))
        return match_by_name(field, variable, roles);
    return match_in_order(field, variable, true, roles) ||
           match_in_order(field, variable, false, roles);
}

bool piv_lies_on_grid(const piv_field *field, const piv_variable *variable)
{
    int roles[PIV_MOST_AXES];
    return match_axes(field, variable, roles);
}

fc_status piv_read_on_grid(const piv_field *field, const piv_variable *variable, size_t frame,
                           int component, size_t stride, double *values)
{
    int roles[PIV_MOST_AXES];
    if (!match_axes(field, variable, roles))
        return PIV_FAIL(field->source, FC_ERROR_DATA, 0,
                        "\"%s\" and \"%s\" differ in their axes, as on a staggered grid. "
                        "Interpolate the components to the same nodes.",
                        field->lead->path, variable->path);
    size_t start[PIV_MOST_AXES], count[PIV_MOST_AXES], steps[3] = {0}, size = 1, offset = 0;
    for (int axis = variable->rank; axis-- > 0;) {
        start[axis] = roles[axis] == PIV_T ? frame : roles[axis] == PIV_C ? (size_t)component : 0;
        count[axis] = roles[axis] <= PIV_Z ? variable->shape[axis] : 1;
        if (roles[axis] <= PIV_Z)
            steps[roles[axis]] = size;
        offset += start[axis] * size;
        size *= variable->values ? variable->shape[axis] : count[axis];
    }
    FC_SCRATCH(arena);
    double *box = variable->values ? variable->values + offset : FC_ALLOC(&arena, size, double);
    if (!box)
        return PIV_NO_MEMORY(field->source);
    if (!variable->values)
        FC_TRY(piv_read_box(field->archive, variable, start, count, box));
    for (size_t k = 0; k < piv_length_along(field, PIV_Z); k++)
        for (size_t j = 0; j < piv_length_along(field, PIV_Y); j++)
            for (size_t i = 0, n = piv_length_along(field, PIV_X); i < n; i++, values += stride)
                *values = box[i * steps[0] + j * steps[1] + k * steps[2]];
    return FC_OK;
}
