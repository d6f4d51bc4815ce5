// Draws the flow under a new filter's first result, and keeps that and a figure's words in step
// with the settings and the colours.
#ifndef fcViewWatcher_h
#define fcViewWatcher_h

#include <pqPipelineSource.h>
#include <pqRepresentation.h>

#include <QPointer>
#include <QTimer>

class fcViewWatcher : public QObject
{
    Q_OBJECT

public:
    explicit fcViewWatcher(QObject *parent);

private:
    void OnCreated(pqPipelineSource *filter);
    void WatchPanels();
    void WatchDisplay(pqRepresentation *shown);
    void OnApplied();
    void Refresh();

    QList<QPointer<pqPipelineSource>> NewFilters; // that the user has made, and have no result yet
    QTimer Refresher;
};

#endif
