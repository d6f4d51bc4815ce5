#include "fcImage.h"

#include "fcRanks.h"
#include "fcViews.h"

#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkExtractSelection.h>
#include <vtkMatrix3x3.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkRectilinearGrid.h>
#include <vtkSelectionNode.h>
#include <vtkSignedCharArray.h>
#include <vtkStructuredGrid.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <sstream>

const char *const fcSelectedName = "vtkInsidedness";

namespace
{
// Some readers wrap a single grid in a collection.
vtkDataObject *OnlyBlock(vtkDataObject *input)
{
    if (!vtkCompositeDataSet::SafeDownCast(input))
        return input;
    const std::vector<vtkDataSet *> blocks = vtkCompositeDataSet::GetDataSets(input);
    const auto isFilled = [](vtkDataSet *block) { return block->GetNumberOfPoints() > 0; };
    if (std::count_if(blocks.begin(), blocks.end(), isFilled) > 1)
        return input;
    const auto only = std::find_if(blocks.begin(), blocks.end(), isFilled);
    return only == blocks.end() ? nullptr : *only;
}

fcMessage MarkSelection(vtkDataSet *data, vtkSelection *selection)
{
    // VTK aborts on these.
    for (unsigned n = 0; n < selection->GetNumberOfNodes(); n++) {
        const int content = selection->GetNode(n)->GetContentType();
        if (content == vtkSelectionNode::QUERY || content == vtkSelectionNode::USER)
            return "The Selection is a query, which cannot be evaluated here. Press Freeze in Find "
                   "Data, and copy the selection again.";
    }
    vtkNew<vtkExtractSelection> extract;
    extract->PreserveTopologyOn();
    extract->SetInputData(0, data);
    extract->SetInputData(1, selection);
    extract->Update();
    vtkDataObject *marked = extract->GetOutputDataObject(0);
    for (const int association : {vtkDataSet::POINT, vtkDataSet::CELL})
        if (vtkFieldData *arrays = marked->GetAttributesAsFieldData(association))
            if (vtkDataArray *inside = arrays->GetArray(fcSelectedName)) {
                data->GetAttributes(association)->AddArray(inside);
                return "";
            }
    return "";
}

// Item (i, j, k) of `to` is item order[0] + i order[1] + j order[2] + k order[3] of `from`.
void Reorder(vtkDataSetAttributes *from, const int counts[3], const ptrdiff_t order[4],
             vtkDataSetAttributes *to)
{
    vtkNew<vtkIdList> sources, targets;
    bool same = true;
    for (int k = 0; k < counts[2]; k++)
        for (int j = 0; j < counts[1]; j++)
            for (int i = 0; i < counts[0]; i++) {
                const vtkIdType source = order[0] + i * order[1] + j * order[2] + k * order[3];
                const vtkIdType target = sources->InsertNextId(source);
                targets->InsertNextId(target);
                same &= source == target;
            }
    if (same) {
        to->ShallowCopy(from);
        return;
    }
    to->CopyAllOn();
    to->CopyAllocate(from, targets->GetNumberOfIds());
    to->CopyData(from, sources, targets);
}

// Cells follow the same axes as points, with one fewer along each.
void ReorderCells(vtkDataSet *block, const int nodes[3], const fc_grid &grid,
                  const ptrdiff_t pointOrder[4], vtkImageData *image)
{
    int counts[3];
    ptrdiff_t order[4] = {0, 0, 0, 0};
    for (int a = 0; a < 3; a++) {
        counts[a] = std::max(grid.nodes[a] - 1, 1);
        ptrdiff_t cellStride = 1;
        for (ptrdiff_t b = 0, stride = 1; stride < std::abs(pointOrder[a + 1]); b++) {
            stride *= nodes[b];
            cellStride *= std::max(nodes[b] - 1, 1);
        }
        order[a + 1] = pointOrder[a + 1] < 0 ? -cellStride : cellStride;
        order[0] += pointOrder[a + 1] < 0 ? (counts[a] - 1) * cellStride : 0;
    }
    Reorder(block->GetCellData(), counts, order, image->GetCellData());
}

fcMessage FromBlock(vtkDataSet *block, const int nodes[3], vtkPoints *points, vtkImageData *image)
{
    if (!points || points->GetNumberOfPoints() != vtkIdType(nodes[0]) * nodes[1] * nodes[2])
        return "The input's grid has too few or too many points. Check that it was read "
               "completely.";
    fcViews views;
    fc_array coordinates[3];
    for (int c = 0; c < 3; c++)
        coordinates[c] = views.View(points->GetData(), c, false);
    fc_grid grid;
    ptrdiff_t order[4];
    fc_error error;
    FC_CHECK(fcMessageOf(fc_grid_from_points(nodes, coordinates, &grid, order, &error), error));

    image->SetDimensions(grid.nodes);
    image->SetOrigin(grid.origin);
    fcSetAxes(grid, image);
    image->GetFieldData()->ShallowCopy(block->GetFieldData());
    Reorder(block->GetPointData(), grid.nodes, order, image->GetPointData());
    ReorderCells(block, nodes, grid, order, image);
    return "";
}

fcMessage CheckLengths(vtkDataSet *data)
{
    for (const int association : {vtkDataSet::POINT, vtkDataSet::CELL}) {
        vtkFieldData *arrays = data->GetAttributes(association);
        for (int i = 0; i < arrays->GetNumberOfArrays(); i++) {
            vtkAbstractArray *array = arrays->GetAbstractArray(i);
            if (array->GetNumberOfTuples() < data->GetNumberOfElements(association))
                return std::string("The array \"") + (array->GetName() ? array->GetName() : "") +
                       "\" has too few values for the grid. Check that the input was read "
                       "completely.";
        }
    }
    return "";
}

std::string Describe(const fc_grid &grid)
{
    std::ostringstream text;
    text << grid.nodes[0] << " x " << grid.nodes[1] << " x " << grid.nodes[2] << " nodes from ("
         << grid.origin[0] << ", " << grid.origin[1] << ", " << grid.origin[2] << ") with spacing ("
         << grid.spacing[0] << ", " << grid.spacing[1] << ", " << grid.spacing[2] << ")";
    return text.str();
}
} // namespace

