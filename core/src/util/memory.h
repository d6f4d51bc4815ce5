#ifndef FC_UTIL_MEMORY_H
#define FC_UTIL_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

#include <fc/error.h>

/* Arrays that are freed together. Allocate them all, then check once. Starts as {0}. */
typedef struct fc_arena {
    struct fc_arena_block *blocks;
    unsigned count;
    bool hot; /* its arrays are walked at every step, so large ones are worth large pages */
    char *spare;
    size_t room;
    bool failed;
    double bytes; /* asked for, whether or not they were granted */
} fc_arena;

/* Zeroed memory on a cache line, or NULL. */
void *fc_alloc(fc_arena *arena, size_t count, size_t size);
#define FC_ALLOC(arena, count, type) ((type *)fc_alloc(arena, count, sizeof(type)))

/* A copy of these bytes, or NULL. */
void *fc_duplicate(fc_arena *arena, const void *data, size_t bytes);

void fc_arena_free(fc_arena *arena);

/* Calls a function with a local variable's address when that goes out of scope, so that FC_TRY can
 * return from anywhere: `FC_CLEARED_BY(fc_list_clear) fc_list list = {0};` */
#define FC_CLEARED_BY(function) __attribute__((cleanup(function)))
/* Declares an arena that is freed then. */
#define FC_SCRATCH(name) FC_CLEARED_BY(fc_arena_free) fc_arena name = {0}

/* Whether the system can back this much more memory. Linux grants more than it has, and kills the
 * process when it is touched, so a successful allocation is not enough. */
bool fc_memory_fits(double bytes);

void fc_set_memory_error(fc_error *error, double bytes);

static inline fc_status fc_need_memory(double bytes, fc_error *error)
{
    if (fc_memory_fits(bytes))
        return FC_OK;
    fc_set_memory_error(error, bytes);
    return FC_ERROR_MEMORY;
}

static inline fc_status fc_arena_check(const fc_arena *arena, fc_error *error)
{
    if (!arena->failed)
        return FC_OK;
    fc_set_memory_error(error, arena->bytes);
    return FC_ERROR_MEMORY;
}

#endif
