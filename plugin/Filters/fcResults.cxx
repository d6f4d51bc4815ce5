#include "fcResults.h"

#include <vtkCellData.h>
#include <vtkCharArray.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

namespace
{
const char *const DyeName = "Dye";
const char *const AgeName = "ResidenceTime";
const char *const KindName = "NodeKind";
const char *const VelocityName = "TransportVelocity";
const char *const ValidName = "vtkValidPointMask";

// Field data: the six boundaries, then these. Values are only ever appended.
const char *const SettingsName = "FCTransportSettings";
enum { AXISYMMETRIC = 6, CYCLE_LENGTH, SETTINGS };

template <typename Array>
vtkSmartPointer<Array> NewArray(const std::string &name, int components, vtkIdType count)
{
    auto array = vtkSmartPointer<Array>::New();
    array->SetName(name.c_str());
    array->SetNumberOfComponents(components);
    array->SetNumberOfTuples(count);
    if (array->GetNumberOfTuples() != count)
        throw std::bad_alloc();
    return array;
}

template <typename Array>
fcMessage Add(const fc_solver *solver, fc_output what, int index, const std::string &name,
              int components, vtkImageData *output)
{
    const auto array = NewArray<Array>(name, components, output->GetNumberOfPoints());
    fc_error error;
    FC_CHECK(fcMessageOf(fc_solver_read(solver, what, index, array->GetPointer(0), &error), error));
    output->GetPointData()->AddArray(array);
    return "";
}

// ParaView's representations differ in whether they look at hidden points or hidden cells.
void HideSolids(vtkImageData *output)
{
    const char *name = vtkDataSetAttributes::GhostArrayName();
    output->GetPointData()->RemoveArray(name);
    output->GetCellData()->RemoveArray(name);
    const vtkIdType count = output->GetNumberOfPoints();
    const char *fluid =
        vtkCharArray::SafeDownCast(output->GetPointData()->GetArray(ValidName))->GetPointer(0);
    if (std::find(fluid, fluid + count, 0) == fluid + count)
        return;

    const auto points = NewArray<vtkUnsignedCharArray>(name, 1, count);
    const auto cells = NewArray<vtkUnsignedCharArray>(name, 1, output->GetNumberOfCells());
    for (vtkIdType point = 0; point < count; point++)
        points->SetValue(point, fluid[point] ? 0 : vtkDataSetAttributes::HIDDENPOINT);
    vtkNew<vtkIdList> corners;
    for (vtkIdType cell = 0; cell < cells->GetNumberOfTuples(); cell++) {
        output->GetCellPoints(cell, corners);
        const bool whole = std::all_of(corners->begin(), corners->end(),
                                       [fluid](vtkIdType point) { return fluid[point]; });
        cells->SetValue(cell, whole ? 0 : vtkDataSetAttributes::HIDDENCELL);
    }
    output->GetPointData()->AddArray(points);
    output->GetCellData()->AddArray(cells);
}

void WriteSettings(const fc_options &options, vtkImageData *output)
{
    const auto settings = NewArray<vtkDoubleArray>(SettingsName, 1, SETTINGS);
    for (int face = 0; face < 6; face++)
        settings->SetValue(face, options.boundaries[face]);
    settings->SetValue(AXISYMMETRIC, options.axisymmetric);
    settings->SetValue(CYCLE_LENGTH, fc_cycle_length(&options));
    output->GetFieldData()->AddArray(settings);
}
} // namespace

fcMessage fcWriteResults(const fc_solver *solver, const fc_options &options, vtkImageData *output)
{
    const bool dye = options.mode != FC_MODE_RESIDENCE_TIME;
    if (dye)
        FC_CHECK(Add<vtkDoubleArray>(solver, FC_OUTPUT_DYE, 0, DyeName, 1, output));
    if (options.mode != FC_MODE_DYE)
        FC_CHECK(Add<vtkDoubleArray>(solver, FC_OUTPUT_RESIDENCE_TIME, 0, AgeName, 1, output));
    if (dye && options.separate_dyes && options.dye_source == FC_SOURCE_POINTS) {
        for (int p = 0; p < std::max(options.point_count, 1); p++)
            FC_CHECK(Add<vtkDoubleArray>(solver, FC_OUTPUT_SEPARATE_DYE, p,
                                         "Dye_" + std::to_string(p), 1, output));
        FC_CHECK(Add<vtkUnsignedCharArray>(solver, FC_OUTPUT_DYE_COLOR, 0, "DyeColor", 3, output));
    }
    FC_CHECK(Add<vtkFloatArray>(solver, FC_OUTPUT_VELOCITY, 0, VelocityName, 3, output));
    FC_CHECK(Add<vtkUnsignedCharArray>(solver, FC_OUTPUT_NODE_KIND, 0, KindName, 1, output));
    FC_CHECK(Add<vtkUnsignedCharArray>(solver, FC_OUTPUT_FILLED, 0, "Filled", 1, output));
    FC_CHECK(Add<vtkCharArray>(solver, FC_OUTPUT_FLUID, 0, ValidName, 1, output));
    HideSolids(output);
    WriteSettings(options, output);
    output->GetPointData()->SetActiveScalars(dye ? DyeName : AgeName);
    return "";
}

fcMessage fcReadSettings(vtkImageData *image, fc_options &options, double &cycle)
{
    vtkDataArray *settings = image->GetFieldData()->GetArray(SettingsName);
    if (!settings || settings->GetNumberOfTuples() < SETTINGS)
        return "The input is not a result of FC Transport. Apply this filter to its output.";
    for (int face = 0; face < 6; face++) {
        const double kind = settings->GetComponent(face, 0);
        if (kind >= 0 && kind <= FC_BOUNDARY_PERIODIC)
            options.boundaries[face] = static_cast<fc_boundary>(static_cast<int>(kind));
    }
    options.axisymmetric = settings->GetComponent(AXISYMMETRIC, 0) != 0;
    cycle = settings->GetComponent(CYCLE_LENGTH, 0);
    return "";
}

fcMessage fcViewResults(vtkImageData *image, fcViews &views, fc_results &results)
{
    const char *label = "FC Transport's array";
    results = fc_empty_results();
    FC_CHECK(views.Named(image, {KindName, false}, label, 1, 1, &results.node_kind));
    FC_CHECK(views.Named(image, {VelocityName, false}, label, 3, 3, results.velocity));
    if (image->GetPointData()->HasArray(DyeName))
        FC_CHECK(views.Named(image, {DyeName, false}, label, 1, 1, &results.dye));
    if (image->GetPointData()->HasArray(AgeName))
        FC_CHECK(views.Named(image, {AgeName, false}, label, 1, 1, &results.residence_time));
    return "";
}
