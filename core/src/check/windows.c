#include "check/windows.h"

#include "util/numeric.h"

fc_status fc_windows_init(fc_windows *w, const fc_path_grid *grid, int side, fc_arena *arena,
                          fc_error *error)
{
    *w = (fc_windows){grid, side, {1, 1, 1}, .count = 1};
    for (int d = 0; d < grid->dims; d++) {
        w->blocks[d] = (grid->nodes[d] + side - 1) / side;
        w->count *= (size_t)w->blocks[d];
    }
    w->of_block = FC_ALLOC(arena, w->count, fc_window);
    return fc_arena_check(arena, error);
}

void fc_windows_reset(const fc_windows *w)
{
    for (size_t i = 0; i < w->count; i++)
        w->of_block[i] = (fc_window){.weight = 0};
}

static fc_window *block_at(const fc_windows *w, const int at[3])
{
    return &w->of_block[at[0] + w->blocks[0] * (at[1] + w->blocks[1] * at[2])];
}

void fc_windows_add(const fc_windows *w, const int32_t at[3], const double values[FC_WINDOW_SUMS])
{
    int node[3] = {0}, block[3] = {0};
    for (int d = 0; d < w->grid->dims; d++) {
        const int n = w->grid->nodes[d];
        node[d] = at[d] >= 0 && at[d] < n ? at[d] : (at[d] % n + n) % n;
        block[d] = node[d] / w->side;
    }
    fc_window *sum = block_at(w, block);
    for (int k = 0; k < FC_WINDOW_SUMS; k++)
        sum->sums[k] += values[k];
    sum->weight += fabs(values[0]);
    for (int d = 0; d < 3; d++)
        sum->moment[d] += fabs(values[0]) * node[d];
}

void fc_windows_reduce(const fc_windows *w)
{
    fc_comm_reduce(w->grid->lattice->comm, FC_SUM, (double *)w->of_block,
                   w->count * sizeof *w->of_block / sizeof(double));
}

static void add_block(fc_window *window, const fc_window *block)
{
    for (int k = 0; k < FC_WINDOW_SUMS; k++)
        window->sums[k] += block->sums[k];
    window->weight += block->weight;
    for (int d = 0; d < 3; d++)
        window->moment[d] += block->moment[d];
}

/* The last block of an axis shares the window of the one before it. */
fc_window fc_window_at(const fc_windows *w, size_t index)
{
    int first[3], last[3], at[3];
    for (int d = 0; d < 3; index /= (size_t)w->blocks[d++]) {
        const int own = (int)(index % (size_t)w->blocks[d]);
        last[d] = own + (own + 1 < w->blocks[d]);
        first[d] = last[d] - (last[d] > 0);
    }
    fc_window window = {.weight = 0};
    for (at[2] = first[2]; at[2] <= last[2]; at[2]++)
        for (at[1] = first[1]; at[1] <= last[1]; at[1]++)
            for (at[0] = first[0]; at[0] <= last[0]; at[0]++)
                add_block(&window, block_at(w, at));
    return window;
}

/* The nearest node, which rounding in the ranks' sums hardly ever changes. */
void fc_window_centre(const fc_windows *w, const fc_window *window, double place[3])
{
    double x[3];
    for (int d = 0; d < 3; d++)
        x[d] = roundf((float)(window->moment[d] / fc_max(window->weight, FC_TINY)));
    fc_path_place(w->grid, x, place);
}
