/* Order, times and the common grid. The first vector of frame n has u = n + 1. */
#include "test_piv.h"

#define REST "1 0 1 1\n0 1 1 1\n1 1 1 1\n"
#define TECPLOT "VARIABLES = x y u v\n"

static const char *const three[] = {"f1", "f2", "f3"};

static void write_frame(const char *name, const char *header, size_t frame)
{
    char text[512];
    snprintf(text, sizeof text, "%s0 0 %zu 1\n" REST, header, frame + 1);
    write_text(name, text);
}

static void assert_frames(scratch *s, const double times[3])
{
    assert_int_equal(fc_piv_frame_count(s->series), 3);
    for (size_t n = 0; n < 3; n++) {
        assert_close(fc_piv_time(s->series, n), times[n]);
        assert_int_equal(read_frame(s, n), FC_OK);
        assert_close(fc_piv_velocity(s->frame)[0], (double)n + 1);
    }
}

static fc_status open_three(scratch *s, const char *a, const char *b, const char *c)
{
    write_text(three[0], a);
    write_text(three[1], b);
    write_text(three[2], c);
    return open_files(s, three, 3);
}

static void names_sort_by_number(void **state)
{
    static const char *const sets[][3] = {
        {"9.txt", "10.txt", "11.txt"},
        {"a2Hz_99.T000.L.vec", "A2Hz_100.T000.L.vec", "a2Hz_0101.T000.L.vec"},
        {"t0.75.dat", "t1.dat", "t1.25.dat"},
        {"t0.25.dat", "t0.5.dat", "t0.75.dat"},
        {"run1.9.dat", "run1.10.dat", "run1.11.dat"},
        {"p8_9", "p10_11", "p12_13"}};
    scratch *s = *state;
    s->options.frame_interval = 0.25;
    for (size_t i = 0; i < COUNT(sets); i++) {
        for (size_t n = 0; n < 3; n++)
            write_frame(sets[i][n], "", n);
        assert_int_equal(open_files(s, (const char *[]){sets[i][1], sets[i][2], sets[i][0]}, 3),
                         FC_OK);
        assert_frames(s, (double[]){0, 0.25, 0.5});
        assert_string_equal(s->warnings, "");
    }
}

static void siblings_are_found_and_a_missing_one_is_noticed(void **state)
{
    scratch *s = *state;
    static const char *const names[] = {"r8.T0.L.vec", "r9.T0.L.vec", "r11.T0.L.vec",
                                        "r10.T0.R.vec"};
    for (size_t n = 0; n < COUNT(names); n++)
        write_frame(names[n], "", n);
    s->options.find_series = 1;
    assert_int_equal(open_files(s, &names[1], 1), FC_OK);
    assert_frames(s, (double[]){0, 1, 2});
    assert_says(s->warnings, "The numbers in the names jump");
    assert_says(s->warnings, "none is missing. (r11.T0.L.vec)");
}

static void names_are_in_utf8(void **state)
{
    static const char *const names[] = {u8"\u6D41\u00E91.txt", u8"\u6D41\u00E92.txt"};
    scratch *s = *state;
    write_frame("1", "", 0);
    write_frame("2", "", 1);
#ifdef _WIN32
    static const wchar_t *const wide[] = {L"\u6D41\u00E91.txt", L"\u6D41\u00E92.txt"};
    assert_false(_wrename(L"1", wide[0]) || _wrename(L"2", wide[1]));
    const char *first = u8".\\\u6D41\u00E91.txt";
    (void)names;
#else
    assert_false(rename("1", names[0]) || rename("2", names[1]));
    const char *first = names[0];
#endif
    s->options.find_series = 1;
    assert_int_equal(open_files(s, &first, 1), FC_OK);
    assert_int_equal(fc_piv_frame_count(s->series), 2);
    assert_int_equal(read_frame(s, 1), FC_OK);
#ifdef _WIN32
    assert_false(_wremove(wide[0]) || _wremove(wide[1]));
#endif
}

