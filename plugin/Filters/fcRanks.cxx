#include "fcHost.h"

#include <vtkMultiProcessController.h>
#if VTK_MODULE_ENABLE_VTK_ParallelMPI
#include <vtkMPICommunicator.h>
#endif

#include <algorithm>
#include <deque>

namespace
{
#if VTK_MODULE_ENABLE_VTK_ParallelMPI
const int Tag = 20931;           // none of ParaView's
const size_t Longest = 1U << 30; // MPI counts with an int

int Exchange(void *user, const fc_message *sends, int sendCount, const fc_message *receives,
             int receiveCount)
try {
    auto *communicator = static_cast<vtkMPICommunicator *>(user);
    std::deque<vtkMPICommunicator::Request> requests;
    bool posted = true;
    for (int m = 0; m < receiveCount + sendCount; m++) {
        const fc_message &message = m < receiveCount ? receives[m] : sends[m - receiveCount];
        for (size_t done = 0; done < message.bytes; done += Longest) {
            char *data = static_cast<char *>(message.data) + done;
            const int bytes = static_cast<int>(std::min(Longest, message.bytes - done));
            requests.emplace_back();
            auto &request = requests.back();
            posted &=
                0 != (m < receiveCount
                          ? communicator->NoBlockReceive(data, bytes, message.rank, Tag, request)
                          : communicator->NoBlockSend(data, bytes, message.rank, Tag, request));
        }
    }
    if (!posted)
        return 1;
    for (auto &request : requests)
        request.Wait();
    return 0;
} catch (...) {
    return 1;
}
#endif
} // namespace

// With several processes and no MPI there is no exchange function, which the core reports.
fc_ranks fcGlobalRanks()
{
    fc_ranks ranks = fc_one_rank();
    vtkMultiProcessController *controller = vtkMultiProcessController::GetGlobalController();
    if (!controller || controller->GetNumberOfProcesses() < 2)
        return ranks;
    ranks.rank = controller->GetLocalProcessId();
    ranks.count = controller->GetNumberOfProcesses();
#if VTK_MODULE_ENABLE_VTK_ParallelMPI
    ranks.user = vtkMPICommunicator::SafeDownCast(controller->GetCommunicator());
    ranks.exchange = ranks.user ? Exchange : nullptr;
#endif
    return ranks;
}

int fcLargestOfAllRanks(int own)
{
    int largest = own;
    if (fcGlobalRanks().count > 1)
        vtkMultiProcessController::GetGlobalController()->AllReduce(&own, &largest, 1,
                                                                    vtkCommunicator::MAX_OP);
    return largest;
}
