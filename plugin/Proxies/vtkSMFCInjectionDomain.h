/**
 * @class vtkSMFCInjectionDomain
 * @brief Makes the point that the filter suggests the default of InjectionPoints.
 */
#ifndef vtkSMFCInjectionDomain_h
#define vtkSMFCInjectionDomain_h

#include "vtkFCTransportProxiesModule.h"

#include <vtkSMDomain.h>

class VTKFCTRANSPORTPROXIES_EXPORT vtkSMFCInjectionDomain : public vtkSMDomain
{
public:
    static vtkSMFCInjectionDomain *New();
    vtkTypeMacro(vtkSMFCInjectionDomain, vtkSMDomain);

    int IsInDomain(vtkSMProperty *) override;
    int SetDefaultValues(vtkSMProperty *points, bool unchecked) override;

protected:
    vtkSMFCInjectionDomain() = default;
};

#endif
