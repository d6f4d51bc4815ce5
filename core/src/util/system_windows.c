#include "util/system.h"

#ifdef _WIN32
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <windows.h>

enum { WINDOWS_1252 = 1252, ISO_8859_1 = 28591 };

/* The caller frees it. It has room for one more character. */
static wchar_t *wide_path(const char *path)
{
    const int length = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, NULL, 0);
    wchar_t *wide = length > 0 ? calloc((size_t)length + 1, sizeof *wide) : NULL;
    if (wide)
        MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length);
    else
        errno = length > 0 ? ENOMEM : EILSEQ;
    return wide;
}

FILE *fc_open_file(const char *path, int64_t *size)
{
    wchar_t *wide = wide_path(path);
    struct _stati64 status;
    FILE *file = NULL;
    if (wide && _wstati64(wide, &status) == 0) {
        *size = status.st_size;
        errno = EISDIR;
        file = (status.st_mode & _S_IFMT) == _S_IFREG ? _wfopen(wide, L"rbN") : NULL;
    }
    const int reason = errno;
    free(wide);
    errno = reason;
    return file;
}

void fc_describe_errno(char *text, size_t size)
{
    strerror_s(text, size, errno);
}

bool fc_list_folder(const char *path, void (*take)(void *user, const char *name), void *user)
{
    wchar_t *pattern = wide_path(path);
    if (!pattern)
        return false;
    pattern[wcslen(pattern)] = L'*';
    WIN32_FIND_DATAW item;
    HANDLE search = FindFirstFileW(pattern, &item);
    free(pattern);
    if (search == INVALID_HANDLE_VALUE)
        return false;
    do {
        char name[3 * MAX_PATH + 1];
        if (WideCharToMultiByte(CP_UTF8, 0, item.cFileName, -1, name, sizeof name, NULL, NULL) > 0)
            take(user, name);
    } while (FindNextFileW(search, &item));
    FindClose(search);
    return true;
}

const char *fc_base_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !strchr("/\\:", name[-1]))
        name--;
    return name;
}

/* From UTF-16 or UTF-32 to Windows' own UTF-16. Returns its length, or 0 on failure. */
static int widen_units(fc_conversion c, wchar_t *wide)
{
    const size_t unit = strstr(c.encoding, "32") ? 4 : 2;
    const bool big_endian = strstr(c.encoding, "BE");
    int length = 0;
    for (size_t at = 0; at + unit <= c.size; at += unit) {
        uint32_t code = 0;
        for (size_t k = 0; k < unit; k++)
            code = code << 8 | (unsigned char)c.from[at + (big_endian ? k : unit - 1 - k)];
        if (code > 0x10FFFF)
            return 0;
        if (code > 0xFFFF)
            wide[length++] = (wchar_t)(0xD800 + ((code - 0x10000) >> 10));
        wide[length++] = (wchar_t)(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
    }
    return c.size % unit ? 0 : length;
}

static int convert_whole(fc_conversion c, wchar_t *wide)
{
    const UINT page = strcmp(c.encoding, "UTF-8") == 0          ? CP_UTF8
                      : strcmp(c.encoding, "WINDOWS-1252") == 0 ? WINDOWS_1252
                      : strcmp(c.encoding, "ISO-8859-1") == 0   ? ISO_8859_1
                                                                : 0;
    const int length = page ? MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, c.from, (int)c.size,
                                                  wide, (int)c.size)
                            : widen_units(c, wide);
    return length > 0 ? WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide, length, c.to,
                                            c.room < INT_MAX ? (int)c.room : INT_MAX, NULL, NULL)
                      : 0;
}

fc_status fc_convert_to_utf8(fc_conversion c, size_t *written)
{
    wchar_t *wide = c.size < INT_MAX ? calloc(c.size + 1, sizeof *wide) : NULL;
    if (!wide)
        return FC_ERROR_MEMORY;
    *written = (size_t)convert_whole(c, wide);
    for (int cut = 0; *written == 0 && c.partial && cut < 3 && c.size-- > 1; cut++)
        *written = (size_t)convert_whole(c, wide);
    free(wide);
    return *written > 0 ? FC_OK : FC_ERROR_FORMAT;
}

double fc_available_memory(void)
{
    MEMORYSTATUSEX status = {.dwLength = sizeof status};
    /* Wine gives zeros to one of two threads that ask at once. */
    const bool known = GlobalMemoryStatusEx(&status) && status.ullAvailPhys > 0;
    return known ? (double)status.ullAvailPhys : INFINITY;
}

/* Windows grants them only to privileged programs. */
void fc_prefer_large_pages(void *start, size_t bytes)
{
    (void)start, (void)bytes;
}

/* Its C library gives large blocks back by itself. */
void fc_release_pages(void *start, size_t bytes)
{
    (void)start, (void)bytes;
}

void fc_host_name(char *name, size_t size)
{
    GetComputerNameA(name, &(DWORD){(DWORD)size});
}

double fc_seconds(void)
{
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return (double)ticks.QuadPart / (double)rate.QuadPart;
}
#endif
