// What Inject Dye and Residence Time do to the pipeline. Each is one step of undo, and is traced.
#ifndef fcInjection_h
#define fcInjection_h

#include "fcPick.h"

// The data that they are meant for, if there is no doubt: a source that is yet to be applied, or
// all that the view shows.
pqOutputPort *fcOnlyGrid();

// Why they cannot be used, or an empty string.
QString fcFindObstacle();

// Asks at what rate so many frames were recorded. Gives the time between them, or 0 if cancelled.
double fcAskForInterval(int frames);

// Makes data ready for a click: asks for its recording rate if it has no times, applies it, and
// gives it a filter with no dye yet. Gives that filter, or null if the user has cancelled.
pqPipelineSource *fcPrepare(pqOutputPort *grid);

// Moves the injection to these points, or with `add` gives it them as well.
void fcInject(pqPipelineSource *filter, const fcPoints &points, bool add);

// Shows residence time at the last time.
void fcShowAge(pqPipelineSource *filter);

// Removes the point that is drawn nearest to `pixel`, and returns whether there was one.
bool fcRemovePoint(pqRenderView *view, const QPoint &pixel);

#endif
