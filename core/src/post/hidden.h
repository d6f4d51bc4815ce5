#ifndef FC_POST_HIDDEN_H
#define FC_POST_HIDDEN_H

#include <fc/dataset.h>
#include <fc/ranks.h>

/* Writes the ghost arrays of a piece, which hide its solids and mark its ghost layers, if it has
 * any. `fluid` is per node of the piece. */
fc_status fc_write_hidden(const fc_piece *piece, const unsigned char *fluid,
                          const fc_writer *writer, fc_error *error);

#endif
