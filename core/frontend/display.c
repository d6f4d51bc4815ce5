#include <fc/display.h>

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "util/numeric.h"

/* The row of one of the solver's arrays, or NULL. */
static const fc_output_info *find_output(const char *array)
{
    const fc_output_info *output;
    for (int i = 0; (output = fc_describe_output(i)); i++) {
        const size_t length = strlen(output->name);
        const bool numbered = output->name[length - 1] == '_';
        if (output->component == FC_TRANSPORT &&
            strncmp(array, output->name, length + !numbered) == 0)
            break;
    }
    return output;
}

/* Whether this is one of the solver's arrays that these settings do not make. */
static bool is_left_out(const fc_settings *settings, const char *array)
{
    const fc_output_info *output = find_output(array);
    if (!output || !output->depends.option)
        return false;
    const fc_dependency *d = &output->depends;
    const char *value = fc_settings_text(settings, d->option);
    if (!value)
        value = fc_settings_number(settings, d->option) != 0 ? "1" : "0";
    return !fc_settings_apply(settings, d->option) || (strcmp(value, d->value) == 0) == d->negated;
}

int fc_display_holds_colors(const char *array)
{
    const fc_output_info *output = array ? find_output(array) : NULL;
    return output && output->type == FC_UINT8 && output->components > 1;
}

/* A volume cannot be drawn from colours. */
const char *fc_display_array(const fc_settings *settings, int volume)
{
    static const char *const best[] = {"DyeOverlay", "DyeColor", "Dye"};
    for (size_t i = 0; i < FC_COUNT(best); i++)
        if (!is_left_out(settings, best[i]) && !(volume && fc_display_holds_colors(best[i])))
            return best[i];
    return "ResidenceTime";
}

const char *fc_display_follow(const fc_settings *settings, int volume, const char *before,
                              const char *shown)
{
    const char *after = fc_display_array(settings, volume);
    if (!shown || !*shown || strcmp(shown, after) == 0)
        return NULL;
    return strcmp(shown, before) == 0 || is_left_out(settings, shown) ? after : NULL;
}

int fc_display_map(const fc_settings *settings, int points, double duration, int index,
                   fc_color_map *map)
{
    if (index == 0) {
        /* Only an initial field can take the bounded scheme's dye out of [0, 1]. */
        const bool grows = strcmp(fc_settings_text(settings, "InitialDye"), "None") != 0;
        *map = (fc_color_map){"Dye", .top = 1, .grows = grows};
    } else if (index == 1) {
        /* No fluid can be older than the run. */
        *map = (fc_color_map){"ResidenceTime", .is_time = 1};
        if (!is_left_out(settings, map->array))
            map->top = duration * fc_settings_number(settings, "TimeScale");
    } else {
        *map = (fc_color_map){.top = 1};
        snprintf(map->array, sizeof map->array, "Dye_%d", index - 2);
    }
    return index < 2 || (index - 2 < points && !is_left_out(settings, map->array));
}
