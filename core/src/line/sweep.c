#include "line/sweep.h"

#include <string.h>

#include "base/team.h"

static double *take_buffer(fc_arena *arena, ptrdiff_t size)
{
    double *buffer = FC_TAKE(arena, (size_t)size, double);
    return buffer ? buffer + FC_MARGIN : NULL;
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

typedef struct sweep {
    const fc_sweeper *sweeper;
    int d;
    const fc_pass *pass;
} sweep;

static void run_batches(const void *context, int thread, size_t begin, size_t end)
{
    const sweep *s = context;
    for (size_t b = begin; b < end; b++)
        s->pass->kernel(s->pass->context, s->d, &s->sweeper->lines[s->d].batches[b],
                        &s->sweeper->benches[thread]);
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
    const sweep s = {sweeper, d, pass};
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
    for (int d = 0; d < dims; d++)
        fc_sweep(sweeper, backwards ? dims - 1 - d : d, pass);
}
