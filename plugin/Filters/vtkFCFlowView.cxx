#include "vtkFCFlowView.h"

#include <fc/describe.h>

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkFCFlowView);

vtkFCFlowView::vtkFCFlowView() : vtkFCAlgorithm(FC_FLOW_VIEW, 1)
{
}
