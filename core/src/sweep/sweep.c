#include "sweep/sweep.h"

#include <string.h>

#include "sweep/prefetch_list.h"
#include "util/threads.h"

enum {
    CACHED_UNKNOWNS = 100000, /* the most whose fields a last-level cache is likely to hold */
    GROUPS_PER_THREAD = 4     /* with fewer, the threads' loads would be too uneven */
};

static fc_real *new_buffer(fc_arena *arena, ptrdiff_t size)
{
    fc_real *buffer = FC_ALLOC(arena, (size_t)size, fc_real);
    return buffer ? buffer + FC_MARGIN : NULL;
}

fc_status fc_sweeper_init(fc_sweeper *sweeper, const fc_domain *domain, fc_transforms *transforms,
                          int threads, fc_error *error)
{
    *sweeper = (fc_sweeper){.domain = domain, .transforms = transforms};
    fc_arena *arena = &sweeper->arena;
    const fc_lattice *lattice = domain->lattice;
    for (int d = 0; d < lattice->dims; d++) {
        FC_TRY(fc_lines_init(&sweeper->lines[d], domain, d, transforms, arena, error));
        if (sweeper->lines[d].pitch > sweeper->pitch)
            sweeper->pitch = sweeper->lines[d].pitch;
    }
    const ptrdiff_t pitch = sweeper->pitch;
    sweeper->threads = sweeper->most_threads =
        lattice->dims > 1 ? fc_thread_count(threads, domain->count) : 1;
    sweeper->workspaces = FC_ALLOC(arena, (size_t)sweeper->threads, fc_workspace);
    for (int t = 0; !arena->failed && t < sweeper->threads; t++) {
        fc_workspace *workspace = &sweeper->workspaces[t];
        workspace->zeros = new_buffer(arena, pitch);
        workspace->fft.spectrum = new_buffer(arena, pitch);
        if (domain->count > CACHED_UNKNOWNS)
            workspace->fft.prefetch = fc_prefetch_new(arena, pitch);
        for (int i = 0; i < FC_OPERANDS; i++)
            workspace->tile[i] = new_buffer(arena, FC_BATCH_PAIRS * pitch);
        for (int i = 0; i < FC_LINE_SCRATCH; i++)
            workspace->scratch[i] = new_buffer(arena, pitch + lattice->n[lattice->axis[0]]);
    }
    return fc_arena_check(arena, error);
}

void fc_sweeper_clear(fc_sweeper *sweeper)
{
    fc_arena_free(&sweeper->arena);
}

void fc_line_array_init(fc_line_array array, const fc_sweeper *sweeper, fc_arena *arena)
{
    for (int d = 0; d < sweeper->domain->lattice->dims; d++)
        array[d] = FC_ALLOC(arena, sweeper->lines[d].size, fc_real);
}

typedef struct sweep {
    const fc_sweeper *sweeper;
    const fc_pass *pass;
    int d;
} sweep;

static bool adds(const fc_operand *operand, int d)
{
    return operand->update == FC_ADDS || (operand->update == FC_SUMS && d > 0);
}

static void run_batch(const sweep *s, const fc_batch *batch, const fc_workspace *workspace)
{
    const fc_pass *pass = s->pass;
    const ptrdiff_t pitch = s->sweeper->pitch;
    if (s->d == 0 && pass->before)
        fc_visit_unknowns(batch, pass->before, pass->context);

    /* The tiles are taken in order, so that a pass touches as few as it can. */
    int used[FC_OPERANDS], count = 0;
    for (int o = 0; o < FC_OPERANDS; o++) {
        if (pass->operands[o].from)
            fc_gather(batch, pass->operands[o].from, workspace->tile[count], pitch);
        if (pass->operands[o].from || pass->operands[o].to)
            used[count++] = o;
    }
    fc_line line = {.d = s->d,
                    .scratch = workspace->scratch,
                    .zeros = workspace->zeros,
                    .fft = &workspace->fft};
    for (int p = 0; p < batch->count; p++) {
        line.pair = &batch->pairs[p];
        for (int t = 0; t < count; t++)
            line.operand[used[t]] = workspace->tile[t] + p * pitch;
        pass->along(pass->context, &line);
        fc_prefetch_burst(workspace->fft.prefetch);
    }
    for (int t = 0; t < count; t++) {
        const fc_operand *operand = &pass->operands[used[t]];
        if (operand->to)
            (adds(operand, s->d) ? fc_scatter_add : fc_scatter)(batch, workspace->tile[t], pitch,
                                                                operand->to);
    }

    if (s->d == 0 && pass->after)
        fc_visit_unknowns(batch, pass->after, pass->context);
}

static void run_batches(const void *context, int thread, size_t begin, size_t end)
{
    const sweep *s = context;
    const fc_lines *lines = &s->sweeper->lines[s->d];
    const fc_workspace *workspace = &s->sweeper->workspaces[thread];
    for (size_t b = begin; b < end; b++) {
        if (workspace->fft.prefetch && b + 1 < lines->batch_count)
            fc_prefetch_batch(workspace->fft.prefetch, s->pass, s->d, &lines->batches[b + 1]);
        run_batch(s, &lines->batches[b], workspace);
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

void fc_sweep_axis(const fc_sweeper *sweeper, int d, const fc_pass *pass)
{
    const fc_domain *domain = sweeper->domain;
    const fc_operand *const beyond =
        pass->operands + (fc_domain_is_split(domain, d) ? FC_OPERANDS : 0);
    for (const fc_operand *o = pass->operands; o < beyond; o++) {
        if (o->from && !o->transposed)
            fc_transpose_to_pencil(&domain->transpose, o->from, sizeof *o->from);
        if (o->to && adds(o, d))
            memset(o->to + domain->known, 0, (domain->length - domain->known) * sizeof *o->to);
    }
    const sweep s = {sweeper, pass, d};
    fc_parallel_for(sweeper->threads, sweeper->lines[d].batch_count, run_batches, &s);
    for (const fc_operand *o = pass->operands; o < beyond; o++)
        if (o->to)
            fc_transpose_to_slabs(&domain->transpose, o->to, adds(o, d));
}

/* The first axis comes first, or last if the pass has work after it. In 3D the first two axes go
 * group by group, so that the second finds its values in cache. */
void fc_sweep(const fc_sweeper *sweeper, const fc_pass *pass)
{
    const int dims = sweeper->domain->lattice->dims;
    const size_t groups = sweeper->lines[0].group_count;
    const bool backwards = pass->after;
    if (dims < 3 || groups < GROUPS_PER_THREAD * (size_t)sweeper->threads) {
        for (int d = 0; d < dims; d++)
            fc_sweep_axis(sweeper, backwards ? dims - 1 - d : d, pass);
        return;
    }
    if (backwards)
        fc_sweep_axis(sweeper, 2, pass);
    fc_parallel_for(sweeper->threads, groups, run_groups, &(sweep){sweeper, pass, backwards});
    if (!backwards)
        fc_sweep_axis(sweeper, 2, pass);
}
