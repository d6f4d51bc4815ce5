/* NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's name, which declares madvise. */
#define _DEFAULT_SOURCE
#include "util/system.h"

#ifndef _WIN32
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

/* The number after `key` at the start of a line of a file, or `absent`. */
static double read_number(const char *path, const char *key, double absent)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return absent;
    double number = absent;
    char line[128];
    const size_t length = strlen(key);
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, length) == 0) {
            char *end;
            const long long value = strtoll(line + length, &end, 10);
            if (end > line + length)
                number = (double)value;
            break;
        }
    fclose(file);
    return number;
}

double fc_available_memory(void)
{
    const double machine = 1024 * read_number("/proc/meminfo", "MemAvailable:", INFINITY);
    const double container = read_number("/sys/fs/cgroup/memory.max", "", INFINITY) -
                             read_number("/sys/fs/cgroup/memory.stat", "anon ", 0);
    return fmin(machine, container);
}

void fc_prefer_large_pages(void *start, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    madvise(start, bytes, MADV_HUGEPAGE);
#else
    (void)start, (void)bytes;
#endif
}

void fc_release_pages(void *start, size_t bytes)
{
#ifdef MADV_DONTNEED
    madvise(start, bytes, MADV_DONTNEED);
#else
    (void)start, (void)bytes;
#endif
}

/* tmpfile would take /tmp, which is often in memory. */
FILE *fc_open_temporary(void)
{
    const char *folder = getenv("TMPDIR");
    char path[4096];
    snprintf(path, sizeof path, "%s/fctransport-XXXXXX", folder && *folder ? folder : "/var/tmp");
    const int descriptor = mkstemp(path);
    if (descriptor < 0)
        return NULL;
    unlink(path);
    FILE *file = fdopen(descriptor, "w+b");
    if (!file)
        close(descriptor);
    return file;
}

bool fc_temporary_may_grow(FILE *file, double bytes)
{
    struct statvfs disk;
    return fstatvfs(fileno(file), &disk) == 0 &&
           (double)ftello(file) + 2 * bytes < (double)disk.f_bavail * (double)disk.f_frsize;
}

void fc_host_name(char *name, size_t size)
{
    gethostname(name, size - 1);
}

double fc_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}
#endif
