/* The values of the options, as the rest of the core sees them. */
#ifndef FC_OPTIONS_SETTINGS_H
#define FC_OPTIONS_SETTINGS_H

#include <stdbool.h>

#include <fc/settings.h>

#include "util/memory.h"

#define FC_MOST_GAP_FRAMES 15

/* The choices of Dye Source. */
enum { FC_DYE_POINTS, FC_DYE_INLET_MASK, FC_DYE_WHOLE_INFLOW, FC_DYE_SELECTION, FC_DYE_NONE };

typedef struct fc_array_choice {
    const char *name; /* NULL for none */
    fc_place place;   /* where to look first */
} fc_array_choice;

typedef struct fc_points {
    const double *xyz;
    int count; /* or FC_AUTOMATIC */
} fc_points;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is the table's. */
struct fc_settings {
    fc_component component;

#define NUMBER(member, ...) double member;
#define INTEGER(member, ...) int member;
#define FLAG(member, ...) int member;
#define CHOICE(member, ...) int member;
#define FACES(member, ...) int member[6];
#define POINTS(member, ...) fc_points member;
#define TEXT(member, ...) const char *member;
#define ARRAY(member, ...) fc_array_choice member;
#define SELECTION(member, ...) char member;
#define MEMBER(type, ...) type(__VA_ARGS__)
#include "options/table.def"
#undef MEMBER
#undef NUMBER
#undef INTEGER
#undef FLAG
#undef CHOICE
#undef FACES
#undef POINTS
#undef TEXT
#undef ARRAY
#undef SELECTION

    fc_source_function *source;
    fc_boundary_function *boundary;
    void *equation_user;
    fc_progress_function *progress;
    fc_warning_function *warning;
    void *user;
};

fc_settings fc_default_settings(fc_component component);

/* Fails unless there are settings, and they are the component's. */
fc_status fc_check_component(const fc_settings *settings, fc_component component, fc_error *error);

/* Checks that too. The copy's names, texts and points live in `arena`. */
fc_status fc_settings_copy(fc_settings *copy, const fc_settings *settings, fc_component component,
                           fc_arena *arena, fc_error *error);

/* Among those of the settings' component, or NULL. */
const fc_option_info *fc_find_option(const fc_settings *settings, const char *name);

/* Where the settings hold the value of an option that fc_describe_option gave. */
void *fc_value_of(const fc_settings *settings, const fc_option_info *option);

/* The value of a number, integer, flag or choice. NaN for other types. */
double fc_number_of(const fc_settings *settings, const fc_option_info *option);

bool fc_dependency_holds(const fc_settings *settings, fc_dependency dependency);

static inline bool fc_solves_dye(const fc_settings *settings)
{
    return settings->mode != FC_MODE_RESIDENCE_TIME;
}

static inline bool fc_solves_age(const fc_settings *settings)
{
    return settings->mode != FC_MODE_DYE;
}

/* Whether any time steps that are taken are the Bounded scheme's. */
static inline bool fc_steps_bounded(const fc_settings *settings)
{
    return settings->scheme == FC_SCHEME_BOUNDED || settings->scheme == FC_SCHEME_AUTOMATIC;
}

/* Whether there is an output that only paths give. */
static inline bool fc_needs_paths(const fc_settings *settings)
{
    return settings->compute_exit_time || settings->compute_origin || settings->compute_ftle;
}

static inline bool fc_injects(const fc_settings *settings, int dye_source)
{
    return fc_solves_dye(settings) && settings->dye_source == dye_source;
}

#endif
