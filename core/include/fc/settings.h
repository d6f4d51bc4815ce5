/* Options that are set by the names in describe.h. A front end so needs no list of its own, and
 * gets the options of later releases. Whether values are in range is checked when they are used. */
#ifndef FC_SETTINGS_H
#define FC_SETTINGS_H

#include <fc/describe.h>
#include <fc/options.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fc_settings fc_settings;

/* With every option at its default. The caller owns it. If there is no memory it is NULL, which
 * every function that takes settings reports. */
FC_API fc_settings *fc_settings_new(fc_component component);
FC_API void fc_settings_destroy(fc_settings *settings);

/* For a number, integer, flag or choice. */
FC_API fc_status fc_settings_set_number(fc_settings *settings, const char *name, double value,
                                        fc_error *error);
/* For a text, a choice, or an array that is looked for at the nodes first. */
FC_API fc_status fc_settings_set_text(fc_settings *settings, const char *name, const char *text,
                                      fc_error *error);
/* The array is looked for at `place` first. */
FC_API fc_status fc_settings_set_array(fc_settings *settings, const char *name, const char *array,
                                       fc_place place, fc_error *error);
/* With a count of FC_AUTOMATIC, as at first, one point is picked. */
FC_API fc_status fc_settings_set_points(fc_settings *settings, const char *name, const double *xyz,
                                        int count, fc_error *error);
/* In the order x min, x max, y min and so on. Axes that are left out get the first choice. */
FC_API fc_status fc_settings_set_faces(fc_settings *settings, const char *name,
                                       const char *const *choices, int count, fc_error *error);

/* Either function may be NULL. */
FC_API void fc_settings_set_callbacks(fc_settings *settings, fc_progress_function *progress,
                                      fc_warning_function *warning, void *user);

/* The general equation's h and boundary data, as in fc_options. Either may be NULL. */
FC_API void fc_settings_set_equation(fc_settings *settings, fc_source_function *source,
                                     fc_boundary_function *boundary, void *user);

/* NaN, or NULL, if there is no such option of that kind. The text lasts until it is set again. */
FC_API double fc_settings_number(const fc_settings *settings, const char *name);
FC_API const char *fc_settings_text(const fc_settings *settings, const char *name);

/* Whether an option has any effect, given the others. */
FC_API int fc_settings_apply(const fc_settings *settings, const char *name);

#ifdef __cplusplus
}
#endif

#endif
