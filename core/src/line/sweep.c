#include "line/sweep.h"

#include <string.h>

#include "base/team.h"

enum {
    LINE = 8,              /* doubles in a cache line */
    CACHED_NODES = 100000, /* the most whose fields a last-level cache is likely to hold */
    GROUPS_PER_THREAD = 4
};

static double *take_buffer(fc_arena *arena, ptrdiff_t size)
{
    double *buffer = FC_TAKE(arena, (size_t)size, double);
    return buffer ? buffer + FC_MARGIN : NULL;
}

static fc_prefetch *take_prefetch(fc_arena *arena, ptrdiff_t pitch)
{
    const size_t arrays = 3 * FC_MOST_PASSED + FC_MOST_RIDING + 1;
    fc_prefetch *prefetch = FC_TAKE(arena, 1, fc_prefetch);
    if (prefetch)
        prefetch->lines = FC_TAKE(arena, arrays * FC_BATCH_PAIRS * (size_t)pitch, const double *);
    return prefetch;
}

fc_status fc_sweeper_init(fc_sweeper *sweeper, const fc_domain *domain, fc_transforms *transforms,
                          int threads, fc_error *error)
{
    *sweeper = (fc_sweeper){.domain = domain, .transforms = transforms};
    fc_arena *arena = &sweeper->arena;
    const fc_mesh *mesh = domain->mesh;
    ptrdiff_t pitch = 0;
    for (int d = 0; d < mesh->dims; d++) {
        FC_TRY(fc_lines_init(&sweeper->lines[d], domain, d, transforms, arena, error));
        if (sweeper->lines[d].pitch > pitch)
            pitch = sweeper->lines[d].pitch;
    }
    sweeper->threads = sweeper->most_threads =
        mesh->dims > 1 ? fc_team_size(threads, domain->count) : 1;
    sweeper->benches = FC_TAKE(arena, (size_t)sweeper->threads, fc_bench);
    for (int t = 0; !arena->failed && t < sweeper->threads; t++) {
        fc_bench *bench = &sweeper->benches[t];
        bench->pitch = pitch;
        bench->zeros = take_buffer(arena, pitch);
        bench->work.spectrum = take_buffer(arena, pitch);
        if (domain->count > CACHED_NODES)
            bench->work.prefetch = take_prefetch(arena, pitch);
        for (int i = 0; i < FC_TILES; i++)
            bench->tile[i] = take_buffer(arena, FC_BATCH_PAIRS * pitch);
        for (int i = 0; i < FC_BUFFERS; i++)
            bench->buffer[i] = take_buffer(arena, pitch + mesh->n[mesh->axis[0]]);
    }
    return fc_arena_check(arena, error);
}

void fc_sweeper_clear(fc_sweeper *sweeper)
{
    fc_arena_free(&sweeper->arena);
}

static void list_range(fc_prefetch *prefetch, const double *values, ptrdiff_t count)
{
    const double **line = prefetch->lines + prefetch->count;
    for (ptrdiff_t i = 0; i < count; i += LINE)
        *line++ = values + i;
    prefetch->count = (size_t)(line - prefetch->lines);
}

static void list_field(fc_prefetch *prefetch, const fc_batch *batch, const double *field)
{
    for (int line = 0; field && line < 2 * batch->count; line++) {
        const fc_run *run = &batch->pairs[line / 2].run[line % 2];
        if (!run->offsets) {
            list_range(prefetch, field + run->first, run->n);
        } else if (batch->scouts >> line & 1) {
            const double **list = prefetch->lines + prefetch->count;
            for (int j = 0; j < run->n; j++)
                list[j] = field + run->first + run->offsets[j];
            prefetch->count += (size_t)run->n;
        }
    }
}

static void list_batch(fc_prefetch *prefetch, const fc_pass *pass, int d, const fc_batch *batch,
                       bool fields)
{
    prefetch->count = prefetch->done = 0;
    for (int f = 0; batch && fields && f < FC_MOST_PASSED; f++)
        list_field(prefetch, batch, pass->reads[f]);
    for (int f = 0; batch && d == 0 && f < FC_MOST_RIDING; f++)
        list_field(prefetch, batch, pass->riding[f]);
    for (int f = 0; batch && f < FC_MOST_PASSED; f++) {
        const fc_pair *first = batch->pairs, *last = first + batch->count - 1;
        if (pass->stored[f])
            list_range(prefetch, pass->stored[f][d] + first->offset,
                       (ptrdiff_t)(last->offset - first->offset) + last->size);
    }
    for (int f = 0; batch && fields && f < FC_MOST_PASSED; f++)
        list_field(prefetch, batch, pass->adds[f]);
    prefetch->burst = prefetch->count / (prefetch->calls ? prefetch->calls : 1) + 1;
    prefetch->calls = 0;
}

typedef struct sweep {
    const fc_sweeper *sweeper;
    const fc_pass *pass;
    int d;
    bool cached; /* the fields are, as another axis has just been through them */
} sweep;

static void run_batches(const void *context, int thread, size_t begin, size_t end)
{
    const sweep *s = context;
    const fc_lines *lines = &s->sweeper->lines[s->d];
    const fc_bench *bench = &s->sweeper->benches[thread];
    for (size_t b = begin; b < end; b++) {
        const fc_batch *next = b + 1 < lines->batch_count ? &lines->batches[b + 1] : NULL;
        if (bench->work.prefetch)
            list_batch(bench->work.prefetch, s->pass, s->d, next, !s->cached);
        s->pass->kernel(s->pass->context, s->d, &lines->batches[b], bench);
    }
}

/* Both of the first two axes, starting with the sweep's. */
static void run_groups(const void *context, int thread, size_t begin, size_t end)
{
    const sweep *first = context;
    const sweep both[] = {*first, {first->sweeper, first->pass, !first->d, true}};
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
            fc_transit_fetch(&domain->transit, pass->reads[f], sizeof(double));
        if (pass->adds[f])
            memset(pass->adds[f] + domain->known, 0,
                   (domain->room - domain->known) * sizeof(double));
    }
    const sweep s = {sweeper, pass, d, false};
    fc_team_run(sweeper->threads, sweeper->lines[d].batch_count, run_batches, &s);
    for (int f = 0; split && f < FC_MOST_PASSED; f++)
        if (pass->adds[f])
            fc_transit_return(&domain->transit, pass->adds[f], true);
    if (split && pass->writes)
        fc_transit_return(&domain->transit, pass->writes, false);
}

void fc_sweep_axes(const fc_sweeper *sweeper, bool backwards, const fc_pass *pass)
{
    const int dims = sweeper->domain->mesh->dims;
    const size_t groups = sweeper->lines[0].group_count;
    if (dims < 3 || groups < GROUPS_PER_THREAD * (size_t)sweeper->threads) {
        for (int d = 0; d < dims; d++)
            fc_sweep(sweeper, backwards ? dims - 1 - d : d, pass);
        return;
    }
    if (backwards)
        fc_sweep(sweeper, 2, pass);
    fc_team_run(sweeper->threads, groups, run_groups, &(sweep){sweeper, pass, backwards, false});
    if (!backwards)
        fc_sweep(sweeper, 2, pass);
}
