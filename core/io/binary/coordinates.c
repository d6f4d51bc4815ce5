/* Where the nodes of a field lie, and when its frames are. */
#include "io/binary/archive.h"

piv_variable *piv_coordinate_of(const piv_field *field, int role)
{
    const char *axis = field->axis[role] == FC_ABSENT ? "" : field->lead->axes[field->axis[role]];
    piv_variable *along = NULL;
    size_t count = 0;
    for (piv_variable *v = field->archive->variables; *axis && v; v = v->next) {
        if (v->rank != 1 || strcmp(v->axes[0], axis) != 0)
            continue;
        if (strcmp(v->name, axis) == 0)
            return v;
        along = v;
        count++;
    }
    piv_variable *named = piv_find_variable(field, fc_names.coordinates[role]);
    /* Capital letters are more often a temperature or a thickness. */
    if (named && role == PIV_T && named->size != (double)piv_length_along(field, role) &&
        *named->name == 'T')
        named = NULL;
    return named ? named : count == 1 && role != PIV_T ? along : NULL;
}

static bool is_list(const piv_variable *variable)
{
    size_t longest = 1;
    for (int axis = 0; axis < variable->rank; axis++)
        longest = variable->shape[axis] > longest ? variable->shape[axis] : longest;
    return (double)longest == variable->size;
}

/* From an array with a value at every node, which must change along its own axis alone. */
static fc_status read_line(const piv_field *field, const piv_variable *variable, int role,
                           bool *fits)
{
    const size_t nodes = (size_t)piv_nodes_of(field), n = piv_length_along(field, role);
    const size_t step = piv_step_along(field, role);
    FC_SCRATCH(arena);
    double *values = FC_ALLOC(&arena, nodes, double), *line = field->along[role];
    if (!values)
        return PIV_NO_MEMORY(field->source);
    FC_TRY(piv_read_on_grid(field, variable, 0, 0, 1, values));
    for (size_t i = 0; i < n; i++)
        line[i] = values[i * step];
    const double slack = n > 1 ? 0.05 * fabs(line[n - 1] - line[0]) / (double)(n - 1) : INFINITY;
    *fits = slack > 0;
    for (size_t node = 0; n > 0 && node < nodes; node++)
        *fits &= fabs(values[node] - line[node / step % n]) <= slack;
    return FC_OK;
}

/* Makes room for the positions along an axis, and reads them if there is a `variable`. A list may
 * also hold the edges of cells. */
static fc_status read_coordinate(piv_field *field, piv_variable *variable, int role, bool *fits)
{
    const size_t n = piv_length_along(field, role);
    double *line = field->along[role] = FC_ALLOC(field->archive->arena, n, double);
    if (!line)
        return PIV_NO_MEMORY(field->source);
    *fits = !variable;
    if (variable && !is_list(variable) && piv_lies_on_grid(field, variable))
        return read_line(field, variable, role, fits);
    if (!variable || !is_list(variable))
        return FC_OK;
    const bool edges = variable->size == (double)n + 1 && n > 1;
    *fits = edges || variable->size == (double)n;
    if (*fits)
        FC_TRY(piv_keep_values(field->archive, variable));
    for (size_t i = 0; *fits && i < n; i++)
        line[i] = edges ? (variable->values[i] + variable->values[i + 1]) / 2 : variable->values[i];
    return FC_OK;
}

fc_status piv_coordinates_fit(piv_field *field, bool *fit)
{
    const piv_variable *times = piv_coordinate_of(field, PIV_T);
    *fit = !times || !is_list(times) || times->size == (double)piv_length_along(field, PIV_T);
    for (int role = PIV_X; role <= PIV_Z && *fit; role++)
        FC_TRY(read_coordinate(field, piv_coordinate_of(field, role), role, fit));
    return FC_OK;
}

/* From a small array or an attribute that has a number for each axis, or one for all. */
static fc_status find_number(const piv_field *field, const char *name, int role, double *number)
{
    const piv_archive *archive = field->archive;
    piv_variable *variable = piv_find_variable(field, name);
    piv_attribute found = piv_attribute_of(archive, field->lead, name);
    found = found.count ? found : piv_attribute_of(archive, NULL, name);
    if (variable && variable->rank <= 2 && variable->size < 1e6) {
        FC_TRY(piv_keep_values(archive, variable));
        const size_t last = variable->rank ? variable->shape[variable->rank - 1] : 1;
        found.count = last <= 3 ? (int)last : 0;
        memcpy(found.numbers, variable->values, (size_t)found.count * sizeof(double));
    }
    if (found.count == 1 || role < found.count)
        *number = found.numbers[found.count == 1 ? 0 : role];
    return FC_OK;
}

/* PIVview states the grid's corners, and other programs its spacing. */
static fc_status count_along(piv_field *field, int role)
{
    const char *const spacings[] = {"dx", "spacing", "voxel_size",
                                    role == PIV_Y   ? "dy"
                                    : role == PIV_Z ? "dz"
                                                    : "dx"};
    const size_t n = piv_length_along(field, role);
    double first = 0, last = NAN, spacing = NAN;
    for (size_t i = 0; i < FC_COUNT(spacings); i++)
        FC_TRY(find_number(field, spacings[i], role, &spacing));
    FC_TRY(find_number(field, "origin", role, &first));
    FC_TRY(find_number(field, "coord_min", role, &first));
    FC_TRY(find_number(field, "coord_max", role, &last));
    spacing = n > 1 && !isnan(last) ? (last - first) / (double)(n - 1) : spacing;
    field->stated &= n == 1 || !isnan(spacing);
    for (size_t i = 0; i < n; i++)
        field->along[role][i] = first + (double)i * (isnan(spacing) ? 1 : spacing);
    return FC_OK;
}

