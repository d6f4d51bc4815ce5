#include "fcAim.h"

#include "fcPipeline.h"

#include <pqActiveObjects.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPropertyHelper.h>

#include <algorithm>

namespace
{
// Whether what is drawn lies elsewhere than in `origin`, which it comes from.
bool IsMoved(pqDataRepresentation *display, pqPipelineSource *origin)
{
    for (pqOutputPort *port = display->getOutputPortFromInput();
         port && port->getSource() != origin; port = fcUpstreamOf(port)) {
        const QString filter = port->getSource()->getProxy()->GetXMLName();
        if (filter.startsWith("Transform") || filter.startsWith("Warp") ||
            filter.startsWith("Reflect"))
            return true;
    }
    const auto differs = [display](const char *property, double usual) {
        const fcPoints values =
            vtkSMPropertyHelper(display->getProxy(), property, true).GetDoubleArray();
        return std::any_of(values.begin(), values.end(), [usual](double v) { return v != usual; });
    };
    // ParaView 5.13 calls the position Translation.
    return differs("Position", 0) || differs("Translation", 0) || differs("Orientation", 0) ||
           differs("Scale", 1);
}

// A surface that the user has put into a volume, to inject on.
bool IsCut(pqDataRepresentation *display, pqOutputPort *grid)
{
    vtkPVDataInformation *data = display->getOutputPortFromInput()->getDataInformation();
    if (data->DataSetTypeIsA(VTK_POLY_DATA))
        return display->getOutputPortFromInput() != grid;
    const int *extent = data->GetExtent();
    const char *kind = vtkSMPropertyHelper(display->getProxy(), "Representation").GetAsString();
    return qstrcmp(kind, "Slice") == 0 && extent[0] < extent[1] && extent[2] < extent[3] &&
           extent[4] < extent[5];
}

fcPoints Ask(pqPipelineSource *filter, const char *method, const fcPoints &given)
{
    vtkSMProxy *proxy = filter->getProxy();
    fcCall(filter, method, given);
    proxy->UpdatePropertyInformation(proxy->GetProperty("Preview"));
    vtkSMPropertyHelper answer(proxy, "Preview");
    fcPoints points = answer.GetDoubleArray();
    // A saved state would hold them.
    answer.SetNumberOfElements(0);
    return points;
}
} // namespace

pqPipelineSource *fcFilterIn(pqRenderView *view)
{
    pqPipelineSource *found = nullptr;
    for (pqDataRepresentation *display : fcDataIn(view)) {
        pqPipelineSource *filter = fcFilterOf(display->getOutputPortFromInput());
        if (filter && (!found || filter == pqActiveObjects::instance().activeSource()))
            found = filter;
    }
    return found;
}

// ParaView's picking renders the view again, so a view of one result alone is spared it.
fcAim fcAimAt(pqRenderView *view, const QPoint &pixel)
{
    const QList<pqDataRepresentation *> shown = fcDataIn(view);
    const bool alone = shown.size() == 1 && fcIsA(shown[0]->getInput(), "FCTransport") &&
                       !IsCut(shown[0], nullptr);
    const fcHit hit = alone ? fcHit() : fcPick(view, pixel);
    fcAim aim;
    aim.Filter = hit.Display ? fcFilterOf(hit.Display->getOutputPortFromInput()) : fcFilterIn(view);
    pqDataRepresentation *display = hit.Display;
    if (!display && aim.Filter)
        display = aim.Filter->getRepresentation(0, view);
    if (display)
        aim.Grid = aim.Filter ? fcUpstreamOf(aim.Filter->getOutputPort(0))
                              : fcGridOf(display->getOutputPortFromInput());
    if (display && aim.Grid && IsMoved(display, aim.Grid->getSource())) {
        aim.Refusal = QObject::tr("This data is drawn moved or scaled. Click on it untransformed.");
        return aim;
    }
    const bool knowsFluid = aim.Grid && aim.Filter && fcLoadPreview(aim.Filter) >= 0;
    if (knowsFluid && !(hit.Display && IsCut(hit.Display, aim.Grid)))
        aim.Point = Ask(aim.Filter, "PreviewPick", fcLineOfSight(view, pixel));
    else if (hit.Display)
        aim.Point.assign(hit.Point.GetData(), hit.Point.GetData() + 3);
    // A rake of no length has points only in the fluid.
    if (knowsFluid && !aim.Point.empty() && fcRakeBetween(aim.Filter, aim.Point, aim.Point).empty())
        aim.Point.clear();
    if (aim.Point.empty())
        aim.Refusal = QObject::tr("There is no fluid here. Click on the flow.");
    return aim;
}

int fcLoadPreview(pqPipelineSource *filter)
{
    if (filter->modifiedState() == pqProxy::UNINITIALIZED ||
        !filter->getProxy()->GetProperty("Preview"))
        return -1;
    const double more = fcCall(filter, "LoadPreview");
    return more >= 0 ? int(more) : -1;
}

fcPoints fcPathsFrom(pqPipelineSource *filter, const fcPoints &point)
{
    return Ask(filter, "PreviewPaths", point);
}

fcPoints fcRakeBetween(pqPipelineSource *filter, fcPoints from, const fcPoints &to)
{
    from.insert(from.end(), to.begin(), to.end());
    return Ask(filter, "PreviewRake", from);
}
