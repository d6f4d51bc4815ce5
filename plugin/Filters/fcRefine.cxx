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
// Fine nodes past the last coarse one belong to a periodic axis, and lead back to the first. If
// another rank has that, they repeat the last.
void RefinePoints(const fcPiece &piece, int factor, vtkImageData *fine)
{
    vtkImageData *coarse = piece.Image;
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
            const int next = cell + 1 < from[a]                ? cell + 1
                             : from[a] == piece.Whole.nodes[a] ? 0
                                                               : cell;
            for (int c = 0; c < used; c++) {
                if (part) {
                    ids[used + c] = ids[c] + next * stride;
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

fc_piece fcRefinePiece(const fcPiece &coarse, int factor, vtkImageData *whole, vtkImageData *fine)
{
    fc_piece place = {};
    if (coarse.IsEmpty())
        return place;
    int extent[6];
    whole->GetExtent(extent);
    for (int a = 0; a < 3; a++) {
        const int beyond = coarse.Place.first[a] + coarse.Place.nodes[a];
        const int last =
            beyond == coarse.Whole.nodes[a] ? whole->GetDimensions()[a] - 1 : (beyond - 1) * factor;
        place.first[a] = coarse.Place.first[a] * factor;
        place.nodes[a] = last + 1 - place.first[a];
        extent[2 * a + 1] = extent[2 * a] + last;
        extent[2 * a] += place.first[a];
        place.ghosts[2 * a] = std::min(coarse.Place.ghosts[2 * a] * factor, place.nodes[a]);
        const int high = coarse.Place.ghosts[2 * a + 1];
        place.ghosts[2 * a + 1] = high ? last - (beyond - 1 - high) * factor : 0;
    }
    fine->CopyStructure(whole);
    fine->SetExtent(extent);
    if (factor == 1) {
        fine->GetPointData()->ShallowCopy(coarse.Image->GetPointData());
        fine->GetCellData()->ShallowCopy(coarse.Image->GetCellData());
        return place;
    }
    RefinePoints(coarse, factor, fine);
    if (coarse.Image->GetCellData()->GetNumberOfArrays() > 0)
        RefineCells(coarse.Image, factor, fine);
    return place;
}
