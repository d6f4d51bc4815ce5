#include "fcPlayer.h"

#include "fcPipeline.h"

#include <pqApplicationCore.h>
#include <pqUndoStack.h>

#include <algorithm>

namespace
{
const int FrameTime = 40; // milliseconds
// Where drawing is slow, frames are skipped to keep that pace, but no more than this many in one
// go.
const int MostFrames = 4;
} // namespace

fcPlayer::fcPlayer(QObject *parent) : QObject(parent)
{
    this->Timer.setObjectName("FCPlayer");
    this->Timer.setParent(this);
    this->Timer.setInterval(FrameTime);
    connect(&this->Timer, &QTimer::timeout, this, &fcPlayer::Advance);
}

void fcPlayer::PlayIfAtStart(pqPipelineSource *filter)
{
    pqAnimationScene *scene = fcScene();
    if (!scene || scene->getAnimationTime() > scene->getClockTimeRange().first)
        return;
    this->Filter = filter;
    this->Time = scene->getAnimationTime();
    this->Timer.start();
    this->Clock.start();
    connect(scene,
            QOverload<vtkObject *, unsigned long, void *, void *>::of(&pqAnimationScene::beginPlay),
            this, &fcPlayer::Stop, Qt::UniqueConnection);
    if (pqUndoStack *steps = pqApplicationCore::instance()->getUndoStack())
        connect(steps, &pqUndoStack::undone, this, &fcPlayer::Stop, Qt::UniqueConnection);
}

bool fcPlayer::IsPlaying() const
{
    return this->Timer.isActive();
}

// A trace needs only the time that it has come to.
void fcPlayer::Stop()
{
    if (!this->IsPlaying())
        return;
    this->Timer.stop();
    fcTraceTime();
}

void fcPlayer::Advance()
{
    pqAnimationScene *scene = fcScene();
    if (scene && fcIsBusy())
        return;
    if (!scene || !this->Filter || !fcHasResult(this->Filter) ||
        scene->getAnimationTime() != this->Time) {
        this->Stop();
        return;
    }
    const QList<double> times = scene->getTimeSteps();
    const auto later = std::upper_bound(times.begin(), times.end(), this->Time);
    const qint64 left = times.end() - later;
    const qint64 due = qBound(1, int(this->Clock.restart() / FrameTime), MostFrames);
    if (left > 0)
        fcSetTime(this->Time = *(later + (qMin(due, left) - 1)));
    if (left <= due)
        this->Stop();
}
