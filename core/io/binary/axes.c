/* Which axis of the velocity is which. A wrong order gives a plausible picture of the wrong flow,
 * so it is taken from Axes, from names, from the coordinates' sizes or from the flow, and never
 * guessed. */
#include "io/binary/field.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* An order fits the flow if the terms of its divergence cancel to this part, and every other
 * order's is this many times as large. Terms that are unrelated give about 1. */
static const double cancelling = 0.65, lead_over_others = 1.3;
/* In values. All frames are read to find that out. */
static const double largest_tested = 1 << 25;

enum { MOST_ORDERS = 24 };

static void write_letters(const piv_field *field, char letters[PIV_MOST_AXES + 1])
{
    int count = 0;
    for (int axis = 0; axis < field->lead->rank; axis++)
        if (piv_role_of_axis(field, axis) < PIV_ROLES)
            letters[count++] = PIV_ROLE_LETTERS[piv_role_of_axis(field, axis)];
    letters[count] = 0;
}

static fc_status ask(const piv_field *field, const char *cause)
{
    char shape[PIV_MOST_AXES * 24] = "";
    for (int axis = 0; axis < field->lead->rank; axis++)
        snprintf(shape + strlen(shape), sizeof shape - strlen(shape), "%s%zu", axis ? " x " : "",
                 field->lead->shape[axis]);
    return PIV_FAIL(
        field->archive->source, FC_ERROR_ARGUMENT, 0,
        "%s. \"%s\" has the shape %s. Set Axes to a letter for each axis, slowest first, "
        "from t, x, y, z, and c for components: \"tyx\" or \"txyz\", for example.",
        cause, field->lead->path, shape);
}

/* The axis of components may be left out, and so may all that have one entry. */
static fc_status take_typed(piv_field *field, fc_text letters)
{
    static const char roles[] = PIV_ROLE_LETTERS;
    const piv_variable *lead = field->lead;
    const int components = fc_find(letters, "c") ? FC_ABSENT : field->axis[PIV_C];
    const bool squeezed = (int)fc_length(letters) < lead->rank - (components != FC_ABSENT);
    bool fits = true;
    for (int axis = 0; axis < lead->rank && fits; axis++) {
        if (axis == components || (squeezed && lead->shape[axis] == 1))
            continue;
        const char *letter = fc_length(letters) ? strchr(roles, fc_lower(*letters.begin++)) : NULL;
        const ptrdiff_t role = letter ? letter - roles : 0;
        fits = letter && field->axis[role] == (role == PIV_C ? axis : FC_ABSENT);
        field->axis[role] = axis;
    }
    return fits && !fc_length(letters) ? FC_OK : ask(field, "Axes does not fit the velocity");
}

static void take_names(piv_field *field)
{
    const piv_archive *archive = field->archive;
    const piv_variable *lead = field->lead;
    fc_attributes names[PIV_MOST_AXES];
    fc_meaning meanings[PIV_MOST_AXES];
    for (int axis = 0; axis < PIV_MOST_AXES; axis++)
        names[axis] = (fc_attributes){.name = lead->axes[axis]};
    fc_describe_axes(names, (size_t)lead->rank, meanings);
    for (int axis = 0; axis < lead->rank; axis++) {
        int role = meanings[axis].axis;
        for (size_t i = 0; role == FC_ABSENT && i < archive->variables.count; i++)
            if (strcmp(piv_name_of(piv_variable_of(archive, i)), lead->axes[axis]) == 0)
                role = piv_coordinate_meaning(archive, piv_variable_of(archive, i)).axis;
        if (role != FC_ABSENT && axis != field->axis[PIV_C] && field->axis[role] == FC_ABSENT)
            field->axis[role] = axis;
    }
}

typedef struct orders {
    piv_field fields[MOST_ORDERS];
    int count, refused; /* the second by the coordinates */
} orders;

/* Each axis that is extended needs its component, and x and y come before z. */
static bool is_plausible(const piv_field *field)
{
    int extended = 0;
    for (int role = PIV_X; role <= PIV_Z; role++) {
        if (piv_length_along(field, role) > 1 && !field->components[role])
            return false;
        extended += piv_length_along(field, role) > 1;
    }
    const bool skips = field->axis[PIV_X] == FC_ABSENT || field->axis[PIV_Y] == FC_ABSENT;
    return extended >= 2 && piv_nodes_of(field) <= PIV_MOST_NODES &&
           !(skips && field->components[0] && field->components[1] &&
             !piv_coordinate_of(field, PIV_Z));
}

/* Tries each free role on each axis that has none. */
static fc_status list_orders(const piv_field *named, orders *all)
{
    int open[PIV_MOST_AXES], count = 0, ways = 1;
    for (int axis = 0; axis < named->lead->rank; axis++)
        if (named->lead->shape[axis] != 1 && piv_role_of_axis(named, axis) == PIV_ROLES) {
            open[count++] = axis;
            ways *= PIV_C;
        }
    for (int way = 0; way < ways; way++) {
        piv_field field = *named;
        bool fits = true;
        for (int k = 0, rest = way; k < count; k++, rest /= PIV_C) {
            fits &= field.axis[rest % PIV_C] == FC_ABSENT;
            field.axis[rest % PIV_C] = open[k];
        }
        if (count > 0 && !(fits && is_plausible(&field)))
            continue;
        if (count > 0)
            FC_TRY(piv_coordinates_fit(&field, &fits));
        all->refused += !fits;
        if (fits)
            all->fields[all->count++] = field;
    }
    return FC_OK;
}

/* Sets *best to the order that alone fits the flow, or to FC_ABSENT. */
static fc_status test_orders(const orders *all, int *best)
{
    piv_divergence found[MOST_ORDERS] = {{0}};
    *best = 0;
    for (int i = 0; i < all->count; i++) {
        FC_TRY(piv_measure_divergence(&all->fields[i], &found[i]));
        *best = found[i].sum < found[*best].sum || isnan(found[*best].sum) ? i : *best;
    }
    bool alone = found[*best].sum < cancelling * found[*best].terms;
    for (int i = 0; i < all->count; i++)
        alone &= i == *best || isnan(found[i].sum) ||
                 found[i].sum > lead_over_others * found[*best].sum + 1e-3 * found[*best].terms;
    *best = alone ? *best : FC_ABSENT;
    return FC_OK;
}

fc_status piv_find_axes(piv_field *field, char found[PIV_MOST_AXES + 1])
{
    const piv_source *source = field->archive->source;
    for (int role = PIV_X; role <= PIV_T; role++)
        field->axis[role] = FC_ABSENT;
    if (piv_is_typed(source->options->axes))
        return take_typed(field, fc_trim(fc_text_of(source->options->axes)));
    take_names(field);
    orders all = {.count = 0};
    FC_TRY(list_orders(field, &all));
    int best = all.count == 1 ? 0 : FC_ABSENT;
    if (all.count > 1 && piv_size_of(field->lead) <= largest_tested)
        FC_TRY(test_orders(&all, &best));
    if (best == FC_ABSENT)
        return ask(
            field,
            all.count == 0 && all.refused > 0
                ? "The file does not name its axes, and no order of them suits its coordinates"
                : "The file does not say which of its axes is which");
    *field = all.fields[best];
    if (all.count == 1)
        return FC_OK;
    write_letters(field, found);
    PIV_WARN(
        source, 0,
        "The file does not name its axes. They are taken as %s, the only order in which the flow "
        "is nearly free of divergence. Set Axes to confirm or to change that.",
        found);
    return FC_OK;
}
