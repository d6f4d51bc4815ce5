#include "vtkSMFCInjectionDomain.h"

#include <vtkClientServerStream.h>
#include <vtkObjectFactory.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMSession.h>

vtkStandardNewMacro(vtkSMFCInjectionDomain);

int vtkSMFCInjectionDomain::IsInDomain(vtkSMProperty *)
{
    return IN_DOMAIN;
}

int vtkSMFCInjectionDomain::SetDefaultValues(vtkSMProperty *points, bool unchecked)
{
    vtkSMProxy *proxy = points->GetParent();
    if (!proxy || proxy->GetLocation() == 0)
        return 0;

    // An information property would do this work again at every update.
    proxy->UpdateVTKObjects();
    vtkClientServerStream call;
    call << vtkClientServerStream::Invoke << VTKOBJECT(proxy) << "SuggestInjection"
         << vtkClientServerStream::End;
    proxy->GetSession()->ExecuteStream(proxy->GetLocation(), call);
    double suggestion[4];
    if (!proxy->GetSession()->GetLastResult(proxy->GetLocation()).GetArgument(0, 0, suggestion, 4))
        return 0;

    vtkSMPropertyHelper position(points), radius(proxy, "InjectionRadius");
    position.SetUseUnchecked(unchecked);
    radius.SetUseUnchecked(unchecked);
    position.Set(suggestion, 3);
    if (radius.GetAsDouble() == 0)
        radius.Set(suggestion[3]);
    return 1;
}
