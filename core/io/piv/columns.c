#include "io/piv/columns.h"

#include "io/piv/number.h"
#include "io/piv/source.h"

#include <string.h>

/* In a pattern, @ is x, y or z; $ is u, v or w; # is 0, 1 or 2; and % is 1, 2 or 3, where there is
 * no 0. Earlier patterns win. */
static const char *const position_patterns[] = {
    "@",           "@pos",        "pos@",    "@position", "position@", "@coord", "coord@",
    "@coordinate", "coordinate@", "points#", "@c",        "x%",        NULL};
static const char *const velocity_patterns[] = {"velocity$",
                                                "velocity@",
                                                "$velocity",
                                                "@velocity",
                                                "v@",
                                                "u@",
                                                "$",
                                                "vel$",
                                                "vel@",
                                                "$vel",
                                                "@vel",
                                                "velocity%",
                                                "velocity#",
                                                "u%",
                                                "v%",
                                                "umean@",
                                                "umean#",
                                                "u@mean",
                                                "v@mean",
                                                "velocitymean@",
                                                "meanvelocity@",
                                                "u#",
                                                "$component",
                                                "$mean",
                                                "mean$",
                                                "$avg",
                                                "avg$",
                                                "$pix",
                                                "d@",
                                                "displacement$",
                                                "displacement@",
                                                "@displacement",
                                                "$displacement",
                                                "u@1",
                                                NULL};

static int match(const char *key, const char *pattern)
{
    static const char wildcards[] = "@$#%";
    int axis = PIV_ABSENT;
    for (; *pattern && *key; pattern++, key++) {
        const char *wild = strchr(wildcards, *pattern);
        const int first = wild ? "xu01"[wild - wildcards] : 0;
        if (first && *key >= first && *key < first + 3)
            axis = *key - first;
        else if (first || *key != *pattern)
            return PIV_ABSENT;
    }
    return *pattern || *key ? PIV_ABSENT : axis;
}

static bool is_unit(piv_span text)
{
    return piv_is_known(piv_parse_unit(text)) || piv_seconds(text) > 0;
}

static bool cut_brackets(piv_span *name, const char pair[2], piv_span *inside)
{
    if (!piv_length(*name) || name->end[-1] != pair[1])
        return false;
    for (const char *at = name->end - 1; at > name->begin; at--)
        if (at[-1] == pair[0]) {
            *inside = (piv_span){at, name->end - 1};
            *name = piv_trim((piv_span){name->begin, at - 1});
            return true;
        }
    return false;
}

/* Takes the unit off "x [mm]", "x (mm)", "x (mm)[mm]", "X mm", "x_mm", "x in mm" or "x/D". */
static piv_span cut_unit(piv_span *name)
{
    piv_span unit = {name->end, name->end}, repeated;
    if (cut_brackets(name, "[]", &unit)) {
        piv_span shorter = *name;
        if (cut_brackets(&shorter, "()", &repeated) && is_unit(repeated))
            *name = shorter;
        return unit;
    }
    if (cut_brackets(name, "()", &unit))
        return unit;
    for (const char *at = name->begin; at < name->end; at++) {
        piv_span tail = {at + 1, name->end};
        if (piv_starts(tail, "in "))
            tail.begin += 3;
        if (at > name->begin && (*at == '/' || (strchr(" _,", *at) && is_unit(tail)))) {
            name->end = at;
            return tail;
        }
    }
    return unit;
}

void piv_set_unit(piv_column *column, piv_span unit)
{
    column->unit = piv_parse_unit(unit);
    column->seconds = piv_seconds(unit);
}

void piv_name_column(piv_column *column, piv_span name)
{
    name = piv_span_of(piv_copy(piv_trim(name), column->name, sizeof column->name));
    piv_set_unit(column, cut_unit(&name));
    /* Basilisk and gnuplot number their columns, as in "4:u.x". */
    const char *number = name.begin + strspn(name.begin, "0123456789");
    if (number > name.begin && number + 1 < name.end && strchr(":.)", *number))
        name.begin = number + 1;
    char *key = column->key;
    for (const char *at = name.begin; at < name.end; at++)
        if (!strchr(" \t_-.:?\"", *at))
            *key++ = fc_lower(*at);
    *key = 0;
}

/* Dantec gives x as an index, in pixels and in millimetres: the physical one is wanted. */
static int merit(piv_unit unit, bool velocity)
{
    if (unit.kind == PIV_NO_UNIT)
        return 2;
    if (unit.kind == PIV_UNKNOWN_UNIT || (unit.kind == PIV_METRIC && unit.rate != velocity))
        return 1;
    return unit.kind == PIV_PIXELS ? 3 : 4;
}

static bool counts_from_zero(const piv_columns *columns, const char *pattern)
{
    char key[PIV_NAME_SIZE];
    const size_t length = strlen(pattern);
    memcpy(key, pattern, length + 1);
    key[length - 1] = '0';
    return pattern[length - 1] == '%' && piv_find_column(columns, key) != PIV_ABSENT;
}

