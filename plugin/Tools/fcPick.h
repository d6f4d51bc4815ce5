// Finds the data under the mouse.
#ifndef fcPick_h
#define fcPick_h

#include <pqOutputPort.h>
#include <pqRenderView.h>

#include <vtkVector.h>

#include <QPoint>

#include <vector>

typedef std::vector<double> fcPoints; // x, y and z of each

struct fcHit {
    pqDataRepresentation *Display = nullptr; // null if nothing was hit
    vtkVector3d Point = {0, 0, 0};
};

// Pixels count from the view's lower left corner.
fcHit fcPick(pqRenderView *view, const QPoint &pixel);
QPointF fcPixelOf(pqRenderView *view, const vtkVector3d &point);
// Two points that are drawn at a pixel, the nearer first.
fcPoints fcLineOfSight(pqRenderView *view, const QPoint &pixel);

#endif
