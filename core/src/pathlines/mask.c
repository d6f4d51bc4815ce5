#include "pathlines/mask.h"

#include <string.h>

#include "grid/cells.h"
#include "util/numeric.h"

static uint8_t flags_of(uint8_t tags)
{
    return tags & FC_TAG_FLUID ? tags & FC_PATH_TAGS : 0;
}

static bool matches(const fc_path_grid *grid, const fc_path_mask *mask, const fc_flow *flow)
{
    uint8_t changed = 0;
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid)) {
        const uint8_t *flags = mask->flags + fc_path_node_of(grid, row), *tags = flow->tags + row;
        for (size_t i = 0, n = fc_path_row(grid); i < n; i++)
            changed |= (flags[i] & FC_PATH_TAGS) ^ flags_of(tags[i]);
    }
    return fc_comm_all(grid->lattice->comm, !changed);
}

static void copy_tags(const fc_path_grid *grid, const fc_flow *flow, uint8_t *all)
{
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid)) {
        uint8_t *flags = all + fc_path_node_of(grid, row);
        for (size_t i = 0; i < fc_path_row(grid); i++)
            flags[i] = flags_of(flow->tags[row + i]);
    }
}

/* Gives each node the flags that any node within one of it has, and above those the flags that any
 * lacks. Ghosts may get more. Returns whichever of the two arrays has the result. */
static const uint16_t *spread(const fc_path_grid *grid, const uint8_t *flags, uint16_t *from,
                              uint16_t *to)
{
    const size_t count = grid->count;
    for (size_t i = 0; i < count; i++)
        from[i] = (uint16_t)(flags[i] | (flags[i] ^ 0xff) << 8);
    for (int d = 0; d < grid->dims; d++) {
        const size_t by = (size_t)grid->stride[d];
        memcpy(to, from, count * sizeof *to);
        for (size_t i = by; i < count; i++)
            to[i] |= from[i - by];
        for (size_t i = by; i < count; i++)
            to[i - by] |= from[i];
        uint16_t *spare = from;
        from = to;
        to = spare;
    }
    return from;
}

static bool is_plain(uint16_t around)
{
    const unsigned any = around & 0xffU, lacking = around >> 8;
    return any & FC_TAG_FLUID && !(any & lacking) && !(any & ~(FC_TAG_FLUID | FC_TAG_REGION));
}

/* Bit i + 3 j + 9 k of a neighbourhood is the node at the offset (i − 1, j − 1, k − 1). */
enum { CENTRE = 13, AROUND = 27 };
static const int bit_stride[3] = {1, 3, 9};

static uint32_t fluid_around(const fc_path_grid *grid, const uint8_t *flags, const int32_t at[3],
                             size_t node)
{
    int low[3], high[3];
    for (int d = 0; d < 3; d++) {
        low[d] = -(at[d] > grid->first[d]);
        high[d] = at[d] + 1 < grid->first[d] + grid->n[d];
    }
    uint32_t fluid = 0;
    for (int k = low[2]; k <= high[2]; k++)
        for (int j = low[1]; j <= high[1]; j++) {
            const uint8_t *row = flags + node + j * grid->stride[1] + k * grid->stride[2];
            for (int i = low[0]; i <= high[0]; i++)
                fluid |= (uint32_t)(row[i] & FC_TAG_FLUID) << (CENTRE + i + 3 * j + 9 * k);
        }
    return fluid;
}

/* Those that share a face with the centre. */
static const uint32_t face_neighbours =
    1U << 4 | 1U << 10 | 1U << 12 | 1U << 14 | 1U << 16 | 1U << 22;

static bool is_split(int dims, uint32_t fluid)
{
    const int corners = 1 << dims;
    for (int cell = 0; cell < corners; cell++) {
        int bit[8] = {CENTRE};
        unsigned in_cell = 1;
        for (int d = 0; d < dims; d++)
            for (int c = 1 << d; c < 2 << d; c++) {
                bit[c] = bit[c - (1 << d)] + (cell >> d & 1 ? 1 : -1) * bit_stride[d];
                in_cell |= (fluid >> bit[c] & 1) << c;
            }
        if (in_cell + 1 != 1U << corners && fc_joined_corners(corners, in_cell, 0) != in_cell)
            return true;
    }
    return false;
}

/* The neighbours that lend a solid node their velocity: those across its faces, or failing that
 * the diagonal ones. A wall with fluid on both sides gets none, as it would pass one side's flow to
 * the other. */
static uint32_t lenders(uint32_t fluid)
{
    for (int bit = 0; bit < CENTRE; bit++)
        if (fluid >> bit & fluid >> (AROUND - 1 - bit) & 1)
            return 0;
    return fluid & face_neighbours ? fluid & face_neighbours : fluid;
}

/* A solid node next to fluid. */
typedef struct wall_node {
    int32_t at[3];
    uint32_t lenders;
} wall_node;

