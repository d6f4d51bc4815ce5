/* Setting and getting options by name. */
#include "options/settings.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "options/check.h"
#include "util/ascii.h"
#include "util/error.h"
#include "util/numeric.h"

const char *fc_version(void)
{
    return FC_VERSION;
}

static bool is_int(const fc_option_info *option)
{
    return option->type == FC_OPTION_INTEGER || option->type == FC_OPTION_FLAG ||
           option->type == FC_OPTION_CHOICE;
}

fc_settings fc_default_settings(fc_component component)
{
    fc_settings settings = {.component = component};
    const fc_option_info *option;
    for (int i = 0; (option = fc_describe_option(i)); i++) {
        void *value = fc_value_of(&settings, option);
        if (option->type == FC_OPTION_NUMBER)
            *(double *)value = option->initial;
        else if (is_int(option))
            *(int *)value = (int)option->initial;
        else if (option->type == FC_OPTION_POINTS)
            ((fc_points *)value)->count = FC_AUTOMATIC;
    }
    return settings;
}

double fc_number_of(const fc_settings *settings, const fc_option_info *option)
{
    const void *value = fc_value_of(settings, option);
    if (is_int(option))
        return *(const int *)value;
    return option->type == FC_OPTION_NUMBER ? *(const double *)value : NAN;
}

/* What a text, an array's name or a list of points is kept in. NULL if it has nothing. */
static const void *memory_of(const fc_settings *settings, const fc_option_info *option,
                             size_t *bytes)
{
    const void *value = fc_value_of(settings, option);
    if (option->type == FC_OPTION_POINTS) {
        const fc_points *points = value;
        *bytes = points->count > 0 ? 3 * sizeof(double) * (size_t)points->count : 0;
        return points->xyz;
    }
    const char *text = option->type == FC_OPTION_TEXT    ? *(const char *const *)value
                       : option->type == FC_OPTION_ARRAY ? ((const fc_array_choice *)value)->name
                                                         : NULL;
    *bytes = text ? strlen(text) + 1 : 0;
    return text;
}

static void set_memory(fc_settings *settings, const fc_option_info *option, const void *memory)
{
    void *value = fc_value_of(settings, option);
    if (option->type == FC_OPTION_POINTS)
        ((fc_points *)value)->xyz = memory;
    else if (option->type == FC_OPTION_ARRAY)
        ((fc_array_choice *)value)->name = memory;
    else
        *(const char **)value = memory;
}

fc_settings *fc_settings_new(fc_component component)
{
    fc_settings *settings = malloc(sizeof *settings);
    if (settings)
        *settings = fc_default_settings(component);
    return settings;
}

void fc_settings_destroy(fc_settings *settings)
{
    const fc_option_info *option;
    size_t bytes;
    for (int i = 0; settings && (option = fc_describe_option(i)); i++)
        free((void *)memory_of(settings, option, &bytes));
    free(settings);
}

fc_status fc_check_component(const fc_settings *settings, fc_component component, fc_error *error)
{
    if (!settings || settings->component != component)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The settings are missing, or are for something else. Make them with "
                       "fc_settings_new, which needs a little memory.");
    return FC_OK;
}

fc_status fc_settings_copy(fc_settings *copy, const fc_settings *settings, fc_component component,
                           fc_arena *arena, fc_error *error)
{
    FC_TRY(fc_check_component(settings, component, error));
    *copy = *settings;
    const fc_option_info *option;
    size_t bytes;
    for (int i = 0; (option = fc_describe_option(i)); i++) {
        const void *memory = memory_of(settings, option, &bytes);
        if (memory)
            set_memory(copy, option, fc_duplicate(arena, memory, bytes));
    }
    return fc_arena_check(arena, error);
}

const fc_option_info *fc_find_option(const fc_settings *settings, const char *name)
{
    const fc_option_info *option;
    for (int i = 0; settings && name && (option = fc_describe_option(i)); i++)
        if (option->component == settings->component && strcmp(option->name, name) == 0)
            return option;
    return NULL;
}

