#include "vtkSMFCTransportInitializer.h"

#include "fcLooks.h"
#include "vtkSMFCInjectionDomain.h"
#include "vtkSMFCTransportProxy.h"
#include "vtkSMFCTransportRepresentationProxy.h"

#include <vtkCallbackCommand.h>
#include <vtkDataObject.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>

namespace
{
// Whether the FC Transport result that is being measured has this array.
bool Measures(vtkSMProxy *chart, const char *array)
{
    vtkSMProxy *metrics = vtkSMPropertyHelper(chart, "Input").GetAsProxy();
    if (!metrics || !metrics->GetProperty("Input"))
        return false;
    vtkSMPropertyHelper input(metrics, "Input");
    auto *result = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
    return result && result->GetDataInformation(input.GetOutputPort())
                         ->GetArrayInformation(array, vtkDataObject::POINT);
}

void ApplyChartLook(vtkSMProxy *chart, vtkSMProxy *target)
{
    const char *look = !Measures(chart, "ResidenceTime") ? "dye"
                       : Measures(chart, "Dye")          ? "both"
                                                         : "time";
    for (const char *part : {"any", look})
        fcApplyLook(chart, part, target, target != chart);
}

// The chart is in no view until it is first updated.
void LabelAxes(vtkObject *caller, unsigned long, void *command, void *)
{
    auto *chart = static_cast<vtkSMProxy *>(caller);
    for (unsigned i = 0; i < chart->GetNumberOfConsumers(); i++)
        if (auto *view = vtkSMViewProxy::SafeDownCast(chart->GetConsumerProxy(i))) {
            chart->RemoveObserver(static_cast<vtkCommand *>(command));
            ApplyChartLook(chart, view);
            view->UpdateVTKObjects();
        }
}
} // namespace

vtkStandardNewMacro(vtkSMFCTransportInitializer);

void vtkSMFCTransportInitializer::PostInitializeProxy(vtkSMProxy *proxy, vtkPVXMLElement *,
                                                      vtkMTimeType created)
{
    if (auto *display = vtkSMFCTransportRepresentationProxy::SafeDownCast(proxy)) {
        display->ChooseFirstLook();
    } else if (proxy->IsA("vtkSMChartRepresentationProxy")) {
        ApplyChartLook(proxy, proxy);
        vtkNew<vtkCallbackCommand> label;
        label->SetCallback(LabelAxes);
        label->SetClientData(label);
        proxy->AddObserver(vtkCommand::UpdateDataEvent, label);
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
