// Where a click would inject, and where the dye would go from there.
#ifndef fcAim_h
#define fcAim_h

#include "fcPick.h"

struct fcAim {
    pqOutputPort *Grid = nullptr;       // the filter's input
    pqPipelineSource *Filter = nullptr; // null if the grid has none yet
    fcPoints Point;                     // empty if there is a refusal
    QString Refusal;
};

fcAim fcAimAt(pqRenderView *view, const QPoint &pixel);

// The filter of what the view shows. Of several it is the active one, or else the first.
pqPipelineSource *fcFilterIn(pqRenderView *view);

// Loads one more frame for the preview. Gives 1 if there are more, and -1 if the filter cannot.
int fcLoadPreview(pqPipelineSource *filter);

// As fc/preview.h describes.
fcPoints fcPathsFrom(pqPipelineSource *filter, const fcPoints &point);
fcPoints fcRakeBetween(pqPipelineSource *filter, fcPoints from, const fcPoints &to);

#endif
