#include "describe/labels.h"

static bool is_unit(fc_text text)
{
    return fc_parse_unit(text).kind > FC_UNKNOWN_UNIT;
}

static bool cut_brackets(fc_text *name, const char pair[2], fc_text *inside)
{
    if (!fc_length(*name) || name->end[-1] != pair[1])
        return false;
    for (const char *at = name->end - 1; at > name->begin; at--)
        if (at[-1] == pair[0]) {
            *inside = (fc_text){at, name->end - 1};
            *name = fc_trim((fc_text){name->begin, at - 1});
            return true;
        }
    return false;
}

/* Takes the unit off "x [mm]", "x (mm)", "x (mm)[mm]", "X mm", "x_mm", "x in mm" or "x/D". */
static fc_text cut_unit(fc_text *name)
{
    fc_text unit = {name->end, name->end}, repeated;
    if (cut_brackets(name, "[]", &unit)) {
        fc_text shorter = *name;
        if (cut_brackets(&shorter, "()", &repeated) && is_unit(repeated))
            *name = shorter;
        return unit;
    }
    if (cut_brackets(name, "()", &unit))
        return unit;
    for (const char *at = name->begin; at < name->end; at++) {
        fc_text tail = {at + 1, name->end};
        if (fc_starts(tail, "in "))
            tail.begin += 3;
        if (at > name->begin && (*at == '/' || (strchr(" _,", *at) && is_unit(tail)))) {
            name->end = at;
            return tail;
        }
    }
    return unit;
}

/* The component that a key is in a pattern, or FC_ABSENT. */
static int match(const char *key, fc_text pattern)
{
    int axis = FC_ABSENT;
    for (; pattern.begin < pattern.end && *key; pattern.begin++, key++) {
        const char c = *pattern.begin;
        const int first = c == '@' ? 'x' : c == '$' ? 'u' : c == '#' ? '0' : c == '%' ? '1' : 0;
        if (first && *key >= first && *key < first + 3)
            axis = *key - first;
        else if (first || *key != c)
            return FC_ABSENT;
    }
    return fc_length(pattern) || *key ? FC_ABSENT : axis;
}

/* The component that a name of the CF conventions, or of a known program, stands for. */
static int conventional_component(const char *name)
{
    const fc_text whole = fc_text_of(name), bare = {name, name + strcspn(name, " [(")};
    for (int c = 0; c < 3; c++)
        if (fc_is_among(bare, fc_names.short_names[c]) ||
            (fc_has_any(whole, fc_names.standard_parts[c]) &&
             !fc_has_any(whole, fc_names.other_standard_parts)))
            return c;
    return FC_ABSENT;
}

void fc_set_label(fc_label *label, fc_text name)
{
    name = fc_text_of(fc_copy_text(fc_trim(name), label->name, sizeof label->name));
    label->unit = fc_parse_unit(cut_unit(&name));

    /* A spreadsheet leaves the comment mark in the first name. Basilisk and gnuplot number their
     * columns, as in "4:u.x". */
    name.begin += fc_starts(name, "#");
    const char *number = name.begin + strspn(name.begin, "0123456789");
    if (number > name.begin && number + 1 < name.end && strchr(":.)", *number))
        name.begin = number + 1;
    char *key = label->key;
    for (const char *at = name.begin; at < name.end; at++)
        if (fc_starts((fc_text){at, name.end}, FC_STRAY))
            at += strlen(FC_STRAY) - 1;
        else if (!strchr(" \t_-.:?\"", *at))
            *key++ = fc_lower(*at);
    *key = 0;
    /* A "w" beside conventional names needs none of its own. */
    const int plain = match(label->key, fc_text_of("$"));
    label->standard = plain != FC_ABSENT ? plain : conventional_component(label->name);
}

fc_label fc_label_of(const fc_attributes *array)
{
    fc_label label;
    fc_set_label(&label, fc_text_of(array->name ? array->name : ""));
    if (array->units && *array->units)
        label.unit = fc_parse_unit(fc_text_of(array->units));
    const int c = conventional_component(array->standard_name ? array->standard_name : "");
    label.standard = c != FC_ABSENT ? c : label.standard;
    return label;
}

static const fc_label_set none = {{FC_ABSENT, FC_ABSENT, FC_ABSENT}, .rival = FC_ABSENT};

/* Dantec gives x as an index, in pixels and in millimetres: the physical one is wanted. */
static int merit(fc_unit unit, bool velocity)
{
    if (unit.kind == FC_NO_UNIT)
        return 2;
    if (!fc_is_known(unit) || (unit.kind == FC_METRIC && unit.rate != velocity))
        return 1;
    return unit.kind == FC_PIXELS ? 3 : 4;
}

