#include "fcLooks.h"

#include "../fcVersions.h"

#include <vtkNew.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSettings.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMTransferFunctionProxy.h>

#include <cmath>
#include <iterator>
#include <locale>
#include <sstream>
#include <vector>

namespace
{
// An annotation with the top of the range that was last set here. Undo and saved states keep it.
const char *const FittedTop = "FCTransportTop";

vtkSMProxy *Find(vtkSMProxy *filter, const std::string &array)
{
    return filter->GetSessionProxyManager()->GetProxy("lookup_tables",
                                                      (array + ".PVLookupTable").c_str());
}

vtkSMProxy *OpacityOf(vtkSMProxy *map)
{
    return vtkSMPropertyHelper(map, "ScalarOpacityFunction").GetAsProxy();
}

void SetValues(vtkSMProperty *property, vtkPVXMLElement *row)
{
    std::istringstream numbers(row->GetAttributeOrEmpty("numbers")),
        words(row->GetAttributeOrEmpty("texts"));
    numbers.imbue(std::locale::classic());
    const std::vector<double> values{std::istream_iterator<double>(numbers), {}};
    std::vector<std::string> texts;
    for (std::string text; std::getline(words, text, ';');)
        texts.push_back(text);
    vtkSMPropertyHelper helper(property);
    helper.SetNumberOfElements(unsigned(values.size() + texts.size()));
    for (unsigned i = 0; i < values.size(); i++)
        helper.Set(i, values[i]);
    for (unsigned i = 0; i < texts.size(); i++)
        helper.Set(i, texts[i].c_str());
    // On a new proxy, one that does not count as modified would be reset.
    property->Modified();
}

// To 12 digits, since rescaling a map rounds its ends.
std::string Spelled(double value)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(12);
    text << value;
    return text.str();
}

void SetRange(vtkSMProxy *map, double top)
{
    vtkSMTransferFunctionProxy::RescaleTransferFunction(map, 0, top);
    vtkSMTransferFunctionProxy::RescaleTransferFunction(OpacityOf(map), 0, top);
    map->SetAnnotation(FittedTop, Spelled(top).c_str());
}
} // namespace

void fcApplyLook(vtkSMProxy *owner, const std::string &look, vtkSMProxy *target, bool spare)
{
    vtkPVXMLElement *hints = owner->GetHints();
    for (unsigned i = 0; i < hints->GetNumberOfNestedElements(); i++) {
        vtkPVXMLElement *row = hints->GetNestedElement(i);
        vtkSMProperty *property = target->GetProperty(row->GetAttributeOrEmpty("sets"));
        if (property && look == row->GetAttributeOrEmpty("of") &&
            (!spare || property->IsValueDefault()))
            SetValues(property, row);
    }
}

void fcAddMap(vtkSMProxy *filter, const fc_color_map &wanted)
{
    const std::string array = wanted.array, kind = wanted.is_time ? "time" : "dye";
    if (Find(filter, array))
        return;
    vtkNew<vtkSMTransferFunctionManager> maps;
    vtkSMProxy *map =
        maps->GetColorTransferFunction(wanted.array, filter->GetSessionProxyManager());
    if (!vtkSMSettings::GetInstance()->HasSetting((".array_lookup_tables." + array).c_str())) {
        if (wanted.is_time)
            vtkSMTransferFunctionProxy::ApplyPreset(map, fcViridis);
        fcApplyLook(filter, kind + " colours", map);
    }
    fcApplyLook(filter, kind + " opacity", OpacityOf(map));
    vtkSMPropertyHelper(map, "AutomaticRescaleRangeMode").Set(vtkSMTransferFunctionManager::NEVER);
    SetRange(map, 1);
    OpacityOf(map)->UpdateVTKObjects();
    map->UpdateVTKObjects();
}

void fcFitMap(vtkSMProxy *filter, const fc_color_map &wanted)
{
    auto *map = vtkSMTransferFunctionProxy::SafeDownCast(Find(filter, wanted.array));
    double range[2];
    if (!map || !map->HasAnnotation(FittedTop) || !map->GetRange(range) || range[0] != 0 ||
        Spelled(range[1]) != map->GetAnnotation(FittedTop) || !std::isnormal(wanted.top))
        return;
    if (Spelled(wanted.top) != Spelled(range[1]))
        SetRange(map, wanted.top);
    vtkSMPropertyHelper mode(map, "AutomaticRescaleRangeMode");
    if (wanted.grows && mode.GetAsInt() == vtkSMTransferFunctionManager::NEVER)
        mode.Set(vtkSMTransferFunctionManager::GROW_ON_APPLY);
    map->UpdateVTKObjects();
}
