#include "sweep/sweep.h"

#include <string.h>

#include "sweep/neighbourhood.h"
#include "util/threads.h"

enum {
    GROUPS_PER_THREAD = 12, /* with fewer, the threads' loads would be too uneven */
    PARTS = 8               /* of a group's unknowns, for threads that have too few groups */
};

static fc_real *new_buffer(fc_arena *arena, ptrdiff_t size)
{
    fc_real *buffer = FC_ALLOC(arena, (size_t)(size + 2 * FC_MARGIN), fc_real);
    return buffer ? buffer + FC_MARGIN : NULL;
}

static void make_workspace(fc_sweeper *sweeper, fc_workspace *workspace)
{
    fc_arena *arena = &sweeper->arena;
    ptrdiff_t size = 0;
    int length = 0;
    for (const fc_lines *lines = sweeper->lines; lines < sweeper->lines + 3; lines++) {
        size = lines->largest_bundle > size ? lines->largest_bundle : size;
        length = lines->longest_transform > length ? lines->longest_transform : length;
    }
    for (int i = 0; i < FC_OPERANDS; i++)
        workspace->operand[i] = new_buffer(arena, size);
    for (int i = 0; i < FC_LINE_SCRATCH; i++)
        workspace->scratch[i] = new_buffer(arena, size);
    workspace->zeros = new_buffer(arena, size);
    for (size_t i = 0; i < FC_COUNT(workspace->ranges); i++)
        workspace->ranges[i] = new_buffer(arena, fc_range_room(sweeper->domain->lattice));
    workspace->rows = FC_ALLOC(arena, fc_multiply_room(length), fc_real);
    workspace->pair = FC_ALLOC(arena, fc_pair_room(length), double);
    workspace->result = FC_ALLOC(arena, fc_pair_room(length), double);
    workspace->spectrum = FC_ALLOC(arena, fc_pair_room(length), double);
}