fcMessage fcCompleteSelection(vtkImageData *image)
{
    const bool onCells = fcOnAnyRank(image->GetCellData()->HasArray(fcSelectedName));
    const int association = onCells ? vtkDataSet::CELL : vtkDataSet::POINT;
    return fcOnEachRank([&] {
        if (!image->GetAttributes(association)->HasArray(fcSelectedName)) {
            vtkNew<vtkSignedCharArray> nothing;
            nothing->SetName(fcSelectedName);
            nothing->SetNumberOfTuples(image->GetNumberOfElements(association));
            nothing->Fill(0);
            image->GetAttributes(association)->AddArray(nothing);
        }
        return fcMessage();
    });
}

fcMessage fcAsImage(vtkDataObject *input, vtkSelection *selection,
                    vtkSmartPointer<vtkImageData> &image)
{
    input = OnlyBlock(input);
    auto *given = vtkDataSet::SafeDownCast(input);
    image = vtkSmartPointer<vtkImageData>::New();
    if (!input || (given && given->GetNumberOfPoints() == 0))
        return "";
    if (!given || given->GetExtentType() != VTK_3D_EXTENT ||
        given->IsA("vtkExplicitStructuredGrid"))
        return std::string("The input is a ") + input->GetClassName() +
               ", not one uniform grid. Apply Resample To Image first.";
    FC_CHECK(CheckLengths(given));

    const auto data = vtkSmartPointer<vtkDataSet>::Take(given->NewInstance());
    data->ShallowCopy(given);
    if (selection)
        FC_CHECK(MarkSelection(data, selection));
    int nodes[3];
    if (auto *structured = vtkStructuredGrid::SafeDownCast(data)) {
        structured->GetDimensions(nodes);
        return FromBlock(data, nodes, structured->GetPoints(), image);
    }
    if (auto *rectilinear = vtkRectilinearGrid::SafeDownCast(data)) {
        vtkNew<vtkPoints> points;
        points->SetDataTypeToDouble();
        rectilinear->GetPoints(points);
        rectilinear->GetDimensions(nodes);
        return FromBlock(data, nodes, points, image);
    }
    image->ShallowCopy(data);
    return "";
}

fc_grid fcGridOf(vtkImageData *image)
{
    fc_grid grid;
    const int *extent = image->GetExtent();
    image->GetDimensions(grid.nodes);
    image->GetSpacing(grid.spacing);
    image->TransformIndexToPhysicalPoint(extent[0], extent[2], extent[4], grid.origin);
    for (int a = 0; a < 3; a++)
        for (int c = 0; c < 3; c++)
            grid.axes[a][c] = image->GetDirectionMatrix()->GetElement(c, a);
    return grid;
}

void fcSetAxes(const fc_grid &grid, vtkImageData *image)
{
    double direction[9];
    for (int entry = 0; entry < 9; entry++)
        direction[entry] = grid.axes[entry % 3][entry / 3];
    image->SetSpacing(grid.spacing);
    image->SetDirectionMatrix(direction);
}

fcMessage fcCheckSameGrid(const fc_grid &first, const fc_grid &later, double time)
{
    bool same = true;
    double cell = INFINITY;
    for (int a = 0; a < 3; a++) {
        same &= first.nodes[a] == later.nodes[a];
        if (first.nodes[a] > 1)
            cell = std::min(cell, std::abs(first.spacing[a]));
    }
    for (int c = 0; c < 3; c++) {
        double shift = std::abs(later.origin[c] - first.origin[c]);
        for (int a = 0; a < 3; a++)
            if (first.nodes[a] > 1)
                shift += (first.nodes[a] - 1) * std::abs(later.spacing[a] * later.axes[a][c] -
                                                         first.spacing[a] * first.axes[a][c]);
        same &= shift <= 0.01 * cell;
    }
    if (same)
        return "";
    std::ostringstream text;
    text << "The grid changes between frames: it has " << Describe(first) << " at first, and "
         << Describe(later) << " at time " << time
         << ". Apply Resample To Image with fixed bounds first.";
    return text.str();
}
