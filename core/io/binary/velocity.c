/* Which of an archive's arrays are the velocity. */
#include "io/binary/archive.h"

#define NAME_THEM "Type the names of its arrays into Columns, such as \"uo vo\"."

static int count_long_axes(const piv_variable *variable)
{
    int count = 0;
    for (int axis = 0; axis < variable->rank; axis++)
        count += variable->shape[axis] > 1;
    return count;
}

static fc_status find_components(piv_field *field, piv_variable *group)
{
    piv_variable *listed[PIV_MOST_COLUMNS];
    fc_label labels[PIV_MOST_COLUMNS];
    size_t count = 0;
    for (piv_variable *v = group; v && count < PIV_MOST_COLUMNS; v = v->next)
        if (v->group == group && count_long_axes(v) >= 2) {
            listed[count] = v;
            labels[count++] = piv_label_of(field->archive, v);
        }
    const fc_label_set found = fc_find_velocity(labels, count, FC_FILE_ARRAYS);
    if (found.rival != FC_ABSENT)
        return PIV_FAIL(
            field->source, FC_ERROR_ARGUMENT, 0,
            "Both \"%s\" and another array could be the same component of the velocity. " NAME_THEM,
            listed[found.rival]->path);
    for (int c = 0; c < 3; c++)
        field->components[c] = found.at[c] == FC_ABSENT ? NULL : listed[found.at[c]];
    return FC_OK;
}

static bool could_hold_components(const piv_variable *variable, int axis)
{
    return variable->shape[axis] == 2 || variable->shape[axis] == 3;
}

/* The one that Axes or its name marks, or else the last, or the first that could be it. */
static int find_component_axis(const piv_variable *variable, const char *typed)
{
    const char *letter = typed ? strpbrk(typed, "cC") : NULL;
    if (letter && letter - typed < variable->rank &&
        could_hold_components(variable, (int)(letter - typed)))
        return (int)(letter - typed);
    int found = FC_ABSENT;
    for (int axis = 0; axis < variable->rank; axis++) {
        const fc_text name = fc_text_of(variable->axes[axis]);
        if (!could_hold_components(variable, axis) || fc_is_among(name, "t time frame x y z"))
            continue;
        if (fc_find(name, "comp") || fc_find(name, "vec"))
            return axis;
        found = found == FC_ABSENT || axis == variable->rank - 1 ? axis : found;
    }
    return found;
}

static bool take_vector(piv_field *field, piv_variable *variable)
{
    const int axis = find_component_axis(variable, field->source->options->axes);
    if (axis == FC_ABSENT || count_long_axes(variable) < 3)
        return false;
    field->axis[PIV_C] = axis;
    for (size_t c = 0; c < 3; c++)
        field->components[c] = c < variable->shape[axis] ? variable : NULL;
    return true;
}

/* Tries the first in the group that has one of these names. */
static bool find_vector(piv_field *field, piv_variable *group, const char *names)
{
    for (piv_variable *v = group; v; v = v->next)
        if (v->group == group && fc_is_one_of(v->name, names))
            return take_vector(field, v);
    return false;
}

static piv_variable *lead_of(const piv_field *field)
{
    return field->components[field->components[0] == NULL];
}

static fc_status take_if_alone(piv_field *field, const piv_field *found)
{
    if (lead_of(field))
        return PIV_FAIL(
            field->source, FC_ERROR_ARGUMENT, 0,
            "Both \"%s\" and \"%s\" could be the velocity. Type the paths of one group's arrays "
            "into Columns. For a series, store the frames along an axis, or in a file each.",
            lead_of(field)->path, lead_of(found)->path);
    *field = *found;
    return FC_OK;
}

static fc_status search(piv_field *field)
{
    const piv_field none = *field;
    for (piv_variable *v = field->archive->variables; v; v = v->next) {
        piv_field own = none;
        if (v != v->group)
            continue;
        if (!find_vector(&own, v, fc_names.stored_vectors[0]))
            FC_TRY(find_components(&own, v));
        if (lead_of(&own) || find_vector(&own, v, fc_names.stored_vectors[1]))
            FC_TRY(take_if_alone(field, &own));
    }
    /* Or else a vector with any other name that the filter takes for a velocity, such as UMean. */
    for (piv_variable *v = lead_of(field) ? NULL : field->archive->variables; v; v = v->next) {
        piv_field own = none;
        if (fc_vector_name_of(v->name) >= FC_NAMES_A_VELOCITY && take_vector(&own, v))
            FC_TRY(take_if_alone(field, &own));
    }
    return FC_OK;
}

/* Columns may list the arrays. If it names positions too, it only gives units. */
static fc_status take_typed(piv_field *field)
{
    fc_text rest = fc_text_of(field->source->options->columns), word;
    piv_columns roles;
    if (piv_parse_names(rest, 0, &roles))
        return FC_OK;
    int count = 0;
    for (; fc_next_word(&rest, ",;", &word); count++) {
        char name[PIV_PATH_SIZE];
        fc_copy_text((fc_text){word.begin + fc_starts(word, "/"), word.end}, name, sizeof name);
        for (piv_variable *v = field->archive->variables; v && count < 3; v = v->next)
            if (strcmp(v->path, name) == 0)
                field->components[count] = v;
        if (count == 3 || !field->components[count])
            return PIV_FAIL(field->source, FC_ERROR_ARGUMENT, 0,
                            "Columns lists \"%s\", which is not one of up to three arrays of this "
                            "file. Correct it, or leave it empty.",
                            name);
    }
    if (count == 1 && !take_vector(field, field->components[0]))
        return PIV_FAIL(
            field->source, FC_ERROR_ARGUMENT, 0,
            "\"%s\" has no axis of 2 or 3 components. List each component's array in Columns.",
            field->components[0]->path);
    return FC_OK;
}

fc_status piv_find_velocity(piv_field *field)
{
    if (piv_is_typed(field->source->options->columns))
        FC_TRY(take_typed(field));
    if (!lead_of(field))
        FC_TRY(search(field));
    field->lead = lead_of(field);
    if (field->lead)
        return FC_OK;
    char names[300] = "";
    size_t used = 0;
    for (const piv_variable *v = field->archive->variables; v && used < 200; v = v->next)
        if (count_long_axes(v) >= 2)
            used += (size_t)snprintf(names + used, sizeof names - used, "%s%.90s", used ? ", " : "",
                                     v->path);
    return PIV_MALFORMED(field->source, 0,
                         "No velocity was found among its fields (%s). " NAME_THEM,
                         *names ? names : "none");
}
