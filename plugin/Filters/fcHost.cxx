#include "fcHost.h"

#include "fcDataset.h"

#include <vtkAlgorithmOutput.h>

#include <cmath>
#include <cstdio>
#include <stdexcept>

namespace
{
bool Ask(vtkAlgorithm *algorithm, const fc_request &request, bool now)
{
    bool read = true;
    for (const int port : fcConnectedPorts(algorithm)) {
        vtkInformation *input = algorithm->GetInputInformation(port, 0);
        if (port == 0 && std::isnan(request.time))
            input->Remove(Pipeline::UPDATE_TIME_STEP());
        else if (port == 0)
            input->Set(Pipeline::UPDATE_TIME_STEP(), request.time);
        if (input->Has(Pipeline::WHOLE_EXTENT()))
            input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
        input->Set(Pipeline::UPDATE_PIECE_NUMBER(), request.piece[0]);
        input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), request.piece[1]);
        input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), request.piece[2]);
        const int index = algorithm->GetInputConnection(port, 0)->GetIndex();
        read &= !now || algorithm->GetInputExecutive(port, 0)->Update(index);
    }
    return read;
}

vtkAlgorithm *OwnerOf(void *user)
{
    return static_cast<vtkAlgorithm *>(user);
}

thread_local char Trouble[FC_MESSAGE_SIZE]; // what has just been thrown

// No exception may unwind through the core.
template <typename Work> int Guarded(void *user, Work work)
try {
    work(OwnerOf(user));
    return 0;
} catch (const std::runtime_error &exception) {
    std::snprintf(Trouble, sizeof Trouble, "%s", exception.what());
    return 1;
} catch (...) {
    return 1; // The core takes it for a lack of memory.
}
} // namespace

std::vector<int> fcConnectedPorts(vtkAlgorithm *algorithm)
{
    std::vector<int> ports;
    for (int port = 0; port < algorithm->GetNumberOfInputPorts(); port++)
        if (algorithm->GetNumberOfInputConnections(port) > 0)
            ports.push_back(port);
    return ports;
}

fc_host fcHostOf(vtkAlgorithm *algorithm)
{
    fc_host host = {};
    host.user = algorithm;
    host.begin = [](void *user, const char *label) {
        OwnerOf(user)->AbortExecute = 0;
        Guarded(user, [=](vtkAlgorithm *owner) { owner->SetProgressText(label); });
    };
    host.ask = [](void *user, const fc_request *request, int now) {
        bool read = false;
        Guarded(user, [&](vtkAlgorithm *owner) { read = Ask(owner, *request, now); });
        return int(!read);
    };
    host.take = [](void *user, int selects, fc_dataset **dataset) {
        return Guarded(user, [=](vtkAlgorithm *owner) {
            vtkDataObject *selection = selects ? owner->GetInputDataObject(1, 0) : nullptr;
            fcMakeDataset(owner->GetInputDataObject(0, 0), vtkSelection::SafeDownCast(selection),
                          *dataset);
        });
    };
    host.progress = [](void *user, double fraction, const char *text) {
        Guarded(user, [=](vtkAlgorithm *owner) {
            owner->SetProgressText(text);
            owner->UpdateProgress(fraction);
        });
    };
    host.cancelled = [](void *user) { return int(OwnerOf(user)->GetAbortExecute()); };
    host.say = [](void *user, int isError, const char *message) {
        Guarded(user, [=](vtkAlgorithm *owner) {
            if (isError)
                vtkErrorWithObjectMacro(owner, << message);
            else
                vtkWarningWithObjectMacro(owner, << message);
        });
    };
    host.explain = [](void *, fc_error *error) {
        if (*Trouble)
            std::snprintf(error->message, sizeof error->message, "%s", Trouble);
        *Trouble = 0;
    };
    return host;
}
