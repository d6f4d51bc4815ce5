#include "vtkSMFCTransportInitializer.h"

#include "vtkSMFCInjectionDomain.h"
#include "vtkSMFCRegionMetricsRepresentationProxy.h"
#include "vtkSMFCTransportProxy.h"
#include "vtkSMFCTransportRepresentationProxy.h"

#include <vtkObjectFactory.h>
#include <vtkSMProperty.h>

vtkStandardNewMacro(vtkSMFCTransportInitializer);

void vtkSMFCTransportInitializer::PostInitializeProxy(vtkSMProxy *proxy, vtkPVXMLElement *,
                                                      vtkMTimeType created)
{
    if (auto *display = vtkSMFCTransportRepresentationProxy::SafeDownCast(proxy)) {
        display->ChooseFirstLook();
    } else if (auto *chart = vtkSMFCRegionMetricsRepresentationProxy::SafeDownCast(proxy)) {
        chart->ChooseFirstLook();
    } else if (vtkSMProperty *points = proxy->GetProperty("InjectionPoints")) {
        // ParaView would ask the domain only after it has read the output times, which need a
        // point.
        if (points->GetMTime() <= created)
            points->FindDomain<vtkSMFCInjectionDomain>()->SetDefaultValues(points, false);
        proxy->UpdateVTKObjects();
    }
}

// A slice of the result then gets the right colours, even if the result itself is never shown.
void vtkSMFCTransportInitializer::RegisterProxy(vtkSMProxy *proxy, vtkPVXMLElement *)
{
    if (auto *filter = vtkSMFCTransportProxy::SafeDownCast(proxy))
        filter->AddColorMaps();
}
