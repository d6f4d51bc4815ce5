#include "vtkSMFCTransportProxy.h"

#include "fcLooks.h"
#include "vtkSMFCTransportRepresentationProxy.h"

#include <vtkCollection.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>

#include <algorithm>
#include <map>
#include <memory>
#include <vector>

namespace
{
typedef std::unique_ptr<fc_settings, decltype(&fc_settings_destroy)> Settings;

// The filter's own may be on a server.
Settings SettingsOf(vtkSMProxy *filter)
{
    Settings settings(fc_settings_new(FC_TRANSPORT), fc_settings_destroy);
    for (int i = 0; const fc_option_info *option = fc_describe_option(i); i++) {
        if (option->component != FC_TRANSPORT || option->prominence == FC_NOT_IN_PANEL)
            continue;
        vtkSMPropertyHelper value(filter, option->name);
        if (option->type == FC_OPTION_ARRAY)
            fc_settings_set_text(settings.get(), option->name, value.GetInputArrayNameToProcess(),
                                 nullptr);
        else if (option->type <= FC_OPTION_CHOICE)
            fc_settings_set_number(settings.get(), option->name, value.GetAsDouble(), nullptr);
    }
    return settings;
}

std::vector<fc_color_map> MapsOf(vtkSMProxy *filter)
{
    const Settings settings = SettingsOf(filter);
    const int points =
        int(vtkSMPropertyHelper(filter, "InjectionPoints").GetNumberOfElements() / 3);
    const std::vector<double> times =
        vtkSMPropertyHelper(filter, "TimestepValues").GetDoubleArray();
    const double duration = times.empty() ? 0 : times.back() - times.front();
    std::vector<fc_color_map> maps;
    for (fc_color_map map;
         fc_display_map(settings.get(), points, duration, int(maps.size()), &map);)
        maps.push_back(map);
    return maps;
}

vtkPVDataInformation *InputOf(vtkSMProxy *filter)
{
    vtkSMPropertyHelper input(filter, "Input");
    auto *source = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
    return source ? source->GetDataInformation(input.GetOutputPort()) : nullptr;
}
} // namespace

vtkStandardNewMacro(vtkSMFCTransportProxy);

const char *vtkSMFCTransportProxy::GetResultName(bool volume)
{
    return fc_display_array(SettingsOf(this).get(), volume);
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
    for (const fc_color_map &map : MapsOf(this))
        fcAddMap(this, map);
    this->FitColorMaps();
}

// A map must hold the results of all filters.
void vtkSMFCTransportProxy::FitColorMaps()
{
    vtkNew<vtkCollection> sources;
    this->GetSessionProxyManager()->GetProxies("sources", nullptr, sources);
    std::map<std::string, double> tops;
    for (int i = 0; i < sources->GetNumberOfItems(); i++)
        if (auto *other = SafeDownCast(sources->GetItemAsObject(i)))
            for (const fc_color_map &map : MapsOf(other))
                tops[map.array] = std::max(tops[map.array], map.top);
    for (fc_color_map &map : MapsOf(this)) {
        map.top = std::max(map.top, tops[map.array]);
        fcFitMap(this, map);
    }
}

void vtkSMFCTransportProxy::UpdatePipelineInformation()
{
    this->Superclass::UpdatePipelineInformation();
    this->FitColorMaps();
}

void vtkSMFCTransportProxy::PostUpdateData(bool cached)
{
    for (const char *name : {"Report", "Choices"})
        this->UpdatePropertyInformation(this->GetProperty(name));
    this->Superclass::PostUpdateData(cached);
}

// A display that shows the result goes on showing it when Mode or Separate Dyes changes.
void vtkSMFCTransportProxy::FollowResult(const char *const before[2])
{
    const bool volume = this->IsVolume();
    for (unsigned i = 0; i < this->GetNumberOfConsumers(); i++) {
        auto *display =
            vtkSMFCTransportRepresentationProxy::SafeDownCast(this->GetConsumerProxy(i));
        if (!display)
            continue;
        const char *shown =
            vtkSMPropertyHelper(display, "ColorArrayName").GetInputArrayNameToProcess();
        if (const char *after =
                fc_display_follow(SettingsOf(this).get(), volume, before[volume], shown))
            display->Recolor(after);
    }
}

void vtkSMFCTransportProxy::UpdateVTKObjects()
{
    if (!this->ArePropertiesModified()) {
        this->Superclass::UpdateVTKObjects();
        return;
    }
    const bool edited = !this->Restored;
    const char *const before[] = {this->ResultNames[0], this->ResultNames[1]};
    this->Restored = false;
    for (const bool volume : {false, true})
        this->ResultNames[volume] = this->GetResultName(volume);
    this->Superclass::UpdateVTKObjects();
    if (edited && this->GetSessionProxyManager()->GetProxyName("sources", this)) {
        this->AddColorMaps();
        this->FollowResult(before);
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
