/* Ranks on one machine draw on the same memory. */
#include <string.h>

#include "comm/comm.h"
#include "util/system.h"

typedef struct need {
    char host[248];
    double bytes;
} need;

fc_status fc_comm_need_memory(fc_comm *comm, double bytes, fc_error *error)
{
    need own = {.bytes = bytes};
    if (!comm)
        return fc_need_memory(bytes, error);
    fc_host_name(own.host, sizeof own.host);
    FC_SCRATCH(arena);
    void *all;
    size_t count;
    FC_TRY(fc_comm_gather_all(comm, &own, 1, sizeof own, &arena, &all, &count, error));
    double total = 0;
    for (size_t rank = 0; rank < count; rank++) {
        const need *other = (const need *)all + rank;
        total += strcmp(other->host, own.host) == 0 ? other->bytes : 0;
    }
    return fc_comm_agree(comm, fc_need_memory(total, error), error);
}
