// When one of the plugin's filters keeps the window waiting, says in the status bar for how long,
// and lets the user cancel, which ParaView 5.11 itself cannot.
//
// A Cancel button would need the event loop, and that lets ParaView render in the middle of its
// own update. The modifier keys can be read without it.
#ifndef fcRunWatcher_h
#define fcRunWatcher_h

#include <pqPipelineSource.h>

#include <vtkAlgorithm.h>
#include <vtkWeakPointer.h>

#include <QElapsedTimer>

class fcRunWatcher : public QObject
{
    Q_OBJECT

public:
    explicit fcRunWatcher(QObject *parent);

private:
    void Watch(pqPipelineSource *source);
    void OnProgress(vtkObject *caller, unsigned long, void *fraction);
    void OnEnd();
    void Cancel();

    // The filter whose progress is the run's: Region Metrics, if that is what drives FC Transport.
    vtkWeakPointer<vtkAlgorithm> Leader;
    double Fraction = 0;
    QElapsedTimer Clock; // from the start of ParaView's update
    bool Told = false, Cancelled = false;
};

#endif
