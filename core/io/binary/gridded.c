/* From the arrays of an archive to tables. */
#include "io/binary/field.h"

#include <string.h>

enum { MOST_OTHER_ARRAYS = 16 };
/* In bytes. A smaller series is read at once, which spares opening it for each frame. */
static const double small_series = 256 << 20;

typedef struct loading {
    piv_field field;
    piv_positions positions;
    const piv_variable *sources[PIV_MOST_COLUMNS]; /* by column; NULL for a position */
} loading;

static bool has_attribute(const piv_field *field, const char *name)
{
    const piv_attribute attribute = field->archive->attribute(field->archive, field->lead, name);
    return attribute.count > 0 || *attribute.text;
}

static bool is_used(const piv_field *field, const piv_variable *variable)
{
    bool used = false;
    for (int role = PIV_X; role <= PIV_Z; role++)
        used |= variable == field->components[role] || variable == piv_coordinate_of(field, role);
    return used;
}

static void add_source(loading *l, const piv_variable *variable, const char *name,
                       piv_columns *columns)
{
    l->sources[columns->count] = variable;
    fc_set_label(&columns->at[columns->count++], fc_text_of(name));
}

static void name_columns(loading *l, piv_contents *contents)
{
    piv_columns *columns = &contents->layout.columns;
    piv_start_columns(contents, "x y z u v w");
    columns->count = 3;
    for (int c = 0; c < 3; c++) {
        const piv_variable *component = l->field.components[c];
        columns->at[c].unit = l->positions.unit[c];
        columns->velocity[c] = component ? (int)columns->count : FC_ABSENT;
        l->sources[columns->count] = component;
        if (component)
            columns->at[columns->count++] = piv_label_of(l->field.archive, component);
    }
}

/* Masks and flags come first, so that they are never among those that are too many. */
static void add_others(loading *l, piv_contents *contents)
{
    const piv_field *field = &l->field;
    for (int others = 0, round = 0; round < 2; round++)
        for (size_t i = 0; i < field->archive->variables.count && others < MOST_OTHER_ARRAYS; i++) {
            const piv_variable *variable = piv_variable_of(field->archive, i);
            const fc_text name = fc_text_of(piv_name_of(variable));
            const bool marks = fc_has_any(name, fc_names.flag_parts);
            if (marks == round || !piv_in_one_group(variable, field->lead) ||
                is_used(field, variable) || !piv_lies_on_grid(field, variable))
                continue;
            add_source(l, variable, name.begin, &contents->layout.columns);
            others++;
        }
}

/* 4DFlowNet's files of MRI have a spacing "dx", and a graded mask of the vessel. */
static void take_flownet(loading *l, piv_contents *contents)
{
    const piv_field *field = &l->field;
    const piv_archive *archive = field->archive;
    const piv_variable *mask = piv_find_variable(archive, field->lead, "mask");
    if (!piv_find_variable(archive, field->lead, "dx") ||
        !piv_find_variable(archive, field->lead, "venc_u u_max"))
        return;
    if (mask && piv_lies_on_grid(field, mask)) {
        contents->layout.header.vendor = PIV_FLOWNET;
        add_source(l, mask, "FluidMask", &contents->layout.columns);
    }
    if (!has_attribute(field, "units") && !piv_is_typed(archive->source->options->columns) &&
        archive->source->options->convert_units)
        PIV_WARN(
            archive->source, 0,
            "It states no units, and such MRI is mostly in mm and m/s. If so, type "
            "\"x[mm] y[mm] u[m/s] v[m/s]\" into Columns, or times will be 1000 times too long.");
}

static fc_status fill_part(const loading *l, size_t frame, piv_contents *contents)
{
    const piv_field *field = &l->field;
    piv_part *part = piv_part_of(contents, frame);
    FC_TRY(piv_size_part(field->archive->source, part, piv_nodes_of(field)));
    const size_t width = part->table.width;
    for (size_t node = 0; node < part->table.rows; node++)
        for (size_t role = PIV_X, rest = node; role <= PIV_Z;
             rest /= piv_length_along(field, (int)role++))
            part->table.values[node * width + role] =
                l->positions.along[role][rest % piv_length_along(field, (int)role)];
    for (size_t c = 3; c < width; c++)
        FC_TRY(piv_read_on_grid(field, l->sources[c], frame, (int)c - 3, width,
                                part->table.values + c));
    return FC_OK;
}

static fc_status load(loading *l, size_t wanted, piv_contents *contents)
{
    piv_field *field = &l->field;
    const piv_source *source = field->archive->source;
    piv_header *header = &contents->layout.header;
    FC_TRY(piv_find_velocity(field));
    FC_TRY(piv_find_axes(field, header->axes));
    FC_TRY(piv_check_size(source, piv_nodes_of(field)));
    FC_TRY(piv_find_positions(field, &l->positions));
    if (!l->positions.stated)
        PIV_WARN(source, 0,
                 "It gives no coordinates or spacing, so the nodes are taken to be 1 apart. Set "
                 "Velocity Scale in FC Transport to 1 over the true spacing.");
    name_columns(l, contents);
    add_others(l, contents);
    take_flownet(l, contents);
    /* pivpy's arrays always have a fill value, and keep the zeros of the text that they came from.
     */
    header->marks_missing =
        (has_attribute(field, "_FillValue") || has_attribute(field, "missing_value")) &&
        piv_find_column(&contents->layout.columns, "chc") == FC_ABSENT;
    FC_TRY(piv_list_frames(field, contents));
    const size_t frames = contents->parts.count;
    const double bytes =
        piv_nodes_of(field) * (double)(frames * contents->layout.columns.count * sizeof(double));
    for (size_t frame = 0; frame < frames; frame++)
        if (frame == wanted ||
            (wanted == PIV_ALL_IF_SMALL && (frame == 0 || bytes <= small_series)))
            FC_TRY(fill_part(l, frame, contents));
    return FC_OK;
}

fc_status piv_load_archive(piv_archive *archive, size_t wanted, piv_contents *contents)
{
    fc_arena arena = {0};
    archive->arena = &arena;
    loading l = {.field.archive = archive};
    const fc_status status = load(&l, wanted, contents);
    fc_arena_free(&arena);
    archive->arena = NULL;
    return status;
}
