/* Arrays that are held to save time, and that a pool may put on disk meanwhile. */
#ifndef FC_UTIL_HELD_H
#define FC_UTIL_HELD_H

#include <string.h>

#include "util/memory.h"

enum { FC_MOST_HELD_ARRAYS = 12 };

/* Starts as {0}, and must not move, nor the pointers to its arrays. */
typedef struct fc_held {
    fc_arena arena;
    int count;
    void *pointers[FC_MOST_HELD_ARRAYS]; /* to its owner's pointers, which are set anew */
    size_t sizes[FC_MOST_HELD_ARRAYS];
} fc_held;

/* As fc_alloc from its arena. It sets the pointer at `pointer`. */
static inline void fc_held_alloc(fc_held *held, void *pointer, size_t count, size_t size)
{
    void *array = fc_alloc(&held->arena, count, size);
    memcpy(pointer, &array, sizeof array);
    held->pointers[held->count] = pointer;
    held->sizes[held->count++] = count * size;
}

#endif
