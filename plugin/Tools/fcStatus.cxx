#include "fcStatus.h"

#include <pqCoreUtilities.h>

#include <QToolTip>

QMainWindow *fcMainWindow()
{
    return qobject_cast<QMainWindow *>(pqCoreUtilities::mainWidget());
}

void fcShowStatus(const QString &text)
{
    if (QMainWindow *window = fcMainWindow())
        window->statusBar()->showMessage(text);
}

void fcRefuse(const QString &reason)
{
    fcShowStatus(reason);
    QToolTip::showText(QCursor::pos(), reason);
}