fc_status fc_sweeper_init(fc_sweeper *sweeper, const fc_domain *domain, fc_operators *operators,
                          int threads, fc_error *error)
{
    *sweeper = (fc_sweeper){.domain = domain, .operators = operators};
    fc_arena *arena = &sweeper->arena;
    const int dims = domain->lattice->dims;
    for (int d = 0; d < dims; d++)
        FC_TRY(fc_lines_init(&sweeper->lines[d], domain, d, operators, arena, error));
    sweeper->threads = sweeper->most_threads =
        dims > 1 ? fc_thread_count(threads, domain->count) : 1;
    sweeper->workspaces = FC_ALLOC(arena, (size_t)sweeper->threads, fc_workspace);
    for (int t = 0; !arena->failed && t < sweeper->threads; t++)
        make_workspace(sweeper, &sweeper->workspaces[t]);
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

static void run_bundles(const sweep *s, int thread, size_t begin, size_t end)
{
    const fc_pass *pass = s->pass;
    const fc_lines *lines = &s->sweeper->lines[s->d];
    const fc_workspace *workspace = &s->sweeper->workspaces[thread];
    fc_line line = {.d = s->d,
                    .scratch = workspace->scratch,
                    .zeros = workspace->zeros,
                    .workspace = workspace};
    /* The buffers are taken in order, so that a pass touches as few as it can. */
    int used[FC_OPERANDS], count = 0;
    for (int o = 0; o < FC_OPERANDS; o++)
        if (pass->operands[o].from || pass->operands[o].to) {
            line.operand[o] = workspace->operand[count];
            used[count++] = o;
        }
    for (size_t b = begin; b < end; b++) {
        line.bundle = &lines->bundles[b];
        for (const int *o = used; o < used + count; o++)
            if (pass->operands[*o].from)
                fc_gather(line.bundle, pass->operands[*o].from, line.operand[*o]);
        pass->along(pass->context, &line);
        for (const int *o = used; o < used + count; o++)
            if (pass->operands[*o].to)
                (adds(&pass->operands[*o], s->d) ? fc_scatter_add : fc_scatter)(
                    line.bundle, line.operand[*o], pass->operands[*o].to);
    }
}

/* The first that starts at or after this place in an fc_line_array. */
static size_t bundle_from(const fc_lines *lines, size_t offset)
{
    size_t low = 0, high = lines->bundle_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (lines->bundles[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Threads get equally many nodes, and not equally many bundles. */
static void run_share(const void *context, int thread, size_t begin, size_t end)
{
    const sweep *s = context;
    const fc_lines *lines = &s->sweeper->lines[s->d];
    run_bundles(s, thread, bundle_from(lines, begin), bundle_from(lines, end));
}

static void send_to_pencil(const fc_domain *domain, int d, const fc_pass *pass)
{
    for (int o = 0; fc_domain_is_split(domain, d) && o < FC_OPERANDS; o++)
        if (pass->operands[o].from && !pass->operands[o].transposed)
            fc_transpose_to_pencil(&domain->transpose, pass->operands[o].from, sizeof(fc_real));
}

/* The pencil must have what the pass reads. */
static void run_axis(const fc_sweeper *sweeper, int d, const fc_pass *pass)
{
    const fc_domain *domain = sweeper->domain;
    const fc_operand *const beyond =
        pass->operands + (fc_domain_is_split(domain, d) ? FC_OPERANDS : 0);
    for (const fc_operand *o = pass->operands; o < beyond; o++)
        if (o->to && adds(o, d))
            memset(o->to + domain->known, 0, (domain->length - domain->known) * sizeof *o->to);
    fc_parallel_for(sweeper->threads, sweeper->lines[d].size, run_share,
                    &(sweep){sweeper, pass, d});
    for (const fc_operand *o = pass->operands; o < beyond; o++)
        if (o->to)
            fc_transpose_to_slabs(&domain->transpose, o->to, sizeof *o->to, adds(o, d));
}

void fc_sweep_axis(const fc_sweeper *sweeper, int d, const fc_pass *pass)
{
    send_to_pencil(sweeper->domain, d, pass);
    run_axis(sweeper, d, pass);
}

typedef struct range_sweep {
    const size_t *unknowns; /* of the groups */
    fc_range_kernel *kernel;
    const void *context;
} range_sweep;

/* A loop's remainder may round in another way than its vectors do. So a group is only cut after
 * whole vectors, and the remainders are the same on any number of threads. */
static void run_parts(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    const range_sweep *s = context;
    for (size_t part = begin; part < end; part++) {
        const size_t *group = s->unknowns + part / PARTS, k = part % PARTS;
        const size_t each = (group[1] - group[0]) / PARTS / FC_VECTOR * FC_VECTOR;
        s->kernel(s->context, group[0] + k * each,
                  k + 1 < PARTS ? group[0] + (k + 1) * each : group[1]);
    }
}

void fc_sweep_unknowns(const fc_sweeper *sweeper, fc_range_kernel *kernel, const void *context)
{
    fc_parallel_for(sweeper->threads, PARTS * sweeper->lines->group_count, run_parts,
                    &(range_sweep){sweeper->lines->unknowns, kernel, context});
}

void fc_sweep_pencil(const fc_sweeper *sweeper, fc_range_kernel *kernel, const void *context)
{
    const size_t unknowns[] = {sweeper->domain->known, sweeper->domain->length};
    fc_parallel_for(sweeper->threads, PARTS, run_parts, &(range_sweep){unknowns, kernel, context});
}

/* The axes before the sweep's, and the work on single unknowns, group by group. */
static void run_groups(const void *context, int thread, size_t begin, size_t end)
{
    const sweep *s = context;
    const fc_pass *pass = s->pass;
    const fc_lines *lines = s->sweeper->lines;
    for (size_t g = begin; g < end; g++) {
        if (pass->before)
            pass->before(pass->context, lines->unknowns[g], lines->unknowns[g + 1]);
        for (int k = 0; k < s->d; k++) {
            const int d = pass->after ? s->d - 1 - k : k;
            run_bundles(&(sweep){s->sweeper, pass, d}, thread, lines[d].groups[g],
                        lines[d].groups[g + 1]);
        }
        if (pass->after)
            pass->after(pass->context, lines->unknowns[g], lines->unknowns[g + 1]);
    }
}

/* The first axis comes first, or last if the pass has work after it. All but the last axis go group
 * by group, so that they find their values in cache.
 *
 * The pencil gets its values at the start if it can. Ranks then do not wait for each other between
 * the axes, and one with more work in its slab makes up for that with less in its pencil. */
void fc_sweep(const fc_sweeper *sweeper, const fc_pass *pass)
{
    const int last = sweeper->domain->lattice->dims - 1, threads = sweeper->threads;
    const size_t groups = sweeper->lines->group_count;
    if (pass->after || !pass->changes_input)
        send_to_pencil(sweeper->domain, last, pass);
    if (pass->after)
        run_axis(sweeper, last, pass);
    if (threads == 1 || groups >= GROUPS_PER_THREAD * (size_t)threads) {
        fc_parallel_for(threads, groups, run_groups, &(sweep){sweeper, pass, last});
    } else {
        if (pass->before)
            fc_sweep_unknowns(sweeper, pass->before, pass->context);
        for (int k = 0; k < last; k++)
            run_axis(sweeper, pass->after ? last - 1 - k : k, pass);
        if (pass->after)
            fc_sweep_unknowns(sweeper, pass->after, pass->context);
    }
    if (!pass->after)
        (pass->changes_input ? fc_sweep_axis : run_axis)(sweeper, last, pass);
}
