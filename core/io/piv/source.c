#include "io/piv/source.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A longer path loses its start, so that the cause and the cure always fit. */
enum { LONGEST_PATH = 400 };

FC_PRINTF(4, 0)
static void compose(char *message, const char *path, size_t line, const char *format,
                    va_list arguments)
{
    const size_t length = strlen(path);
    const char *dots = length > LONGEST_PATH ? "..." : "";
    if (*dots) {
        path += length - LONGEST_PATH;
        while ((*path & 0xC0) == 0x80)
            path++;
    }
    char place[LONGEST_PATH + 64];
    const int room = line ? snprintf(place, sizeof place, " (%s%s, line %zu)", dots, path, line)
                          : snprintf(place, sizeof place, " (%s%s)", dots, path);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): clang-tidy 14 misses the va_start. */
    vsnprintf(message, (size_t)(FC_MESSAGE_SIZE - room), format, arguments);
    memcpy(message + strlen(message), place, (size_t)room + 1);
}

void piv_set_error(const piv_source *source, fc_status status, size_t line, const char *format, ...)
{
    char message[FC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(message, source->path, line, format, arguments);
    va_end(arguments);
    fc_set_error(source->error, status, "%s", message);
}

void piv_warn(const piv_source *source, size_t line, const char *format, ...)
{
    if (source->quiet || !source->options->warn)
        return;
    char message[FC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(message, source->path, line, format, arguments);
    va_end(arguments);
    source->options->warn(source->options->context, message);
}
