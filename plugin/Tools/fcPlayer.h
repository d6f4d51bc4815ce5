// Plays the animation once. ParaView's own Play would forget all steps of Undo, and take no clicks
// meanwhile.
#ifndef fcPlayer_h
#define fcPlayer_h

#include <pqPipelineSource.h>

#include <QElapsedTimer>
#include <QPointer>
#include <QTimer>

class fcPlayer : public QObject
{
    Q_OBJECT

public:
    explicit fcPlayer(QObject *parent);

    // It ends with the animation or with the filter's results, or when the user sets the time.
    void PlayIfAtStart(pqPipelineSource *filter);
    void Stop();
    bool IsPlaying() const;

private:
    void Advance();

    QTimer Timer;
    QElapsedTimer Clock; // from the latest frame
    QPointer<pqPipelineSource> Filter;
    double Time = 0; // that it has set
};

#endif
