/* Every way of writing one small field must give that field. It has x = 1, 1.5 and y = -2, 2, and
 * node n, counted with x fastest, has u = n + 1.5 and v = -(n + 1). */
#include "test_piv.h"

#include "io/piv/scan.h"

#define ROWS(s) "1" s "-2" s "1.5" s "-1\n1.5" s "-2" s "2.5" s "-2\n" UPPER_ROWS(s)
#define UPPER_ROWS(s) "1" s "2" s "3.5" s "-3\n1.5" s "2" s "4.5" s "-4\n"
#define COMMA_ROWS(s)                                                                         \
    "1" s "2" s "3,5" s "-3\n1,5" s "2" s "4,5" s "-4\n1" s "-2" s "1,5" s "-1\n1,5" s "-2" s \
    "2,5" s "-2\n"
#define FLAGGED(a, b, c, d) \
    "1,-2,1.5,-1," #a "\n1.5,-2,2.5,-2," #b "\n1,2,3.5,-3," #c "\n1.5,2,4.5,-4," #d "\n"

static void assert_field(const scratch *s, double factor, const char *valid)
{
    assert_valid(s, valid);
    assert_true(s->nodes[0] == 2 && s->origin[0] == 1 && s->spacing[0] == 0.5);
    assert_true(s->nodes[1] == 2 && s->origin[1] == -2 && s->spacing[1] == 4);
    for (int n = 0; n < 4; n++) {
        const double *velocity = fc_piv_velocity(s->frame) + 3 * n;
        assert_close(velocity[0], valid[n] == '1' ? factor * (n + 1.5) : 0);
        assert_close(velocity[1], valid[n] == '1' ? -factor * (n + 1) : 0);
    }
}

static void check(scratch *s, const char *text, double factor, const char *valid)
{
    must_open(s, text);
    assert_string_equal(s->warnings, "");
    assert_field(s, factor, valid);
}

static void separators_and_titles(void **state)
{
    static const char *const texts[] = {
        ROWS(" "),
        ROWS("   "),
        ROWS("\t"),
        ROWS("\t\t"),
        ROWS(" \t "),
        ROWS(","),
        ROWS(", "),
        ROWS(";"),
        ROWS("|"),
        "\"# x\"\t\"y\"\t\"u\"\t\"v\"\n" ROWS("\t"),
        COMMA_ROWS("\t"),
        COMMA_ROWS(" "),
        COMMA_ROWS(";"),
        "X;Y;U;V;\n" COMMA_ROWS(";"),
        "# x y u v\n" ROWS(" ") "# done\n",
        "y x v u\n# x and y as well as u and v are scaled\n-2 1 -1 1.5\n-2 1.5 -2 2.5\n2 1 -3 "
        "3.5\n2 1.5 -4 4.5\n",
        "x y u v\n- - - -\n" ROWS(" "),
        "sep=,\nRun 7\n\n,,,\n12,3,2021,5\nx,y,u,v\n\n" ROWS(",") ",,,\n\n",
        "x y u v\r1 -2 1.5 -1\r1.5 -2 2.5 -2\r\n1 2 3.5 -3\r\r\n1.5 2 4.5 -4\x1A",
        "x y u v\n+1. -2E0 .15d+001 -1\n15e-1 \xE2\x88\x92"
        "2 2.50 -2\n" UPPER_ROWS("\xC2\xA0"),
        "\"x\",\"y\",\"u\",\"v\"\n\"1\",\"-2\",\"1,5\",\"-1\"\n\"1,5\",-2,\"2,5\",-2\n1,2,\"3,5\",-"
        "3\n\"1,5\",2,\"4,5\",-4",
        ",V,label,Vy,y,Vx,x\n0,9,a "
        "b,-4,2,4.5,1.5\n1,9,c,-1,-2,1.5,1\n2,9,7,-3,2,3.5,1\n3,9,,-2,-2,2.5,1.5\n",
        "Points:0,Points:1,velocity:0,velocity:1\n" ROWS(",")};
    for (size_t i = 0; i < COUNT(texts); i++)
        check(*state, texts[i], 1, "1111");
}