static void times_come_from_the_files(void **state)
{
    static const char *const headers[][3] = {
        {TECPLOT "ZONE SOLUTIONTIME=0.5\n", TECPLOT "ZONE SOLUTIONTIME=0,75\n",
         TECPLOT "ZONE SOLUTIONTIME = 2\n"},
        {"TimeStamp:#1, 0.5 s\n", "TimeStamp:#2, 0,75 s\n", "TimeStamp:2\n"},
        {"# t = 500ms\n", "% Time: 7.5e-1\n", "time = 2 s,,,\n"}};
    scratch *s = *state;
    for (size_t i = 0; i < COUNT(headers); i++) {
        for (size_t n = 0; n < 3; n++)
            write_frame(three[n], headers[i][n], n);
        s->options.frame_interval = 0;
        assert_int_equal(open_files(s, three, 3), FC_OK);
        assert_frames(s, (double[]){0.5, 0.75, 2});
        s->options.frame_interval = 3;
        assert_int_equal(open_files(s, three, 3), FC_OK);
        assert_frames(s, (double[]){0, 3, 6});
    }
    s->options.frame_interval = 0;
    assert_int_equal(open_three(s, "t[ms] x y u v\n30 0 0 3 1\n", "t[ms] x y u v\n10 0 0 1 1\n",
                                "t[ms] x y u v\n20 0 0 2 1\n"),
                     FC_OK);
    assert_frames(s, (double[]){0.01, 0.02, 0.03});
    assert_says(s->warnings, "ordered by time");
}

static void times_that_cannot_be_used(void **state)
{
    scratch *s = *state;
    const char *zero = "t=0\n0 0 1 1\n" REST, *one = "t=1\n0 0 1 1\n" REST;
    assert_int_equal(open_three(s, zero, zero, zero), FC_OK);
    assert_close(fc_piv_time(s->series, 2), 2);
    assert_says(s->warnings, "taken to be 1 apart");
    assert_int_equal(open_three(s, zero, one, one), FC_ERROR_DATA);
    assert_says(s->error.message, "Its time, 1, is also that of");
    assert_int_equal(open_three(s, zero, one, "Time: 12:30:05\n0 0 1 1\n" REST), FC_ERROR_DATA);
    assert_says(s->error.message, "No time is stated");
    assert_says(s->error.message, "(f3)");
}

static void zones_of_one_file_are_frames(void **state)
{
    scratch *s = *state;
    must_open(s, TECPLOT "ZONE I=2 J=2 SOLUTIONTIME=1\n0 0 1 1\n" REST
                         "ZONE I=2 J=2\nSOLUTIONTIME=2\n" REST
                         "0 0 2 1\nZONE I=2 J=2 SOLUTIONTIME=4\n0 0 3 1\n" REST);
    assert_frames(s, (double[]){1, 2, 4});
    assert_string_equal(s->warnings, "");
    must_open(s, TECPLOT "ZONE I=2 J=2\n0 0 1 1\n" REST "ZONE I=2 J=2\n0 0 2 1\n" REST
                         "ZONE I=2 J=2\n0 0 3 1\n1 0 1 1\n");
    assert_int_equal(read_frame(s, 1), FC_OK);
    assert_close(fc_piv_velocity(s->frame)[0], 2);
    assert_int_equal(read_frame(s, 2), FC_ERROR_FORMAT);
    assert_says(s->error.message, "line 14: The file ends after 2 of 4");
}

static void files_with_rows_left_out_share_one_grid(void **state)
{
    scratch *s = *state;
    s->options.frame_interval = 1;
    const char *middle = "1 0 1 1\n1 1 1 1\n2 1 1 1\n", *left = "0 0 1 1\n1 1 1 1\n",
               *top = "1 1 1 1\n2 2 7 1\n";
    assert_int_equal(open_three(s, middle, left, top), FC_OK);
    assert_true(s->origin[0] == 0 && s->origin[1] == 0);
    static const char *const patterns[] = {"010011000", "100010000", "000010001"};
    for (size_t n = 0; n < 3; n++) {
        assert_int_equal(read_frame(s, n), FC_OK);
        assert_valid(s, patterns[n]);
    }
    assert_string_equal(s->warnings, "");
    s->options.flip_y = 1;
    assert_int_equal(open_three(s, top, left, middle), FC_OK);
    assert_valid(s, "001010000");
    assert_close(fc_piv_velocity(s->frame)[6], 7);
}

