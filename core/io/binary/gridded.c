/* From the arrays of an archive to tables. */
#include "io/binary/archive.h"

enum { MOST_OTHER_ARRAYS = 16 };
/* In bytes. A smaller series is read at once, which spares opening it for each frame. */
static const double small_series = 256 << 20;

static bool has_attribute(const piv_field *field, const char *name)
{
    const piv_attribute attribute = piv_attribute_of(field->archive, field->lead, name);
    return attribute.count > 0 || *attribute.text;
}

static bool is_used(const piv_field *field, const piv_variable *variable)
{
    bool used = false;
    for (int role = PIV_X; role <= PIV_Z; role++)
        used |= variable == field->components[role] || variable == piv_coordinate_of(field, role);
    return used;
}

/* `sources` are by column, and NULL for a position. */
static void add_source(const piv_variable **sources, const piv_variable *variable, const char *name,
                       piv_columns *columns)
{
    sources[columns->count] = variable;
    fc_set_label(&columns->at[columns->count++], fc_text_of(name));
}

static void name_columns(const piv_field *field, const piv_variable **sources, piv_columns *columns)
{
    piv_assume_columns(columns, "x y z u v w", 0);
    columns->count = 3;
    for (int c = 0; c < 3; c++) {
        const piv_variable *component = sources[columns->count] = field->components[c];
        columns->at[c].unit = field->unit[c];
        columns->velocity[c] = component ? (int)columns->count : FC_ABSENT;
        if (component)
            columns->at[columns->count++] = piv_label_of(field->archive, component);
    }
    /* Masks and flags come first, so that they are never among those that are too many. */
    const size_t most = columns->count + MOST_OTHER_ARRAYS;
    for (int round = 0; round < 2; round++)
        for (piv_variable *v = field->lead->group; v && columns->count < most; v = v->next)
            if (fc_has_any(fc_text_of(v->name), fc_names.flag_parts) != round &&
                v->group == field->lead->group && !is_used(field, v) && piv_lies_on_grid(field, v))
                add_source(sources, v, v->name, columns);
}

/* 4DFlowNet's files of MRI have a spacing "dx", and a graded mask of the vessel. */
static void take_flownet(const piv_field *field, const piv_variable **sources, piv_layout *layout)
{
    const fc_piv_options *options = field->source->options;
    const piv_variable *mask = piv_find_variable(field, "mask");
    if (!piv_find_variable(field, "dx") || !piv_find_variable(field, "venc_u u_max"))
        return;
    if (mask && piv_lies_on_grid(field, mask)) {
        layout->vendor = PIV_FLOWNET;
        add_source(sources, mask, "FluidMask", &layout->columns);
    }
    if (!has_attribute(field, "units") && !piv_is_typed(options->columns) && options->convert_units)
        PIV_WARN(field->source, 0,
                 "It states no units, and such MRI is mostly in mm and m/s. If so, type \"x[mm] "
                 "y[mm] u[m/s] v[m/s]\" into Columns, or times will be 1000 times too long.");
}

static fc_status fill_part(const piv_field *field, const piv_variable **sources, size_t frame,
                           piv_part *part)
{
    FC_TRY(piv_size_part(field->source, part, piv_nodes_of(field)));
    const size_t width = part->table.width;
    for (size_t node = 0; node < part->table.rows; node++)
        for (size_t role = PIV_X, rest = node; role <= PIV_Z;
             rest /= piv_length_along(field, (int)role++))
            part->table.values[node * width + role] =
                field->along[role][rest % piv_length_along(field, (int)role)];
    for (size_t c = 3; c < width; c++)
        FC_TRY(
            piv_read_on_grid(field, sources[c], frame, (int)c - 3, width, part->table.values + c));
    return FC_OK;
}

fc_status piv_load_archive(const piv_archive *archive, piv_contents *contents)
{
    piv_layout *layout = &contents->layout;
    piv_field field = {archive->source, archive,
                       .axis = {FC_ABSENT, FC_ABSENT, FC_ABSENT, FC_ABSENT, FC_ABSENT}};
    FC_TRY(piv_find_velocity(&field));
    FC_TRY(piv_find_axes(&field, layout->axes));
    FC_TRY(piv_check_size(field.source, piv_nodes_of(&field)));
    FC_TRY(piv_find_positions(&field));
    if (!field.stated)
        PIV_WARN(field.source, 0,
                 "It gives no coordinates or spacing, so the nodes are taken to be 1 apart. Set "
                 "Velocity Scale in FC Transport to 1 over the true spacing.");
    const piv_variable *sources[PIV_MOST_COLUMNS] = {NULL};
    name_columns(&field, sources, &layout->columns);
    take_flownet(&field, sources, layout);
    /* pivpy's arrays always have a fill value, and keep the zeros of their source text. */
    layout->marks_missing =
        (has_attribute(&field, "_FillValue") || has_attribute(&field, "missing_value")) &&
        piv_find_column(&layout->columns, "chc") == FC_ABSENT;
    FC_TRY(piv_list_frames(&field, contents));
    const size_t frames = contents->parts.count, wanted = contents->wanted;
    const double bytes =
        piv_nodes_of(&field) * (double)(frames * layout->columns.count * sizeof(double));
    for (size_t frame = 0; frame < frames; frame++)
        if (frame == wanted ||
            (wanted == PIV_ALL_IF_SMALL && (frame == 0 || bytes <= small_series)))
            FC_TRY(fill_part(&field, sources, frame, piv_part_of(contents, frame)));
    return FC_OK;
}
