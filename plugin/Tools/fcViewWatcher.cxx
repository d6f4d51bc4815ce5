#include "fcFigures.h"
#include "fcPipeline.h"
#include "fcToolBar.h"

#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqObjectBuilder.h>
#include <pqPropertiesPanel.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <vtkSMProxy.h>

#include <QPointer>
#include <QTimer>

namespace
{
// Others are spared starting Python.
bool HasFigureParts(pqRenderView *view)
{
    for (pqRepresentation *shown : view->getRepresentations()) {
        auto *display = qobject_cast<pqDataRepresentation *>(shown);
        if (display && display->isVisible() && display->getInput() &&
            display->getInput()->getProxy()->HasAnnotation("FCFigureRole"))
            return true;
    }
    return false;
}

struct Watcher : QObject {
    using QObject::QObject;

    void Refresh()
    {
        for (pqRenderView *view : fcRenderViews())
            if (HasFigureParts(view)) {
                fcCallFigures("refresh", view);
                view->render();
            }
        this->Refresher.stop();
    }

    // This is within Apply's step of undo. With no Python the result is shown alone.
    void OnApplied()
    {
        pqRenderView *view = fcActiveRenderView();
        const auto filters = this->NewFilters;
        for (const QPointer<pqPipelineSource> &filter : filters) {
            if (filter && !fcHasResult(filter))
                continue;
            this->NewFilters.removeAll(filter);
            if (filter && view && filter->getRepresentation(0, view))
                fcCallFigures("show_flow", view, {}, filter);
        }
        this->Refresh();
    }

    void OnCreated(pqPipelineSource *filter)
    {
        if (!fcIsA(filter, "FCTransport"))
            return;
        this->NewFilters << filter;
        // Setting it only once it is needed would compute everything again.
        fcSetNumber(filter, "TranslucentDyes", 1);
    }

    // Not before there is a source, so that ParaView's own work after Apply comes first.
    void WatchPanels()
    {
        for (auto *panel : pqCoreUtilities::mainWidget()->findChildren<pqPropertiesPanel *>())
            connect(panel, QOverload<>::of(&pqPropertiesPanel::applied), this, &Watcher::OnApplied,
                    Qt::UniqueConnection);
    }

    void WatchDisplay(pqRepresentation *shown)
    {
        if (auto *display = qobject_cast<pqDataRepresentation *>(shown))
            connect(display, &pqDataRepresentation::colorArrayNameModified, &this->Refresher,
                    QOverload<>::of(&QTimer::start));
    }

    QList<QPointer<pqPipelineSource>> NewFilters; // that the user has made, and have no result yet
    QTimer Refresher;
};
} // namespace

void fcWatchViews(QObject *owner)
{
    auto *watcher = new Watcher(owner);
    pqObjectBuilder *builder = pqApplicationCore::instance()->getObjectBuilder();
    pqServerManagerModel *model = pqApplicationCore::instance()->getServerManagerModel();
    QObject::connect(builder, &pqObjectBuilder::filterCreated, watcher, &Watcher::OnCreated);
    QObject::connect(model, &pqServerManagerModel::sourceAdded, watcher, &Watcher::WatchPanels);
    QObject::connect(model, &pqServerManagerModel::representationAdded, watcher,
                     &Watcher::WatchDisplay);
    watcher->Refresher.setSingleShot(true);
    QObject::connect(&watcher->Refresher, &QTimer::timeout, watcher, [watcher] {
        BEGIN_UNDO_EXCLUDE();
        if (!fcIsBusy())
            watcher->Refresh();
        END_UNDO_EXCLUDE();
    });
}
