#include "io/piv/source.h"

#include <stdarg.h>

/* A longer path loses its start, so that the cause and the cure always fit. */
enum { LONGEST_PATH = 400 };

void piv_report(const piv_source *source, fc_status status, size_t line, const char *format, ...)
{
    const char *path = source->path;
    const size_t length = strlen(path);
    const char *dots = length > LONGEST_PATH ? "..." : "";
    if (*dots) {
        path += length - LONGEST_PATH;
        while ((*path & 0xC0) == 0x80)
            path++;
    }
    char place[LONGEST_PATH + 64], message[FC_MESSAGE_SIZE];
    const int room = line ? snprintf(place, sizeof place, " (%s%s, line %zu)", dots, path, line)
                          : snprintf(place, sizeof place, " (%s%s)", dots, path);
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): clang-tidy 14 misses the va_start. */
    vsnprintf(message, (size_t)(FC_MESSAGE_SIZE - room), format, arguments);
    va_end(arguments);
    memcpy(message + strlen(message), place, (size_t)room + 1);
    if (status != FC_OK)
        fc_set_error(source->error, status, "%s", message);
    else if (!source->quiet && source->options->warn)
        source->options->warn(source->options->context, message);
}
