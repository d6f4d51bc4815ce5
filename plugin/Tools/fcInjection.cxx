#include "fcInjection.h"

#include "fcPipeline.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqObjectBuilder.h>
#include <pqPropertiesPanel.h>
#include <pqUndoStack.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMTrace.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <QLineF>

namespace
{
const double Reach = 30; // how many pixels from a point a click still removes it

// A property of a reader's Qt object: the user has said that its frames are 1 apart.
const char *const Confirmed = "fcTimesConfirmed";

// Edits in the panel that are not yet applied count.
QString Choice(pqPipelineSource *filter, const char *property)
{
    return vtkSMUncheckedPropertyHelper(filter->getProxy(), property).GetAsString();
}

fcPoints PointsOf(pqPipelineSource *filter)
{
    if (Choice(filter, "DyeSource") != "Points" || Choice(filter, "Mode") == "Residence Time")
        return {};
    return vtkSMUncheckedPropertyHelper(filter->getProxy(), "InjectionPoints").GetDoubleArray();
}

// The panel's Apply also shows a new filter, hides its input and updates the animation's times.
void PressApply()
{
    for (auto *panel : pqCoreUtilities::mainWidget()->findChildren<pqPropertiesPanel *>())
        if (panel->panelMode() & pqPropertiesPanel::SOURCE_PROPERTIES)
            panel->apply();
}

void Apply(pqPipelineSource *filter, const fcPoints &points)
{
    pqActiveObjects::instance().setActiveSource(filter);
    vtkSMProxy *proxy = filter->getProxy();
    {
        SM_SCOPED_TRACE(PropertiesModified).arg("proxy", proxy);
        if (Choice(filter, "Mode") == "Residence Time")
            vtkSMPropertyHelper(proxy, "Mode").Set("Both");
        vtkSMPropertyHelper(proxy, "DyeSource").Set(points.empty() ? "None" : "Points");
        if (!points.empty())
            vtkSMPropertyHelper(proxy, "InjectionPoints")
                .Set(points.data(), static_cast<unsigned>(points.size()));
        proxy->UpdateVTKObjects();
    }
    PressApply();
}

// How many frames a reader has, if it only numbers them 0, 1, 2 and so on. Otherwise 0.
int CountUntimedFrames(pqPipelineSource *reader)
{
    vtkSMProxy *proxy = reader->getProxy();
    const fcPoints times = vtkSMPropertyHelper(proxy, "TimestepValues", true).GetDoubleArray();
    for (size_t frame = 0; frame < times.size(); frame++)
        if (times[frame] != double(frame))
            return 0;
    const auto files = [proxy](const char *property) {
        return vtkSMPropertyHelper(proxy, property, true).GetNumberOfElements();
    };
    const bool untimed =
        fcIsA(reader, "PIVReader")
            ? vtkSMUncheckedPropertyHelper(proxy, "FrameInterval").GetAsDouble() == 0
            : files("FileName") == times.size() || files("FileNames") == times.size();
    return untimed && times.size() > 1 && !reader->property(Confirmed).toBool() ? int(times.size())
                                                                                : 0;
}

// Null if a filter on the way has given the frames other times.
pqPipelineSource *ReaderOf(pqOutputPort *grid)
{
    for (; fcUpstreamOf(grid); grid = fcUpstreamOf(grid))
        if (QString(grid->getSource()->getProxy()->GetXMLName()).startsWith("Temporal"))
            return nullptr;
    return grid->getSource();
}
} // namespace

pqOutputPort *fcOnlyGrid()
{
    pqPipelineSource *active = pqActiveObjects::instance().activeSource();
    if (active && active->modifiedState() == pqProxy::UNINITIALIZED)
        return active->getOutputPort(0);
    pqRenderView *view = fcActiveRenderView();
    pqOutputPort *only = nullptr;
    for (pqDataRepresentation *display : view ? fcDataIn(view) : QList<pqDataRepresentation *>()) {
        pqPipelineSource *filter = fcFilterOf(display->getOutputPortFromInput());
        pqOutputPort *grid = filter ? fcUpstreamOf(filter->getOutputPort(0))
                                    : fcGridOf(display->getOutputPortFromInput());
        if (only && grid != only)
            return nullptr;
        only = grid;
    }
    return only;
}

