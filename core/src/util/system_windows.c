#include "util/system.h"

#ifdef _WIN32
#include <math.h>
#include <windows.h>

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

FILE *fc_open_temporary(void)
{
    wchar_t folder[MAX_PATH + 1], path[MAX_PATH];
    if (!GetTempPathW(MAX_PATH + 1, folder) || !GetTempFileNameW(folder, L"fct", 0, path))
        return NULL;
    return _wfopen(path, L"w+bD");
}

bool fc_temporary_may_grow(FILE *file, double bytes)
{
    wchar_t folder[MAX_PATH + 1];
    ULARGE_INTEGER room;
    return GetTempPathW(MAX_PATH + 1, folder) && GetDiskFreeSpaceExW(folder, &room, NULL, NULL) &&
           (double)_ftelli64(file) + 2 * bytes < (double)room.QuadPart;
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
