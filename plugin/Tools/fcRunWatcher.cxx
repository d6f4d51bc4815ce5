#include "fcRunWatcher.h"

#include "fcStatus.h"

#include <pqAnimationManager.h>
#include <pqAnimationScene.h>
#include <pqPVApplicationCore.h>
#include <pqProgressManager.h>
#include <pqServerManagerModel.h>
#include <vtkAlgorithm.h>
#include <vtkCommand.h>
#include <vtkSMProxy.h>

#include <QGuiApplication>

namespace
{
const int Patience = 2000; // milliseconds before a run is worth a word
} // namespace

fcRunWatcher::fcRunWatcher(QObject *parent) : QObject(parent)
{
    pqApplicationCore *core = pqApplicationCore::instance();
    connect(core->getServerManagerModel(), &pqServerManagerModel::sourceAdded, this,
            &fcRunWatcher::Watch);
    for (auto *source : core->getServerManagerModel()->findItems<pqPipelineSource *>())
        this->Watch(source);
    connect(core->getProgressManager(), &pqProgressManager::progressStartEvent, this,
            [this] { this->Clock.start(); });
    connect(core->getProgressManager(), &pqProgressManager::progressEndEvent, this,
            &fcRunWatcher::OnEnd);
}

// A filter on a remote server has no object here, and keeps to the progress bar.
void fcRunWatcher::Watch(pqPipelineSource *source)
{
    auto *filter = vtkAlgorithm::SafeDownCast(source->getProxy()->GetClientSideObject());
    if (filter && (filter->IsA("vtkFCTransport") || filter->IsA("vtkFCRegionMetrics")))
        filter->AddObserver(vtkCommand::ProgressEvent, this, &fcRunWatcher::OnProgress);
}

void fcRunWatcher::OnProgress(vtkObject *caller, unsigned long, void *fraction)
{
    auto *filter = static_cast<vtkAlgorithm *>(caller);
    const bool metrics = filter->IsA("vtkFCRegionMetrics");
    if (!this->Clock.isValid())
        return;
    this->Tabulating |= metrics;
    if (!this->Cancelled && this->Clock.elapsed() > Patience) {
        this->Told = true;
        fcShowStatus(tr("Computing. Hold Ctrl+Shift to cancel."));
        if (QGuiApplication::queryKeyboardModifiers() == (Qt::ControlModifier | Qt::ShiftModifier))
            this->Cancel();
    }
    // The setter would count as a change and drop the checkpoints. Every pass is stopped, as the
    // pipeline asks again for a result that is empty.
    if (this->Cancelled && metrics == this->Tabulating && *static_cast<double *>(fraction) < 1)
        filter->AbortExecute = 1;
}

void fcRunWatcher::Cancel()
{
    this->Cancelled = true;
    if (pqPVApplicationCore *core = pqPVApplicationCore::instance())
        if (pqAnimationScene *scene = core->animationManager()->getActiveScene())
            scene->pause();
}

void fcRunWatcher::OnEnd()
{
    if (this->Told)
        fcShowStatus({});
    if (this->Cancelled)
        qWarning("Cancelled, so the result is empty. Go to another time, or change a setting.");
    this->Clock.invalidate();
    this->Tabulating = this->Told = this->Cancelled = false;
}
