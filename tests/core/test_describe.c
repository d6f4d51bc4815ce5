/* What names and attributes mean. */
#include <fc/describe.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

static void assert_means(fc_meaning meaning, fc_role role, int axis, int sign)
{
    assert_int_equal(meaning.role, role);
    assert_int_equal(meaning.axis, axis);
    assert_int_equal(meaning.sign, sign);
}

static void scalars_have_a_role_a_unit_and_a_sign(void **state)
{
    (void)state;
    const fc_attributes arrays[] = {{"a", "northward_sea_water_velocity", .units = "cm s-1"},
                                    {.name = "uo [km/h]"},
                                    {.name = "W"},
                                    {.name = "Lumen"},
                                    {.name = "is_solid"},
                                    {.name = "mask"},
                                    {.name = "isMasked"},
                                    {.name = "u_std"},
                                    {.name = NULL}};
    fc_meaning m[9];
    assert_int_equal(fc_describe_scalars(arrays, 9, m), FC_OK);
    assert_means(m[0], FC_ROLE_VELOCITY, 1, 1);
    assert_means(m[1], FC_ROLE_VELOCITY, 0, 1);
    assert_means(m[2], FC_ROLE_VELOCITY, 2, 1);
    assert_means(m[3], FC_ROLE_MASK, -1, 1);
    assert_means(m[4], FC_ROLE_MASK, -1, -1);
    assert_means(m[5], FC_ROLE_MASK, -1, 0);
    assert_means(m[6], FC_ROLE_VALIDITY, -1, -1);
    assert_true(m[7].role == FC_NO_ROLE && m[8].role == FC_NO_ROLE);
    assert_string_equal(m[0].length, "cm");
    assert_string_equal(m[1].length, "km");
    assert_true(m[0].is_rate && m[0].seconds == 1 && m[1].seconds == 3600 && !m[2].is_rate);
}

static void axes_are_known_by_their_names_or_attributes(void **state)
{
    (void)state;
    const fc_attributes axes[] = {{"valid_time", .units = "days since 2020-01-01"},
                                  {"k", .units = "m", .axis = "Z", .positive = "down"},
                                  {.name = "lat"},
                                  {.name = "member"},
                                  {.name = "height"},
                                  {.name = "width"}};
    fc_meaning m[6];
    assert_int_equal(fc_describe_axes(axes, 5, m), FC_OK);
    assert_means(m[0], FC_ROLE_COORDINATE, 3, 1);
    assert_means(m[1], FC_ROLE_COORDINATE, 2, -1);
    assert_means(m[2], FC_ROLE_COORDINATE, 1, 1);
    assert_means(m[3], FC_NO_ROLE, -1, 1);
    assert_means(m[4], FC_ROLE_COORDINATE, 2, 1);
    assert_true(m[0].seconds == 86400 && !m[1].in_degrees && m[2].in_degrees);
    assert_int_equal(fc_describe_axes(axes, 6, m), FC_OK);
    assert_means(m[4], FC_ROLE_COORDINATE, 1, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scalars_have_a_role_a_unit_and_a_sign),
        cmocka_unit_test(axes_are_known_by_their_names_or_attributes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
