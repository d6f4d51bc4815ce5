// Showing VTK's data to the core.
#ifndef fcDataset_h
#define fcDataset_h

#include "fcMesh.h"

#include <fc/dataset.h>

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkSelection.h>
#include <vtkSmartPointer.h>

#include <vector>

// What keeps a dataset's arrays alive, whatever then happens to the input.
struct fcOwner {
    vtkSmartPointer<vtkDataSet> Data;
    std::vector<vtkSmartPointer<vtkDataArray>> Copies;
    fcMesh Mesh;
};

// VTK's attribute type for each fc_place.
const int fcAttributes[] = {vtkDataObject::POINT, vtkDataObject::CELL, vtkDataObject::FIELD};

// The array's memory, or null if it has none that holds its values one after another.
void *fcValuesOf(vtkAbstractArray *array, fc_type &type);

// The caller owns `dataset`, if it is set. `selection` may be null. It is collective, but may throw
// on one rank alone.
void fcMakeDataset(vtkDataObject *input, vtkSelection *selection, fc_dataset *&dataset);

#endif
