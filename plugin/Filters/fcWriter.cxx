#include "fcDataset.h"
#include "fcHost.h"

#include <vtkDataArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkStringArray.h>

#include <algorithm>

namespace
{
int SetLayout(void *user, const fc_layout *layout)
{
    auto *image = static_cast<vtkImageData *>(user);
    const int *first = layout->first, *n = layout->grid.nodes;
    double direction[9];
    for (int entry = 0; entry < 9; entry++)
        direction[entry] = layout->grid.axes[entry % 3][entry / 3];
    if (n[0] > 0)
        image->SetExtent(first[0], first[0] + n[0] - 1, first[1], first[1] + n[1] - 1, first[2],
                         first[2] + n[2] - 1);
    image->SetOrigin(layout->grid.origin);
    image->SetSpacing(layout->grid.spacing);
    image->SetDirectionMatrix(direction);
    return 0;
}

int Pass(void *user, void *owner, fc_place place, const int64_t *sources, size_t count)
try {
    vtkDataSet *input = static_cast<fcOwner *>(owner)->Data;
    auto *output = static_cast<vtkDataObject *>(user);
    vtkFieldData *to = output->GetAttributesAsFieldData(fcAttributes[place]);
    if (sources) {
        vtkNew<vtkIdList> ids;
        ids->SetNumberOfIds(vtkIdType(count));
        std::copy_n(sources, ids->GetNumberOfIds(), ids->begin());
        vtkDataSetAttributes *from = input->GetAttributes(fcAttributes[place]);
        auto *attributes = output->GetAttributes(fcAttributes[place]);
        // Ids are kept if the order changes, but mean nothing between nodes.
        const bool refined = vtkIdType(count) != from->GetNumberOfTuples();
        attributes->SetCopyGlobalIds(!refined, vtkDataSetAttributes::COPYTUPLE);
        if (refined && place == FC_AT_NODES)
            attributes->InterpolateAllocate(from, vtkIdType(count));
        else
            attributes->CopyAllocate(from, vtkIdType(count));
        attributes->CopyData(from, ids);
    } else {
        to->ShallowCopy(input->GetAttributesAsFieldData(fcAttributes[place]));
    }
    to->RemoveArray(FC_GHOST_ARRAY);
    to->RemoveArray(FC_SELECTION_ARRAY);
    // That is the frame's time, and a writer would store it as the result's.
    output->GetFieldData()->RemoveArray("TimeValue");
    return 0;
} catch (...) {
    return 1;
}

int AddArray(void *user, const fc_array_info *info, void **values)
try {
    static const int kinds[] = {
        VTK_DOUBLE,         VTK_FLOAT, VTK_CHAR,         VTK_UNSIGNED_CHAR, VTK_SHORT,
        VTK_UNSIGNED_SHORT, VTK_INT,   VTK_UNSIGNED_INT, VTK_LONG_LONG,     VTK_UNSIGNED_LONG_LONG};
    auto *output = static_cast<vtkDataObject *>(user);
    const int attribute = output->IsA("vtkTable") ? vtkDataObject::ROW : fcAttributes[info->place];
    vtkFieldData *to = output->GetAttributesAsFieldData(attribute);
    vtkDataArray *passed = info->passed ? to->GetArray(info->name) : nullptr;
    if (info->passed && !passed)
        return 0;
    vtkSmartPointer<vtkDataArray> array = passed;
    fc_type type = info->type;
    if (!array || !fcValuesOf(array, type) || type != info->type)
        array.TakeReference(vtkDataArray::CreateDataArray(kinds[info->type]));
    array->SetName(info->name);
    array->SetNumberOfComponents(info->components);
    array->CopyComponentNames(passed);
    array->SetNumberOfTuples(vtkIdType(info->length));
    to->AddArray(array);
    if (info->active)
        output->GetAttributes(attribute)->SetActiveAttribute(
            info->name,
            info->components > 1 ? vtkDataSetAttributes::VECTORS : vtkDataSetAttributes::SCALARS);
    *values = fcValuesOf(array, type);
    return array->GetNumberOfTuples() != vtkIdType(info->length);
} catch (...) {
    return 1;
}

int AddText(void *user, const char *name, const char *const *lines, int count)
try {
    vtkNew<vtkStringArray> array;
    array->SetName(name);
    for (int line = 0; line < count; line++)
        array->InsertNextValue(lines[line]);
    vtkFieldData *fields = static_cast<vtkDataObject *>(user)->GetFieldData();
    fields->RemoveArray(name);
    return count > 0 && fields->AddArray(array) < 0;
} catch (...) {
    return 1;
}
} // namespace

fc_writer fcWriterTo(vtkDataObject *output)
{
    return {sizeof(fc_writer), output, SetLayout, Pass, AddArray, AddText};
}

void fcAnnounce(const fc_description &description, vtkInformation *output)
{
    if (description.layout) {
        vtkNew<vtkImageData> whole;
        SetLayout(whole.Get(), description.layout);
        output->Set(Pipeline::WHOLE_EXTENT(), whole->GetExtent(), 6);
        output->Set(vtkDataObject::ORIGIN(), whole->GetOrigin(), 3);
        output->Set(vtkDataObject::SPACING(), whole->GetSpacing(), 3);
        output->Set(vtkDataObject::DIRECTION(), whole->GetDirectionMatrix()->GetData(), 9);
    }
    if (description.time_count == 0) {
        output->Remove(Pipeline::TIME_STEPS());
        output->Remove(Pipeline::TIME_RANGE());
    } else if (description.time_count > 0) {
        const double *times = description.times;
        const double range[2] = {times[0], times[description.time_count - 1]};
        output->Set(Pipeline::TIME_STEPS(), times, description.time_count);
        output->Set(Pipeline::TIME_RANGE(), range, 2);
    }
}
