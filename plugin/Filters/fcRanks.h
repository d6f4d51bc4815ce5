// The processes of ParaView's global controller, as the core's ranks. With one, nothing is sent.
#ifndef fcRanks_h
#define fcRanks_h

#include "fcMessage.h"

#include <fc/ranks.h>

// It lasts as long as the controller does.
fc_ranks fcGlobalRanks();

// All ranks have the same errors and warnings, so only the first shows them.
inline bool fcIsFirstRank()
{
    return fcGlobalRanks().rank == 0;
}

// The rest are collective.

// The message of the first rank that has one.
fcMessage fcAgree(const fcMessage &own);

inline bool fcOnAnyRank(bool own)
{
    return !fcAgree(own ? "yes" : "").empty();
}

#endif
