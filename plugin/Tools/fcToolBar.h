// The buttons Inject Dye, Residence Time and Make Figure. It also owns what watches the window.
#ifndef fcToolBar_h
#define fcToolBar_h

#include <QToolBar>

class fcToolBar : public QToolBar
{
    Q_OBJECT

public:
    explicit fcToolBar(QWidget *parent = nullptr);
};

// From now on, and while `owner` lasts, all edits are applied before a new FC Transport or
// FC Region Metrics first runs. The window must be complete.
void fcApplyInputsFirst(QObject *owner);

// Draws the flow under a new filter's first result, and keeps that and a figure's words in step
// with the settings and the colours.
void fcWatchViews(QObject *owner);

#endif
