/* What cannot be read for certain is refused, with the file, the line and the cause. */
#include "test_piv.h"

#include <sys/stat.h>

#define THREE "0 0 1 1\n1 0 1 1\n0 1 1 1\n"
#define FOUR THREE "1 1 1 1\n"
#define TECPLOT "VARIABLES = x y u v\n"

static void malformed_and_ambiguous_files(void **state)
{
    static const struct {
        const char *text, *says;
        fc_status status;
    } cases[] = {
        {"", "line 1: The file ends without a row", FC_ERROR_FORMAT},
        {"x y u v\n", "line 1: The file ends without a row", FC_ERROR_FORMAT},
        {THREE "1 1 1", "line 4: The row has 3 values", FC_ERROR_FORMAT},
        {THREE "1 1 1 1 1\n", "line 4: The row has 5 values", FC_ERROR_FORMAT},
        {THREE "1 1 1 1e", "line 4: \"1e\" in column 4", FC_ERROR_FORMAT},
        {THREE, "line 3: The file ends after 3 of 4", FC_ERROR_FORMAT},
        {"0 0 x 1\n" THREE, "line 1: \"x\" in column 3", FC_ERROR_FORMAT},
        {"x y u v\n0 0\n" THREE, "line 2: The row has 2 values", FC_ERROR_FORMAT},
        {"\t1\t1\t1\n" THREE, "line 1: The row has no usable x", FC_ERROR_FORMAT},
        {THREE "#N/A 1 1 1\n", "line 4: The row has no usable x", FC_ERROR_FORMAT},
        {"0;0;1.5;1\n1,000;0;1;1\n", "line 2: \"1,000\" has ',' where line 1", FC_ERROR_FORMAT},
        {"x,y,u,v\n0,0,1,5,1\n", "line 2: The row has 5 values", FC_ERROR_FORMAT},
        {"x y z p\n" FOUR, "line 1: These names do not show", FC_ERROR_FORMAT},
        {"a b c d\n" FOUR, "line 1: These names do not show", FC_ERROR_FORMAT},
        {"x y u v U\n0 0 1 1 1\n", "line 2: Two columns could be meant", FC_ERROR_FORMAT},
        {"x y u w\n" FOUR, "line 2: The grid extends along y", FC_ERROR_FORMAT},
        {FOUR "\n1 0 2 2\n", "line 6: The position is that of line 2", FC_ERROR_DATA},
        {"0 0 1 1\n1 0 1 1\n2.37 0 1 1\n3 0 1 1\n", "line 3: The x values, such as 2.37",
         FC_ERROR_DATA},
        {"0 0 1 1\n0 1 1 1\n0 3 1 1\n0 7 1 1\n0 15 1 1\n", "not evenly spaced", FC_ERROR_DATA},
        {FOUR "1e12 0 1 1\n", "line 5: With x = 1e+12, the 5 rows span", FC_ERROR_LIMIT},
        {FOUR "9000 9000 1 1\n", "line 5: With x = 9000", FC_ERROR_LIMIT},
        {TECPLOT "ZONE I=2 J=3\n" FOUR, "line 6: The file ends after 4 of 6", FC_ERROR_FORMAT},
        {TECPLOT "ZONE I=1 J=3\n" FOUR, "line 6: The header announces 3", FC_ERROR_FORMAT},
        {TECPLOT "ZONE I=99999999 J=99999999\n" FOUR, "cut short", FC_ERROR_FORMAT},
        {TECPLOT "ZONE I=-2 J=2\n" FOUR, "line 2: The zone size \"-2\"", FC_ERROR_FORMAT},
        {TECPLOT "ZONE I=2 J=2 F=BLOCK\n" THREE, "after 12 of its 16 values", FC_ERROR_FORMAT},
        {TECPLOT "ZONE I=2 J=2 F=BLOCK\n" FOUR "1\n", "more than its 16 values", FC_ERROR_FORMAT},
        {TECPLOT "ZONE F=BLOCK\n" FOUR, "no usable size", FC_ERROR_FORMAT},
        {TECPLOT "ZONE I=9999 J=9999 F=BLOCK\n99999999*1\n", "Repeat counts", FC_ERROR_LIMIT},
        {TECPLOT "ZONE N=4 E=1 F=FEPOINT\n" FOUR, "of the kind FEPOINT", FC_ERROR_FORMAT},
        {TECPLOT "ZONE I=2 J=2 VARLOCATION=([3,4]=CELLCENTERED)\n" FOUR, "CELLCENTERED",
         FC_ERROR_FORMAT},
        {"t x y u v\n0 0 0 1 1\nnan 0 0 1 1\n", "line 3: The row has no time", FC_ERROR_FORMAT},
        {TECPLOT "ZONE I=3 J=2\n" FOUR "3 0 1 1\n3 1 1 1\n", "a grid of 6 nodes", FC_ERROR_DATA},
        {"#DaVis 8.4.0 2D-vector 16 3 2\n" FOUR, "line 5: The file ends after 4 of 6",
         FC_ERROR_FORMAT},
        {"GridSize:{Width=2, Height=3}\nx y u v\n" FOUR, "after 4 of 6", FC_ERROR_FORMAT}};
    scratch *s = *state;
    for (size_t i = 0; i < COUNT(cases); i++) {
        const fc_status status = open_text(s, cases[i].text);
        assert_says(s->error.message, cases[i].says);
        assert_says(s->error.message, "a.txt, line ");
        assert_int_equal(status, cases[i].status);
        assert_null(s->series);
    }
}

