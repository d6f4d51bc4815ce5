// Finding FC Transport, its input and its views among what the window has.
#ifndef fcPipeline_h
#define fcPipeline_h

#include <pqAnimationScene.h>
#include <pqDataRepresentation.h>
#include <pqOutputPort.h>
#include <pqPipelineSource.h>
#include <pqRenderView.h>

bool fcIsA(pqPipelineSource *source, const char *proxyName);

// The first input of the filter that `port` belongs to, or null for a source.
pqOutputPort *fcUpstreamOf(pqOutputPort *port);
// The first of its consumers that is of this kind, or null. `source` may be null.
pqPipelineSource *fcConsumerOf(pqPipelineSource *source, const char *proxyName);

// The data itself, or the volume that it was cut from: the nearest grid, or else what the cuts and
// surfaces were made of.
pqOutputPort *fcGridOf(pqOutputPort *data);
// The filter that the data comes from, or else one that is applied to its grid.
pqPipelineSource *fcFilterOf(pqOutputPort *data);

bool fcHasResult(pqPipelineSource *filter);
// What a user should check before trusting a residence time, from the filter's report.
QString fcWhereAgeStarts(pqPipelineSource *filter);

QList<pqRenderView *> fcRenderViews();
pqRenderView *fcActiveRenderView();
// The visible displays, but for the flow under the dye and the parts of a figure.
QList<pqDataRepresentation *> fcDataIn(pqRenderView *view);

pqAnimationScene *fcScene();
// Goes to a time of the animation. That is no step of undo, and is traced only by the second.
void fcSetTime(double time);
void fcTraceTime();
// Whether ParaView is in the middle of an update.
bool fcIsBusy();

// It is traced.
void fcSetNumber(pqPipelineSource *source, const char *property, double value);

// Calls a method of the filter, wherever that runs. Gives its result if it is a number, or NaN.
double fcCall(pqPipelineSource *filter, const char *method,
              const std::vector<double> &arguments = {});

#endif
