#include "fcPick.h"

#include "../fcVersions.h"

#include <pqApplicationCore.h>
#include <pqDataRepresentation.h>
#include <pqServerManagerModel.h>
#include <pqUndoStack.h>
#include <vtkBox.h>
#include <vtkPVDataInformation.h>
#include <vtkRenderer.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMRepresentationProxy.h>
#include <vtkStructuredData.h>

#include <QLineF>

#include <algorithm>
#include <vector>

namespace
{
vtkVector3d PointAt(vtkRenderer *renderer, const QPoint &pixel, double depth)
{
    renderer->SetDisplayPoint(pixel.x() + 0.5, pixel.y() + 0.5, depth);
    renderer->DisplayToWorld();
    const double *world = renderer->GetWorldPoint();
    return {world[0] / world[3], world[1] / world[3], world[2] / world[3]};
}

QString KindOf(pqRepresentation *display)
{
    return vtkSMPropertyHelper(display->getProxy(), "Representation", true).GetAsString();
}

// The rectangle of a Slice representation, which ParaView cannot pick.
bool UnpickablePlane(pqDataRepresentation *display, double bounds[6])
{
    vtkPVDataInformation *data = display->getOutputPortFromInput()->getDataInformation();
    vtkSMProxy *proxy = display->getProxy();
    if (!data->IsDataStructured() || data->GetNumberOfPoints() == 0 || KindOf(display) != "Slice")
        return false;

    data->GetBounds(bounds);
    for (int axis = 0; axis < 3; axis++)
        if (bounds[2 * axis] == bounds[2 * axis + 1])
            return true;
    const int mode = vtkSMPropertyHelper(proxy, "SliceMode").GetAsInt();
    const int low = mode == VTK_YZ_PLANE ? 0 : mode == VTK_XZ_PLANE ? 2 : 4;
    const int cells = data->GetExtent()[low + 1] - data->GetExtent()[low];
    if (cells == 0)
        return false;
    const int slice = std::min(vtkSMPropertyHelper(proxy, "Slice").GetAsInt(), cells);
    bounds[low] += (bounds[low + 1] - bounds[low]) * slice / cells;
    bounds[low + 1] = bounds[low];
    return true;
}

// A volume has no one point under the mouse, yet ParaView would pick it before a slice inside it.
std::vector<vtkSMProxy *> PickableVolumes(pqRenderView *view)
{
    std::vector<vtkSMProxy *> volumes;
    for (pqRepresentation *shown : view->getRepresentations())
        if (KindOf(shown) == "Volume" &&
            vtkSMPropertyHelper(shown->getProxy(), "Pickable", true).GetAsInt())
            volumes.push_back(shown->getProxy());
    return volumes;
}

void SetPickable(const std::vector<vtkSMProxy *> &displays, bool pickable)
{
    for (vtkSMProxy *display : displays) {
        vtkSMPropertyHelper(display, "Pickable").Set(pickable);
        display->UpdateVTKObjects();
    }
}

fcHit PickSurface(pqRenderView *view, const QPoint &pixel)
{
    fcHit hit;
    vtkSMRenderViewProxy *proxy = view->getRenderViewProxy();
    const int position[2] = {pixel.x(), pixel.y()};
    double normal[3];
    const std::vector<vtkSMProxy *> volumes = PickableVolumes(view);
    BEGIN_UNDO_EXCLUDE();
    SetPickable(volumes, false);
    vtkSMProxy *display = proxy->Pick(pixel.x(), pixel.y());
    // Where the ray misses the picked cell, ParaView gives a point all the same.
    if (display && proxy->ConvertDisplayToPointOnSurface(position, hit.Point.GetData(), normal) &&
        QLineF(fcPixelOf(view, hit.Point), pixel).length() < 3)
        hit.Display = pqApplicationCore::instance()
                          ->getServerManagerModel()
                          ->findItem<pqDataRepresentation *>(display);
    SetPickable(volumes, true);
    END_UNDO_EXCLUDE();
    return hit;
}
} // namespace

fcPoints fcLineOfSight(pqRenderView *view, const QPoint &pixel)
{
    vtkRenderer *renderer = view->getRenderViewProxy()->GetRenderer();
    const vtkVector3d front = PointAt(renderer, pixel, 0), back = PointAt(renderer, pixel, 1);
    return {front[0], front[1], front[2], back[0], back[1], back[2]};
}

fcHit fcPick(pqRenderView *view, const QPoint &pixel)
{
    vtkRenderer *renderer = view->getRenderViewProxy()->GetRenderer();
    const vtkVector3d front = PointAt(renderer, pixel, 0);
    const vtkVector3d along = PointAt(renderer, pixel, 1) - front;
    const auto depth = [&](const vtkVector3d &point) { return (point - front).Dot(along); };

    fcHit nearest = PickSurface(view, pixel);
    for (pqRepresentation *shown : view->getRepresentations()) {
        auto *display = qobject_cast<pqDataRepresentation *>(shown);
        double bounds[6], in, out;
        int faces[2];
        vtkVector3d point, exit;
        if (!display || !display->isVisible() || !UnpickablePlane(display, bounds) ||
            !vtkBox::IntersectWithInfiniteLine(bounds, front.GetData(), (front + along).GetData(),
                                               in, out, point.GetData(), exit.GetData(), faces[0],
                                               faces[1]))
            continue;
        if (!nearest.Display || depth(point) < depth(nearest.Point)) {
            nearest.Display = display;
            nearest.Point = point;
        }
    }
    return nearest;
}

QPointF fcPixelOf(pqRenderView *view, const vtkVector3d &point)
{
    vtkRenderer *renderer = view->getRenderViewProxy()->GetRenderer();
    renderer->SetWorldPoint(point[0], point[1], point[2], 1);
    renderer->WorldToDisplay();
    return {renderer->GetDisplayPoint()[0], renderer->GetDisplayPoint()[1]};
}
