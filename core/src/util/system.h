/* All that the core asks of the operating system. Paths are in UTF-8. */
#ifndef FC_UTIL_SYSTEM_H
#define FC_UTIL_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include <fc/error.h>

/* For reading bytes. On failure it gives NULL and sets errno, to EISDIR for a folder or a device.
 * It never waits, as a named pipe would make it. */
FILE *fc_open_file(const char *path, int64_t *size);
void fc_describe_errno(char *text, size_t size);

/* Calls `take` with each name in a folder. The path is empty, or ends in a separator. Returns
 * whether the folder could be listed. */
bool fc_list_folder(const char *path, void (*take)(void *user, const char *name), void *user);
const char *fc_base_name(const char *path);

/* In bytes; infinite if it is not known. */
double fc_available_memory(void);
void fc_prefer_large_pages(void *start, size_t bytes);
/* Lets the system have back whole pages whose contents are no longer needed. */
void fc_release_pages(void *start, size_t bytes);

/* `name` starts as zeros. */
void fc_host_name(char *name, size_t size);
/* From some fixed moment. */
double fc_seconds(void);

#endif