/* `types` has a bit for each fc_option_type that takes this kind of value. */
static fc_status find_to_set(const fc_settings *settings, const char *name, unsigned types,
                             const char *kind, const fc_option_info **option, fc_error *error)
{
    *option = fc_find_option(settings, name);
    if (!*option)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "These settings have no option \"%s\". fc_describe_option lists them.",
                       name ? name : "");
    if (!(types >> (*option)->type & 1))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "%s does not take %s. fc_describe_option gives its type.", (*option)->label,
                       kind);
    return FC_OK;
}

/* Gives the option a copy of these bytes, in place of what it had. */
static fc_status replace(fc_settings *settings, const fc_option_info *option, const void *given,
                         size_t bytes, fc_error *error)
{
    void *copy = bytes ? malloc(bytes) : NULL;
    if (bytes && !copy) {
        fc_set_memory_error(error, (double)bytes);
        return FC_ERROR_MEMORY;
    }
    if (copy)
        memcpy(copy, given, bytes);
    free((void *)memory_of(settings, option, &bytes));
    set_memory(settings, option, copy);
    return FC_OK;
}

static fc_status find_choice(const fc_option_info *option, const char *text, int *choice,
                             fc_error *error)
{
    for (int c = 0; text && option->choices[c]; c++) {
        const char *ours = option->choices[c], *theirs = text;
        while (*ours && fc_lower(*ours) == fc_lower(*theirs))
            ours++, theirs++;
        if (!*ours && !*theirs) {
            *choice = c;
            return FC_OK;
        }
    }
    char choices[FC_MESSAGE_SIZE / 2];
    fc_list_choices(option, choices, sizeof choices);
    return FC_FAIL(error, FC_ERROR_ARGUMENT, "%s has the unknown value \"%s\". Choose %s.",
                   option->label, text ? text : "", choices);
}

fc_status fc_settings_set_number(fc_settings *settings, const char *name, double value,
                                 fc_error *error)
{
    const unsigned types = 1 << FC_OPTION_NUMBER | 1 << FC_OPTION_INTEGER | 1 << FC_OPTION_FLAG |
                           1 << FC_OPTION_CHOICE;
    const fc_option_info *option;
    FC_TRY(find_to_set(settings, name, types, "a number", &option, error));
    if (option->type == FC_OPTION_NUMBER) {
        *(double *)fc_value_of(settings, option) = value;
        return FC_OK;
    }
    if (!(value >= INT_MIN && value <= INT_MAX && value == floor(value)))
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "%s is %g. Set it to a whole number.",
                       option->label, value);
    *(int *)fc_value_of(settings, option) =
        option->type == FC_OPTION_FLAG ? value != 0 : (int)value;
    return FC_OK;
}

fc_status fc_settings_set_text(fc_settings *settings, const char *name, const char *text,
                               fc_error *error)
{
    const unsigned types = 1 << FC_OPTION_TEXT | 1 << FC_OPTION_CHOICE | 1 << FC_OPTION_ARRAY;
    const fc_option_info *option;
    FC_TRY(find_to_set(settings, name, types, "a text", &option, error));
    if (option->type == FC_OPTION_ARRAY)
        return fc_settings_set_array(settings, name, text, FC_AT_NODES, error);
    if (option->type == FC_OPTION_CHOICE)
        return find_choice(option, text, fc_value_of(settings, option), error);
    return replace(settings, option, text, text ? strlen(text) + 1 : 0, error);
}

fc_status fc_settings_set_array(fc_settings *settings, const char *name, const char *array,
                                fc_place place, fc_error *error)
{
    const fc_option_info *option;
    FC_TRY(find_to_set(settings, name, 1 << FC_OPTION_ARRAY, "an array", &option, error));
    const bool none =
        !array || !*array || strcmp(array, "None") == 0 || strcmp(array, "Automatic") == 0;
    FC_TRY(replace(settings, option, array, none ? 0 : strlen(array) + 1, error));
    ((fc_array_choice *)fc_value_of(settings, option))->place =
        place == FC_AT_CELLS ? FC_AT_CELLS : FC_AT_NODES;
    return FC_OK;
}

