#ifndef fcStatus_h
#define fcStatus_h

#include <pqCoreUtilities.h>

#include <QMainWindow>
#include <QStatusBar>

// The status bar repaints at once, even while the window is busy.
inline void fcShowStatus(const QString &text)
{
    if (auto *window = qobject_cast<QMainWindow *>(pqCoreUtilities::mainWidget()))
        window->statusBar()->showMessage(text);
}

#endif