/* The components all follow one pattern, so that a magnitude V is never paired with Vx. */
static bool choose(piv_columns *columns, const char *const *patterns, bool velocity, int chosen[3])
{
    int best = 0, best_rival = PIV_ABSENT;
    chosen[0] = chosen[1] = chosen[2] = PIV_ABSENT;
    for (; *patterns; patterns++) {
        int found[3] = {PIV_ABSENT, PIV_ABSENT, PIV_ABSENT}, rivals[3], merits[3] = {0, 0, 0};
        memcpy(rivals, found, sizeof rivals);
        for (size_t c = 0; c < columns->count; c++) {
            const int axis = match(columns->at[c].key, *patterns);
            if (axis == PIV_ABSENT)
                continue;
            const int own = merit(columns->at[c].unit, velocity);
            if (own == merits[axis]) {
                rivals[axis] = (int)c;
            } else if (own > merits[axis]) {
                merits[axis] = own;
                found[axis] = (int)c;
                rivals[axis] = PIV_ABSENT;
            }
        }
        const int count = (merits[0] > 0) + (merits[1] > 0) + (merits[2] > 0);
        const int score = count < 2 ? 0 : (merits[0] + merits[1] + merits[2]) * 6 / count;
        if (score <= best || counts_from_zero(columns, *patterns))
            continue;
        best = score;
        best_rival = PIV_ABSENT;
        for (int axis = 0; axis < 3; axis++) {
            chosen[axis] = found[axis];
            if (rivals[axis] != PIV_ABSENT)
                best_rival = rivals[axis];
        }
    }
    if (best_rival != PIV_ABSENT)
        columns->rival = best_rival;
    return best > 0;
}

bool piv_assign_roles(piv_columns *columns)
{
    columns->rival = PIV_ABSENT;
    const bool positions = choose(columns, position_patterns, false, columns->position);
    return choose(columns, velocity_patterns, true, columns->velocity) && positions;
}

bool piv_assign_velocity(piv_columns *columns)
{
    columns->rival = PIV_ABSENT;
    return choose(columns, velocity_patterns, true, columns->velocity);
}

void piv_set_role_units(piv_columns *columns, const char *length, const char *velocity)
{
    for (int a = 0; a < 3; a++) {
        if (columns->position[a] != PIV_ABSENT)
            piv_set_unit(&columns->at[columns->position[a]], piv_span_of(length));
        if (columns->velocity[a] != PIV_ABSENT)
            piv_set_unit(&columns->at[columns->velocity[a]], piv_span_of(velocity));
    }
}

bool piv_is_role_name(piv_span name)
{
    piv_column column;
    piv_name_column(&column, name);
    const char *const *lists[] = {position_patterns, velocity_patterns};
    for (size_t i = 0; i < PIV_COUNT(lists); i++)
        for (const char *const *pattern = lists[i]; *pattern; pattern++)
            if (match(column.key, *pattern) != PIV_ABSENT)
                return true;
    return false;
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
    return PIV_ABSENT;
}

/* Spaces may part names and also lie within them. With 'u', a unit joins the word before it;
 * with ']', a name also runs on until it has a unit, as "Vector type [-]" does. */
static void join_words(piv_fields *fields, char rule)
{
    size_t kept = 0;
    for (size_t i = 0; i < fields->filled; i++) {
        const piv_span word = fields->at[i];
        bool joins = false;
        if (kept) {
            const piv_span last = fields->at[kept - 1];
            const bool closed = piv_length(last) && strchr("])", last.end[-1]);
            const bool open = piv_find(last, "[") && !piv_find(last, "]");
            joins = open || piv_starts(word, "[") || piv_starts(word, "(") ||
                    (!closed && (rule == ']' || piv_is_known(piv_parse_unit(word))));
        }
        if (joins)
            fields->at[kept - 1].end = word.end;
        else
            fields->at[kept++] = word;
    }
    fields->count = fields->filled = kept;
}

static const char splitting_rules[] = ";|\t,u]";

static void split_names(piv_span line, char rule, piv_fields *fields)
{
    const bool spaces = rule == 'u' || rule == ']';
    piv_split(line, (char)(spaces ? ' ' : rule), fields);
    if (spaces)
        join_words(fields, rule);
}

bool piv_could_be_names(piv_span line, size_t count)
{
    piv_fields fields;
    for (const char *rule = splitting_rules; *rule && !piv_find(line, "="); rule++) {
        split_names(piv_uncomment(line), *rule, &fields);
        size_t words = 0;
        for (size_t c = 0; c < fields.filled; c++)
            words += piv_length(fields.at[c]) && !piv_is_number(fields.at[c]);
        if (words == count && fields.filled == count)
            return true;
    }
    return false;
}

static bool try_names(piv_span line, char rule, piv_columns *columns)
{
    piv_fields fields;
    split_names(line, rule, &fields);
    if (fields.filled < 4 || fields.filled > PIV_MOST_COLUMNS)
        return false;
    columns->count = fields.filled;
    for (size_t c = 0; c < columns->count; c++)
        piv_name_column(&columns->at[c], fields.at[c]);
    return piv_assign_roles(columns);
}

bool piv_parse_names(piv_span line, size_t wanted, piv_columns *columns)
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
