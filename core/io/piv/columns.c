/* What the columns are called, and which of them hold the positions and the velocity. */
#include "io/piv/layout.h"

bool piv_assign_roles(piv_columns *columns)
{
    const fc_label_set positions = fc_find_positions(columns->at, columns->count),
                       velocity = fc_find_velocity(columns->at, columns->count, FC_COLUMNS);
    memcpy(columns->position, positions.at, sizeof positions.at);
    memcpy(columns->velocity, velocity.at, sizeof velocity.at);
    columns->rival = velocity.rival != FC_ABSENT ? velocity.rival : positions.rival;
    return positions.count && velocity.count;
}

void piv_set_role_units(piv_columns *columns, const char *length, const char *velocity)
{
    for (int a = 0; a < 3; a++) {
        if (columns->position[a] != FC_ABSENT)
            columns->at[columns->position[a]].unit = fc_parse_unit(fc_text_of(length));
        if (columns->velocity[a] != FC_ABSENT)
            columns->at[columns->velocity[a]].unit = fc_parse_unit(fc_text_of(velocity));
    }
}

bool piv_has_role(const piv_columns *columns, size_t column)
{
    for (int axis = 0; axis < 3; axis++)
        if (columns->position[axis] == (int)column || columns->velocity[axis] == (int)column)
            return true;
    return false;
}

int piv_find_column(const piv_columns *columns, const char *key)
{
    for (size_t c = 0; c < columns->count; c++)
        if (strcmp(columns->at[c].key, key) == 0)
            return (int)c;
    return FC_ABSENT;
}

/* Spaces may part names and also lie within them. With 'u', a unit joins the word before it;
 * with ']', a name also runs on until it has a unit, as "Vector type [-]" does. */
static void join_words(piv_fields *fields, char rule)
{
    size_t kept = 0;
    for (size_t i = 0; i < fields->filled; i++) {
        const fc_text word = fields->at[i];
        bool joins = false;
        if (kept) {
            const fc_text last = fields->at[kept - 1];
            const bool closed = fc_length(last) && strchr("])", last.end[-1]);
            const bool open = fc_find(last, "[") && !fc_find(last, "]");
            joins = open || fc_starts(word, "[") || fc_starts(word, "(") ||
                    (!closed && (rule == ']' || fc_is_known(fc_parse_unit(word))));
        }
        if (joins)
            fields->at[kept - 1].end = word.end;
        else
            fields->at[kept++] = word;
    }
    fields->count = fields->filled = kept;
}

static const char splitting_rules[] = ";|\t,u]";

static void split_names(fc_text line, char rule, piv_fields *fields)
{
    const bool spaces = rule == 'u' || rule == ']';
    piv_split(line, (char)(spaces ? ' ' : rule), fields);
    if (spaces)
        join_words(fields, rule);
}

bool piv_could_be_names(fc_text line, size_t count)
{
    piv_fields fields;
    for (const char *rule = splitting_rules; *rule && !fc_find(line, "="); rule++) {
        split_names(piv_uncomment(line), *rule, &fields);
        size_t words = 0;
        for (size_t c = 0; c < fields.filled; c++)
            words += fc_length(fields.at[c]) && !piv_is_number(fields.at[c]);
        if (words == count && fields.filled == count)
            return true;
    }
    return false;
}

static bool try_names(fc_text line, char rule, piv_columns *columns)
{
    piv_fields fields;
    split_names(line, rule, &fields);
    if (fields.filled < 4 || fields.filled > PIV_MOST_COLUMNS)
        return false;
    columns->count = fields.filled;
    for (size_t c = 0; c < columns->count; c++)
        fc_set_label(&columns->at[c], fields.at[c]);
    return piv_assign_roles(columns);
}

bool piv_parse_names(fc_text line, size_t wanted, piv_columns *columns)
{
    char fallback = 0;
    line = piv_uncomment(line);
    for (const char *rule = splitting_rules; *rule; rule++) {
        if (!try_names(line, *rule, columns))
            continue;
        if (columns->count == wanted)
            return true;
        if (!fallback)
            fallback = *rule;
    }
    return fallback && try_names(line, fallback, columns);
}

void piv_assume_columns(piv_columns *columns, const char *names, size_t width)
{
    piv_parse_names(fc_text_of(names), 0, columns);
    for (; columns->count < width; columns->count++) {
        char name[32];
        snprintf(name, sizeof name, "column %zu", columns->count + 1);
        fc_set_label(&columns->at[columns->count], fc_text_of(name));
    }
}

void piv_set_pivlab_units(piv_columns *columns, double length_factor, double velocity_factor)
{
    const bool displacement = fabs(fabs(velocity_factor / length_factor) - 1) < 1e-4;
    const bool pixels = displacement && length_factor == 1;
    piv_set_role_units(columns, pixels ? "px" : "m",
                       pixels         ? "px/frame"
                       : displacement ? "m/frame"
                                      : "m/s");
}
