/**
 * @class vtkSMFCTransportProxy
 * @brief FC Transport on the client: keeps the picture in step with what is being computed.
 */
#ifndef vtkSMFCTransportProxy_h
#define vtkSMFCTransportProxy_h

#include "vtkFCTransportProxiesModule.h"

#include <vtkSMSourceProxy.h>

class VTKFCTRANSPORTPROXIES_EXPORT vtkSMFCTransportProxy : public vtkSMSourceProxy
{
public:
    static vtkSMFCTransportProxy *New();
    vtkTypeMacro(vtkSMFCTransportProxy, vtkSMSourceProxy);

    /** The array that best shows the result, in a volume or on a surface. */
    const char *GetResultName(bool volume);

    /** Whether the grid has more than one node on all three axes. */
    bool IsVolume();

    /** Makes the colour maps of the results, if they are missing. */
    void AddColorMaps();

    void UpdateVTKObjects() override;
    void UpdatePipelineInformation() override;
    int LoadXMLState(vtkPVXMLElement *state, vtkSMProxyLocator *locator) override;
#ifndef __VTK_WRAP__
    void LoadState(const vtkSMMessage *state, vtkSMProxyLocator *locator) override;
#endif

protected:
    vtkSMFCTransportProxy() = default;
    void PostUpdateData(bool cached) override;

private:
    void FollowResult(const char *const before[2]);
    void FitColorMaps();

    const char *ResultNames[2] = {"", ""}; // on a surface and in a volume, as last applied
    bool Restored = false;                 // by undo, redo or a state file, since the last update
};

#endif
