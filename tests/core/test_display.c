/* fc/display.h: what is shown, and in what range. */
#include <fc/display.h>

#include "support.h"

static int new_settings(void **state)
{
    return !(*state = fc_settings_new(FC_TRANSPORT));
}

static int destroy_settings(void **state)
{
    fc_settings_destroy(*state);
    return 0;
}

static void set(fc_settings *settings, const char *option, double value)
{
    assert_int_equal(fc_settings_set_number(settings, option, value, NULL), FC_OK);
}

static void a_surface_shows_the_inks_and_a_volume_cannot(void **state)
{
    fc_settings *settings = *state;
    set(settings, "TranslucentDyes", 1);
    assert_string_equal(fc_display_array(settings, 0), "Dye");
    set(settings, "SeparateDyes", 1);
    assert_string_equal(fc_display_array(settings, 0), "DyeOverlay");
    set(settings, "TranslucentDyes", 0);
    assert_string_equal(fc_display_array(settings, 0), "DyeColor");
    assert_string_equal(fc_display_array(settings, 1), "Dye");
    set(settings, "Mode", FC_MODE_RESIDENCE_TIME);
    assert_string_equal(fc_display_array(settings, 0), "ResidenceTime");
    assert_true(fc_display_holds_colors("DyeColor") && fc_display_holds_colors("DyeOverlay"));
    assert_false(fc_display_holds_colors("NodeKind") || fc_display_holds_colors("DyeColors") ||
                 fc_display_holds_colors(NULL));
}

static void a_display_leaves_an_array_that_is_no_longer_made(void **state)
{
    fc_settings *settings = *state;
    assert_string_equal(fc_display_follow(settings, 0, "Dye", "Dye_12"), "Dye");
    assert_string_equal(fc_display_follow(settings, 0, "Dye", "ExitTime"), "Dye");
    assert_null(fc_display_follow(settings, 0, "Dye", "pressure"));
    assert_null(fc_display_follow(settings, 0, "", ""));
    set(settings, "ComputeExitTime", 1);
    assert_null(fc_display_follow(settings, 0, "Dye", "ExitTime"));
    set(settings, "SeparateDyes", 1);
    assert_string_equal(fc_display_follow(settings, 0, "Dye", "Dye"), "DyeColor");
    assert_null(fc_display_follow(settings, 0, "DyeColor", "Dye"));
}

static void the_maps_hold_all_that_a_run_can_give(void **state)
{
    fc_settings *settings = *state;
    fc_color_map map;
    assert_true(fc_display_map(settings, 2, 30, 0, &map) && map.top == 1 && !map.grows);
    assert_true(fc_display_map(settings, 2, 30, 1, &map) && map.is_time && map.top == 0);
    assert_false(fc_display_map(settings, 2, 30, 2, &map));
    set(settings, "Mode", FC_MODE_BOTH);
    set(settings, "TimeScale", 2);
    set(settings, "SeparateDyes", 1);
    assert_int_equal(fc_settings_set_text(settings, "InitialDye", "stain", NULL), FC_OK);
    assert_true(fc_display_map(settings, 2, 30, 0, &map) && map.grows);
    assert_true(fc_display_map(settings, 2, 30, 1, &map) && map.top == 60);
    assert_true(fc_display_map(settings, 2, 30, 3, &map) && !map.is_time);
    assert_string_equal(map.array, "Dye_1");
    assert_false(fc_display_map(settings, 2, 30, 4, &map));
}

#define WITH_SETTINGS(test) cmocka_unit_test_setup_teardown(test, new_settings, destroy_settings)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_SETTINGS(a_surface_shows_the_inks_and_a_volume_cannot),
        WITH_SETTINGS(a_display_leaves_an_array_that_is_no_longer_made),
        WITH_SETTINGS(the_maps_hold_all_that_a_run_can_give)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
