#include "fcDataset.h"

#include "fcHost.h"

#include <vtkAOSDataArrayTemplate.h>
#include <vtkDataSetAttributes.h>
#include <vtkExtractSelection.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkSelectionNode.h>
#include <vtkStringArray.h>
#include <vtkStructuredGrid.h>

#include <algorithm>
#include <limits>
#include <memory>
#include <stdexcept>

namespace
{
template <typename T> void *ValuesOf(vtkAbstractArray *array, fc_type &type)
{
    const int wide = (sizeof(T) > 1) + (sizeof(T) > 2) + (sizeof(T) > 4);
    type = std::numeric_limits<T>::is_integer
               ? fc_type(FC_INT8 + 2 * wide + !std::numeric_limits<T>::is_signed)
               : (sizeof(T) == sizeof(float) ? FC_FLOAT32 : FC_FLOAT64);
    auto *plain = vtkAOSDataArrayTemplate<T>::FastDownCast(array);
    return plain ? plain->GetPointer(0) : nullptr;
}

// Bits, separate components and implicit arrays are copied. Null for an array of no numbers.
const void *View(fcOwner &owner, vtkAbstractArray *array, fc_type &type)
{
    void *values = fcValuesOf(array, type);
    if (values || !vtkDataArray::SafeDownCast(array))
        return values;
    const int kind = array->GetDataType() == VTK_BIT ? VTK_UNSIGNED_CHAR : array->GetDataType();
    owner.Copies.push_back(vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(kind)));
    owner.Copies.back()->DeepCopy(array);
    return fcValuesOf(owner.Copies.back(), type);
}

// Adds FC_SELECTION_ARRAY to the copies of the data's blocks.
void MarkSelection(vtkDataObject *data, vtkSelection *selection, fcBlocks &marked)
{
    // VTK aborts on these.
    for (unsigned n = 0; n < selection->GetNumberOfNodes(); n++) {
        const int content = selection->GetNode(n)->GetContentType();
        if (content == vtkSelectionNode::QUERY || content == vtkSelectionNode::USER)
            throw std::runtime_error("The Selection is a query, which cannot be evaluated here. "
                                     "Press Freeze in Find Data, and copy the selection again.");
    }
    vtkNew<vtkExtractSelection> extract;
    extract->PreserveTopologyOn();
    extract->SetInputData(0, data);
    extract->SetInputData(1, selection);
    extract->Update();
    const fcBlocks extracted = fcBlocksOf(extract->GetOutputDataObject(0));
    // Blocks with nothing selected may be left out.
    size_t next = 0;
    for (vtkDataSet *block : marked) {
        const bool skipped = extracted.size() < marked.size();
        if (next == extracted.size() ||
            (skipped && fcSignatureOf(block, 0) != fcSignatureOf(extracted[next], 0)))
            continue;
        for (const int attribute : {vtkDataSet::POINT, vtkDataSet::CELL})
            if (auto *inside =
                    extracted[next]->GetAttributes(attribute)->GetArray(FC_SELECTION_ARRAY)) {
                block->GetAttributes(attribute)->AddArray(inside);
                break;
            }
        next++;
    }
}

// Sets the layout, and the coordinates of a grid that has some.
void ViewGeometry(fcOwner &owner, fc_layout &layout, fc_array coordinates[3])
{
    if (auto *image = vtkImageData::SafeDownCast(owner.Data)) {
        image->GetDimensions(layout.grid.nodes);
        image->GetOrigin(layout.grid.origin);
        image->GetSpacing(layout.grid.spacing);
        for (int a = 0; a < 3; a++) {
            layout.first[a] = image->GetExtent()[2 * a];
            for (int c = 0; c < 3; c++)
                layout.grid.axes[a][c] = image->GetDirectionMatrix()->GetElement(c, a);
        }
        return;
    }
    auto *lines = vtkRectilinearGrid::SafeDownCast(owner.Data);
    auto *block = vtkStructuredGrid::SafeDownCast(owner.Data);
    const int *n = layout.grid.nodes;
    lines ? lines->GetDimensions(layout.grid.nodes) : block->GetDimensions(layout.grid.nodes);
    for (int c = 0; c < 3; c++) {
        vtkDataArray *array = !lines   ? block->GetPoints()->GetData()
                              : c == 0 ? lines->GetXCoordinates()
                              : c == 1 ? lines->GetYCoordinates()
                                       : lines->GetZCoordinates();
        if (!array || array->GetNumberOfTuples() != (lines ? n[c] : vtkIdType(n[0]) * n[1] * n[2]))
            throw std::runtime_error("The input's grid has too few or too many points. Check that "
                                     "it was read completely.");
        const auto *values = static_cast<const char *>(View(owner, array, coordinates[c].type));
        coordinates[c].data = values + (lines ? 0 : c * array->GetDataTypeSize());
        coordinates[c].stride = array->GetNumberOfComponents();
    }
}

