#include "sweep/sweep.h"

#include <string.h>

#include "sweep/prefetch_list.h"
#include "util/threads.h"

enum {
    CACHED_NODES = 100000, /* the most whose fields a last-level cache is likely to hold */
    GROUPS_PER_THREAD = 4
};

static double *take_buffer(fc_arena *arena, ptrdiff_t size)
{
    double *buffer = FC_ALLOC(arena, (size_t)size, double);
    return buffer ? buffer + FC_MARGIN : NULL;
}

fc_status fc_sweeper_init(fc_sweeper *sweeper, const fc_domain *domain, fc_transforms *transforms,
                          int threads, fc_error *error)
{
    *sweeper = (fc_sweeper){.domain = domain, .transforms = transforms};
    fc_arena *arena = &sweeper->arena;
    const fc_lattice *lattice = domain->lattice;
    ptrdiff_t pitch = 0;
    for (int d = 0; d < lattice->dims; d++) {
        FC_TRY(fc_lines_init(&sweeper->lines[d], domain, d, transforms, arena, error));
        if (sweeper->lines[d].pitch > pitch)
            pitch = sweeper->lines[d].pitch;
    }
    sweeper->threads = sweeper->most_threads =
        lattice->dims > 1 ? fc_thread_count(threads, domain->count) : 1;
    sweeper->benches = FC_ALLOC(arena, (size_t)sweeper->threads, fc_tiles);
    for (int t = 0; !arena->failed && t < sweeper->threads; t++) {
        fc_tiles *bench = &sweeper->benches[t];
        bench->pitch = pitch;
        bench->zeros = take_buffer(arena, pitch);
        bench->work.spectrum = take_buffer(arena, pitch);
        if (domain->count > CACHED_NODES)
            bench->work.prefetch = fc_prefetch_new(arena, pitch);
        for (int i = 0; i < FC_TILES; i++)
            bench->tile[i] = take_buffer(arena, FC_BATCH_PAIRS * pitch);
        for (int i = 0; i < FC_BUFFERS; i++)
            bench->buffer[i] = take_buffer(arena, pitch + lattice->n[lattice->axis[0]]);
    }
    return fc_arena_check(arena, error);
}

void fc_sweeper_clear(fc_sweeper *sweeper)
{
    fc_arena_free(&sweeper->arena);
}

typedef struct sweep {
    const fc_sweeper *sweeper;
    const fc_pass *pass;
    int d;
} sweep;

static void run_batches(const void *context, int thread, size_t begin, size_t end)
{
    const sweep *s = context;
    const fc_lines *lines = &s->sweeper->lines[s->d];
    const fc_tiles *bench = &s->sweeper->benches[thread];
    for (size_t b = begin; b < end; b++) {
        if (bench->work.prefetch && b + 1 < lines->batch_count)
            fc_prefetch_batch(bench->work.prefetch, s->pass, s->d, &lines->batches[b + 1]);
        s->pass->kernel(s->pass->context, s->d, &lines->batches[b], bench);
    }
}

/* Both of the first two axes, starting with the sweep's. */
static void run_groups(const void *context, int thread, size_t begin, size_t end)
{
    const sweep *first = context;
    const sweep both[] = {*first, {first->sweeper, first->pass, !first->d}};
    for (size_t g = begin; g < end; g++)
        for (const sweep *s = both; s < both + 2; s++) {
            const size_t *groups = s->sweeper->lines[s->d].groups;
            run_batches(s, thread, groups[g], groups[g + 1]);
        }
}

void fc_sweep(const fc_sweeper *sweeper, int d, const fc_pass *pass)
{
    const fc_domain *domain = sweeper->domain;
    const bool split = fc_domain_is_split(domain, d);
    for (int f = 0; split && f < FC_MOST_PASSED; f++) {
        if (pass->reads[f])
            fc_transpose_to_pencil(&domain->transpose, pass->reads[f], sizeof(double));
        if (pass->adds[f])
            memset(pass->adds[f] + domain->known, 0,
                   (domain->room - domain->known) * sizeof(double));
    }
    const sweep s = {sweeper, pass, d};
    fc_parallel_for(sweeper->threads, sweeper->lines[d].batch_count, run_batches, &s);
    for (int f = 0; split && f < FC_MOST_PASSED; f++)
        if (pass->adds[f])
            fc_transpose_to_slabs(&domain->transpose, pass->adds[f], true);
    if (split && pass->writes)
        fc_transpose_to_slabs(&domain->transpose, pass->writes, false);
}

void fc_sweep_axes(const fc_sweeper *sweeper, bool backwards, const fc_pass *pass)
{
    const int dims = sweeper->domain->lattice->dims;
    const size_t groups = sweeper->lines[0].group_count;
    if (dims < 3 || groups < GROUPS_PER_THREAD * (size_t)sweeper->threads) {
        for (int d = 0; d < dims; d++)
            fc_sweep(sweeper, backwards ? dims - 1 - d : d, pass);
        return;
    }
    if (backwards)
        fc_sweep(sweeper, 2, pass);
    fc_parallel_for(sweeper->threads, groups, run_groups, &(sweep){sweeper, pass, backwards});
    if (!backwards)
        fc_sweep(sweeper, 2, pass);
}
