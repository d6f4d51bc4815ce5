#include "fcViewWatcher.h"

#include "fcFigures.h"
#include "fcPipeline.h"

#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqObjectBuilder.h>
#include <pqPropertiesPanel.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <vtkSMProxy.h>

#include <QMainWindow>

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
} // namespace

fcViewWatcher::fcViewWatcher(QObject *parent) : QObject(parent)
{
    pqApplicationCore *core = pqApplicationCore::instance();
    connect(core->getObjectBuilder(), &pqObjectBuilder::filterCreated, this,
            &fcViewWatcher::OnCreated);
    connect(core->getServerManagerModel(), &pqServerManagerModel::sourceAdded, this,
            &fcViewWatcher::WatchPanels);
    connect(core->getServerManagerModel(), &pqServerManagerModel::representationAdded, this,
            &fcViewWatcher::WatchDisplay);
    this->Refresher.setSingleShot(true);
    connect(&this->Refresher, &QTimer::timeout, this, [this] {
        BEGIN_UNDO_EXCLUDE();
        if (!fcIsBusy())
            this->Refresh();
        END_UNDO_EXCLUDE();
    });
}

void fcViewWatcher::OnCreated(pqPipelineSource *filter)
{
    if (!fcIsA(filter, "FCTransport"))
        return;
    this->NewFilters << filter;
    // Setting it only once it is needed would compute everything again.
    fcSetNumber(filter, "TranslucentDyes", 1);
}

// Not before there is a source, so that ParaView's own work after Apply comes first.
void fcViewWatcher::WatchPanels()
{
    for (auto *panel : pqCoreUtilities::mainWidget()->findChildren<pqPropertiesPanel *>())
        connect(panel, QOverload<>::of(&pqPropertiesPanel::applied), this,
                &fcViewWatcher::OnApplied, Qt::UniqueConnection);
}

void fcViewWatcher::WatchDisplay(pqRepresentation *shown)
{
    if (auto *display = qobject_cast<pqDataRepresentation *>(shown))
        connect(display, &pqDataRepresentation::colorArrayNameModified, &this->Refresher,
                QOverload<>::of(&QTimer::start));
}

// This is within Apply's step of undo. With no Python the result is shown alone.
void fcViewWatcher::OnApplied()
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

void fcViewWatcher::Refresh()
{
    for (pqRenderView *view : fcRenderViews())
        if (HasFigureParts(view)) {
            fcCallFigures("refresh", view);
            view->render();
        }
    this->Refresher.stop();
}
