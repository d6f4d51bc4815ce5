// Draws the preview, and a hint, over a view. Qt paints it, so the scene is not rendered again, and
// nothing of it gets into a saved picture or state.
#ifndef fcOverlay_h
#define fcOverlay_h

#include "fcPick.h"

#include <QWidget>

class fcOverlay : public QWidget
{
    Q_OBJECT

public:
    fcOverlay(pqRenderView *view, const QString &hint);

    // A point of NaNs ends each path. `sources` are ringed.
    void Draw(const fcPoints &paths, const fcPoints &sources);

protected:
    void paintEvent(QPaintEvent *) override;

private:
    QPointer<pqRenderView> View;
    QString Hint;
    fcPoints Paths, Sources;
};

#endif