static size_t print_field(char *text, size_t size, const char *header)
{
    int used = snprintf(text, size, "%s", header);
    for (int j = 0; j < 4; j++)
        for (int i = 0; i < 5; i++)
            used += snprintf(text + used, size - (size_t)used, "%d %d %.3e %.3e\n", i, j, 1.5 + i,
                             2.5 + j);
    return (size_t)used;
}

static void every_cut_of_a_sized_file_is_refused(void **state)
{
    char text[1024];
    const size_t size = print_field(text, sizeof text, TECPLOT "ZONE I=5, J=4\n");
    for (size_t cut = 0; cut < size - 1; cut++)
        if (open_bytes(*state, text, cut) != FC_ERROR_FORMAT)
            fail_msg("This is not refused:\n%.*s", (int)cut, text);
    assert_int_equal(open_bytes(*state, text, size - 1), FC_OK);
}

/* Without a size, a cut at the end of a grid line leaves a file that is whole for all one knows. */
static void other_cuts_of_a_plain_file_are_reported(void **state)
{
    scratch *s = *state;
    char text[1024];
    const size_t size = print_field(text, sizeof text, ""), line = size / 4;
    for (size_t cut = 0; cut < size; cut++)
        if (open_bytes(s, text, cut) == FC_OK && !s->warnings[0])
            assert_true(cut >= 2 * line - 1 && (cut + 1) % line <= 1);
}

static void what_is_no_text(void **state)
{
    scratch *s = *state;
    assert_int_equal(open_bytes(s, FOUR "\0\0", sizeof FOUR + 1), FC_ERROR_FORMAT);
    assert_says(s->error.message, "line 5: There is a zero byte");
    assert_int_equal(open_bytes(s, "x\0 \0y\0", 6), FC_ERROR_FORMAT);
    assert_says(s->error.message, "UTF-16 with no byte-order mark");
    assert_int_equal(open_bytes(s, "\xFF\xFEx\0y", 5), FC_ERROR_FORMAT);
    assert_says(s->error.message, "It is cut short");
    assert_int_equal(open_text(s, FOUR "2 0 \2261 1\n"), FC_ERROR_FORMAT);
    assert_says(s->error.message, "line 5: It has a byte that is not UTF-8");
#ifndef _WIN32
    assert_int_equal(mkfifo("pipe", 0600), 0);
#endif
    static const char *const names[] = {"pipe", ".", "absent"};
    for (size_t i = 0; i < COUNT(names); i++) {
        assert_int_equal(open_files(s, &names[i], 1), FC_ERROR_FILE);
        assert_false(fc_piv_recognise(names[i]));
    }
}

static void limits(void **state)
{
    scratch *s = *state;
    static char text[70000];
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = i % 2 ? ' ' : '1';
    assert_int_equal(open_bytes(s, text, sizeof text), FC_ERROR_LIMIT);
    assert_says(s->error.message, "65536 bytes a line");
    assert_int_equal(open_bytes(s, text, 600), FC_ERROR_LIMIT);
    assert_says(s->error.message, "more than 256 columns");
    FILE *file = fopen("a.txt", "r+b");
    assert_false(fseek(file, INT32_MAX, SEEK_SET) || fputs("11", file) == EOF || fclose(file));
    assert_int_equal(open_files(s, (const char *[]){"a.txt"}, 1), FC_ERROR_LIMIT);
    assert_says(s->error.message, "limit of 2 GiB");
}

static void bad_arguments(void **state)
{
    scratch *s = *state;
    must_open(s, FOUR);
    assert_int_equal(read_frame(s, 1), FC_ERROR_ARGUMENT);
    assert_true(isnan(fc_piv_time(s->series, 1)));
    assert_int_equal(open_files(s, NULL, 0), FC_ERROR_ARGUMENT);
    s->options.frame_interval = -1;
    assert_int_equal(open_text(s, FOUR), FC_ERROR_ARGUMENT);
    s->options = (fc_piv_options){0};
    assert_int_equal(open_text(s, FOUR), FC_ERROR_ARGUMENT);
    assert_int_equal(fc_piv_open((const char *[]){"a.txt"}, 1, NULL, &s->series, NULL), FC_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {PIV_TEST(malformed_and_ambiguous_files),
                                       PIV_TEST(every_cut_of_a_sized_file_is_refused),
                                       PIV_TEST(other_cuts_of_a_plain_file_are_reported),
                                       PIV_TEST(what_is_no_text),
                                       PIV_TEST(limits),
                                       PIV_TEST(bad_arguments)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
