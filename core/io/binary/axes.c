/* Which axis of the velocity is which. A wrong order gives a plausible picture of the wrong flow,
 * so it is taken from Axes, from names, from the coordinates' sizes or from the flow, and never
 * guessed. */
#include "io/binary/archive.h"

/* An order fits the flow if the terms of its divergence cancel to this part, and every other
 * order's is this many times as large. Terms that are unrelated give about 1. */
static const double cancelling = 0.65, lead_over_others = 1.3;
/* In values. All frames are read to find that out. */
static const double largest_tested = 1 << 25;

enum { MOST_ORDERS = 24, FEWEST_NODES = 50 };

static fc_status ask(const piv_field *field, const char *cause)
{
    char shape[PIV_MOST_AXES * 24] = "";
    for (int axis = 0; axis < field->lead->rank; axis++)
        snprintf(shape + strlen(shape), sizeof shape - strlen(shape), "%s%zu", axis ? " x " : "",
                 field->lead->shape[axis]);
    return PIV_FAIL(
        field->source, FC_ERROR_ARGUMENT, 0,
        "%s. \"%s\" has the shape %s. Set Axes to a letter for each axis, slowest first, from t, "
        "x, y, z, and c for components: \"tyx\" or \"txyz\", for example.",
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
    const piv_variable *lead = field->lead;
    fc_attributes names[PIV_MOST_AXES];
    fc_meaning meanings[PIV_MOST_AXES];
    for (int axis = 0; axis < PIV_MOST_AXES; axis++)
        names[axis] = (fc_attributes){.name = lead->axes[axis]};
    fc_describe_axes(names, (size_t)lead->rank, meanings);
    for (int axis = 0; axis < lead->rank; axis++) {
        int role = meanings[axis].axis;
        for (piv_variable *v = field->archive->variables; v && role == FC_ABSENT; v = v->next)
            if (strcmp(v->name, lead->axes[axis]) == 0)
                role = piv_coordinate_meaning(field->archive, v).axis;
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

/* u, v, w, and a mask that is 1 if there is none. */
typedef double sample[4];

static fc_status load_samples(const piv_field *field, sample *samples)
{
    const size_t frame = piv_length_along(field, PIV_T) / 2, nodes = (size_t)piv_nodes_of(field);
    piv_variable *mask = piv_find_variable(field, "mask");
    piv_variable *variables[4] = {field->components[0], field->components[1], field->components[2],
                                  mask && piv_lies_on_grid(field, mask) ? mask : NULL};
    for (int c = 0; c < 4; c++) {
        for (size_t node = 0; node < nodes; node++)
            samples[node][c] = c == 3;
        if (!variables[c])
            continue;
        FC_TRY(piv_keep_values(field->archive, variables[c]));
        FC_TRY(piv_read_on_grid(field, variables[c], frame, c, 4, &samples[0][c]));
    }
    return FC_OK;
}

/* By central differences, which are NaN at the edge of the grid or of the mask. */
static double derivative(const piv_field *field, sample *at, size_t node, int role)
{
    const size_t step = piv_step_along(field, role);
    const size_t n = piv_length_along(field, role), i = node / step % n;
    if (n == 1)
        return 0;
    if (i == 0 || i + 1 == n || !(at[node - step][3] >= 0.5 && at[node + step][3] >= 0.5))
        return NAN;
    return (at[node + step][role] - at[node - step][role]) /
           (field->along[role][i + 1] - field->along[role][i - 1]);
}

/* Root mean squares, in the middle frame. Both are NaN if it has too few vectors. */
typedef struct divergence {
    double sum;   /* of the divergence */
    double terms; /* of what it would be if its terms were unrelated */
} divergence;

static fc_status measure_divergence(piv_field field, divergence *found)
{
    field.source =
        &(piv_source){field.source->path, field.source->options, field.source->error, true};
    const size_t nodes = (size_t)piv_nodes_of(&field);
    FC_SCRATCH(arena);
    sample *samples = FC_ALLOC(&arena, nodes, sample);
    if (!samples)
        return PIV_NO_MEMORY(field.source);
    FC_TRY(piv_find_positions(&field));
    FC_TRY(load_samples(&field, samples));
    double count = 0, sums = 0, terms = 0;
    for (size_t node = 0; node < nodes; node++) {
        double sum = 0, squares = 0;
        for (int role = PIV_X; role <= PIV_Z && samples[node][3] >= 0.5; role++) {
            const double term = derivative(&field, samples, node, role);
            sum += term;
            squares += term * term;
        }
        if (samples[node][3] >= 0.5 && isfinite(squares)) {
            count++;
            sums += sum * sum;
            terms += squares;
        }
    }
    *found = count < FEWEST_NODES ? (divergence){NAN, NAN}
                                  : (divergence){sqrt(sums / count), sqrt(terms / count)};
    return FC_OK;
}

/* Sets *best to the order that alone fits the flow, or to FC_ABSENT. */
static fc_status test_orders(const orders *all, int *best)
{
    divergence found[MOST_ORDERS] = {{0}};
    *best = 0;
    for (int i = 0; i < all->count; i++) {
        FC_TRY(measure_divergence(all->fields[i], &found[i]));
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
    const piv_source *source = field->source;
    if (piv_is_typed(source->options->axes))
        return take_typed(field, fc_trim(fc_text_of(source->options->axes)));
    take_names(field);
    orders all = {.count = 0};
    FC_TRY(list_orders(field, &all));
    int best = all.count == 1 ? 0 : FC_ABSENT;
    if (all.count > 1 && field->lead->size <= largest_tested)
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
    for (int axis = 0, count = 0; axis < field->lead->rank; axis++)
        if (piv_role_of_axis(field, axis) < PIV_ROLES)
            found[count++] = PIV_ROLE_LETTERS[piv_role_of_axis(field, axis)];
    PIV_WARN(source, 0,
             "The file does not name its axes. They are taken as %s, the only order in which the "
             "flow is nearly free of divergence. Set Axes to confirm or to change that.",
             found);
    return FC_OK;
}
