#include "io/binary/archive.h"

fc_status piv_add_variable(piv_archive *archive, const piv_variable *variable)
{
    piv_variable *added = fc_duplicate(archive->arena, variable, sizeof *variable),
                 **end = &archive->variables;
    if (!added)
        return PIV_NO_MEMORY(archive->source);
    added->name = piv_base_name(added->path);
    added->size = 1;
    for (int axis = 0; axis < added->rank; axis++)
        added->size *= (double)added->shape[axis];
    added->group = added;
    const ptrdiff_t length = added->name - added->path;
    int count = 0;
    for (; *end; end = &(*end)->next, count++)
        if ((*end)->name - (*end)->path == length &&
            memcmp((*end)->path, added->path, (size_t)length) == 0)
            added->group = (*end)->group;
    *end = added;
    if (count == PIV_MOST_VARIABLES)
        return PIV_FAIL(
            archive->source, FC_ERROR_LIMIT, 0,
            "It has more than the limit of %d arrays. Store the frames along an axis of one array.",
            PIV_MOST_VARIABLES);
    return FC_OK;
}

/* One in another group will do if none is beside the velocity, as coordinates often have their own.
 */
piv_variable *piv_find_variable(const piv_field *field, const char *names)
{
    const piv_variable *group = field->lead->group;
    piv_variable *found = NULL;
    for (piv_variable *v = field->archive->variables; v; v = v->next)
        if (fc_is_one_of(v->name, names) &&
            (!found || (v->group == group && found->group != group)))
            found = v;
    return found;
}

fc_label piv_label_of(const piv_archive *archive, const piv_variable *variable)
{
    const piv_attribute standard = piv_attribute_of(archive, variable, "standard_name"),
                        units = piv_attribute_of(archive, variable, "units");
    return fc_label_of(&(fc_attributes){variable->name, standard.text, .units = units.text});
}

fc_meaning piv_coordinate_meaning(const piv_archive *archive, const piv_variable *variable)
{
    const piv_attribute units = piv_attribute_of(archive, variable, "units"),
                        axis = piv_attribute_of(archive, variable, "axis"),
                        positive = piv_attribute_of(archive, variable, "positive");
    fc_meaning meaning;
    fc_describe_axes(&(fc_attributes){variable->name, NULL, units.text, axis.text, positive.text},
                     1, &meaning);
    return meaning;
}

static double number_or(const piv_archive *archive, const piv_variable *variable, const char *name,
                        double otherwise)
{
    const piv_attribute attribute = piv_attribute_of(archive, variable, name);
    return attribute.count > 0 ? attribute.numbers[0] : otherwise;
}

/* An attribute may have more digits than the array that it belongs to. */
static bool stands_for(double value, double mark)
{
    return fabs(value - mark) <= 1e-7 * fabs(mark);
}

fc_status piv_read_box(const piv_archive *archive, const piv_variable *variable,
                       const size_t *start, const size_t *count, double *values)
{
    if (!archive->read(archive->file, variable, start, count, values))
        return PIV_MALFORMED(archive->source, 0,
                             "The array \"%s\" cannot be read, so the file is damaged, or packed "
                             "by a filter that is not installed. Export or copy it again.",
                             variable->path);
    const piv_attribute range = piv_attribute_of(archive, variable, "valid_range");
    const double least =
        number_or(archive, variable, "valid_min", range.count == 2 ? range.numbers[0] : -INFINITY);
    const double most =
        number_or(archive, variable, "valid_max", range.count == 2 ? range.numbers[1] : INFINITY);
    const double fill = number_or(archive, variable, "_FillValue", NAN);
    const double missing = number_or(archive, variable, "missing_value", NAN);
    const double factor = number_or(archive, variable, "scale_factor", 1);
    const double offset = number_or(archive, variable, "add_offset", 0);
    size_t size = 1;
    for (int axis = 0; axis < variable->rank; axis++)
        size *= count[axis];
    for (size_t i = 0; i < size; i++) {
        const double value = values[i];
        const bool absent =
            stands_for(value, fill) || stands_for(value, missing) || value < least || value > most;
        values[i] = absent ? NAN : offset + factor * value;
    }
    return FC_OK;
}

fc_status piv_keep_values(const piv_archive *archive, piv_variable *variable)
{
    if (variable->values)
        return FC_OK;
    const double bytes = variable->size * sizeof(double);
    if (bytes > 0x1p40 || !fc_memory_fits(bytes) ||
        !(variable->values = fc_alloc(archive->arena, (size_t)bytes, 1)))
        return PIV_NO_MEMORY(archive->source);
    return piv_read_box(archive, variable, (size_t[PIV_MOST_AXES]){0}, variable->shape,
                        variable->values);
}
