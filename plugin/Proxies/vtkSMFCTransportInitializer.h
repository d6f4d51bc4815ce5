/**
 * @class vtkSMFCTransportInitializer
 * @brief Sets up the plugin's proxies when a user or a script makes them, but not a saved state.
 *
 * What it chooses become ordinary property values, which the user sees, changes and saves.
 */
#ifndef vtkSMFCTransportInitializer_h
#define vtkSMFCTransportInitializer_h

#include "vtkFCTransportProxiesModule.h"

#include <vtkSMProxyInitializationHelper.h>

class VTKFCTRANSPORTPROXIES_EXPORT vtkSMFCTransportInitializer
    : public vtkSMProxyInitializationHelper
{
public:
    static vtkSMFCTransportInitializer *New();
    vtkTypeMacro(vtkSMFCTransportInitializer, vtkSMProxyInitializationHelper);

    void PostInitializeProxy(vtkSMProxy *proxy, vtkPVXMLElement *, vtkMTimeType created) override;
    void RegisterProxy(vtkSMProxy *proxy, vtkPVXMLElement *) override;

protected:
    vtkSMFCTransportInitializer() = default;
};

#endif
