#include "fcViews.h"

#include <vtkAOSDataArrayTemplate.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkPointData.h>

#include <limits>

namespace
{
template <typename T> fc_type TypeOf()
{
    if (!std::numeric_limits<T>::is_integer)
        return sizeof(T) == sizeof(float) ? FC_FLOAT32 : FC_FLOAT64;
    const bool sign = std::numeric_limits<T>::is_signed;
    switch (sizeof(T)) {
    case 1:
        return sign ? FC_INT8 : FC_UINT8;
    case 2:
        return sign ? FC_INT16 : FC_UINT16;
    case 4:
        return sign ? FC_INT32 : FC_UINT32;
    default:
        return sign ? FC_INT64 : FC_UINT64;
    }
}

template <typename T> void ViewInPlace(vtkDataArray *array, int component, fc_array &view)
{
    if (auto *plain = vtkAOSDataArrayTemplate<T>::FastDownCast(array)) {
        view.data = plain->GetPointer(component);
        view.type = TypeOf<T>();
        view.stride = array->GetNumberOfComponents();
    }
}
} // namespace

fcArrayName fcChosenArray(vtkAlgorithm *algorithm, int index)
{
    vtkInformation *choice = algorithm->GetInputArrayInformation(index);
    const char *name = choice->Get(vtkDataObject::FIELD_NAME());
    const std::string given = name ? name : "";
    return {given == "None" || given == "Automatic" ? "" : given,
            choice->Get(vtkDataObject::FIELD_ASSOCIATION()) ==
                vtkDataObject::FIELD_ASSOCIATION_CELLS};
}

vtkDataArray *fcFindArray(vtkDataSet *data, fcArrayName &name)
{
    for (const bool onCells : {name.OnCells, !name.OnCells}) {
        vtkFieldData *arrays = data->GetAttributes(onCells ? vtkDataSet::CELL : vtkDataSet::POINT);
        if (vtkDataArray *array = arrays->GetArray(name.Name.c_str())) {
            name.OnCells = onCells;
            return array;
        }
    }
    return nullptr;
}

fc_array fcViews::View(vtkDataArray *array, int component, bool onCells)
{
    fc_array view = {nullptr, FC_FLOAT64, 1, onCells, 0};
    switch (array->GetDataType()) {
        vtkTemplateMacro(ViewInPlace<VTK_TT>(array, component, view));
    }
    if (view.data)
        return view;
    // Bits, separate components and implicit arrays have no memory to point at.
    auto copy = vtkSmartPointer<vtkDoubleArray>::New();
    copy->SetNumberOfTuples(array->GetNumberOfTuples());
    copy->CopyComponent(0, array, component);
    this->Copies.emplace_back(copy);
    view.data = copy->GetPointer(0);
    return view;
}

fcMessage fcViews::Named(vtkDataSet *data, fcArrayName name, const char *label, int fewest,
                         int most, fc_array *views)
{
    if (name.Name.empty())
        return "";
    const std::string subject = std::string(label) + " \"" + name.Name + "\"";
    vtkDataArray *array = fcFindArray(data, name);
    if (!array)
        return subject + " is not among the input's arrays. Choose one that every frame has.";
    const int components = array->GetNumberOfComponents();
    if (components < fewest || components > most)
        return subject + " has " + std::to_string(components) +
               (components == 1 ? " component. " : " components. ") +
               (most > 1 ? "Choose a vector array, or set Velocity X and Y."
                         : "Choose an array with one.");
    const vtkIdType needed = name.OnCells ? data->GetNumberOfCells() : data->GetNumberOfPoints();
    if (array->GetNumberOfTuples() != needed)
        return subject + " has " + std::to_string(array->GetNumberOfTuples()) +
               " values, and the grid needs " + std::to_string(needed) +
               ". Check that the input was read completely.";
    for (int c = 0; c < components; c++)
        views[c] = this->View(array, c, name.OnCells);
    return "";
}
