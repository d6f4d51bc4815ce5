#include "fcResults.h"

#include "fcRanks.h"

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

struct Reader {
    const fc_solver *Solver;
    const fc_piece &Place;
    vtkImageData *Output;

    template <typename Array>
    fcMessage Add(fc_output what, const std::string &name, int components = 1, int index = 0) const
    {
        void *values = nullptr;
        FC_CHECK(fcOnEachRank([&] {
            const auto array = NewArray<Array>(name, components, this->Output->GetNumberOfPoints());
            values = array->GetPointer(0);
            this->Output->GetPointData()->AddArray(array);
            return fcMessage();
        }));
        fc_error error;
        return fcMessageOf(
            fc_solver_read_piece(this->Solver, what, index, &this->Place, values, &error), error);
    }
};

// Flags the points or cells that lie in ghost layers as duplicates.
vtkSmartPointer<vtkUnsignedCharArray> NewFlags(const int counts[3], const int ghosts[6],
                                               unsigned char duplicate)
{
    auto flags = NewArray<vtkUnsignedCharArray>(vtkDataSetAttributes::GhostArrayName(), 1,
                                                vtkIdType(counts[0]) * counts[1] * counts[2]);
    const auto inside = [&](int a, int i) {
        return i >= ghosts[2 * a] && i < counts[a] - ghosts[2 * a + 1];
    };
    unsigned char *flag = flags->GetPointer(0);
    for (int k = 0; k < counts[2]; k++)
        for (int j = 0; j < counts[1]; j++)
            for (int i = 0; i < counts[0]; i++)
                *flag++ = inside(0, i) && inside(1, j) && inside(2, k) ? 0 : duplicate;
    return flags;
}

// ParaView's representations differ in whether they look at hidden points or hidden cells.
void WriteGhosts(const fc_piece &place, vtkImageData *output)
{
    const char *name = vtkDataSetAttributes::GhostArrayName();
    output->GetPointData()->RemoveArray(name);
    output->GetCellData()->RemoveArray(name);
    const vtkIdType count = output->GetNumberOfPoints();
    const char *fluid =
        vtkCharArray::SafeDownCast(output->GetPointData()->GetArray(ValidName))->GetPointer(0);
    if (std::count(fluid, fluid + count, 0) == 0 &&
        std::count(place.ghosts, place.ghosts + 6, 0) == 6)
        return;

    int counts[3];
    output->GetCellDims(counts);
    const auto points = NewFlags(place.nodes, place.ghosts, vtkDataSetAttributes::DUPLICATEPOINT);
    const auto cells = NewFlags(counts, place.ghosts, vtkDataSetAttributes::DUPLICATECELL);
    for (vtkIdType point = 0; point < count; point++)
        *points->GetPointer(point) |= fluid[point] ? 0 : vtkDataSetAttributes::HIDDENPOINT;
    vtkNew<vtkIdList> corners;
    for (vtkIdType cell = 0; cell < cells->GetNumberOfTuples(); cell++) {
        output->GetCellPoints(cell, corners);
        const bool whole = std::all_of(corners->begin(), corners->end(),
                                       [fluid](vtkIdType point) { return fluid[point]; });
        *cells->GetPointer(cell) |= whole ? 0 : vtkDataSetAttributes::HIDDENCELL;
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

fcMessage fcWriteResults(const fc_solver *solver, const fc_options &options, const fc_piece &place,
                         vtkImageData *output)
{
    const Reader reader = {solver, place, output};
    const bool dye = options.mode != FC_MODE_RESIDENCE_TIME;
    if (dye)
        FC_CHECK(reader.Add<vtkDoubleArray>(FC_OUTPUT_DYE, DyeName));
    if (options.mode != FC_MODE_DYE)
        FC_CHECK(reader.Add<vtkDoubleArray>(FC_OUTPUT_RESIDENCE_TIME, AgeName));
    if (dye && options.separate_dyes && options.dye_source == FC_SOURCE_POINTS) {
        for (int p = 0; p < std::max(options.point_count, 1); p++)
            FC_CHECK(reader.Add<vtkDoubleArray>(FC_OUTPUT_SEPARATE_DYE, "Dye_" + std::to_string(p),
                                                1, p));
        FC_CHECK(reader.Add<vtkUnsignedCharArray>(FC_OUTPUT_DYE_COLOR, "DyeColor", 3));
    }
    FC_CHECK(reader.Add<vtkFloatArray>(FC_OUTPUT_VELOCITY, VelocityName, 3));
    FC_CHECK(reader.Add<vtkUnsignedCharArray>(FC_OUTPUT_NODE_KIND, KindName));
    FC_CHECK(reader.Add<vtkUnsignedCharArray>(FC_OUTPUT_FILLED, "Filled"));
    FC_CHECK(reader.Add<vtkCharArray>(FC_OUTPUT_FLUID, ValidName));
    return fcOnEachRank([&] {
        WriteGhosts(place, output);
        WriteSettings(options, output);
        output->GetPointData()->SetActiveScalars(dye ? DyeName : AgeName);
        return fcMessage();
    });
}

fcMessage fcReadSettings(vtkImageData *image, fc_options &options, double &cycle)
{
    vtkDataArray *array = image->GetFieldData()->GetArray(SettingsName);
    const bool found = array && array->GetNumberOfTuples() >= SETTINGS;
    double settings[SETTINGS] = {};
    for (int s = 0; found && s < SETTINGS; s++)
        settings[s] = array->GetComponent(s, 0);
    if (!fcShareBytes(found, settings, sizeof settings))
        return "The input is not a result of FC Transport. Apply this filter to its output.";
    for (int face = 0; face < 6; face++)
        if (settings[face] >= 0 && settings[face] <= FC_BOUNDARY_PERIODIC)
            options.boundaries[face] = static_cast<fc_boundary>(static_cast<int>(settings[face]));
    options.axisymmetric = settings[AXISYMMETRIC] != 0;
    cycle = settings[CYCLE_LENGTH];
    return "";
}

fcMessage fcViewResults(const fcPiece &piece, fcViews &views, fc_results &results)
{
    const char *label = "FC Transport's array";
    vtkImageData *image = piece.Image;
    results = fc_empty_results();
    results.piece = &piece.Place;
    if (piece.IsEmpty())
        return "";
    FC_CHECK(views.Named(image, {KindName, false}, label, 1, 1, &results.node_kind));
    FC_CHECK(views.Named(image, {VelocityName, false}, label, 3, 3, results.velocity));
    if (image->GetPointData()->HasArray(DyeName))
        FC_CHECK(views.Named(image, {DyeName, false}, label, 1, 1, &results.dye));
    if (image->GetPointData()->HasArray(AgeName))
        FC_CHECK(views.Named(image, {AgeName, false}, label, 1, 1, &results.residence_time));
    return "";
}
