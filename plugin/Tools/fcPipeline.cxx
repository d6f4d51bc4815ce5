#include "fcPipeline.h"

#include <pqActiveObjects.h>
#include <pqAnimationManager.h>
#include <pqPVApplicationCore.h>
#include <pqPipelineFilter.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <vtkClientServerStream.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSession.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTrace.h>

#include <cmath>

bool fcIsA(pqPipelineSource *source, const char *proxyName)
{
    return source && qstrcmp(source->getProxy()->GetXMLName(), proxyName) == 0;
}

pqOutputPort *fcUpstreamOf(pqOutputPort *port)
{
    auto *filter = qobject_cast<pqPipelineFilter *>(port->getSource());
    return filter ? filter->getInputs(filter->getInputPortName(0)).value(0) : nullptr;
}

pqPipelineSource *fcConsumerOf(pqPipelineSource *source, const char *proxyName)
{
    for (pqPipelineSource *consumer :
         source ? source->getAllConsumers() : QList<pqPipelineSource *>())
        if (fcIsA(consumer, proxyName))
            return consumer;
    return nullptr;
}

pqOutputPort *fcGridOf(pqOutputPort *data)
{
    pqOutputPort *mesh = nullptr;
    for (pqOutputPort *port = data; port; port = fcUpstreamOf(port)) {
        if (port->getDataInformation()->IsDataStructured())
            return port;
        if (!mesh || mesh->getDataInformation()->DataSetTypeIsA(VTK_POLY_DATA))
            mesh = port;
    }
    return mesh;
}

pqPipelineSource *fcFilterOf(pqOutputPort *data)
{
    for (pqOutputPort *port = data; port; port = fcUpstreamOf(port))
        if (fcIsA(port->getSource(), "FCTransport"))
            return port->getSource();
    pqPipelineSource *found = nullptr;
    if (pqOutputPort *grid = fcGridOf(data))
        for (pqPipelineSource *consumer : grid->getConsumers())
            if (fcIsA(consumer, "FCTransport") &&
                (!found || consumer == pqActiveObjects::instance().activeSource()))
                found = consumer;
    return found;
}

bool fcHasResult(pqPipelineSource *filter)
{
    return filter->modifiedState() != pqProxy::UNINITIALIZED &&
           filter->getOutputPort(0)->getDataInformation()->GetNumberOfPoints() > 0;
}

QString fcWhereAgeStarts(pqPipelineSource *filter)
{
    const QString report =
        QString::fromUtf8(vtkSMPropertyHelper(filter->getProxy(), "Report").GetAsString());
    const QString sides =
        report.section("Sides: ", 1).section('\n', 0, 0).section("; the", 0, 0).remove('.');
    return QObject::tr(
               "Residence time is 0 at the first time, and wherever fluid enters. The sides are "
               "now: %1. If one is really a wall, set it under Boundaries in the panel.")
        .arg(sides);
}

QList<pqRenderView *> fcRenderViews()
{
    return pqApplicationCore::instance()->getServerManagerModel()->findItems<pqRenderView *>();
}

pqRenderView *fcActiveRenderView()
{
    return qobject_cast<pqRenderView *>(pqActiveObjects::instance().activeView());
}

QList<pqDataRepresentation *> fcDataIn(pqRenderView *view)
{
    QList<pqDataRepresentation *> found;
    for (pqRepresentation *shown : view->getRepresentations()) {
        auto *display = qobject_cast<pqDataRepresentation *>(shown);
        if (display && display->isVisible() && display->getInput() &&
            display->getProxy()->GetProperty("ColorArrayName") &&
            !display->getInput()->getProxy()->HasAnnotation("FCFigureRole"))
            found << display;
    }
    return found;
}

pqAnimationScene *fcScene()
{
    pqPVApplicationCore *core = pqPVApplicationCore::instance();
    return core ? core->animationManager()->getActiveScene() : nullptr;
}

// On the scene's signal of a tick, ParaView would take the user's input in the middle of this.
void fcSetTime(double time)
{
    pqAnimationScene *scene = fcScene();
    if (!scene || scene->getAnimationTime() == time)
        return;
    BEGIN_UNDO_EXCLUDE();
    scene->blockSignals(true);
    scene->setAnimationTime(time);
    scene->blockSignals(false);
    Q_EMIT scene->animationTime(time);
    END_UNDO_EXCLUDE();
}

void fcTraceTime()
{
    if (!fcScene())
        return;
    const QString line = QString("GetAnimationScene().AnimationTime = %1")
                             .arg(fcScene()->getAnimationTime(), 0, 'g', 17);
    SM_SCOPED_TRACE(TraceText).arg(qPrintable(line));
}

bool fcIsBusy()
{
    pqServer *server = pqActiveObjects::instance().activeServer();
    return !server || server->session()->GetPendingProgress();
}

double fcCall(pqPipelineSource *filter, const char *method, const std::vector<double> &arguments)
{
    vtkSMProxy *proxy = filter->getProxy();
    vtkClientServerStream call;
    call << vtkClientServerStream::Invoke << VTKOBJECT(proxy) << method;
    for (const double argument : arguments)
        call << argument;
    call << vtkClientServerStream::End;
    proxy->GetSession()->ExecuteStream(proxy->GetLocation(), call);
    double result;
    return proxy->GetSession()->GetLastResult(proxy->GetLocation()).GetArgument(0, 0, &result)
               ? result
               : NAN;
}

void fcSetNumber(pqPipelineSource *source, const char *property, double value)
{
    vtkSMProxy *proxy = source->getProxy();
    SM_SCOPED_TRACE(PropertiesModified).arg("proxy", proxy);
    vtkSMPropertyHelper(proxy, property).Set(value);
    proxy->UpdateVTKObjects();
}
