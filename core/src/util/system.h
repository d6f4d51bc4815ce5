/* All that the core asks of the operating system. */
#ifndef FC_UTIL_SYSTEM_H
#define FC_UTIL_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* In bytes; infinite if it is not known. */
double fc_available_memory(void);
void fc_prefer_large_pages(void *start, size_t bytes);
/* Lets the system have back whole pages whose contents are no longer needed. */
void fc_release_pages(void *start, size_t bytes);

/* An empty file on a disk, which is gone once it is closed or the program ends. May be NULL. */
FILE *fc_open_temporary(void);
/* Whether, with this much more, it would still leave as much room on its disk as it takes. */
bool fc_temporary_may_grow(FILE *file, double bytes);

/* `name` starts as zeros. */
void fc_host_name(char *name, size_t size);
/* From some fixed moment. */
double fc_seconds(void);

#endif
