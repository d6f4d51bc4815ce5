// The Inject Dye tool. While its button is down, the pointer previews the dye in a render view,
// clicks inject, and plain drags still move the camera.
#ifndef fcInjectTool_h
#define fcInjectTool_h

#include "fcOverlay.h"
#include "fcPlayer.h"

#include <QAction>
#include <QMouseEvent>

#include <memory>

class fcInjectTool : public QObject
{
    Q_OBJECT

public:
    explicit fcInjectTool(QAction *button);

protected:
    bool eventFilter(QObject *target, QEvent *event) override;

private:
    void SetActive(bool active);
    bool OnMouse(QWidget *widget, pqRenderView *view, QMouseEvent *event);
    QString OnClick(pqRenderView *view, const QPoint &pixel, Qt::KeyboardModifiers keys);
    QString OnRake(pqRenderView *view, const QPoint &from, const QPoint &to);
    void Inject(pqPipelineSource *filter, const fcPoints &points, bool add);
    void Point(pqRenderView *view, const QPoint &pixel);
    void Preview();
    void LoadMore();

    QAction *Button;
    fcPlayer *Player;
    std::unique_ptr<QMouseEvent> Press; // held back until it is known to be a click or a drag
    bool Raking = false;

    QPointer<pqRenderView> View; // that the pointer is in
    QPoint Pixel, PressedPixel;
    QPointer<fcOverlay> Overlay;
    QTimer Previewer, Loader; // they wait until the window has nothing else to do
};

#endif