static void smaller_whole_file_is_in_doubt(void **state)
{
    scratch *s = *state;
    const char *square = "0 0 1 1\n" REST;
    assert_int_equal(open_three(s, square, square, "0 0 1 1\n" REST "0 2 1 1\n1 2 1 1\n"), FC_OK);
    assert_valid(s, "111100");
    assert_says(s->warnings, "f1, line 4: The file has 4 of 6 vectors");
}

static void changes_between_files_are_refused(void **state)
{
    static const char *const cases[][2] = {
        {"0 0 1 1\n2 0 1 1\n0 2 1 1\n2 2 1 1\n", "The grid changes"},
        {"0.5 0 1 1\n1.5 0 1 1\n0.5 1 1 1\n1.5 1 1 1\n", "The grid changes"},
        {"1e6 1e6 1 1\n", "The grid changes"},
        {"x y z u v\n0 0 3 1 1\n", "The grid changes"},
        {"x[mm] y[mm] u[m/s] v[m/s]\n0 0 1 1\n" REST, "The units differ"}};
    scratch *s = *state;
    const char *square = "0 0 1 1\n" REST;
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_int_equal(open_three(s, square, cases[i][0], square), FC_OK);
        assert_valid(s, "1111");
        assert_int_equal(read_frame(s, 1), FC_ERROR_DATA);
        assert_says(s->error.message, "f2, line");
        assert_says(s->error.message, cases[i][1]);
        assert_int_equal(read_frame(s, 2), FC_OK);
    }
}

static void displacements_are_not_passed_off_as_velocities(void **state)
{
    scratch *s = *state;
    const char *text = "x[px] y[px] u[px/frame] v[px/frame]\n0 0 1 1\n" REST;
    s->options.frame_interval = 0.01;
    assert_int_equal(open_three(s, text, text, text), FC_OK);
    assert_says(s->warnings, "displacements per image pair");
}

static int give_room(void *user, const fc_array_info *info, void **values)
{
    (void)user, (void)info;
    static double room[12];
    *values = room;
    return 0;
}

static int note_text(void *user, const char *name, const char *const *lines, int count)
{
    assert_int_equal(count, 1);
    snprintf((char *)user + strlen(user), 32, "%s=%s ", name, lines[0]);
    return 0;
}

static void known_units_are_written_with_the_arrays(void **state)
{
    static const char *const cases[][2] = {
        {"x[mm] y[mm] u[m/s] v[m/s]\n0 0 1 1\n" REST,
         "LengthUnit=mm TimeUnit=s VelocityUnit=mm/s "},
        {"x[px] y[px] u[px/frame] v[px/frame]\n0 0 1 1\n" REST, "LengthUnit=px "},
        {"x y u v\n0 0 1 1\n" REST, ""}};
    scratch *s = *state;
    for (size_t i = 0; i < COUNT(cases); i++) {
        char texts[96] = "";
        const fc_writer writer = {sizeof writer, texts, .array = give_room, .text = note_text};
        must_open(s, cases[i][0]);
        assert_int_equal(fc_piv_write(s->series, 0, NULL, &writer, &s->error), FC_OK);
        assert_string_equal(texts, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {PIV_TEST(names_sort_by_number),
                                       PIV_TEST(siblings_are_found_and_a_missing_one_is_noticed),
                                       PIV_TEST(names_are_in_utf8),
                                       PIV_TEST(times_come_from_the_files),
                                       PIV_TEST(times_that_cannot_be_used),
                                       PIV_TEST(zones_of_one_file_are_frames),
                                       PIV_TEST(files_with_rows_left_out_share_one_grid),
                                       PIV_TEST(smaller_whole_file_is_in_doubt),
                                       PIV_TEST(changes_between_files_are_refused),
                                       PIV_TEST(known_units_are_written_with_the_arrays),
                                       PIV_TEST(displacements_are_not_passed_off_as_velocities)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
