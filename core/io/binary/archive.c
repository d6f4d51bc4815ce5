#include "io/binary/archive.h"

#include <math.h>
#include <string.h>

fc_status piv_add_variable(piv_archive *archive, const char *path, piv_variable **variable)
{
    if (archive->variables.count == PIV_MOST_VARIABLES)
        return PIV_FAIL(
            archive->source, FC_ERROR_LIMIT, 0,
            "It has more than the limit of %d arrays. Store the frames along an axis of "
            "one array.",
            PIV_MOST_VARIABLES);
    if (!(*variable = FC_APPEND(&archive->variables, piv_variable)))
        return PIV_NO_MEMORY(archive->source);
    **variable = (piv_variable){.rank = 0};
    fc_copy_text(fc_text_of(path), (*variable)->path, sizeof(*variable)->path);
    return FC_OK;
}

const char *piv_name_of(const piv_variable *variable)
{
    const char *slash = strrchr(variable->path, '/');
    return slash ? slash + 1 : variable->path;
}

bool piv_in_one_group(const piv_variable *one, const piv_variable *other)
{
    const ptrdiff_t length = piv_name_of(one) - one->path;
    return length == piv_name_of(other) - other->path &&
           memcmp(one->path, other->path, (size_t)length) == 0;
}

double piv_size_of(const piv_variable *variable)
{
    double size = 1;
    for (int axis = 0; axis < variable->rank; axis++)
        size *= (double)variable->shape[axis];
    return size;
}

/* One in another group will do if none is beside it, as coordinates often have their own. */
piv_variable *piv_find_variable(const piv_archive *archive, const piv_variable *sibling,
                                const char *names)
{
    piv_variable *found = NULL;
    for (size_t i = 0; i < archive->variables.count; i++) {
        piv_variable *variable = piv_variable_of(archive, i);
        if (fc_is_one_of(piv_name_of(variable), names) &&
            (!found || (piv_in_one_group(variable, sibling) && !piv_in_one_group(found, sibling))))
            found = variable;
    }
    return found;
}

fc_label piv_label_of(const piv_archive *archive, const piv_variable *variable)
{
    const piv_attribute standard = archive->attribute(archive, variable, "standard_name"),
                        units = archive->attribute(archive, variable, "units");
    return fc_label_of(&(fc_attributes){piv_name_of(variable), standard.text, .units = units.text});
}

fc_meaning piv_coordinate_meaning(const piv_archive *archive, const piv_variable *variable)
{
    const piv_attribute units = archive->attribute(archive, variable, "units"),
                        axis = archive->attribute(archive, variable, "axis"),
                        positive = archive->attribute(archive, variable, "positive");
    fc_meaning meaning;
    fc_describe_axes(
        &(fc_attributes){piv_name_of(variable), NULL, units.text, axis.text, positive.text}, 1,
        &meaning);
    return meaning;
}

static double number_or(const piv_archive *archive, const piv_variable *variable, const char *name,
                        double otherwise)
{
    const piv_attribute attribute = archive->attribute(archive, variable, name);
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
    if (!archive->read(archive, variable, start, count, values))
        return PIV_MALFORMED(
            archive->source, 0,
            "The array \"%s\" cannot be read, so the file is damaged, or packed by a "
            "filter that is not installed. Export or copy it again.",
            variable->path);
    const piv_attribute range = archive->attribute(archive, variable, "valid_range");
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
    const double bytes = piv_size_of(variable) * sizeof(double);
    if (bytes > 0x1p40 || !fc_memory_fits(bytes) ||
        !(variable->values = fc_alloc(archive->arena, (size_t)bytes, 1)))
        return PIV_NO_MEMORY(archive->source);
    return piv_read_box(archive, variable, (size_t[PIV_MOST_AXES]){0}, variable->shape,
                        variable->values);
}