static int count_bits(uint32_t bits)
{
    int count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

static bool is_beyond_open_side(const fc_path_grid *grid, const int32_t at[3])
{
    for (int d = 0; d < grid->dims; d++)
        if ((at[d] < 0 || at[d] >= grid->nodes[d]) && fc_path_side_is_open(grid, d, at[d] > 0))
            return true;
    return false;
}

static void add_terms(const fc_path_grid *grid, const wall_node *wall, fc_path_mask *mask)
{
    if (!grid->multilinear && is_beyond_open_side(grid, wall->at))
        return;
    for (uint32_t bits = wall->lenders; bits; bits &= bits - 1) {
        int32_t near[3], far[3];
        bool open = true, on_side = false;
        for (int d = 0; d < 3; d++) {
            near[d] = wall->at[d] + __builtin_ctz(bits) / bit_stride[d] % 3 - 1;
            far[d] = 2 * near[d] - wall->at[d];
            open &= near[d] == wall->at[d] ||
                    fc_path_on_open_side(grid, near, d, near[d] < wall->at[d]);
            on_side |= d < grid->dims && (fc_path_on_open_side(grid, near, d, 0) ||
                                          fc_path_on_open_side(grid, near, d, 1));
        }
        const size_t own = fc_path_node(grid, near), beyond = fc_path_node(grid, far);
        mask->terms[mask->term_count++] =
            (fc_wall_term){(int32_t)fc_path_node(grid, wall->at),
                           (int32_t)own,
                           (int32_t)(mask->flags[beyond] ? beyond : own),
                           1.0F / (float)count_bits(wall->lenders),
                           open,
                           on_side};
    }
}

/* Sets the flags that depend on a node's neighbours. Lists the border's nodes and the walls, and
 * returns the number of those. */
static size_t classify(const fc_path_grid *grid, const uint16_t *around, uint8_t *flags,
                       fc_border *border, wall_node *walls)
{
    int range[3][2];
    int32_t at[3];
    size_t count = 0;
    for (int d = 0; d < 3; d++)
        fc_path_grid_known(grid, d, range[d]);
    for (at[2] = range[2][0]; at[2] < range[2][1]; at[2]++)
        for (at[1] = range[1][0]; at[1] < range[1][1]; at[1]++) {
            at[0] = range[0][0];
            for (size_t node = fc_path_node(grid, at); at[0] < range[0][1]; at[0]++, node++) {
                if (is_plain(around[node]))
                    flags[node] |= FC_PATH_PLAIN;
                if (!(around[node] & around[node] >> 8 & FC_TAG_FLUID))
                    continue;
                const uint32_t fluid = fluid_around(grid, flags, at, node);
                if (!flags[node])
                    walls[count++] = (wall_node){{at[0], at[1], at[2]}, lenders(fluid)};
                else if (is_split(grid->dims, fluid))
                    flags[node] |= FC_PATH_SPLIT;
                if (flags[node] && border->nodes)
                    border->nodes[border->node_count++] = (int32_t)node;
            }
        }
    return count;
}

static fc_status build(const fc_path_grid *grid, const fc_path_sources *sources,
                       const fc_flow *flow, fc_path_mask *mask, fc_error *error)
{
    FC_SCRATCH(scratch);
    uint8_t *flags = mask->flags = FC_ALLOC(&mask->arena, grid->count, uint8_t);
    uint16_t *work = FC_ALLOC(&scratch, 2 * grid->count, uint16_t);
    FC_TRY(fc_arena_check(&mask->arena, error));
    FC_TRY(fc_arena_check(&scratch, error));
    copy_tags(grid, flow, flags);
    fc_path_grid_share(grid, flags, 1);
    if (sources)
        FC_TRY(fc_mark_sources(sources, grid, flags, &mask->arena, &mask->injected, error));

    const uint16_t *around = spread(grid, flags, work, work + grid->count);
    size_t count = 0, bordering = 0, terms = 0;
    for (size_t node = 0; node < grid->count; node++) {
        count += !flags[node] && around[node] & FC_TAG_FLUID;
        bordering += flags[node] && around[node] >> 8 & FC_TAG_FLUID;
    }
    wall_node *walls = FC_ALLOC(&scratch, count, wall_node);
    if (!grid->multilinear)
        mask->border.nodes = FC_ALLOC(&mask->walls, bordering, int32_t);
    FC_TRY(fc_arena_check(&scratch, error));
    FC_TRY(fc_arena_check(&mask->walls, error));
    count = classify(grid, around, flags, &mask->border, walls);
    fc_path_grid_share(grid, flags, 1);
    uint8_t any = 0;
    for (size_t node = 0; node < grid->count; node++)
        any |= flags[node];
    mask->has_split = any & FC_PATH_SPLIT;

    for (size_t w = 0; w < count; w++)
        terms += (size_t)count_bits(walls[w].lenders);
    mask->terms = FC_ALLOC(&mask->walls, terms, fc_wall_term);
    FC_TRY(fc_arena_check(&mask->walls, error));
    FC_TRY(fc_comm_agree(grid->lattice->comm, FC_OK, error));
    for (size_t w = 0; w < count; w++)
        add_terms(grid, &walls[w], mask);
    return grid->multilinear ? FC_OK
                             : fc_find_cut_edges(grid, flags, &mask->border, &mask->walls, error);
}

fc_status fc_path_mask_of(const fc_path_grid *grid, const fc_path_sources *sources,
                          const fc_flow *flow, fc_path_mask *known, fc_path_mask **mask,
                          fc_error *error)
{
    if (known && matches(grid, known, flow)) {
        *mask = fc_path_mask_retain(known);
        return FC_OK;
    }
    fc_arena arena = {0};
    *mask = FC_ALLOC(&arena, 1, fc_path_mask);
    FC_TRY(fc_arena_check(&arena, error));
    **mask = (fc_path_mask){.arena = arena, .users = 1};
    const fc_status status = build(grid, sources, flow, *mask, error);
    if (status != FC_OK) {
        fc_path_mask_release(*mask);
        *mask = NULL;
    }
    return status;
}

void fc_path_mask_drop_walls(fc_path_mask *mask)
{
    fc_arena_free(&mask->walls);
    *mask = (fc_path_mask){mask->arena, mask->users, mask->flags, mask->has_split,
                           .injected = mask->injected};
}

fc_path_mask *fc_path_mask_retain(fc_path_mask *mask)
{
    mask->users++;
    return mask;
}

void fc_path_mask_release(fc_path_mask *mask)
{
    if (!mask || --mask->users > 0)
        return;
    fc_arena_free(&mask->walls);
    fc_arena_free(&mask->arena);
}
