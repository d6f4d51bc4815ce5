/**
 * @class vtkSMFCTransportRepresentationProxy
 * @brief ParaView's display of a uniform grid, with a first look that suits FC Transport's result.
 */
#ifndef vtkSMFCTransportRepresentationProxy_h
#define vtkSMFCTransportRepresentationProxy_h

#include "vtkFCTransportProxiesModule.h"

#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMViewProxy.h>

class VTKFCTRANSPORTPROXIES_EXPORT vtkSMFCTransportRepresentationProxy
    : public vtkSMPVRepresentationProxy
{
public:
    static vtkSMFCTransportRepresentationProxy *New();
    vtkTypeMacro(vtkSMFCTransportRepresentationProxy, vtkSMPVRepresentationProxy);

    void ChooseFirstLook();

    /** Colours by another point array, and changes the colour bars to match. */
    void Recolor(const char *array);

    void UpdateVTKObjects() override;
    void AddConsumer(vtkSMProperty *property, vtkSMProxy *view) override;
    bool SetScalarBarVisibility(vtkSMProxy *view, bool visible) override;
    bool RescaleTransferFunctionToDataRange(bool extend = false, bool force = true) override;
    bool RescaleTransferFunctionToDataRange(const char *array, int place, bool extend = false,
                                            bool force = true) override;

protected:
    vtkSMFCTransportRepresentationProxy() = default;
    int ReadXMLAttributes(vtkSMSessionProxyManager *manager, vtkPVXMLElement *xml) override;

private:
    void BeforeRender(vtkObject *caller, unsigned long, void *);
    void ShowInputIfEmpty(vtkSMViewProxy *view);

    bool ShowedInks = false;
};

#endif
