#include "util/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "util/error.h"
#include "util/system.h"

enum { CACHE_LINE = 64, PAGE = 1 << 12, LARGE_PAGE = 1 << 21 };
enum { MEBIBYTE = 1 << 20, TOO_SMALL_TO_CHECK = 32 * MEBIBYTE };

/* glibc keeps freed blocks of up to 32 MiB, which for a frame is a quarter of a run's memory. */
enum { WORTH_RELEASING = 8 * MEBIBYTE };

struct fc_arena_block {
    struct fc_arena_block *next;
    size_t bytes;
};

static char *aligned(void *start, size_t alignment)
{
    return (char *)start + (alignment - (uintptr_t)start % alignment);
}

/* Returns the first multiple of `alignment` in a new block with that many bytes after it. */
static char *add_block(fc_arena *arena, size_t bytes, size_t alignment)
{
    struct fc_arena_block *block = calloc(1, sizeof *block + alignment + bytes);
    if (!block)
        return NULL;
    *block = (struct fc_arena_block){arena->blocks, bytes};
    arena->blocks = block;
    return aligned(block + 1, alignment);
}

/* A strided axis touches a new small page every row or two, and translating those addresses is a
 * tenth of a step. */
static char *from_large_pages(fc_arena *arena, size_t bytes)
{
    bytes = (bytes + PAGE - 1) / PAGE * PAGE;
    if (bytes > arena->room) {
        const size_t size = bytes < LARGE_PAGE ? 4 * (size_t)LARGE_PAGE : bytes;
        arena->spare = add_block(arena, size, LARGE_PAGE);
        if (!arena->spare)
            return NULL;
        arena->room = size;
        fc_prefer_large_pages(arena->spare, size / LARGE_PAGE * LARGE_PAGE);
    }
    arena->room -= bytes;
    arena->spare += bytes;
    return arena->spare - bytes;
}

void *fc_alloc(fc_arena *arena, size_t count, size_t size)
{
    /* Large blocks all start at the same place in a page. Loops that walk several of them would
     * then fight over one cache set, so each starts a little later than the one before. */
    const size_t shift = (size_t)(arena->count++ % 16) * 3 * CACHE_LINE;
    char *start = NULL;
    arena->bytes += (double)count * (double)size;
    if (!arena->failed && count <= PTRDIFF_MAX / 2 / size)
        start = arena->hot && count * size >= LARGE_PAGE / 8
                    ? from_large_pages(arena, count * size + shift)
                    : add_block(arena, count * size + shift, CACHE_LINE);
    arena->failed = !start;
    return start ? start + shift : NULL;
}

void *fc_duplicate(fc_arena *arena, const void *data, size_t bytes)
{
    void *copy = fc_alloc(arena, bytes, 1);
    return copy && bytes ? memcpy(copy, data, bytes) : copy;
}

void fc_arena_free(fc_arena *arena)
{
    struct fc_arena_block *block = arena->blocks;
    *arena = (fc_arena){0};
    while (block) {
        struct fc_arena_block *next = block->next;
        if (block->bytes >= WORTH_RELEASING)
            fc_release_pages(aligned(block + 1, LARGE_PAGE),
                             (block->bytes / LARGE_PAGE - 1) * LARGE_PAGE);
        free(block);
        block = next;
    }
}

bool fc_memory_fits(double bytes)
{
    return bytes < TOO_SMALL_TO_CHECK || bytes < fc_available_memory();
}

void fc_set_memory_error(fc_error *error, double bytes)
{
    fc_set_error(error, FC_ERROR_MEMORY,
                 "There is not enough memory: at least %.0f MiB more are needed. Lower Refinement "
                 "or Cache Size. " FC_CROP " if part of it is enough. " FC_RESAMPLE
                 " if a coarser one is.",
                 ceil(bytes / MEBIBYTE));
}
