// Finds the data under the mouse.
#ifndef fcPick_h
#define fcPick_h

#include <pqOutputPort.h>
#include <pqRenderView.h>

#include <vtkVector.h>

#include <QPoint>

struct fcHit {
    pqDataRepresentation *Display = nullptr; // null if nothing was hit
    vtkVector3d Point = {0, 0, 0};
};

// Pixels count from the view's lower left corner.
fcHit fcPick(pqRenderView *view, const QPoint &pixel);
QPointF fcPixelOf(pqRenderView *view, const vtkVector3d &point);

// The first input of the filter that `port` belongs to, or null for a source.
pqOutputPort *fcUpstreamOf(pqOutputPort *port);

#endif
