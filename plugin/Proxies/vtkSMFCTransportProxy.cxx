#include "vtkSMFCTransportProxy.h"

#include "fcColorMaps.h"
#include "vtkSMFCTransportRepresentationProxy.h"

#include <vtkCollection.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPropertyHelper.h>

#include <algorithm>
#include <vector>

namespace
{
// The values of the information property InputTiming, which hides fields that do not apply.
enum Timing { STEADY, SERIES, CONTINUOUS };

bool Is(vtkSMProxy *proxy, const char *property, const std::string &value)
{
    const char *text = vtkSMPropertyHelper(proxy, property).GetAsString();
    return text && value == text;
}

bool SeparatesDyes(vtkSMProxy *filter)
{
    return !Is(filter, "Mode", "Residence Time") && Is(filter, "DyeSource", "Points") &&
           vtkSMPropertyHelper(filter, "SeparateDyes").GetAsInt() != 0;
}

bool HasOverlay(vtkSMProxy *filter)
{
    return SeparatesDyes(filter) && vtkSMPropertyHelper(filter, "TranslucentDyes").GetAsInt() != 0;
}

// Whether this is one of the filter's arrays that its settings do not make.
bool IsLeftOut(vtkSMProxy *filter, const std::string &array)
{
    if (array == "Dye" || array == "ResidenceTime")
        return Is(filter, "Mode", array == "Dye" ? "Residence Time" : "Dye");
    if (array == "ExitTime" || array == "Origin" || array == "FTLE")
        return vtkSMPropertyHelper(filter, ("Compute" + array).c_str()).GetAsInt() == 0;
    if (array == "DyeOverlay")
        return !HasOverlay(filter);
    return (array == "DyeColor" || array.compare(0, 4, "Dye_") == 0) && !SeparatesDyes(filter);
}

vtkPVDataInformation *InputOf(vtkSMProxy *filter)
{
    vtkSMPropertyHelper input(filter, "Input");
    auto *source = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
    return source ? source->GetDataInformation(input.GetOutputPort()) : nullptr;
}

// No fluid can be older than the run.
double OldestAge(vtkSMProxy *filter)
{
    const std::vector<double> times =
        vtkSMPropertyHelper(filter, "TimestepValues").GetDoubleArray();
    if (times.empty() || Is(filter, "Mode", "Dye"))
        return 0;
    return (times.back() - times.front()) * vtkSMPropertyHelper(filter, "TimeScale").GetAsDouble();
}
} // namespace

vtkStandardNewMacro(vtkSMFCTransportProxy);

// A volume cannot be drawn from an RGB array.
std::string vtkSMFCTransportProxy::GetResultName(bool volume)
{
    if (Is(this, "Mode", "Residence Time"))
        return "ResidenceTime";
    return volume || !SeparatesDyes(this) ? "Dye" : HasOverlay(this) ? "DyeOverlay" : "DyeColor";
}

// A mesh may be one cell thick, which only the output tells. After an error that is empty.
bool vtkSMFCTransportProxy::IsVolume()
{
    const bool ran =
        this->GetOutputPortsCreated() && this->GetDataInformation()->GetNumberOfPoints() > 0;
    vtkPVDataInformation *data = ran ? this->GetDataInformation() : InputOf(this);
    if (!data || !data->IsDataStructured())
        return false;
    const int *extent = data->GetExtent();
    return extent[0] < extent[1] && extent[2] < extent[3] && extent[4] < extent[5];
}

void vtkSMFCTransportProxy::AddColorMaps()
{
    vtkSMSessionProxyManager *manager = this->GetSessionProxyManager();
    fcAddDyeMap(manager, "Dye");
    fcAddResidenceTimeMap(manager);
    const unsigned points = vtkSMPropertyHelper(this, "InjectionPoints").GetNumberOfElements() / 3;
    for (unsigned point = 0; point < points && SeparatesDyes(this); point++)
        fcAddDyeMap(manager, "Dye_" + std::to_string(point));
    this->FitColorMaps();
}

void vtkSMFCTransportProxy::FitColorMaps()
{
    vtkSMSessionProxyManager *manager = this->GetSessionProxyManager();
    vtkNew<vtkCollection> sources;
    manager->GetProxies("sources", nullptr, sources);
    double oldest = OldestAge(this);
    for (int i = 0; i < sources->GetNumberOfItems(); i++)
        if (auto *other = SafeDownCast(sources->GetItemAsObject(i)))
            oldest = std::max(oldest, OldestAge(other));
    fcFitMap(manager, "ResidenceTime", oldest, false);

    // Only an initial field can take the bounded scheme's dye out of [0, 1].
    const char *initial = vtkSMPropertyHelper(this, "InitialDye").GetInputArrayNameToProcess();
    fcFitMap(manager, "Dye", 1, initial && *initial && std::string(initial) != "None");
}

void vtkSMFCTransportProxy::DescribeInput()
{
    vtkPVDataInformation *input = InputOf(this);
    if (!input)
        return;
    const bool lasts = input->GetTimeRange()[1] > input->GetTimeRange()[0];
    const Timing timing = input->GetNumberOfTimeSteps() > 1 ? SERIES : lasts ? CONTINUOUS : STEADY;
    vtkSMPropertyHelper(this, "InputTiming").Set(timing);
}

void vtkSMFCTransportProxy::UpdatePipelineInformation()
{
    this->Superclass::UpdatePipelineInformation();
    this->DescribeInput();
    this->FitColorMaps();
}

void vtkSMFCTransportProxy::PostUpdateData(bool cached)
{
    for (const char *name : {"Report", "Choices"})
        this->UpdatePropertyInformation(this->GetProperty(name));
    this->Superclass::PostUpdateData(cached);
}

// A display that shows the result goes on showing it when Mode or Separate Dyes changes.
void vtkSMFCTransportProxy::FollowResult(const std::string &before)
{
    const std::string after = this->GetResultName(this->IsVolume());
    for (unsigned i = 0; i < this->GetNumberOfConsumers(); i++) {
        auto *display =
            vtkSMFCTransportRepresentationProxy::SafeDownCast(this->GetConsumerProxy(i));
        if (!display || !display->GetUsingScalarColoring())
            continue;
        const std::string shown =
            vtkSMPropertyHelper(display, "ColorArrayName").GetInputArrayNameToProcess();
        if (shown != after && (shown == before || IsLeftOut(this, shown)))
            display->Recolor(after.c_str());
    }
}

void vtkSMFCTransportProxy::UpdateVTKObjects()
{
    if (!this->ArePropertiesModified()) {
        this->Superclass::UpdateVTKObjects();
        return;
    }
    const bool edited = !this->Restored;
    const std::string before[] = {this->ResultNames[0], this->ResultNames[1]};
    this->Restored = false;
    for (const bool volume : {false, true})
        this->ResultNames[volume] = this->GetResultName(volume);
    this->Superclass::UpdateVTKObjects();
    if (edited && this->GetSessionProxyManager()->GetProxyName("sources", this)) {
        this->AddColorMaps();
        this->FollowResult(before[this->IsVolume()]);
    }
}

int vtkSMFCTransportProxy::LoadXMLState(vtkPVXMLElement *state, vtkSMProxyLocator *locator)
{
    this->Restored = true;
    return this->Superclass::LoadXMLState(state, locator);
}

void vtkSMFCTransportProxy::LoadState(const vtkSMMessage *state, vtkSMProxyLocator *locator)
{
    this->Restored = true;
    this->Superclass::LoadState(state, locator);
    // With nothing changed, no update will follow.
    this->Restored = this->ArePropertiesModified();
}
