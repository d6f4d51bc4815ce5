#ifndef fcStatus_h
#define fcStatus_h

#include <QMainWindow>
#include <QStatusBar>

QMainWindow *fcMainWindow();

// The status bar repaints at once, even while the window is busy.
void fcShowStatus(const QString &text);

// Says why an action has done nothing, there and beside the pointer. An empty reason clears both.
void fcRefuse(const QString &reason);

#endif
