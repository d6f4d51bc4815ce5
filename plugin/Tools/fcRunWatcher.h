// Lets the user cancel a long run of the plugin's filters, which ParaView 5.11 itself cannot.
//
// A Cancel button would need the event loop, and that lets ParaView render in the middle of its
// own update. The modifier keys can be read without it.
#ifndef fcRunWatcher_h
#define fcRunWatcher_h

#include <pqPipelineSource.h>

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

    QElapsedTimer Clock; // from the start of ParaView's update
    // Region Metrics is then stopped between its rows, as it takes an empty input for an error.
    bool Tabulating = false;
    bool Told = false, Cancelled = false;
};

#endif