static fc_status find_along(piv_field *field, int role, bool *in_degrees)
{
    const size_t n = piv_length_along(field, role);
    piv_variable *variable = piv_coordinate_of(field, role);
    bool fits;
    FC_TRY(read_coordinate(field, variable, role, &fits));
    if (variable && !fits && n > 1)
        return PIV_FAIL(
            field->source, FC_ERROR_DATA, 0,
            "\"%s\" does not give %zu positions along %c, on a straight grid. Check Axes. For a "
            "curved grid use a general reader, and apply the filter to its mesh.",
            variable->path, n, PIV_ROLE_LETTERS[role]);
    const piv_attribute unit = variable
                                   ? piv_attribute_of(field->archive, variable, "units")
                                   : piv_attribute_of(field->archive, field->lead, "coord_units");
    field->unit[role] = fc_parse_unit(fc_text_of(unit.text));
    if (!variable)
        return count_along(field, role);
    const fc_meaning meaning = piv_coordinate_meaning(field->archive, variable);
    *in_degrees = meaning.in_degrees;
    for (size_t i = 0; role == PIV_Z && i < n; i++)
        field->along[role][i] *= meaning.sign;
    return FC_OK;
}

/* On the plane that touches the Earth at the middle latitude. */
static void turn_degrees_to_metres(piv_field *field)
{
    static const double earth_radius = 6371e3, radians = FC_PI / 180;
    const double south = field->along[PIV_Y][0],
                 north = field->along[PIV_Y][piv_length_along(field, PIV_Y) - 1];
    const double parallel = cos(radians * (south + north) / 2),
                 first[2] = {field->along[PIV_X][0], south};
    for (int role = PIV_X; role <= PIV_Y; role++) {
        for (size_t i = 0; i < piv_length_along(field, role); i++)
            field->along[role][i] = (field->along[role][i] - first[role]) * radians * earth_radius *
                                    (role == PIV_X ? parallel : 1);
        field->unit[role] = fc_parse_unit(fc_text_of("m"));
    }
    PIV_WARN(field->source, 0,
             "Its longitude and latitude are turned into metres from (%g, %g). The grid is flat, "
             "so lengths from west to east are off by up to %.2g%%.",
             first[0], first[1],
             100 * fmax(fabs(parallel / cos(radians * south) - 1),
                        fabs(parallel / cos(radians * north) - 1)));
}

fc_status piv_find_positions(piv_field *field)
{
    field->stated = true;
    bool in_degrees[3] = {false};
    for (int role = PIV_X; role <= PIV_Z; role++)
        FC_TRY(find_along(field, role, &in_degrees[role]));
    if (in_degrees[PIV_X] && in_degrees[PIV_Y])
        turn_degrees_to_metres(field);
    return FC_OK;
}

/* The seconds from 1970 to "2021-03-04 05:06:07". Files of one series may count from different
 * dates. */
static double seconds_to(fc_text date)
{
    double parts[6] = {1970, 1, 1, 0, 0, 0};
    fc_text word;
    for (int i = 0; i < 6 && fc_next_word(&date, "-:TZ+", &word); i++)
        parts[i] = fabs(piv_value_of(word)) < 1e4 ? piv_value_of(word) : 0;
    /* With years that start in March, the leap day comes last. */
    const double year = parts[0] - (parts[1] < 3), month = parts[1] + (parts[1] < 3 ? 9 : -3);
    const double days = 365 * year + floor(year / 4) - floor(year / 100) + floor(year / 400) +
                        floor((153 * month + 2) / 5) + parts[2] - 719469;
    return 86400 * days + 3600 * parts[3] + 60 * parts[4] + parts[5];
}

/* Times that have no unit and count up by one only number the frames. */
static bool only_counts(const double *times, size_t count)
{
    bool counts = count > 1 && times[0] == floor(times[0]);
    for (size_t i = 1; i < count; i++)
        counts &= times[i] == times[i - 1] + 1;
    return counts;
}

fc_status piv_list_frames(const piv_field *field, piv_contents *contents)
{
    const piv_archive *archive = field->archive;
    const size_t frames = piv_length_along(field, PIV_T);
    piv_variable *times = piv_coordinate_of(field, PIV_T);
    piv_attribute stated = piv_attribute_of(archive, NULL, "time");
    stated = stated.count ? stated : piv_attribute_of(archive, NULL, "Time");
    const double *values = frames == 1 && stated.count == 1 ? stated.numbers : NULL;
    double seconds = 1, epoch = 0;
    if (times && times->size == (double)frames) {
        FC_TRY(piv_keep_values(archive, times));
        const piv_attribute unit = piv_attribute_of(archive, times, "units");
        const fc_text text = fc_text_of(unit.text);
        const char *since = fc_find(text, " since ");
        seconds = *unit.text ? piv_coordinate_meaning(archive, times).seconds
                             : !only_counts(times->values, frames);
        epoch = since ? seconds_to((fc_text){since + strlen(" since "), text.end}) : 0;
        contents->layout.dated = since;
        values = seconds > 0 ? times->values : NULL;
    }
    for (size_t frame = 0; frame < frames; frame++) {
        const double time = values ? epoch + seconds * values[frame] : NAN;
        FC_TRY(piv_add_part(archive->source, contents, fabs(time) < 1e100 ? time : NAN));
    }
    return FC_OK;
}
