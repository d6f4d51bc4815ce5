#include "fcToolBar.h"

#include "fcBanner.h"
#include "fcFigureDialog.h"
#include "fcInjectTool.h"
#include "fcRunWatcher.h"
#include "fcViewWatcher.h"

#include <QAction>
#include <QMainWindow>
#include <QTimer>

fcToolBar::fcToolBar(QWidget *parent) : QToolBar(tr("FC Transport"), parent)
{
    this->setObjectName("FCTransportToolBar");
    this->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    QAction *inject = this->addAction(QIcon(":/FCTransport/inject.svg"), tr("Inject Dye"));
    inject->setObjectName("actionInjectDye");
    new fcInjectTool(inject);

    QAction *figure = this->addAction(QIcon(":/FCTransport/figure.svg"), tr("Make Figure"));
    figure->setObjectName("actionMakeFigure");
    figure->setToolTip(tr("Draw dye or residence time as a figure for a paper, and save it as a "
                          "still, a strip or a movie."));
    connect(figure, &QAction::triggered, this, [inject] {
        inject->setChecked(false);
        fcFigureDialog::Open();
    });

    // ParaView may put it in a row that is full, which would hide a button. The last has room.
    QTimer::singleShot(0, this, [this] {
        auto *window = qobject_cast<QMainWindow *>(this->parentWidget());
        if (window && !this->isHidden() && window->toolBarArea(this) == Qt::TopToolBarArea &&
            !this->isFloating())
            window->addToolBar(this);
    });

    new fcRunWatcher(this);
    new fcViewWatcher(this);
    new fcBanner(this);
}