fc_status fc_settings_set_points(fc_settings *settings, const char *name, const double *xyz,
                                 int count, fc_error *error)
{
    const fc_option_info *option;
    FC_TRY(find_to_set(settings, name, 1 << FC_OPTION_POINTS, "points", &option, error));
    FC_TRY(replace(settings, option, xyz, xyz && count > 0 ? 3 * sizeof *xyz * (size_t)count : 0,
                   error));
    ((fc_points *)fc_value_of(settings, option))->count = count;
    return FC_OK;
}

fc_status fc_settings_set_faces(fc_settings *settings, const char *name, const char *const *choices,
                                int count, fc_error *error)
{
    const fc_option_info *option;
    FC_TRY(find_to_set(settings, name, 1 << FC_OPTION_FACES, "faces", &option, error));
    if (count < 0 || count > 6 || count % 2 || (count && !choices))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "%s needs 2, 4 or 6 values, not %d. Give two for each axis: x min, x max, y "
                       "min, y max, z min, z max.",
                       option->label, count);
    int faces[6] = {0};
    for (int face = 0; face < count; face++)
        FC_TRY(find_choice(option, choices[face], &faces[face], error));
    memcpy(fc_value_of(settings, option), faces, sizeof faces);
    return FC_OK;
}

void fc_settings_set_callbacks(fc_settings *settings, fc_progress_function *progress,
                               fc_warning_function *warning, void *user)
{
    if (!settings)
        return;
    settings->progress = progress;
    settings->warning = warning;
    settings->user = user;
}

void fc_settings_set_equation(fc_settings *settings, fc_source_function *source,
                              fc_boundary_function *boundary, void *user)
{
    if (!settings)
        return;
    settings->source = source;
    settings->boundary = boundary;
    settings->equation_user = user;
}

double fc_settings_number(const fc_settings *settings, const char *name)
{
    const fc_option_info *option = fc_find_option(settings, name);
    return option ? fc_number_of(settings, option) : NAN;
}

const char *fc_settings_text(const fc_settings *settings, const char *name)
{
    const fc_option_info *option = fc_find_option(settings, name);
    if (!option || option->type == FC_OPTION_POINTS)
        return NULL;
    for (int c = 0; option->type == FC_OPTION_CHOICE && option->choices[c]; c++)
        if (c == fc_number_of(settings, option))
            return option->choices[c];
    size_t bytes;
    const char *text = memory_of(settings, option, &bytes);
    return !text && option->type == FC_OPTION_ARRAY ? option->choices[0] : text;
}

static bool is_among(const char *value, const char *values)
{
    static const char separator[] = " or ";
    const char *end = strstr(values, separator);
    const size_t length = end ? (size_t)(end - values) : strlen(values);
    return (strlen(value) == length && strncmp(value, values, length) == 0) ||
           (end && is_among(value, end + strlen(separator)));
}

/* The settings do not know the input's times, so a dependency on those is taken to hold. */
bool fc_dependency_holds(const fc_settings *settings, fc_dependency dependency)
{
    const fc_option_info *other;
    for (; (other = fc_find_option(settings, dependency.option)); dependency = other->depends) {
        const char *value = other->type != FC_OPTION_FLAG ? fc_settings_text(settings, other->name)
                            : fc_number_of(settings, other) ? "1"
                                                            : "0";
        if ((value && is_among(value, dependency.value)) == dependency.negated)
            return false;
    }
    return true;
}

int fc_settings_apply(const fc_settings *settings, const char *name)
{
    const fc_option_info *option = fc_find_option(settings, name);
    return option && fc_dependency_holds(settings, option->depends);
}