const void *Describe(fcOwner &owner, vtkFieldData *arrays, int index, fc_array_info &info)
{
    vtkAbstractArray *array = arrays->GetAbstractArray(index);
    auto *attributes = vtkDataSetAttributes::SafeDownCast(arrays);
    info.name = array->GetName();
    info.components = array->GetNumberOfComponents();
    info.length = size_t(array->GetNumberOfTuples());
    info.active = attributes && array == attributes->GetVectors();
    return View(owner, array, info.type);
}

void AddArrays(fcOwner &owner, fc_place place, fc_dataset *dataset)
{
    fc_array_info info = {};
    info.place = place;
    vtkFieldData *arrays = owner.Data->GetAttributesAsFieldData(fcAttributes[place]);
    for (int i = 0; arrays && i < arrays->GetNumberOfArrays(); i++) {
        fc_dataset_add(dataset, &info, Describe(owner, arrays, i, info));
        auto *lines = vtkStringArray::SafeDownCast(arrays->GetAbstractArray(i));
        if (place == FC_AT_DATASET && lines && info.length > 0)
            fc_dataset_add_text(dataset, info.name, lines->GetValue(0).c_str());
    }
    if (owner.Mesh.Blocks.size() == 1 || place == FC_AT_DATASET)
        return;
    size_t first = 0;
    for (vtkDataSet *block : owner.Mesh.Blocks) {
        const size_t count = size_t(block->GetNumberOfElements(fcAttributes[place]));
        arrays = block->GetAttributes(fcAttributes[place]);
        for (int i = 0; i < arrays->GetNumberOfArrays(); i++)
            fc_dataset_add_block(dataset, &info, Describe(owner, arrays, i, info), first, count);
        first += count;
    }
}

void FindBlocks(vtkDataObject *input, vtkSelection *selection, fcBlocks &blocks, int &dimension)
{
    if (input && !input->IsA("vtkDataSet") && !input->IsA("vtkCompositeDataSet"))
        throw std::runtime_error(
            std::string("The input is a ") + input->GetClassName() +
            ", which has no cells to interpolate in. Convert it to a mesh or a grid first.");
    blocks = input ? fcBlocksOf(input) : fcBlocks();
    for (vtkDataSet *block : blocks)
        dimension = std::max(dimension, fcDimensionOf(block));
    if (!blocks.empty() && selection && selection->GetNumberOfNodes() > 0)
        MarkSelection(blocks.size() == 1 ? blocks[0].Get() : input, selection, blocks);
}

// Blocks of a lower dimension, such as a mesh's patches, are left out.
void Make(fcBlocks blocks, int dimension, fc_dataset *&dataset)
{
    if (blocks.size() > 1)
        blocks.erase(
            std::remove_if(blocks.begin(), blocks.end(),
                           [=](vtkDataSet *block) { return fcDimensionOf(block) < dimension; }),
            blocks.end());
    std::unique_ptr<fcOwner> owner(new fcOwner);
    owner->Data = blocks.size() == 1 ? blocks[0].Get() : vtkSmartPointer<vtkPolyData>::New().Get();
    if (blocks.size() > 1)
        owner->Data->GetFieldData()->ShallowCopy(blocks[0]->GetFieldData());
    owner->Mesh = {blocks, dimension, nullptr};
    fc_layout layout = {};
    fc_array coordinates[3] = {};
    const bool perAxis = owner->Data->IsA("vtkRectilinearGrid");
    if (perAxis || owner->Data->IsA("vtkImageData") || owner->Data->IsA("vtkStructuredGrid"))
        ViewGeometry(*owner, layout, coordinates);
    const fc_mesh mesh = fcViewMesh(owner->Mesh);
    fcOwner *kept = owner.release();
    dataset = fc_dataset_new(&layout, kept, [](void *it) { delete static_cast<fcOwner *>(it); });
    fc_dataset_set_coordinates(dataset, coordinates, perAxis);
    fc_dataset_set_mesh(dataset, &mesh);
    for (int place = FC_AT_NODES; dataset && place <= FC_AT_DATASET; place++)
        AddArrays(*kept, fc_place(place), dataset);
}
} // namespace

void *fcValuesOf(vtkAbstractArray *array, fc_type &type)
{
    switch (array->GetDataType()) {
        vtkTemplateMacro(return ValuesOf<VTK_TT>(array, type));
    }
    return nullptr;
}

void fcMakeDataset(vtkDataObject *input, vtkSelection *selection, fc_dataset *&dataset)
{
    fcBlocks blocks;
    int dimension = 0;
    try {
        FindBlocks(input, selection, blocks, dimension);
    } catch (...) {
        fcLargestOfAllRanks(0); // The others wait for this.
        throw;
    }
    Make(blocks, fcLargestOfAllRanks(dimension), dataset);
}
