#include "fcToolBar.h"

#include "fcBanner.h"
#include "fcFigureDialog.h"
#include "fcInjectTool.h"
#include "fcInjection.h"
#include "fcPipeline.h"
#include "fcRunWatcher.h"
#include "fcStatus.h"

#include <pqActiveObjects.h>

#include <QAction>
#include <QMainWindow>
#include <QTimer>

namespace
{
void ShowResidenceTime(fcBanner *banner)
{
    const QString obstacle = fcFindObstacle();
    pqPipelineSource *active = pqActiveObjects::instance().activeSource();
    pqOutputPort *grid = fcOnlyGrid();
    if (!grid && active)
        grid = active->getOutputPort(0);
    if (!obstacle.isEmpty() || !grid) {
        fcRefuse(obstacle);
        return;
    }
    pqPipelineSource *filter = fcPrepare(grid);
    if (!filter || !fcHasResult(filter))
        return;
    fcShowAge(filter);
    if (fcHasResult(filter))
        banner->Show(fcWhereAgeStarts(filter));
}
} // namespace

fcToolBar::fcToolBar(QWidget *parent) : QToolBar(tr("FC Transport"), parent)
{
    this->setObjectName("FCTransportToolBar");
    this->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    QAction *inject = this->addAction(QIcon(":/FCTransport/inject.svg"), tr("Inject Dye"));
    inject->setObjectName("actionInjectDye");
    new fcInjectTool(inject);

    QAction *age = this->addAction(QIcon(":/FCTransport/age.svg"), tr("Residence Time"));
    age->setObjectName("actionResidenceTime");
    age->setToolTip(tr("Show how long the fluid has been in the domain, at the last time."));
    auto *banner = new fcBanner(this);
    connect(age, &QAction::triggered, this, [inject, banner] {
        inject->setChecked(false);
        ShowResidenceTime(banner);
    });

    QAction *figure = this->addAction(QIcon(":/FCTransport/figure.svg"), tr("Make Figure"));
    figure->setObjectName("actionMakeFigure");
    figure->setToolTip(tr("Draw dye or residence time as a figure for a paper, and save it as a "
                          "still, a strip or a movie."));
    connect(figure, &QAction::triggered, this, [inject] {
        inject->setChecked(false);
        fcFigureDialog::Open();
    });

    // ParaView may put it in a row that is full, which would hide a button. The last has room.
    auto *started = new QTimer(this);
    started->setSingleShot(true);
    started->start();
    connect(started, &QTimer::timeout, this, [this] {
        auto *window = qobject_cast<QMainWindow *>(this->parentWidget());
        if (window && !this->isHidden() && window->toolBarArea(this) == Qt::TopToolBarArea &&
            !this->isFloating())
            window->addToolBar(this);
    });
    connect(started, &QTimer::timeout, this, [this] { fcApplyInputsFirst(this); });

    new fcRunWatcher(this);
    fcWatchViews(this);
}
