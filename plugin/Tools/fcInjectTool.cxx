#include "fcInjectTool.h"

#include "../fcVersions.h"
#include "fcAim.h"
#include "fcInjection.h"
#include "fcPipeline.h"
#include "fcStatus.h"

#include <pqActiveObjects.h>
#include <vtkPVDataInformation.h>
#include <vtkPVRenderView.h>
#include <vtkSMPropertyHelper.h>

#include <QApplication>
#include <QElapsedTimer>

namespace
{
const int LoadingSpell = 15; // milliseconds, between which the pointer is followed
const double LongRun = 1e8;  // steps times nodes, which take about three seconds

pqRenderView *ViewOf(QWidget *widget)
{
    for (pqRenderView *view : fcRenderViews())
        if (widget && !widget->inherits("QLabel") &&
            (view->widget() == widget || view->widget()->isAncestorOf(widget)))
            return view;
    return nullptr;
}

// A selection tool has the mouse while it is on.
bool IsSelecting(pqRenderView *view)
{
    const int mode = vtkSMPropertyHelper(view->getProxy(), "InteractionMode").GetAsInt();
    return mode != vtkPVRenderView::INTERACTION_MODE_2D &&
           mode != vtkPVRenderView::INTERACTION_MODE_3D;
}

// VTK counts device pixels, from the bottom.
QPoint PixelOf(QWidget *widget, const QMouseEvent &event)
{
    return QPoint(event.pos().x(), widget->height() - 1 - event.pos().y()) *
           widget->devicePixelRatioF();
}

QString Usage()
{
    return QObject::tr("Click injects, Shift-click adds, Shift-drag lays a rake, Ctrl-click "
                       "removes, Esc ends.");
}
} // namespace

fcInjectTool::fcInjectTool(QAction *button)
    : QObject(button), Button(button), Player(new fcPlayer(this))
{
    button->setToolTip(tr("Inject dye where you click on the flow.") + "\n" + Usage());
    button->setCheckable(true);
    connect(button, &QAction::toggled, this, &fcInjectTool::SetActive);
    this->Previewer.setSingleShot(true);
    this->Loader.setSingleShot(true);
    this->Loader.setParent(this);
    connect(&this->Previewer, &QTimer::timeout, this, &fcInjectTool::Preview);
    connect(&this->Loader, &QTimer::timeout, this, &fcInjectTool::LoadMore);
}

// Filtering the whole application covers views that are opened while the tool is on.
void fcInjectTool::SetActive(bool active)
{
    this->Press.reset();
    this->Raking = false;
    if (!active) {
        qApp->removeEventFilter(this);
        this->Player->Stop();
        this->Loader.stop();
        this->Point(nullptr, {});
        for (pqRenderView *view : fcRenderViews())
            view->setCursor(Qt::ArrowCursor);
        fcShowStatus({});
        return;
    }
    const QString obstacle = fcFindObstacle();
    if (!obstacle.isEmpty() || (fcOnlyGrid() && !fcPrepare(fcOnlyGrid()))) {
        this->Button->setChecked(false);
        fcRefuse(obstacle);
        return;
    }
    qApp->installEventFilter(this);
    this->Loader.start();
    fcShowStatus(tr("Click on the flow to inject dye there."));
}

bool fcInjectTool::eventFilter(QObject *target, QEvent *event)
{
    auto *widget = qobject_cast<QWidget *>(target);
    switch (event->type()) {
    case QEvent::ShortcutOverride:
        if (static_cast<QKeyEvent *>(event)->key() == Qt::Key_Escape &&
            !QApplication::activeModalWidget() && !QApplication::activePopupWidget())
            this->Button->setChecked(false);
        return false;
    case QEvent::Enter:
        if (pqRenderView *view = ViewOf(widget))
            if (!IsSelecting(view))
                view->setCursor(Qt::CrossCursor);
        return false;
    case QEvent::Leave:
        if (this->View && ViewOf(widget) == this->View)
            this->Point(nullptr, {});
        return false;
    case QEvent::MouseButtonPress:
    case QEvent::MouseButtonDblClick:
    case QEvent::MouseButtonRelease:
    case QEvent::MouseMove: {
        pqRenderView *view = event->spontaneous() ? ViewOf(widget) : nullptr;
        return view && !IsSelecting(view) &&
               this->OnMouse(widget, view, static_cast<QMouseEvent *>(event));
    }
    default:
        return false;
    }
}

// The view does not see a click at all, as the points' 3D widget has its own Shift and Ctrl clicks.
bool fcInjectTool::OnMouse(QWidget *widget, pqRenderView *view, QMouseEvent *event)
{
    const QPoint pixel = PixelOf(widget, *event);
    if (event->type() == QEvent::MouseMove) {
        const bool dragged = this->Press && (event->pos() - this->Press->pos()).manhattanLength() >=
                                                QApplication::startDragDistance();
        this->Raking |= dragged && this->Press->modifiers() == Qt::ShiftModifier;
        if (dragged && !this->Raking) {
            const std::unique_ptr<QMouseEvent> press = std::move(this->Press);
            QApplication::sendEvent(widget, press.get());
        }
        this->Point(this->Press || !event->buttons() ? view : nullptr, pixel);
        return this->Press != nullptr;
    }
    if (event->button() != Qt::LeftButton)
        return false;
    if (event->type() != QEvent::MouseButtonRelease) {
        this->Press.reset(new QMouseEvent(QEvent::MouseButtonPress, event->pos(),
                                          fcScreenPosition(*event), event->button(),
                                          event->buttons(), event->modifiers()));
        this->PressedPixel = pixel;
        return true;
    }
    const std::unique_ptr<QMouseEvent> press = std::move(this->Press);
    const bool raked = this->Raking;
    this->Raking = false;
    if (!press || fcIsBusy())
        return press != nullptr;
    // The dye takes the preview's place, until the pointer moves on.
    this->Point(nullptr, {});
    pqActiveObjects::instance().setActiveView(view);
    const QString refusal = raked ? this->OnRake(view, this->PressedPixel, pixel)
                                  : this->OnClick(view, this->PressedPixel, press->modifiers());
    fcRefuse(refusal);
    return true;
}

