#include "traffic.h"

#include <stdlib.h>

#include <mpi.h>

enum { MOST_MESSAGES = 4096, LONGEST_VOTE = 64 };

static int exchange(void *user, const fc_message *sends, int send_count, const fc_message *receives,
                    int receive_count)
{
    static MPI_Request requests[MOST_MESSAGES];
    traffic *count = user;
    const double start = MPI_Wtime();
    if (send_count + receive_count > MOST_MESSAGES)
        return 1;
    int posted = 0;
    double bytes = 0;
    for (const fc_message *m = receives; m < receives + receive_count; m++)
        MPI_Irecv(m->data, (int)m->bytes, MPI_BYTE, m->rank, 0, MPI_COMM_WORLD,
                  &requests[posted++]);
    for (const fc_message *m = sends; m < sends + send_count; m++) {
        MPI_Isend(m->data, (int)m->bytes, MPI_BYTE, m->rank, 0, MPI_COMM_WORLD,
                  &requests[posted++]);
        bytes += (double)m->bytes;
    }
    /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it ignores the count. */
    const int status = MPI_Waitall(posted, requests, MPI_STATUSES_IGNORE);
    count->bytes += bytes;
    count->bulk += bytes > LONGEST_VOTE;
    count->votes += bytes > 0 && bytes <= LONGEST_VOTE;
    count->seconds += MPI_Wtime() - start;
    return status != MPI_SUCCESS;
}

static void finish(void)
{
    MPI_Finalize();
}

fc_ranks start_ranks(traffic *count)
{
    fc_ranks ranks = {sizeof ranks, 0, 1, exchange, count};
    int support;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
    atexit(finish);
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.count);
    return ranks;
}

double most_on_any_rank(double value)
{
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return value;
}