static void units(void **state)
{
    static const struct {
        const char *text;
        double factor;
    } cases[] = {{"x[mm]\ty[mm]\tU[m/s]\tV[m/s]\t\n" ROWS("\t"), 1e3},
                 {"X (M) Y (M) U (CM/S) V (CM/S)\n" ROWS(" "), 1e-2},
                 {"x mm y mm u m/s v m/s\n" ROWS(" "), 1e3},
                 {"x_cm,y_cm,u_m_s,v_m_s\n" ROWS(","), 1e2},
                 {"x/mm,y/mm,u [m s^-1],v [ms-1]\n" ROWS(","), 1e3},
                 {"x [in],y [in],u [ft/min],v [ft/min]\n" ROWS(","), 0.2},
                 {"X [\xCE\x9CM],Y [\xCE\x9CM],U [MM/MS],V [MM/MS]\n" ROWS(","), 1e6},
                 {"x;y;u;v\nmm;mm;m/s;m/s\n" ROWS(";"), 1e3},
                 {"x y u v\n[m] [m] [mm/s] [mm/s]\n" ROWS(" "), 1e-3}};
    scratch *s = *state;
    for (size_t i = 0; i < COUNT(cases); i++) {
        s->options.convert_units = 1;
        check(s, cases[i].text, cases[i].factor, "1111");
        s->options.convert_units = 0;
        check(s, cases[i].text, 1, "1111");
    }
    s->options.convert_units = 1;
    check(s,
          "x[mm] y[m] u[mm/s] v[m/s]\n1 -.002 1.5 -.001\n1.5 -.002 2.5 -.002\n1 .002 3.5 "
          "-.003\n1.5 .002 4.5 -.004\n",
          1, "1111");
}

