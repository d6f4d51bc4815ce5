/**
 * @class vtkFCFlowView
 * @brief What to draw under a result of vtkFCTransport: the speed, the vorticity and the solids.
 *
 * The output is the result's grid with no cell hidden, and with the arrays that
 * docs/reference/outputs.md lists. It is empty if the result is.
 */
#ifndef vtkFCFlowView_h
#define vtkFCFlowView_h

#include "vtkFCAlgorithm.h"

class VTKFCTRANSPORTFILTERS_EXPORT vtkFCFlowView : public vtkFCAlgorithm
{
public:
    static vtkFCFlowView *New();
    vtkTypeMacro(vtkFCFlowView, vtkFCAlgorithm);

protected:
    vtkFCFlowView();
};

#endif
