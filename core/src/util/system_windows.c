#include "util/system.h"

#ifdef _WIN32
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <windows.h>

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