static bool counts_from_zero(const fc_label *labels, size_t count, fc_text pattern)
{
    const size_t stem = fc_length(pattern) - 1;
    for (size_t i = 0; pattern.end[-1] == '%' && i < count; i++)
        if (strncmp(labels[i].key, pattern.begin, stem) == 0 &&
            strcmp(labels[i].key + stem, "0") == 0)
            return true;
    return false;
}

/* The components all follow one pattern, so that a magnitude V is never paired with Vx. */
static fc_label_set best_set(const fc_label *labels, size_t count, const char *patterns,
                             bool velocity, bool by_convention)
{
    /* Conventional names are all of one pattern. */
    static const char *const keys[] = {"velocityx", "velocityy", "velocityz"};
    fc_label_set best = none;
    for (fc_text pattern; fc_next_listed(&patterns, &pattern);) {
        fc_label_set own = none;
        int rivals[3] = {FC_ABSENT, FC_ABSENT, FC_ABSENT}, merits[3] = {0, 0, 0};
        for (size_t i = 0; i < count; i++) {
            const int standard = by_convention ? labels[i].standard : FC_ABSENT;
            const int c = match(standard != FC_ABSENT ? keys[standard] : labels[i].key, pattern);
            const int its = c == FC_ABSENT ? 0 : merit(labels[i].unit, velocity);
            if (its > 0 && its == merits[c]) {
                rivals[c] = (int)i;
            } else if (its > 0 && its > merits[c]) {
                merits[c] = its;
                own.at[c] = (int)i;
                rivals[c] = FC_ABSENT;
            }
        }
        for (int c = 0; c < 3; c++) {
            own.count += merits[c] > 0;
            own.rival = rivals[c] != FC_ABSENT ? rivals[c] : own.rival;
        }
        own.score = own.count < 2 ? 0 : (merits[0] + merits[1] + merits[2]) * 6 / own.count;
        if (own.score > best.score && !counts_from_zero(labels, count, pattern))
            best = own;
    }
    return best;
}

fc_label_set fc_find_positions(const fc_label *labels, size_t count)
{
    return best_set(labels, count, fc_names.positions, false, false);
}

fc_label_set fc_find_velocity(const fc_label *labels, size_t count, fc_labelled kind)
{
    const bool by_convention = kind != FC_COLUMNS;
    const char *displacements = kind == FC_DATASET ? "" : fc_names.displacements;
    const fc_label_set velocity = best_set(labels, count, fc_names.components, true, by_convention);
    const fc_label_set displacement = best_set(labels, count, displacements, true, by_convention);
    if (displacement.score > velocity.score)
        return displacement;
    return kind == FC_COLUMNS && !velocity.count ? fc_find_velocity(labels, count, FC_FILE_ARRAYS)
                                                 : velocity;
}

static fc_label_set plain_set(const fc_label *labels, size_t count, fc_text pattern)
{
    fc_label_set set = none;
    char key[FC_KEY_SIZE];
    for (size_t i = 0; i < count; i++) {
        const int c = match(fc_key_of(labels[i].name, key), pattern);
        if (c != FC_ABSENT && set.at[c] == FC_ABSENT &&
            fc_vector_name_of(labels[i].name) != FC_NAMES_OTHER_QUANTITY) {
            set.at[c] = (int)i;
            set.count++;
        }
    }
    return set;
}

fc_label_set fc_choose_components(const fc_label *labels, size_t count, int fewest)
{
    fc_label_set best = none;
    const char *patterns = fc_names.plain_components;
    for (fc_text pattern; fc_next_listed(&patterns, &pattern);) {
        const fc_label_set set = plain_set(labels, count, pattern);
        if (set.count == best.count)
            best.rival = set.at[0];
        else if (set.count > best.count)
            best = set;
    }
    best.plain = best.count >= fewest;
    if (best.plain)
        return best;
    best = fc_find_velocity(labels, count, FC_DATASET);
    for (int c = 0; c < 3; c++)
        if (best.at[c] != FC_ABSENT &&
            fc_vector_name_of(labels[best.at[c]].name) == FC_NAMES_OTHER_QUANTITY)
            return none;
    return best;
}

bool fc_could_be_component(fc_text name)
{
    fc_label label;
    fc_set_label(&label, name);
    const char *lists[] = {fc_names.positions, fc_names.components, fc_names.displacements};
    for (int i = 0; i < 3; i++)
        for (fc_text pattern; fc_next_listed(&lists[i], &pattern);)
            if (match(label.key, pattern) != FC_ABSENT)
                return true;
    return false;
}
