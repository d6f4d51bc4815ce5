// The Inject Dye button. While it is down, clicks in a render view inject, and drags still move the
// camera.
#ifndef fcInjectToolBar_h
#define fcInjectToolBar_h

#include <pqRenderView.h>

#include <QMouseEvent>
#include <QToolBar>

#include <memory>

class fcInjectToolBar : public QToolBar
{
    Q_OBJECT

public:
    explicit fcInjectToolBar(QWidget *parent = nullptr);

protected:
    bool eventFilter(QObject *target, QEvent *event) override;

private:
    void SetActive(bool active);
    bool OnMouse(QWidget *widget, pqRenderView *view, QMouseEvent *event);
    void OnClick(QWidget *widget, pqRenderView *view, const QMouseEvent &press);

    QAction *Tool;
    std::unique_ptr<QMouseEvent> Press; // held back until it is known to be a click or a drag
};

#endif
