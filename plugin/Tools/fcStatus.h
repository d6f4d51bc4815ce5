#ifndef fcStatus_h
#define fcStatus_h

#include <pqCoreUtilities.h>

#include <QMainWindow>
#include <QStatusBar>
#include <QToolTip>

// The status bar repaints at once, even while the window is busy.
inline void fcShowStatus(const QString &text)
{
    if (auto *window = qobject_cast<QMainWindow *>(pqCoreUtilities::mainWidget()))
        window->statusBar()->showMessage(text);
}

// Says why an action has done nothing, there and beside the pointer. An empty reason clears both.
inline void fcRefuse(const QString &reason)
{
    fcShowStatus(reason);
    QToolTip::showText(QCursor::pos(), reason);
}

#endif
