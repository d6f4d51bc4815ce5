#ifndef FC_GRID_JOIN_H
#define FC_GRID_JOIN_H

#include "comm/comm.h"

/* fc_ranks_join, for ranks that have a communicator. */
fc_status fc_join_grids(fc_comm *comm, const fc_grid *own, fc_grid *whole, fc_piece *piece,
                        fc_error *error);

#endif