static void vendors(void **state)
{
    static const struct {
        const char *text;
        double factor;
        const char *valid;
    } cases[] = {
        {"# x\ty\tu\tv\tflags\tmask\n1 -2 1.5 -1 1 0\n1.5 -2 2.5 -2 0 1\n1 2 nan nan 1 0\n1.5 2 "
         "4.5 -4 0 0\n",
         1, "1001"},
        {"PIVlab, ASCII chart output - 01-Feb-2024\nFRAME: 3, filenames: A: a.tif & B: b.tif, "
         "conversion factor xy (px -> m): 0.001, conversion factor uv (px/frame -> m/s): 0.5\nx "
         "[m],y [m],u [m/s],v [m/s],Vector type [-]\n" FLAGGED(1, 0, 2, 3),
         1, "1011"},
        {"PIVlab, ASCII chart output\n" FLAGGED(1, 0, 2, 1), 1, "1011"},
        {"x [px] y [px] u [px/frame] v [px/frame] Vector type [-]\n" FLAGGED(0, 1, 1, 1), 1,
         "0111"},
        {"TITLE=\"C:\\a b\\c.vec\" VARIABLES=\"X mm\", \"Y mm\", \"U m/s\", \"V m/s\", \"CHC\", "
         "DATASETAUXDATA MicrosecondsPerDeltaT=\"50.0\" DATASETAUXDATA TimeUnit=\"ms\" ZONE I=2, "
         "J=2, F=POINT\n" FLAGGED(4, -1, 0, 1),
         1e3, "1001"},
        {"VARIABLES=\"X pixel\", \"Y pixel\", \"U pixel\", \"V pixel\", \"CHC\", DATASETAUXDATA "
         "MicrosecondsPerDeltaT=\"250.0\" ZONE I=2, J=2\n" FLAGGED(1, 1, 1, 1),
         4e3, "1111"},
        {"#DaVis 8.1.6 2D-vector 32 2 2 \"position\" \"mm\" \"position\" \"mm\" \"velocity\" "
         "\"m/s\"\n" COMMA_ROWS("\t"),
         1e3, "1111"},
        {"x [mm];y [mm];Velocity u [m/s];Velocity v [m/s]\n" ROWS(";"), 1e3, "1111"},
        {"TITLE = \"B0001\"\nVARIABLES = \"x [mm]\", \"y [mm]\", \"Velocity u [m/s]\", \"Velocity "
         "v [m/s]\", \"isValid\"\nZONE T=\"Frame 0\", I=2, J=2, F=POINT\nSTRANDID=1, "
         "SOLUTIONTIME=0.5\n" FLAGGED(1, 1, 0, 1),
         1e3, "1101"},
        {">>*HEADER*<<\nFileID:DSExport.CSV\nGridSize:{Width=2, Height=2}\n>>*DATA*<<\nx,y,x "
         "(pix)[pix],y (pix)[pix],x (mm)[mm],y (mm)[mm],U pix[pix],V "
         "pix[pix],U[m/s],V[m/"
         "s],Status\n0,0,8,8,1,-2,7,7,1.5,-1,0\n1,0,16,8,1.5,-2,7,7,2.5,-2,1\n0,1,8,16,1,2,7,7,3.5,"
         "-3,17\n1,1,16,16,1.5,2,7,7,4.5,-4,2\n",
         1e3, "1010"},
        {"x,y,u,v,Status\n" FLAGGED(Valid, Rejected, Substituted, Outside), 1, "1010"},
        {"# Software: PIVview\n# var 1: 'x' - in [mm]\n# var 2: 'y' - in [mm]\n# var 3: 'u' - in "
         "[m/s]\n# var 4: 'v' - in [m/s]\n# var 5: 'flag' - 2=Outlier, 3=ValidData\nVARIABLES = "
         "\"x\", \"y\", \"u\", \"v\", \"flag\"\nZONE I=2, J=2\n" FLAGGED(3, 2, 5, 0),
         1e3, "1010"},
        {"variables = x\n y\n u v\nzone i=2\n j=2\n datapacking=point\n DT=(SINGLE SINGLE)\n1 -2 "
         "1.5\n-1\n1.5 -2 2.5\n-2\n1 2 3.5\n-3\n1.5 2 4.5\n-4\n",
         1, "1111"},
        {"x,y,u,v\n1,-2,9.99e+009,9.99e+009\n1.5,-2,-1.#IND,1\n1,2,,\n1.5,2,4.5,-4\n", 1, "0001"},
        {"x y u v\n1 -2 0 -0\n1.5 -2 1 Inf\n" UPPER_ROWS(" "), 1, "0011"},
        /* These only look like flags. */
        {FLAGGED(0, 1, -1, 0), 1, "1111"},
        {"x,y,u,v,flag\n" FLAGGED(0, 65572, 1, 4), 1, "1111"},
        {"x,y,u,v,valid\n" FLAGGED(0, 0.5, 1, 1), 1, "1111"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        check(*state, cases[i].text, cases[i].factor, cases[i].valid);
}

static void encodings(void **state)
{
#define TEXT "\uFEFFx [\u00B5m],y [\u00B5m],u [mm/s],v [mm/s],T [\u00B0C]\r\n" FLAGGED(0, 0, 0, 0)
    static const uint_least32_t codes[] = U"" TEXT;
    /* The bytes of a character, negative if the highest comes first. UTF-8 is 0 with its mark, and
     * 1 without. */
    static const int widths[] = {0, 1, 2, -2, 4, -4};
    scratch *s = *state;
    for (size_t i = 0; i < COUNT(widths); i++) {
        const int width = abs(widths[i]);
        char bytes[sizeof codes], *out = bytes;
        for (const uint_least32_t *code = codes; *code; code++)
            for (int k = 0; k < width; k++)
                *out++ = (char)(*code >> 8 * (widths[i] < 0 ? width - 1 - k : k));
        assert_int_equal(width > 1 ? open_bytes(s, bytes, (size_t)(out - bytes))
                                   : open_text(s, &(u8"" TEXT)[3 * i]),
                         FC_OK);
        assert_field(s, 1e3, "1111");
        assert_string_equal(fc_piv_column_name(s->frame, 0), u8"T [\u00B0C]");
        assert_string_equal(s->warnings, "");
    }
}

static void a_stray_byte_in_a_header_does_no_harm(void **state)
{
    scratch *s = *state;
    check(s, "Caf\xE9 \xFF\x81\nx\xA0[mm],y [mm],u [m/s],v [m/s],T [\260C]\n" FLAGGED(0, 0, 0, 0),
          1e3, "1111");
    assert_string_equal(fc_piv_column_name(s->frame, 0), u8"T [\uFFFDC]");
}

static void the_micro_of_windows_is_understood_and_voiced(void **state)
{
    scratch *s = *state;
    must_open(s, "x[\xB5m] y[\xB5m] u[mm/s] v[mm/s]\n" ROWS(" "));
    assert_field(s, 1e3, "1111");
    assert_string_equal(fc_piv_length_unit(s->series), u8"\u00B5m");
    assert_says(s->warnings, "Save the file as UTF-8");

    static const char *const names[] = {"1.txt", "2.txt"};
    write_text(names[0], "time = 250 \xB5s\n" ROWS(" "));
    write_text(names[1], "time = 500 \xB5s\n" ROWS(" "));
    assert_int_equal(open_files(s, names, 2), FC_OK);
    assert_close(fc_piv_time(s->series, 1), 500e-6);
    assert_says(s->warnings, "The unit of \"time\" has a byte that is not UTF-8");
}

static void doubts_are_voiced(void **state)
{
    static const char *const cases[][2] = {
        {"x,y,u,v,mask\n" FLAGGED(0, 1, 1, 1), "\"mask\" may mark bad vectors"},
        {"x[px] y[px] u[m/s] v[m/s]\n" ROWS(" "), "\"x[px]\" and \"u[m/s]\" cannot be related"},
        {"x[mm] y[mm] u[knot] v[knot]\n" ROWS(" "), "cannot be related"},
        {"2 2\n" ROWS(" "), "line 1: The line has too few numbers"}};
    scratch *s = *state;
    for (size_t i = 0; i < COUNT(cases); i++) {
        must_open(s, cases[i][0]);
        assert_field(s, 1, "1111");
        assert_says(s->warnings, cases[i][1]);
    }
}

static void typed_names_replace_the_files(void **state)
{
    scratch *s = *state;
    s->options.columns = "x[mm] y[mm] u[m/s] v[m/s] isMasked";
    check(s, "x,y,p,q,mask\n" FLAGGED(0, 1, 0, 0), 1e3, "1011");
    s->options.columns = "x y p";
    assert_int_equal(open_text(s, ROWS(" ")), FC_ERROR_ARGUMENT);
}

static void other_columns_get_distinct_names(void **state)
{
    scratch *s = *state;
    must_open(s, "x y u v p p velocity note\n1 0 1 1 5 6 7 a\n0 0 1 1 8 9 10 b\n");
    assert_int_equal(fc_piv_column_count(s->frame), 3);
    static const char *const names[] = {"p", "column 6: p", "column 7: velocity"};
    for (size_t c = 0; c < 3; c++) {
        assert_string_equal(fc_piv_column_name(s->frame, c), names[c]);
        assert_close(fc_piv_column(s->frame, c)[1], 5 + (double)c);
    }
    assert_null(fc_piv_column(s->frame, 3));
}

static void numbers_round_as_strtod_does(void **state)
{
    (void)state;
    for (int i = 1; i < 20000; i++) {
        char text[128];
        snprintf(text, sizeof text, i % 2 ? "%.*e" : "%.*f", i % 19, sin(i) * pow(10, i % 61 - 30));
        double value;
        const char *mark;
        assert_true(piv_number(fc_text_of(text), &value, &mark));
        assert_true(value == strtod(text, NULL));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {PIV_TEST(separators_and_titles),
                                       PIV_TEST(units),
                                       PIV_TEST(vendors),
                                       PIV_TEST(encodings),
                                       PIV_TEST(a_stray_byte_in_a_header_does_no_harm),
                                       PIV_TEST(the_micro_of_windows_is_understood_and_voiced),
                                       PIV_TEST(doubts_are_voiced),
                                       PIV_TEST(typed_names_replace_the_files),
                                       PIV_TEST(other_columns_get_distinct_names),
                                       cmocka_unit_test(numbers_round_as_strtod_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
