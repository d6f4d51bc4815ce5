#include "fcRunWatcher.h"

#include "../fcVersions.h"
#include "fcPipeline.h"
#include "fcStatus.h"

#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqProgressManager.h>
#include <pqServerManagerModel.h>
#include <vtkAlgorithm.h>
#include <vtkCommand.h>
#include <vtkSMProxy.h>

#include <QAction>
#include <QApplication>
#include <QToolButton>

#include <cmath>

namespace
{
// In milliseconds. Until the first has passed, input waits for the run to end, as it usually does.
const int Patience = 1000, BetweenEvents = 50;

QList<pqPipelineSource *> Sources()
{
    return pqApplicationCore::instance()->getServerManagerModel()->findItems<pqPipelineSource *>();
}
} // namespace

fcRunWatcher::fcRunWatcher(QObject *parent) : QObject(parent)
{
    pqApplicationCore *core = pqApplicationCore::instance();
    connect(core->getServerManagerModel(), &pqServerManagerModel::sourceAdded, this,
            &fcRunWatcher::Watch);
    for (pqPipelineSource *source : Sources())
        this->Watch(source);
    connect(core->getProgressManager(), &pqProgressManager::progressStartEvent, this,
            [this] { this->Clock.start(); });
    connect(core->getProgressManager(), &pqProgressManager::progressEndEvent, this, [this] {
        this->Clock.invalidate();
        this->Tabulating = false;
    });
    this->Idle.setSingleShot(true);
    connect(&this->Idle, &QTimer::timeout, this, &fcRunWatcher::OnIdle);
}

// A filter on a remote server has no object here, and keeps to the progress bar.
void fcRunWatcher::Watch(pqPipelineSource *source)
{
    auto *filter = vtkAlgorithm::SafeDownCast(source->getProxy()->GetClientSideObject());
    if (filter && (filter->IsA("vtkFCTransport") || filter->IsA("vtkFCRegionMetrics")))
        pqCoreUtilities::connect(filter, vtkCommand::ProgressEvent, this,
                                 SLOT(OnProgress(vtkObject *, unsigned long, void *)));

    // One comes before ParaView's own observer, and one after it.
    if (!fcScene() || fcScene() == this->Scene)
        return;
    this->Scene = fcScene();
    auto *scene = vtkObject::SafeDownCast(this->Scene->getProxy()->GetClientSideObject());
    for (const float priority : {100.0F, -100.0F})
        this->Ticks->Connect(scene, vtkCommand::AnimationCueTickEvent, this, SLOT(OnTick()),
                             nullptr, priority);
}

void fcRunWatcher::OnTick()
{
    this->Ticking = !this->Ticking;
}

void fcRunWatcher::OnProgress(vtkObject *caller, unsigned long, void *fraction)
{
    auto *filter = static_cast<vtkAlgorithm *>(caller);
    const bool metrics = filter->IsA("vtkFCRegionMetrics");
    if (!this->Clock.isValid())
        return;
    this->Tabulating |= metrics;
    if (!this->Cancelled && this->Clock.elapsed() > Patience &&
        (!this->SinceEvents.isValid() || this->SinceEvents.elapsed() > BetweenEvents))
        this->TakeEvents();
    // The setter would count as a change and drop the checkpoints. Every pass is stopped until the
    // window is idle, as ParaView asks again for a result that is empty.
    if (this->Cancelled && metrics == this->Tabulating && *static_cast<double *>(fraction) < 1) {
        filter->AbortExecute = 1;
        if (!metrics && !this->Stopped.contains(filter))
            this->Stopped << filter;
    }
}

void fcRunWatcher::TakeEvents()
{
    QMainWindow *window = fcMainWindow();
    if (!this->Button && window) {
        this->Button = new QPushButton(tr("Cancel (Esc)"), window);
        this->Button->setObjectName("FCCancel");
        this->Button->setFocusPolicy(Qt::NoFocus);
        // A taller status bar would resize the view.
        this->Button->setFixedHeight(window->statusBar()->height() - 5);
        window->statusBar()->insertPermanentWidget(0, this->Button);
    }
    if (this->Button)
        this->Button->show();
    this->Idle.start(0);
    // The filter that is installed last is asked first.
    qApp->installEventFilter(this);
    QApplication::processEvents();
    qApp->removeEventFilter(this);
    this->SinceEvents.start();
}

// Pause does the same, as it could not be pressed otherwise.
bool fcRunWatcher::IsCancelClick(const QPoint &place) const
{
    if (this->Button && this->Button->rect().contains(this->Button->mapFromGlobal(place)))
        return true;
    auto *tool = qobject_cast<QToolButton *>(QApplication::widgetAt(place));
    return tool && tool->defaultAction() && tool->defaultAction()->objectName() == "actionVCRPlay";
}

bool fcRunWatcher::eventFilter(QObject *target, QEvent *event)
{
    switch (event->type()) {
    case QEvent::ShortcutOverride:
    case QEvent::KeyPress:
        if (static_cast<QKeyEvent *>(event)->key() == Qt::Key_Escape)
            this->Cancel();
        return true;
    case QEvent::MouseButtonPress:
        if (this->IsCancelClick(fcScreenPosition(*static_cast<QMouseEvent *>(event)).toPoint()))
            this->Cancel();
        return true;
    case QEvent::Close:
    case QEvent::Quit:
        event->ignore();
        return true;
    case QEvent::Resize:
        if (auto *window = qobject_cast<QWindow *>(target))
            this->Resized << window;
        return target->isWindowType();
    case QEvent::Paint:
        return target->inherits("QOpenGLWidget");
    // A timer or a socket whose event is dropped stays due.
    case QEvent::Timer:
    case QEvent::SockAct:
    case QEvent::Shortcut:
    case QEvent::Drop:
    case QEvent::Enter:
        return true;
    default:
        return dynamic_cast<QInputEvent *>(event) != nullptr;
    }
}

void fcRunWatcher::Cancel()
{
    this->Cancelled = true;
    if (pqAnimationScene *scene = fcScene())
        scene->pause();
}

void fcRunWatcher::OnIdle()
{
    if (this->Ticking) {
        this->Idle.start(BetweenEvents);
        return;
    }
    if (this->Button)
        this->Button->hide();
    for (QWindow *window : this->Resized)
        if (window)
            QApplication::postEvent(window, new QResizeEvent(window->size(), QSize()));
    this->Resized.clear();
    for (pqRenderView *view : fcRenderViews())
        view->widget()->update();
    if (!this->Cancelled)
        return;
    this->Cancelled = false;
    fcShowStatus(tr("Cancelled."));
    this->ShowWhatIsKept();
}

// The time only ever goes back. If the run had come further, as in saving a movie, it stays.
void fcRunWatcher::ShowWhatIsKept()
{
    const QList<vtkObject *> stopped = this->Stopped;
    this->Stopped.clear();
    pqAnimationScene *scene = fcScene();
    if (!scene || stopped.isEmpty())
        return;
    const double asked = scene->getAnimationTime();
    double time = asked;
    for (pqPipelineSource *source : Sources())
        if (stopped.contains(vtkObject::SafeDownCast(source->getProxy()->GetClientSideObject()))) {
            const double kept = fcCall(source, "GetTimeKept");
            time = std::fmin(time, kept);
            // With nothing to go back to, it would only start again.
            if (kept != asked)
                source->getProxy()->MarkModified(source->getProxy());
        }
    if (time < asked) {
        fcSetTime(time);
        fcTraceTime();
        fcShowStatus(tr("Cancelled at time %1. A later time goes on from there.").arg(time));
    }
    pqApplicationCore::instance()->render();
}
