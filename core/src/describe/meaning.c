/* What names and attributes say, for readers and front ends. */
#include "describe/labels.h"
#include "util/memory.h"

static fc_text attribute(const char *value)
{
    return fc_text_of(value ? value : "");
}

/* A time's unit may go on with the date that it counts from. */
static fc_meaning meaning_of_unit(const fc_attributes *array)
{
    fc_text text = attribute(array->units);
    const char *since = fc_find(text, " since ");
    text.end = since ? since : text.end;
    const fc_unit unit = fc_length(text) ? fc_parse_unit(text) : fc_label_of(array).unit;
    const bool is_angle = fc_length(text) ? fc_starts(text, "deg")
                                          : fc_is_among(attribute(array->name), fc_names.angles);
    return (fc_meaning){.axis = FC_ABSENT,
                        .sign = 1,
                        .length = fc_symbol_of(unit),
                        .seconds = unit.seconds,
                        .is_rate = unit.rate,
                        .in_degrees = is_angle};
}

/* The last word decides. Beside a width, a height is that of an image. */
static int axis_called(fc_text name, bool has_width)
{
    int found = FC_ABSENT;
    for (fc_text word; fc_next_word(&name, "_-.", &word);)
        for (int axis = 0; axis < 4; axis++)
            if (fc_is_among(word, fc_names.axes[axis]))
                found = has_width && fc_equals(word, "height") ? 1 : axis;
    return found;
}

fc_status fc_describe_axes(const fc_attributes *axes, size_t count, fc_meaning *meanings)
{
    bool has_width = false;
    for (size_t i = 0; i < count; i++)
        has_width |= fc_find(attribute(axes[i].name), "width") != NULL;
    for (size_t i = 0; i < count; i++) {
        fc_meaning *m = &meanings[i];
        *m = meaning_of_unit(&axes[i]);
        m->axis = axis_called(attribute(axes[i].name), has_width);
        if (m->axis == FC_ABSENT)
            m->axis = axis_called(attribute(axes[i].axis), false);
        m->role = m->axis == FC_ABSENT ? FC_NO_ROLE : FC_ROLE_COORDINATE;
        m->sign = fc_equals(attribute(axes[i].positive), "down") ? -1 : 1;
    }
    return FC_OK;
}

static fc_meaning meaning_alone(const fc_attributes *array, const fc_label *label)
{
    fc_meaning m = meaning_of_unit(array);
    const fc_mask_name mask = fc_mask_name_of(label->name);
    const bool marks_invalid = fc_is_one_of(label->key, fc_names.invalid_flags);
    if (marks_invalid || fc_is_one_of(label->key, fc_names.valid_flags)) {
        m.role = FC_ROLE_VALIDITY;
        m.sign = marks_invalid ? -1 : 1;
    } else if (mask != FC_NAMES_NO_MASK) {
        m.role = FC_ROLE_MASK;
        m.sign = mask == FC_NAMES_SOLID ? -1 : mask > FC_NAMES_SOLID;
    }
    return m;
}

fc_status fc_describe_scalars(const fc_attributes *arrays, size_t count, fc_meaning *meanings)
{
    FC_SCRATCH(arena);
    fc_label *labels = FC_ALLOC(&arena, count, fc_label);
    if (!labels)
        return FC_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        labels[i] = fc_label_of(&arrays[i]);
        meanings[i] = meaning_alone(&arrays[i], &labels[i]);
    }
    const fc_label_set velocity = fc_choose_components(labels, count, 2);
    for (int c = 0; c < 3; c++)
        if (velocity.at[c] != FC_ABSENT) {
            meanings[velocity.at[c]].role = FC_ROLE_VELOCITY;
            meanings[velocity.at[c]].axis = c;
        }
    if (!velocity.plain && velocity.rival != FC_ABSENT)
        meanings[velocity.rival].role = FC_ROLE_VELOCITY;
    return FC_OK;
}
