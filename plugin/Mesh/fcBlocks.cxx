#include "fcBlocks.h"

#include "../fcVersions.h"

#include <vtkCompositeDataSet.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

fcBlocks fcBlocksOf(vtkDataObject *input)
{
    fcBlocks blocks;
    for (vtkDataSet *block : vtkCompositeDataSet::GetDataSets(input))
        if (block->GetNumberOfPoints() > 0) {
            blocks.push_back(vtk::TakeSmartPointer(block->NewInstance()));
            blocks.back()->ShallowCopy(block);
        }
    return blocks;
}

int fcDimensionOf(vtkDataSet *block)
{
    if (auto *surface = vtkPolyData::SafeDownCast(block))
        return surface->GetNumberOfPolys() + surface->GetNumberOfStrips() > 0
                   ? 2
                   : surface->GetNumberOfLines() > 0;
    int most = 0;
    auto *mixed = vtkUnstructuredGrid::SafeDownCast(block);
    if (mixed && mixed->GetNumberOfCells() > 0) {
        vtkUnsignedCharArray *types = mixed->GetDistinctCellTypesArray();
        for (vtkIdType i = 0; i < types->GetNumberOfValues(); i++)
            most = std::max(most, fcCellTypes::GetDimension(types->GetValue(i)));
    }
    // A structured grid's cells are all of one type, or hidden.
    const bool alike = !block->IsA("vtkUnstructuredGridBase");
    for (vtkIdType i = 0; !mixed && i < block->GetNumberOfCells() && !(alike && most > 0); i++)
        most = std::max(most, fcCellTypes::GetDimension(block->GetCellType(i)));
    return most;
}
