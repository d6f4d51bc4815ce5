// The processes of ParaView's global controller, as the core's ranks. With one, nothing is sent.
#ifndef fcRanks_h
#define fcRanks_h

#include <fc/ranks.h>

// It lasts as long as the controller does.
fc_ranks fcGlobalRanks();

// Collective.
int fcLargestOfAllRanks(int own);

#endif
