/* Moving arrays between the caller's pieces and the ranks' slabs. */
#ifndef FC_GRID_PIECES_H
#define FC_GRID_PIECES_H

#include "grid/lattice.h"

/* Indices of the whole grid, from `low` up to `high`. */
typedef struct fc_box {
    int low[3], high[3];
} fc_box;

typedef struct fc_pieces {
    fc_arena arena;
    const fc_lattice *lattice; /* borrowed */
    bool direct;               /* one rank has the whole grid, so nothing moves */
    fc_box *held;              /* per rank, what its arrays cover */
    fc_box *trusted;           /* the same without ghosts; empty if an earlier rank has the same */
} fc_pieces;

/* `piece` may be NULL for the whole grid. Clear the pieces even if this fails. */
fc_status fc_pieces_init(fc_pieces *pieces, const fc_lattice *lattice, const fc_piece *piece,
                         fc_error *error);
void fc_pieces_clear(fc_pieces *pieces);

/* Makes the ranks agree on which arrays there are: a view is set where the piece is empty, and
 * where an array that is `optional` is absent, which then counts as zero. Fails unless the pieces
 * cover what the arrays need. */
fc_status fc_pieces_match(const fc_pieces *pieces, fc_array *const *arrays, int count, int optional,
                          fc_error *error);

/* The planes of the lattice, from the first up to the second, that are the corners of the cells
 * that touch this rank's own nodes. */
void fc_pieces_cell_planes(const fc_lattice *lattice, int planes[2]);

/* Converts a view to doubles: at the own points, or in the cells between those planes. */
void fc_pieces_load(const fc_pieces *pieces, const fc_array *array, double *values);

/* From values of `size` bytes at the own points to this rank's piece. */
fc_status fc_pieces_store(const fc_pieces *pieces, const void *points, size_t size, void *piece,
                          fc_error *error);

#endif
