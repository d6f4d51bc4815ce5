#include "vtkSMFCRegionMetricsRepresentationProxy.h"

#include <vtkDataObject.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>

#include <string>
#include <vector>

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

void SetStrings(vtkSMProxy *proxy, const char *property, const std::vector<std::string> &values)
{
    vtkSMPropertyHelper helper(proxy, property);
    helper.SetNumberOfElements(static_cast<unsigned>(values.size()));
    for (unsigned i = 0; i < values.size(); i++)
        helper.Set(i, values[i].c_str());
}

void TitleAxis(vtkSMProxy *view, const char *property, const char *title)
{
    const char *present = vtkSMPropertyHelper(view, property, true).GetAsString();
    if (view->GetProperty(property) && (!present || !*present))
        vtkSMPropertyHelper(view, property).Set(title);
}
} // namespace

vtkStandardNewMacro(vtkSMFCRegionMetricsRepresentationProxy);

// The columns differ in unit, so each axis gets one.
void vtkSMFCRegionMetricsRepresentationProxy::ChooseFirstLook()
{
    const bool age = Measures(this, "ResidenceTime"), dye = Measures(this, "Dye") || !age;
    vtkSMPropertyHelper(this, "UseIndexForXAxis").Set(0);
    vtkSMPropertyHelper(this, "XArrayName").Set("Time");
    SetStrings(this, "SeriesVisibility",
               {"DyeMass", dye ? "1" : "0", "MeanResidenceTime", age ? "1" : "0", "Time", "0",
                "Volume", "0", "DyePeak", "0", "Inflow", "0", "RT1", "0", "RT2", "0"});
    const char *corner = dye ? "1" : "0";
    SetStrings(this, "SeriesPlotCorner",
               {"MeanResidenceTime", corner, "RT1", corner, "RT2", corner});
    this->IsNew = true;
}

void vtkSMFCRegionMetricsRepresentationProxy::AddConsumer(vtkSMProperty *property, vtkSMProxy *view)
{
    this->Superclass::AddConsumer(property, view);
    if (!this->IsNew || !view->IsA("vtkSMViewProxy"))
        return;
    this->IsNew = false;
    const bool age = Measures(this, "ResidenceTime"), dye = Measures(this, "Dye") || !age;
    // The curves rise into the legend's usual corner.
    if (view->GetProperty("LegendLocation") &&
        view->GetProperty("LegendLocation")->IsValueDefault())
        vtkSMPropertyHelper(view, "LegendLocation").Set("Bottom");
    TitleAxis(view, "BottomAxisTitle", "Time");
    if (dye)
        TitleAxis(view, "LeftAxisTitle", "Dye mass");
    if (age)
        TitleAxis(view, dye ? "RightAxisTitle" : "LeftAxisTitle", "Mean residence time");
}
