#include "fcBlocks.h"

#include "../fcVersions.h"

#include <vtkCellArray.h>
#include <vtkCompositeDataSet.h>
#include <vtkImageData.h>
#include <vtkMatrix4x4.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtk_zlib.h>

#include <algorithm>

namespace
{
struct Checksum {
    uLong Sum;

    void Add(const void *data, size_t bytes)
    {
        if (bytes > 0)
            this->Sum = crc32_z(this->Sum, static_cast<const Bytef *>(data), bytes);
    }

    void Add(vtkDataArray *array)
    {
        if (array && array->GetNumberOfValues() > 0 && array->HasStandardMemoryLayout())
            this->Add(array->GetVoidPointer(0),
                      size_t(array->GetNumberOfValues()) * size_t(array->GetDataTypeSize()));
        else
            for (vtkIdType i = 0; array && i < array->GetNumberOfTuples(); i++)
                this->Add(array->GetTuple(i),
                          size_t(array->GetNumberOfComponents()) * sizeof(double));
    }

    void Add(vtkCellArray *cells)
    {
        this->Add(cells ? cells->GetOffsetsArray() : nullptr);
        this->Add(cells ? cells->GetConnectivityArray() : nullptr);
    }
};
} // namespace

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

uint64_t fcSignatureOf(vtkDataSet *block, uint64_t before)
{
    Checksum sum = {uLong(before)};
    sum.Add(block->GetPointGhostArray());
    sum.Add(block->GetCellGhostArray());
    if (auto *points = vtkPointSet::SafeDownCast(block))
        sum.Add(points->GetPoints()->GetData());
    if (auto *image = vtkImageData::SafeDownCast(block)) {
        sum.Add(image->GetExtent(), 6 * sizeof(int));
        sum.Add(image->GetIndexToPhysicalMatrix()->GetData(), 16 * sizeof(double));
    } else if (auto *lines = vtkRectilinearGrid::SafeDownCast(block)) {
        for (vtkDataArray *axis :
             {lines->GetXCoordinates(), lines->GetYCoordinates(), lines->GetZCoordinates()})
            sum.Add(axis);
    } else if (auto *curved = vtkStructuredGrid::SafeDownCast(block)) {
        sum.Add(curved->GetExtent(), 6 * sizeof(int));
    } else if (auto *mixed = vtkUnstructuredGrid::SafeDownCast(block)) {
        sum.Add(mixed->GetCells());
    } else if (auto *surface = vtkPolyData::SafeDownCast(block)) {
        for (vtkCellArray *cells :
             {surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()})
            sum.Add(cells);
    } else {
        vtkNew<vtkIdList> corners;
        for (vtkIdType cell = 0; cell < block->GetNumberOfCells(); cell++) {
            block->GetCellPoints(cell, corners);
            sum.Add(corners->GetPointer(0), size_t(corners->GetNumberOfIds()) * sizeof(vtkIdType));
        }
    }
    return sum.Sum;
}
