#include "fcRefine.h"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkMatrix3x3.h>
#include <vtkNew.h>
#include <vtkPointData.h>

#include <algorithm>

void fcRefineStructure(vtkImageData *coarse, int factor, const int nodes[3], vtkImageData *fine)
{
    int extent[6];
    double spacing[3];
    coarse->GetExtent(extent);
    coarse->GetSpacing(spacing);
    for (int a = 0; a < 3; a++)
        if (nodes[a] > 1) {
            extent[2 * a] *= factor;
            extent[2 * a + 1] = extent[2 * a] + nodes[a] - 1;
            spacing[a] /= factor;
        }
    fine->SetExtent(extent);
    fine->SetSpacing(spacing);
    fine->SetOrigin(coarse->GetOrigin());
    fine->SetDirectionMatrix(coarse->GetDirectionMatrix()->GetData());
}

namespace
{
// Fine nodes past the last coarse one belong to a periodic axis, and lead back to the first.
void RefinePoints(vtkImageData *coarse, int factor, vtkImageData *fine)
{
    int from[3], to[3];
    coarse->GetDimensions(from);
    fine->GetDimensions(to);
    fine->GetPointData()->InterpolateAllocate(coarse->GetPointData(), fine->GetNumberOfPoints());
    vtkNew<vtkIdList> corners;
    for (vtkIdType point = 0, count = fine->GetNumberOfPoints(); point < count; point++) {
        vtkIdType ids[8] = {0}, rest = point, stride = 1;
        double weights[8] = {1};
        int used = 1;
        for (int a = 0; a < 3; stride *= from[a], rest /= to[a], a++) {
            const int cell = int(rest % to[a]) / factor, part = int(rest % to[a]) % factor;
            for (int c = 0; c < used; c++) {
                if (part) {
                    ids[used + c] = ids[c] + (cell + 1) % from[a] * stride;
                    weights[used + c] = weights[c] * part / factor;
                    weights[c] -= weights[used + c];
                }
                ids[c] += cell * stride;
            }
            used *= part ? 2 : 1;
        }
        corners->SetNumberOfIds(used);
        std::copy(ids, ids + used, corners->begin());
        fine->GetPointData()->InterpolatePoint(coarse->GetPointData(), point, corners, weights);
    }
}

void RefineCells(vtkImageData *coarse, int factor, vtkImageData *fine)
{
    int from[3], to[3];
    coarse->GetCellDims(from);
    fine->GetCellDims(to);
    fine->GetCellData()->CopyAllocate(coarse->GetCellData(), fine->GetNumberOfCells());
    for (vtkIdType cell = 0, count = fine->GetNumberOfCells(); cell < count; cell++) {
        vtkIdType parent = 0, rest = cell, stride = 1;
        for (int a = 0; a < 3; stride *= from[a], rest /= to[a], a++)
            parent += std::min(int(rest % to[a]) / factor, from[a] - 1) * stride;
        fine->GetCellData()->CopyData(coarse->GetCellData(), parent, cell);
    }
}
} // namespace

void fcRefineArrays(vtkImageData *coarse, int factor, vtkImageData *fine)
{
    if (factor == 1) {
        fine->GetPointData()->ShallowCopy(coarse->GetPointData());
        fine->GetCellData()->ShallowCopy(coarse->GetCellData());
        return;
    }
    RefinePoints(coarse, factor, fine);
    if (coarse->GetCellData()->GetNumberOfArrays() > 0)
        RefineCells(coarse, factor, fine);
}
