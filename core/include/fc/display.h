/* Which of FC_TRANSPORT's outputs a viewer shows, and in what range. It follows from the settings
 * alone, so it is known before there is a result. Like fc/filter.h, it may change with the plugins.
 */
#ifndef FC_DISPLAY_H
#define FC_DISPLAY_H

#include <fc/settings.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whether an array holds colours, and not values to look up. */
FC_API int fc_display_holds_colors(const char *array);

/* The array that best shows the result, in a volume or on a surface. */
FC_API const char *fc_display_array(const fc_settings *settings, int volume);

/* The array to show in place of `shown` after a change of settings, or NULL to leave it. `before`
 * is what fc_display_array gave until then. */
FC_API const char *fc_display_follow(const fc_settings *settings, int volume, const char *before,
                                     const char *shown);

/* A colour map, whose range starts at 0 and stays fixed while time plays. */
typedef struct fc_color_map {
    char array[32];
    int is_time; /* it is residence time's, and not a dye's */
    double top;  /* 0 if the settings give none */
    int grows;   /* the values may leave that range */
} fc_color_map;

/* The maps from 0, of a run with so many injection points that lasts so long in input time. Gives 0
 * after the last. */
FC_API int fc_display_map(const fc_settings *settings, int points, double duration, int index,
                          fc_color_map *map);

#ifdef __cplusplus
}
#endif

#endif
