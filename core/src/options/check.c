#include "options/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "util/error.h"

/* Each is a field of its own, and the colours could not be told apart. */
enum { MOST_SEPARATE_DYES = 64 };

void fc_list_choices(const fc_option_info *option, char *text, size_t size)
{
    *text = '\0';
    for (const char *const *choice = option->choices; *choice; choice++) {
        const size_t used = strlen(text);
        snprintf(text + used, size - used, "%s%s", !used ? "" : choice[1] ? ", " : " or ", *choice);
    }
}

static fc_status check_choice(const fc_option_info *option, int value, fc_error *error)
{
    for (int c = 0; option->choices[c]; c++)
        if (c == value)
            return FC_OK;
    char choices[FC_MESSAGE_SIZE / 2];
    fc_list_choices(option, choices, sizeof choices);
    return FC_FAIL(error, FC_ERROR_ARGUMENT, "%s has the unknown value %d. Choose %s.",
                   option->label, value, choices);
}

static fc_status check_value(const fc_settings *settings, const fc_option_info *option,
                             fc_error *error)
{
    const double value = fc_number_of(settings, option);
    if (option->type == FC_OPTION_CHOICE)
        return check_choice(option, (int)value, error);
    if (option->allowed && (!isfinite(value) || value < option->least || value > option->most))
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "%s is %g. Set it to %s.", option->label, value,
                       option->allowed);
    return FC_OK;
}

static fc_status check_pathlines(const fc_settings *s, fc_error *error)
{
    if (s->source || s->boundary)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The Pathlines Scheme takes no source or boundary function. Set Scheme to "
                       "Bounded or Spectral.");
    return FC_OK;
}

fc_status fc_check_settings(const fc_settings *s, fc_error *error)
{
    const fc_option_info *option;
    for (int i = 0; (option = fc_describe_option(i)); i++)
        FC_TRY(check_value(s, option, error));
    if (s->scheme == FC_SCHEME_PATHLINES)
        FC_TRY(check_pathlines(s, error));
    if (s->remove_divergence && (s->axisymmetric || s->scheme == FC_SCHEME_SPECTRAL))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Remove Divergence cannot be combined with %s. Turn one of them off.",
                       s->axisymmetric ? "Axisymmetric" : "the Spectral Scheme");
    if ((s->source || s->boundary) && !fc_solves_dye(s))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A source or boundary function acts on the dye, and Mode is Residence Time. "
                       "Set it to Dye or Both.");
    return FC_OK;
}

fc_status fc_check_dye_source(const fc_settings *s, fc_error *error)
{
    const fc_points points = s->points;
    if (!fc_injects(s, FC_DYE_POINTS) || points.count == FC_AUTOMATIC)
        return FC_OK;
    if (points.count < 1 || !points.xyz)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The dye source is empty: there are no Injection Points. Add a point, or "
                       "choose another Dye Source.");
    if (s->separate_dyes && points.count > MOST_SEPARATE_DYES)
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "Separate Dyes takes up to %d Injection Points, and there are %d. Turn it "
                       "off, or remove points.",
                       MOST_SEPARATE_DYES, points.count);
    for (size_t i = 0; i < 3 * (size_t)points.count; i++)
        if (!isfinite(points.xyz[i]))
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "Injection point %zu has the coordinate %g. Give Injection Points "
                           "finite coordinates.",
                           i / 3 + 1, points.xyz[i]);
    return FC_OK;
}

/* FNV-1a. */
static uint64_t hash_bytes(uint64_t hash, const void *data, size_t bytes)
{
    hash = hash ? hash : 0xcbf29ce484222325U;
    for (size_t i = 0; data && i < bytes; i++)
        hash = (hash ^ ((const unsigned char *)data)[i]) * 0x100000001b3U;
    return hash;
}

uint64_t fc_hash_numbers(uint64_t hash, const double *values, size_t count)
{
    return hash_bytes(hash, values, count * sizeof *values);
}

static uint64_t hash_option(uint64_t hash, const fc_settings *settings,
                            const fc_option_info *option)
{
    const void *value = fc_value_of(settings, option);
    if (option->type == FC_OPTION_FACES)
        return hash_bytes(hash, value, 6 * sizeof(int));
    if (option->type == FC_OPTION_POINTS) {
        const fc_points *points = value;
        hash = hash_bytes(hash, &points->count, sizeof points->count);
        return fc_hash_numbers(hash, points->xyz,
                               points->count > 0 ? 3 * (size_t)points->count : 0);
    }
    if (option->type == FC_OPTION_ARRAY) {
        const fc_array_choice *array = value;
        hash = hash_bytes(hash, array->name, array->name ? strlen(array->name) : 0);
        return fc_hash_numbers(hash, &(double){array->name && array->place == FC_AT_CELLS}, 1);
    }
    return fc_hash_numbers(hash, &(double){fc_number_of(settings, option)}, 1);
}

/* Ranks may differ in their threads. */
uint64_t fc_hash_settings(uint64_t hash, const fc_settings *settings)
{
    const fc_option_info *option;
    for (int i = 0; (option = fc_describe_option(i)); i++)
        if (fc_value_of(settings, option) != &settings->threads)
            hash = hash_option(hash, settings, option);
    return hash;
}

/* An array that is not chosen is as good as one that does not apply. */
static uint64_t effect_of(const fc_settings *settings, const fc_option_info *option)
{
    const fc_array_choice *array =
        option->type == FC_OPTION_ARRAY ? fc_value_of(settings, option) : NULL;
    const bool applies = fc_dependency_holds(settings, option->depends) && (!array || array->name);
    return applies ? hash_option(0, settings, option) : 0;
}

bool fc_option_is_alike(const fc_settings *one, const fc_settings *other, const char *name)
{
    const fc_option_info *option = fc_find_option(one, name);
    return option && effect_of(one, option) == effect_of(other, option);
}
