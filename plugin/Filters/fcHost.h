// What the core's filters ask of VTK's pipeline.
#ifndef fcHost_h
#define fcHost_h

#include "vtkFCAlgorithm.h"

#include <fc/filter.h>

#include <vector>

std::vector<int> fcConnectedPorts(vtkAlgorithm *algorithm);

struct fcHost {
    static fc_host Of(vtkFCAlgorithm *algorithm);

private:
    // No exception may unwind through the core.
    template <typename Work> static int Guarded(void *user, Work work);
};

#endif