QString fcInjectTool::OnClick(pqRenderView *view, const QPoint &pixel, Qt::KeyboardModifiers keys)
{
    if (keys & Qt::ControlModifier)
        return fcRemovePoint(view, pixel)
                   ? QString()
                   : tr("There is no injection point here. Ctrl-click on one to remove it.");
    fcAim aim = fcAimAt(view, pixel);
    if (!aim.Refusal.isEmpty())
        return aim.Refusal;
    // Only a filter knows where the fluid is.
    if (!aim.Filter || !fcHasResult(aim.Filter)) {
        if (!fcPrepare(aim.Grid))
            return {};
        aim = fcAimAt(view, pixel);
    }
    if (aim.Refusal.isEmpty() && aim.Filter)
        this->Inject(aim.Filter, aim.Point, keys.testFlag(Qt::ShiftModifier));
    return aim.Refusal;
}

namespace
{
// Empty unless both ends are in the fluid of one filter, which is then *filter.
fcPoints RakeIn(pqRenderView *view, const QPoint &from, const QPoint &to, pqPipelineSource **filter)
{
    // An end that is off the flow is drawn in until it is on it.
    const auto end = [view](const QPoint &own, const QPoint &other) {
        const int tries = 24;
        fcAim aim;
        for (int k = 0; k < tries && aim.Point.empty(); k++)
            aim = fcAimAt(view, own + (other - own) * (double(k) / tries));
        return aim;
    };
    const fcAim first = end(from, to), last = end(to, from);
    *filter = first.Filter;
    if (!first.Filter || first.Filter != last.Filter || first.Point.empty() || last.Point.empty())
        return {};
    return fcRakeBetween(first.Filter, first.Point, last.Point);
}
} // namespace

QString fcInjectTool::OnRake(pqRenderView *view, const QPoint &from, const QPoint &to)
{
    pqPipelineSource *filter;
    const fcPoints rake = RakeIn(view, from, to, &filter);
    if (rake.empty())
        return tr("There is no fluid along this line. Drag across the flow.");
    this->Inject(filter, rake, true);
    return {};
}

// A click must answer at once. So where the way to the time shown has been long, it starts over.
void fcInjectTool::Inject(pqPipelineSource *filter, const fcPoints &points, bool add)
{
    const double nodes =
        double(filter->getOutputPort(0)->getDataInformation()->GetNumberOfPoints());
    if (fcScene() && fcCall(filter, "GetStepsTaken") * nodes > LongRun) {
        fcSetTime(fcScene()->getClockTimeRange().first);
        fcTraceTime();
    }
    fcInject(filter, points, add);
    this->Player->PlayIfAtStart(filter);
}

// With no view, the preview goes.
void fcInjectTool::Point(pqRenderView *view, const QPoint &pixel)
{
    if (view != this->View)
        delete this->Overlay;
    this->View = view;
    this->Pixel = pixel;
    if (view)
        this->Previewer.start();
}

void fcInjectTool::Preview()
{
    if (!this->View || fcIsBusy())
        return;
    if (!this->Overlay)
        this->Overlay = new fcOverlay(this->View, Usage());
    if (this->Raking) {
        pqPipelineSource *filter;
        this->Overlay->Draw({}, RakeIn(this->View, this->PressedPixel, this->Pixel, &filter));
        fcShowStatus(tr("A smaller Injection Radius gives more points."));
        return;
    }
    const fcAim aim = fcFilterIn(this->View) ? fcAimAt(this->View, this->Pixel) : fcAim();
    const bool traces = aim.Filter && !aim.Point.empty() && fcLoadPreview(aim.Filter) >= 0;
    this->Overlay->Draw(traces ? fcPathsFrom(aim.Filter, aim.Point) : fcPoints(), aim.Point);
    if (!this->Loader.isActive())
        this->Loader.start(0);
}

// The paths grow as the frames come in. While the dye plays, reading other frames would slow it.
void fcInjectTool::LoadMore()
{
    pqRenderView *view = this->View ? this->View.data() : fcActiveRenderView();
    if (!view || fcIsBusy() || this->Player->IsPlaying())
        return;
    pqPipelineSource *filter = fcFilterIn(view);
    QElapsedTimer clock;
    clock.start();
    int loaded = 0;
    while (filter && clock.elapsed() < LoadingSpell && fcLoadPreview(filter) > 0)
        loaded++;
    if (loaded == 0)
        return;
    this->Loader.start(0);
    if (this->View)
        this->Previewer.start();
}
