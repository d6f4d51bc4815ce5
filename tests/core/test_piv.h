/* What the reader's tests share: a scratch folder, and a series opened from strings. */
#ifndef FC_TEST_PIV_H
#define FC_TEST_PIV_H

#include <fc/piv.h>

#include <dirent.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PIV_TEST(test) cmocka_unit_test_setup_teardown(test, enter_scratch, leave_scratch)

typedef struct scratch {
    char folder[32];
    fc_piv_options options;
    char warnings[4096];
    fc_error error;
    fc_piv_series *series;
    fc_piv_frame *frame;
    int nodes[3];
    double origin[3], spacing[3];
} scratch;

static inline void note_warning(void *context, const char *message)
{
    char *all = ((scratch *)context)->warnings;
    const size_t used = strlen(all);
    snprintf(all + used, sizeof((scratch *)context)->warnings - used, "%s\n", message);
}

static inline int enter_scratch(void **state)
{
    scratch *s = *state = calloc(1, sizeof *s);
    if (!s)
        return -1;
    *s = (scratch){.folder = "fc-piv-XXXXXX", .options = fc_piv_default_options()};
    s->options.warn = note_warning;
    s->options.context = s;
#ifdef _WIN32
    snprintf(s->folder, sizeof s->folder, "fc-piv-%d", getpid());
    return mkdir(s->folder) || chdir(s->folder);
#else
    return mkdtemp(s->folder) ? chdir(s->folder) : -1;
#endif
}

static inline int leave_scratch(void **state)
{
    scratch *s = *state;
    fc_piv_frame_free(s->frame);
    fc_piv_close(s->series);
    DIR *directory = opendir(".");
    if (directory) {
        for (const struct dirent *item; (item = readdir(directory));)
            unlink(item->d_name);
        closedir(directory);
    }
    const int status = chdir("..") || rmdir(s->folder);
    free(s);
    return status;
}

static inline void write_bytes(const char *name, const char *bytes, size_t size)
{
    FILE *file = fopen(name, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

static inline void write_text(const char *name, const char *text)
{
    write_bytes(name, text, strlen(text));
}

static inline fc_status read_frame(scratch *s, size_t index)
{
    fc_piv_frame_free(s->frame);
    return fc_piv_read(s->series, index, &s->frame, &s->error);
}

/* Opens the files and reads the first frame. */
static inline fc_status open_files(scratch *s, const char *const *names, size_t count)
{
    fc_piv_close(s->series);
    s->warnings[0] = s->error.message[0] = 0;
    const fc_status status = fc_piv_open(names, count, &s->options, &s->series, &s->error);
    if (status != FC_OK)
        return status;
    fc_piv_grid(s->series, s->nodes, s->origin, s->spacing);
    return read_frame(s, 0);
}

static inline fc_status open_bytes(scratch *s, const char *bytes, size_t size)
{
    const char *name = "a.txt";
    write_bytes(name, bytes, size);
    return open_files(s, &name, 1);
}

static inline fc_status open_text(scratch *s, const char *text)
{
    return open_bytes(s, text, strlen(text));
}

static inline void must_open(scratch *s, const char *text)
{
    if (open_text(s, text) != FC_OK)
        fail_msg("%s\nin\n%.900s", s->error.message, text);
}

/* "line 4: The row" stands for a message that has "The row", and ends with that line. */
static inline void assert_says(const char *message, const char *part)
{
    const char *line = strstr(part, "line "), *colon = line ? strchr(line, ':') : NULL;
    if (colon) {
        char place[64];
        snprintf(place, sizeof place, "%.*s)", (int)(colon - part), part);
        part = colon + 2;
        if (!strstr(message, place))
            fail_msg("\"%s\" lacks \"%s\"", message, place);
    }
    if (!strstr(message, part))
        fail_msg("\"%s\" lacks \"%s\"", message, part);
}

static inline void assert_close(double value, double expected)
{
    if (!(fabs(value - expected) <= 1e-12 * fabs(expected)))
        fail_msg("%.17g is not %.17g", value, expected);
}

/* `pattern` has a 0 or 1 for each node. */
static inline void assert_valid(const scratch *s, const char *pattern)
{
    char found[64] = "";
    const int count = s->nodes[0] * s->nodes[1] * s->nodes[2];
    for (int node = 0; node < count && node < 63; node++)
        found[node] = (char)('0' + fc_piv_valid(s->frame)[node]);
    assert_string_equal(found, pattern);
}

#endif
