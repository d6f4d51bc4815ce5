#include "vtkFCFlowView.h"

#include "fcDataset.h"
#include "fcRanks.h"
#include "fcWriter.h"

#include <fc/flow_view.h>

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkFCFlowView);

int vtkFCFlowView::RequestData(vtkInformation *, vtkInformationVector **inputs,
                               vtkInformationVector *outputs)
{
    vtkDataObject *output = vtkDataObject::GetData(outputs);
    output->Initialize();
    fcCoverAllPieces(outputs->GetInformationObject(0));
    const fcMessage failure = fcGuarded([&] {
        fc_dataset *result;
        FC_CHECK(fcMakeDataset(vtkDataObject::GetData(inputs[0]), nullptr, result));
        const fc_ranks ranks = fcGlobalRanks();
        const fc_writer writer = fcWriterTo(output);
        fc_error error;
        return fcMessageOf(fc_flow_view_write(&ranks, result, &writer, &error), error);
    });
    if (!failure.empty())
        output->Initialize();
    if (!failure.empty() && fcIsFirstRank())
        vtkErrorMacro(<< failure);
    return 1;
}
