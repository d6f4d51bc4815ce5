#include "vtkSMFCTransportInitializer.h"

#include <vtkClientServerStream.h>
#include <vtkObjectFactory.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMSession.h>

vtkStandardNewMacro(vtkSMFCTransportInitializer);

void vtkSMFCTransportInitializer::PostInitializeProxy(vtkSMProxy *proxy, vtkPVXMLElement *,
                                                      vtkMTimeType created)
{
    vtkSMProperty *points = proxy->GetProperty("InjectionPoints");
    vtkSMProperty *radius = proxy->GetProperty("InjectionRadius");
    if (points->GetMTime() > created)
        return;

    // An information property would do this work again at every update.
    proxy->UpdateVTKObjects();
    vtkClientServerStream call;
    call << vtkClientServerStream::Invoke << VTKOBJECT(proxy) << "SuggestInjection"
         << vtkClientServerStream::End;
    proxy->GetSession()->ExecuteStream(proxy->GetLocation(), call);
    double suggestion[4];
    if (!proxy->GetSession()->GetLastResult(proxy->GetLocation()).GetArgument(0, 0, suggestion, 4))
        return;
    vtkSMPropertyHelper(points).Set(suggestion, 3);
    if (vtkSMPropertyHelper(radius).GetAsDouble() == 0)
        vtkSMPropertyHelper(radius).Set(suggestion[3]);
    proxy->UpdateVTKObjects();
}
