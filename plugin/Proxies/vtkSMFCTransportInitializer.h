/**
 * @class vtkSMFCTransportInitializer
 * @brief Gives a new FC Transport proxy the injection point and radius that the filter suggests.
 *
 * They become ordinary property values, which the user sees, moves, and saves with the state.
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

protected:
    vtkSMFCTransportInitializer() = default;
    ~vtkSMFCTransportInitializer() override = default;

private:
    vtkSMFCTransportInitializer(const vtkSMFCTransportInitializer &) = delete;
    void operator=(const vtkSMFCTransportInitializer &) = delete;
};

#endif
