#include "vtkSMFCTransportRepresentationProxy.h"

#include "../fcVersions.h"
#include "fcLooks.h"
#include "vtkSMFCTransportProxy.h"

#include <vtkCommand.h>
#include <vtkDataObject.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMTransferFunctionProxy.h>
#include <vtkSMViewProxy.h>

#include <string>
#include <vector>

namespace
{
// An annotation of the input's display, while that is shown in place of an empty result.
const char *const StandsIn = "FCTransportStandsIn";

// The array is missing until the next update after a change of Mode, and after an error. Neither
// deserves ParaView's warning. And residence time is all 0 at first, when a script's ColorBy would
// shrink the range to nothing for the whole run.
bool HasRange(vtkPVArrayInformation *array)
{
    return array && (array->GetName() != std::string("ResidenceTime") ||
                     array->GetComponentRange(0)[1] != 0);
}
} // namespace

vtkStandardNewMacro(vtkSMFCTransportRepresentationProxy);

int vtkSMFCTransportRepresentationProxy::ReadXMLAttributes(vtkSMSessionProxyManager *manager,
                                                           vtkPVXMLElement *xml)
{
    const int read = this->Superclass::ReadXMLAttributes(manager, xml);
    // Its plane widget, even while hidden, would take the P key from the injection points.
    if (vtkSMProperty *plane = this->GetProperty("SliceFunction"))
        plane->SetPanelVisibility("never");
    return read;
}

void vtkSMFCTransportRepresentationProxy::ChooseFirstLook()
{
    auto *filter =
        vtkSMFCTransportProxy::SafeDownCast(vtkSMPropertyHelper(this, "Input").GetAsProxy());
    if (!filter)
        return;
    const bool volume = filter->IsVolume();
    filter->AddColorMaps();
    vtkSMPropertyHelper(this, "ColorArrayName")
        .SetInputArrayToProcess(vtkDataObject::POINT, filter->GetResultName(volume));
    fcApplyLook(this, volume ? "volume" : "surface", this);
}

void vtkSMFCTransportRepresentationProxy::Recolor(const char *array)
{
    std::vector<vtkSMProxy *> withBars;
    for (unsigned i = 0; i < this->GetNumberOfConsumers(); i++) {
        vtkSMProxy *view = vtkSMViewProxy::SafeDownCast(this->GetConsumerProxy(i));
        if (view && vtkSMPropertyHelper(this, "Visibility").GetAsInt() &&
            (this->ShowedInks || this->IsScalarBarVisible(view)))
            withBars.push_back(view);
    }
    vtkSMProxy *oldMap = vtkSMPropertyHelper(this, "LookupTable").GetAsProxy();
    // The array comes with the next update. From 5.12 on, ParaView warns that it has no range yet.
    const int warns = vtkObject::GetGlobalWarningDisplay();
    vtkObject::GlobalWarningDisplayOff();
    this->SetScalarColoring(array, vtkDataObject::POINT);
    vtkObject::SetGlobalWarningDisplay(warns);
    vtkNew<vtkSMTransferFunctionManager> maps;
    for (vtkSMProxy *view : withBars) {
        maps->HideScalarBarIfNotNeeded(oldMap, view);
        this->SetScalarBarVisibility(view, true);
    }
}

void vtkSMFCTransportRepresentationProxy::UpdateVTKObjects()
{
    const char *array = vtkSMPropertyHelper(this, "ColorArrayName").GetInputArrayNameToProcess();
    const bool inks = fc_display_holds_colors(array);
    if (inks != this->ShowedInks)
        vtkSMPropertyHelper(this, "MapScalars").Set(!inks);
    this->ShowedInks = inks;
    this->Superclass::UpdateVTKObjects();
}

void vtkSMFCTransportRepresentationProxy::AddConsumer(vtkSMProperty *property, vtkSMProxy *view)
{
    this->Superclass::AddConsumer(property, view);
    if (vtkSMViewProxy::SafeDownCast(view))
        view->AddObserver(vtkCommand::StartEvent, this,
                          &vtkSMFCTransportRepresentationProxy::BeforeRender);
}

void vtkSMFCTransportRepresentationProxy::BeforeRender(vtkObject *caller, unsigned long, void *)
{
    auto *view = vtkSMViewProxy::SafeDownCast(caller);
    // From 5.12 on, the window shows a colour bar without calling SetScalarBarVisibility.
    if (this->ShowedInks && this->IsScalarBarVisible(view))
        this->SetScalarBarVisibility(view, false);
    this->ShowInputIfEmpty(view);
}

void vtkSMFCTransportRepresentationProxy::ShowInputIfEmpty(vtkSMViewProxy *view)
{
    auto *filter =
        vtkSMFCTransportProxy::SafeDownCast(vtkSMPropertyHelper(this, "Input").GetAsProxy());
    if (!filter || !vtkSMPropertyHelper(this, "Visibility").GetAsInt() ||
        view->FindRepresentation(filter, 0) != this)
        return;
    vtkSMPropertyHelper input(filter, "Input");
    vtkSMProxy *display = view->FindRepresentation(
        vtkSMSourceProxy::SafeDownCast(input.GetAsProxy()), int(input.GetOutputPort()));
    if (!display)
        return;
    view->Update();
    const bool empty = filter->GetDataInformation()->GetNumberOfPoints() == 0;
    vtkSMPropertyHelper visible(display, "Visibility");
    if (empty == display->HasAnnotation(StandsIn) || (empty && visible.GetAsInt()))
        return;
    empty ? display->SetAnnotation(StandsIn, "1") : display->RemoveAnnotation(StandsIn);
    visible.Set(empty);
    display->UpdateVTKObjects();
}

bool vtkSMFCTransportRepresentationProxy::SetScalarBarVisibility(vtkSMProxy *view, bool visible)
{
    vtkSMProxy *map = vtkSMPropertyHelper(this, "LookupTable").GetAsProxy();
    const bool isNew = !vtkSMTransferFunctionProxy::FindScalarBarRepresentation(map, view);
    // A colour bar would not describe the inks.
    const bool done = this->Superclass::SetScalarBarVisibility(view, visible && !this->ShowedInks);
    vtkSMProxy *bar = vtkSMTransferFunctionProxy::FindScalarBarRepresentation(map, view);
    if (isNew && bar) {
        vtkSMPropertyHelper(bar, "RangeLabelFormat").Set(fcThreeDigits);
        // ParaView takes an array that is not there yet for a vector.
        if (!this->GetArrayInformationForColorArray())
            vtkSMPropertyHelper(bar, "ComponentTitle").Set("");
        bar->UpdateVTKObjects();
    }
    return done;
}

bool vtkSMFCTransportRepresentationProxy::RescaleTransferFunctionToDataRange(bool extend,
                                                                             bool force)
{
    return HasRange(this->GetArrayInformationForColorArray()) &&
           this->Superclass::RescaleTransferFunctionToDataRange(extend, force);
}

bool vtkSMFCTransportRepresentationProxy::RescaleTransferFunctionToDataRange(const char *array,
                                                                             int place, bool extend,
                                                                             bool force)
{
    auto *input = vtkSMSourceProxy::SafeDownCast(vtkSMPropertyHelper(this, "Input").GetAsProxy());
    return input && HasRange(input->GetDataInformation()->GetArrayInformation(array, place)) &&
           this->Superclass::RescaleTransferFunctionToDataRange(array, place, extend, force);
}
