#include "particles/pool.h"

#include "util/system.h"

static double held_bytes(const fc_entry *entry)
{
    double bytes = 0;
    for (int a = 0; a < entry->held->count; a++)
        bytes += (double)entry->held->sizes[a];
    return bytes;
}

static void unlink_entry(fc_pool *pool, fc_entry *entry)
{
    *(entry->older ? &entry->older->newer : &pool->oldest[entry->in_memory]) = entry->newer;
    *(entry->newer ? &entry->newer->older : &pool->newest[entry->in_memory]) = entry->older;
    pool->bytes -= entry->other_bytes + (entry->in_memory ? entry->bytes : 0);
}

static void link_entry(fc_pool *pool, fc_entry *entry, bool in_memory)
{
    entry->in_memory = in_memory;
    entry->older = pool->newest[in_memory];
    entry->newer = NULL;
    *(entry->older ? &entry->older->newer : &pool->oldest[in_memory]) = entry;
    pool->newest[in_memory] = entry;
    pool->bytes += entry->other_bytes + (in_memory ? entry->bytes : 0);
}

void fc_pool_drop(fc_pool *pool, fc_entry *entry)
{
    if (!entry->item)
        return;
    unlink_entry(pool, entry);
    entry->destroy(entry->item);
    *entry = (fc_entry){.item = NULL};
}

void fc_pool_clear(fc_pool *pool)
{
    for (int list = 0; list < 2; list++)
        while (pool->oldest[list])
            fc_pool_drop(pool, pool->oldest[list]);
    if (pool->file)
        fclose(pool->file);
    *pool = (fc_pool){pool->comm, .budget = pool->budget};
}

/* The disk */

static void *array_of(const fc_held *held, int a)
{
    void *array;
    memcpy(&array, held->pointers[a], sizeof array);
    return array;
}

static bool write_out(fc_pool *pool, fc_entry *entry)
{
    if (!pool->file)
        pool->file = fc_open_temporary();
    bool written = pool->file && fseek(pool->file, 0, SEEK_END) == 0 &&
                   fc_temporary_may_grow(pool->file, entry->bytes) &&
                   fgetpos(pool->file, &entry->place) == 0;
    for (int a = 0; written && a < entry->held->count; a++)
        written = fwrite(array_of(entry->held, a), 1, entry->held->sizes[a], pool->file) ==
                  entry->held->sizes[a];
    return written && fflush(pool->file) == 0;
}

static fc_status read_in(const fc_pool *pool, fc_entry *entry, fc_error *error)
{
    fc_held *held = entry->held;
    const int count = held->count;
    held->count = 0;
    for (int a = 0; a < count; a++)
        fc_held_alloc(held, held->pointers[a], held->sizes[a], 1);
    FC_TRY(fc_arena_check(&held->arena, error));
    bool read = fsetpos(pool->file, &entry->place) == 0;
    for (int a = 0; read && a < count; a++)
        read = fread(array_of(held, a), 1, held->sizes[a], pool->file) == held->sizes[a];
    if (!read)
        return FC_FAIL(error, FC_ERROR_MEMORY,
                       "The temporary file of the frames beyond the Cache Size cannot be read "
                       "back. Check the disk, or raise Cache Size.");
    return FC_OK;
}

static void put_away(fc_pool *pool, fc_entry *entry)
{
    if (!entry->on_disk && !pool->full) {
        entry->on_disk = fc_comm_all(pool->comm, write_out(pool, entry));
        pool->full = !entry->on_disk;
    }
    if (!entry->on_disk && !entry->lasting) {
        fc_pool_drop(pool, entry);
        return;
    }
    unlink_entry(pool, entry);
    if (entry->on_disk)
        fc_arena_free(&entry->held->arena);
    link_entry(pool, entry, false);
}

/* The budget */

static bool is_spare(const fc_pool *pool, const fc_entry *entry)
{
    return entry && entry->turn < pool->turn - 1;
}

/* What is kept only saves time, so it must not take the memory that others need. */
static void make_room(fc_pool *pool, double bytes)
{
    const bool fits = fc_comm_all(pool->comm, fc_memory_fits(8 * bytes));
    const double most = (fits || pool->bytes > pool->budget ? pool->budget : pool->bytes) - bytes;
    while (pool->bytes > most && is_spare(pool, pool->oldest[true]))
        put_away(pool, pool->oldest[true]);
}

fc_status fc_pool_add(fc_pool *pool, fc_entry *entry, fc_entry given, fc_error *error)
{
    given.bytes = fc_comm_max(pool->comm, held_bytes(&given));
    make_room(pool, given.bytes + given.other_bytes);
    *entry = given;
    entry->turn = pool->turn;
    link_entry(pool, entry, true);
    return fc_comm_agree(pool->comm, FC_OK, error);
}

fc_status fc_pool_use(fc_pool *pool, fc_entry *entry, fc_error *error)
{
    if (!entry->item)
        return FC_OK;
    entry->turn = pool->turn;
    if (!entry->in_memory && entry->on_disk) {
        make_room(pool, entry->bytes);
        FC_TRY(fc_comm_agree(pool->comm, read_in(pool, entry, error), error));
    }
    unlink_entry(pool, entry);
    link_entry(pool, entry, true);
    return FC_OK;
}