QString fcFindObstacle()
{
    pqServer *server = pqActiveObjects::instance().activeServer();
    if (!server || !server->proxyManager()->HasDefinition("filters", "FCTransport"))
        return QObject::tr(
            "The FCTransport plugin is not loaded. Load it in Tools > Manage Plugins.");
    if (!pqActiveObjects::instance().activeSource() && !fcOnlyGrid())
        return QObject::tr("There is no flow yet. Open its files with File > Open.");
    return {};
}

pqPipelineSource *fcPrepare(pqOutputPort *grid)
{
    pqPipelineSource *reader = ReaderOf(grid);
    pqPipelineSource *filter = fcFilterOf(grid);
    const bool scaled =
        filter && vtkSMUncheckedPropertyHelper(filter->getProxy(), "TimeScale").GetAsDouble() != 1;
    const int untimed = reader && !scaled ? CountUntimedFrames(reader) : 0;
    const double interval = untimed ? fcAskForInterval(untimed) : 1;
    if (interval == 0)
        return nullptr;
    if (untimed && interval == 1)
        reader->setProperty(Confirmed, true);
    if (filter && !untimed && filter->modifiedState() != pqProxy::UNINITIALIZED)
        return filter;

    BEGIN_UNDO_SET(QObject::tr("Prepare for Dye"));
    const bool inReader = untimed && fcIsA(reader, "PIVReader");
    if (inReader)
        fcSetNumber(reader, "FrameInterval", interval);
    const bool isNew = !filter;
    if (isNew) {
        PressApply();
        if (fcScene())
            fcSetTime(fcScene()->getClockTimeRange().first);
        fcTraceTime();
        filter = pqApplicationCore::instance()->getObjectBuilder()->createFilter(
            "filters", "FCTransport", grid->getSource(), grid->getPortNumber());
    }
    if (untimed && !inReader)
        fcSetNumber(filter, "TimeScale", interval);
    isNew ? Apply(filter, {}) : PressApply();
    END_UNDO_SET();
    return filter;
}

void fcInject(pqPipelineSource *filter, const fcPoints &points, bool add)
{
    fcPoints all = add ? PointsOf(filter) : fcPoints();
    all.insert(all.end(), points.begin(), points.end());
    BEGIN_UNDO_SET(QObject::tr("Inject Dye"));
    Apply(filter, all);
    END_UNDO_SET();
}

void fcShowAge(pqPipelineSource *filter)
{
    BEGIN_UNDO_SET(QObject::tr("Residence Time"));
    pqActiveObjects::instance().setActiveSource(filter);
    {
        vtkSMProxy *proxy = filter->getProxy();
        SM_SCOPED_TRACE(PropertiesModified).arg("proxy", proxy);
        vtkSMPropertyHelper(proxy, "Mode").Set("Residence Time");
        proxy->UpdateVTKObjects();
    }
    PressApply();
    END_UNDO_SET();
    if (fcScene())
        fcSetTime(fcScene()->getClockTimeRange().second);
    fcTraceTime();
}

bool fcRemovePoint(pqRenderView *view, const QPoint &pixel)
{
    pqPipelineSource *owner = nullptr;
    fcPoints rest;
    double nearest = Reach * view->widget()->devicePixelRatioF();
    for (pqDataRepresentation *display : fcDataIn(view)) {
        pqPipelineSource *filter = fcFilterOf(display->getOutputPortFromInput());
        const fcPoints points = filter ? PointsOf(filter) : fcPoints();
        for (auto point = points.begin(); points.end() - point >= 3; point += 3) {
            const double distance = QLineF(fcPixelOf(view, vtkVector3d(&*point)), pixel).length();
            if (distance >= nearest)
                continue;
            nearest = distance;
            owner = filter;
            rest.assign(points.begin(), point);
            rest.insert(rest.end(), point + 3, points.end());
        }
    }
    if (!owner)
        return false;
    BEGIN_UNDO_SET(QObject::tr("Remove Injection Point"));
    Apply(owner, rest);
    END_UNDO_SET();
    return true;
}
