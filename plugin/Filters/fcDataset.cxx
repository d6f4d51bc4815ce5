#include "fcDataset.h"

#include "fcRanks.h"

#include <vtkAOSDataArrayTemplate.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkExtractSelection.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMatrix3x3.h>
#include <vtkRectilinearGrid.h>
#include <vtkSelectionNode.h>
#include <vtkStructuredGrid.h>

#include <limits>
#include <memory>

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

// Some readers wrap a single grid in a collection.
vtkDataObject *OnlyBlock(vtkDataObject *input)
{
    if (!vtkCompositeDataSet::SafeDownCast(input))
        return input;
    vtkDataObject *only = nullptr;
    for (vtkDataSet *block : vtkCompositeDataSet::GetDataSets(input))
        if (block->GetNumberOfPoints() > 0)
            only = only ? input : block;
    return only;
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
    for (const int attribute : {vtkDataSet::POINT, vtkDataSet::CELL})
        if (auto *arrays = extract->GetOutputDataObject(0)->GetAttributesAsFieldData(attribute))
            if (vtkDataArray *inside = arrays->GetArray(FC_SELECTION_ARRAY)) {
                data->GetAttributes(attribute)->AddArray(inside);
                break;
            }
    return "";
}

// Sets the layout, and the coordinates of a grid that has some.
fcMessage ViewGeometry(fcOwner &owner, fc_layout &layout, fc_array coordinates[3])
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
        return "";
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
            return "The input's grid has too few or too many points. Check that it was read "
                   "completely.";
        const auto *values = static_cast<const char *>(View(owner, array, coordinates[c].type));
        coordinates[c].data = values + (lines ? 0 : c * array->GetDataTypeSize());
        coordinates[c].stride = array->GetNumberOfComponents();
    }
    return "";
}

void AddArrays(fcOwner &owner, fc_place place, fc_dataset *dataset)
{
    vtkFieldData *arrays = owner.Data->GetAttributesAsFieldData(fcAttributes[place]);
    auto *attributes = vtkDataSetAttributes::SafeDownCast(arrays);
    for (int i = 0; arrays && i < arrays->GetNumberOfArrays(); i++) {
        vtkAbstractArray *array = arrays->GetAbstractArray(i);
        fc_array_info info = {array->GetName(),
                              place,
                              FC_FLOAT64,
                              array->GetNumberOfComponents(),
                              size_t(array->GetNumberOfTuples()),
                              attributes && array == attributes->GetVectors(),
                              0};
        const void *values = View(owner, array, info.type);
        fc_dataset_add(dataset, &info, values);
    }
}

fcMessage Make(vtkDataObject *input, vtkSelection *selection, fc_dataset *&dataset)
{
    auto *given = vtkDataSet::SafeDownCast(input);
    const bool empty = !input || (given && given->GetNumberOfPoints() == 0);
    if (!empty && !input->IsA("vtkImageData") && !input->IsA("vtkRectilinearGrid") &&
        !input->IsA("vtkStructuredGrid"))
        return fcMessage("The input is a ") + input->GetClassName() +
               ", not one uniform grid. Apply Resample To Image first.";
    std::unique_ptr<fcOwner> owner(new fcOwner);
    owner->Data.TakeReference(given ? given->NewInstance() : vtkImageData::New());
    if (given)
        owner->Data->ShallowCopy(given);
    fc_layout layout = {};
    fc_array coordinates[3] = {};
    FC_CHECK(empty ? "" : ViewGeometry(*owner, layout, coordinates));
    if (!empty && selection && selection->GetNumberOfNodes() > 0)
        FC_CHECK(MarkSelection(owner->Data, selection));
    const bool perAxis = owner->Data->IsA("vtkRectilinearGrid");
    fcOwner *kept = owner.release();
    dataset = fc_dataset_new(&layout, kept, [](void *it) { delete static_cast<fcOwner *>(it); });
    fc_dataset_set_coordinates(dataset, coordinates, perAxis);
    for (int place = FC_AT_NODES; dataset && place <= FC_AT_DATASET; place++)
        AddArrays(*kept, fc_place(place), dataset);
    return "";
}
} // namespace

void *fcValuesOf(vtkAbstractArray *array, fc_type &type)
{
    switch (array->GetDataType()) {
        vtkTemplateMacro(return ValuesOf<VTK_TT>(array, type));
    }
    return nullptr;
}

fcMessage fcMakeDataset(vtkDataObject *input, vtkSelection *selection, fc_dataset *&dataset)
{
    dataset = nullptr;
    auto failure = fcAgree(fcGuarded([&] { return Make(OnlyBlock(input), selection, dataset); }));
    if (!failure.empty())
        fc_dataset_destroy(dataset);
    return failure;
}

fcMessage fcReadArrayChoices(vtkAlgorithm *algorithm, fc_component component, fc_settings *settings)
{
    fc_error error;
    for (int i = 0; const fc_option_info *option = fc_describe_option(i); i++) {
        if (option->component != component || option->type != FC_OPTION_ARRAY)
            continue;
        vtkInformation *choice = algorithm->GetInputArrayInformation(option->slot);
        const bool cells = choice->Get(vtkDataObject::FIELD_ASSOCIATION()) ==
                           vtkDataObject::FIELD_ASSOCIATION_CELLS;
        FC_CHECK(fcMessageOf(fc_settings_set_array(settings, option->name,
                                                   choice->Get(vtkDataObject::FIELD_NAME()),
                                                   cells ? FC_AT_CELLS : FC_AT_NODES, &error),
                             error));
    }
    return "";
}
