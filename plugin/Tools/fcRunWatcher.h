// Lets the user cancel a long run of the plugin's filters, which ParaView itself cannot.
//
// The button and Esc need Qt's events while the filter runs. Those that would start another update
// in the middle of this one are held back meanwhile, or dropped.
#ifndef fcRunWatcher_h
#define fcRunWatcher_h

#include <pqAnimationScene.h>
#include <pqPipelineSource.h>
#include <vtkEventQtSlotConnect.h>
#include <vtkNew.h>

#include <QElapsedTimer>
#include <QPointer>
#include <QPushButton>
#include <QTimer>
#include <QWindow>

class fcRunWatcher : public QObject
{
    Q_OBJECT

public:
    explicit fcRunWatcher(QObject *parent);

protected:
    bool eventFilter(QObject *target, QEvent *event) override;

private Q_SLOTS:
    void OnProgress(vtkObject *caller, unsigned long, void *fraction);
    void OnTick();

private:
    void Watch(pqPipelineSource *source);
    void TakeEvents();
    bool IsCancelClick(const QPoint &place) const;
    void Cancel();
    void OnIdle();
    void ShowWhatIsKept();

    QPointer<QPushButton> Button;
    QElapsedTimer Clock, SinceEvents; // the first from the start of ParaView's update
    QTimer Idle;                      // fires when the window is free again
    QList<QPointer<QWindow>> Resized;
    QList<vtkObject *> Stopped; // only to compare with
    // Region Metrics is then stopped between its rows, as it takes an empty input for an error.
    bool Tabulating = false;
    bool Cancelled = false;
    // Timers also fire within a tick of the animation, where the time cannot be set.
    QPointer<pqAnimationScene> Scene;
    vtkNew<vtkEventQtSlotConnect> Ticks;
    bool Ticking = false;
};

#endif
