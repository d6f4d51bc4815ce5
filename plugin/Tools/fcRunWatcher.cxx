#include "fcRunWatcher.h"

#include "fcStatus.h"

#include <pqAnimationManager.h>
#include <pqAnimationScene.h>
#include <pqPVApplicationCore.h>
#include <pqProgressManager.h>
#include <pqServerManagerModel.h>
#include <vtkCommand.h>
#include <vtkSMProxy.h>

#include <QGuiApplication>

#include <algorithm>

namespace
{
const double Patience = 1.5; // seconds before a run is worth a word

QString Spelled(double seconds)
{
    return seconds < 90 ? QObject::tr("%1 s").arg(std::max(1.0, seconds), 0, 'f', 0)
                        : QObject::tr("%1 min").arg(seconds / 60, 0, 'f', 0);
}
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
    const double done = *static_cast<double *>(fraction);
    if (!this->Clock.isValid())
        return;
    // The pipeline reports 0 and 1 round each of a run's many passes.
    if (done > 0 && done < 1) {
        if (!this->Leader || !this->Leader->IsA("vtkFCRegionMetrics"))
            this->Leader = filter;
        if (filter == this->Leader)
            this->Fraction = done;
    }
    const double elapsed = static_cast<double>(this->Clock.elapsed()) / 1000;
    if (!this->Cancelled && elapsed > Patience && this->Fraction > 0) {
        this->Told = true;
        fcShowStatus(tr("About %1 left. Hold Ctrl+Shift to cancel.")
                         .arg(Spelled(elapsed * (1 / this->Fraction - 1))));
        if (QGuiApplication::queryKeyboardModifiers() == (Qt::ControlModifier | Qt::ShiftModifier))
            this->Cancel();
    }
    // The setter would count as a change and drop the checkpoints. Every pass is stopped, as the
    // pipeline asks again for a result that is empty.
    if (this->Cancelled && done < 1)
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
        fcShowStatus(this->Cancelled ? tr("Cancelled. Go to another time, or change a setting.")
                                     : QString());
    this->Clock.invalidate();
    this->Leader = nullptr;
    this->Fraction = 0;
    this->Told = this->Cancelled = false;
}
