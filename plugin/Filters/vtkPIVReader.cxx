#include "vtkPIVReader.h"

#include "fcRanks.h"

#include <fc/piv.h>

#include <vtkCharArray.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <exception>
#include <string>
#include <vector>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace
{
const char *const OutOfMemory = "There is not enough memory to read the PIV data. Close other "
                                "data, or export a smaller region.";

// A long series may have the same flaw in every file.
const size_t MostWarnings = 10;

// Copies the part of a whole-grid array that the image covers.
template <typename Array, typename Value>
void AddArray(vtkImageData *image, const int nodes[3], const char *name, int components,
              const Value *values)
{
    vtkNew<Array> array;
    array->SetName(name);
    array->SetNumberOfComponents(components);
    if (!array->Allocate(components * image->GetNumberOfPoints()))
        throw std::bad_alloc();
    array->SetNumberOfTuples(image->GetNumberOfPoints());
    const int *extent = image->GetExtent();
    const vtkIdType length = vtkIdType(components) * (extent[1] - extent[0] + 1);
    auto *out = array->GetPointer(0);
    for (vtkIdType k = extent[4]; k <= extent[5]; k++)
        for (vtkIdType j = extent[2]; j <= extent[3]; j++)
            out = std::copy_n(values + components * (extent[0] + nodes[0] * (j + nodes[1] * k)),
                              length, out);
    image->GetPointData()->AddArray(array);
}

// The last frame that is not after the time, allowing for its rounding.
size_t FrameAt(const fc_piv_series *series, double time)
{
    size_t index = 0;
    for (; index + 1 < fc_piv_frame_count(series); index++) {
        const double next = fc_piv_time(series, index + 1);
        if (time < next - 1e-6 * (next - fc_piv_time(series, index)))
            break;
    }
    return index;
}
} // namespace

struct vtkPIVReader::Internals {
    std::vector<std::string> FileNames;
    std::unique_ptr<fc_piv_series, decltype(&fc_piv_close)> Series{nullptr, fc_piv_close};
    // Warnings wait for the first read, as the GUI opens the files before the user can set
    // anything.
    std::vector<std::string> Warnings;
    size_t WarningsShown = 0;
    // The pipeline asks again and again for an output that stays empty.
    fc_error LastError{};

    static void Collect(void *context, const char *message) noexcept
    {
        auto &warnings = static_cast<Internals *>(context)->Warnings;
        try {
            if (warnings.size() < MostWarnings &&
                std::find(warnings.begin(), warnings.end(), message) == warnings.end())
                warnings.emplace_back(message);
        } catch (const std::exception &) {
            // It cannot cross the C core, and the read that follows reports the lack of memory.
        }
    }
};

vtkStandardNewMacro(vtkPIVReader);

vtkPIVReader::vtkPIVReader() : State(new Internals)
{
    this->SetNumberOfInputPorts(0);
}

vtkPIVReader::~vtkPIVReader()
{
    delete[] this->Columns;
}

void vtkPIVReader::PrintSelf(ostream &os, vtkIndent indent)
{
    this->Superclass::PrintSelf(os, indent);
    os << indent << "Files: " << this->State->FileNames.size() << "\n"
       << indent << "FrameInterval: " << this->FrameInterval << "\n"
       << indent << "ConvertUnits: " << this->ConvertUnits << "\n"
       << indent << "FlipY: " << this->FlipY << "\n"
       << indent << "NegateV: " << this->NegateV << "\n"
       << indent << "ZeroIsMasked: " << this->ZeroIsMasked << "\n"
       << indent << "FindSeries: " << this->FindSeries << "\n"
       << indent << "Columns: " << (this->Columns ? this->Columns : "") << "\n";
}

int vtkPIVReader::CanReadFile(const char *name)
{
    return fc_piv_recognise(name);
}

void vtkPIVReader::AddFileName(const char *name)
{
    try {
        this->State->FileNames.emplace_back(name ? name : "");
    } catch (const std::exception &) {
        this->Report(OutOfMemory);
    }
    this->Modified();
}

void vtkPIVReader::RemoveAllFileNames()
{
    this->State->FileNames.clear();
    this->Modified();
}

void vtkPIVReader::Report(const char *error)
{
    char *last = this->State->LastError.message;
    if (strcmp(last, error) == 0)
        return;
    snprintf(last, FC_MESSAGE_SIZE, "%s", error);
    vtkErrorMacro(<< error);
}

void vtkPIVReader::Open(vtkInformation *information)
{
    Internals &state = *this->State;
    fc_piv_options options = fc_piv_default_options();
    options.frame_interval = this->FrameInterval;
    options.convert_units = this->ConvertUnits;
    options.flip_y = this->FlipY;
    options.negate_v = this->NegateV;
    options.zero_is_masked = this->ZeroIsMasked;
    options.find_series = this->FindSeries;
    options.columns = this->Columns;
    options.warn = Internals::Collect;
    options.context = &state;

    std::vector<const char *> paths;
    paths.reserve(state.FileNames.size());
    for (const std::string &name : state.FileNames)
        paths.push_back(name.c_str());
    fc_piv_series *series;
    fc_error error;
    if (fc_piv_open(paths.data(), paths.size(), &options, &series, &error) != FC_OK)
        return this->Report(error.message);
    state.Series.reset(series);

    std::vector<double> times(fc_piv_frame_count(series));
    for (size_t i = 0; i < times.size(); i++)
        times[i] = fc_piv_time(series, i);
    if (times.size() > 1) {
        const double range[2] = {times.front(), times.back()};
        information->Set(Pipeline::TIME_STEPS(), times.data(), static_cast<int>(times.size()));
        information->Set(Pipeline::TIME_RANGE(), range, 2);
    }
    int nodes[3];
    double origin[3], spacing[3];
    fc_piv_grid(series, nodes, origin, spacing);
    information->Set(Pipeline::WHOLE_EXTENT(), 0, nodes[0] - 1, 0, nodes[1] - 1, 0, nodes[2] - 1);
    information->Set(vtkDataObject::ORIGIN(), origin, 3);
    information->Set(vtkDataObject::SPACING(), spacing, 3);
}

// Both requests succeed even after an error, or the executive would add a second, vaguer one.
int vtkPIVReader::RequestInformation(vtkInformation *, vtkInformationVector **,
                                     vtkInformationVector *outputs)
{
    Internals &state = *this->State;
    state.Series.reset();
    state.Warnings.clear();
    state.WarningsShown = 0;
    state.LastError = fc_error{};
    vtkInformation *information = outputs->GetInformationObject(0);
    information->Remove(Pipeline::TIME_STEPS());
    information->Remove(Pipeline::TIME_RANGE());
    information->Set(Pipeline::WHOLE_EXTENT(), 0, -1, 0, -1, 0, -1);
    information->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
    try {
        this->Open(information);
    } catch (const std::exception &) {
        state.Series.reset();
        this->Report(OutOfMemory);
    }
    return 1;
}

void vtkPIVReader::Read(vtkInformation *information, vtkImageData *output)
{
    Internals &state = *this->State;
    const fc_piv_series *series = state.Series.get();
    int nodes[3], extent[6];
    double origin[3], spacing[3];
    fc_piv_grid(series, nodes, origin, spacing);
    information->Get(Pipeline::UPDATE_EXTENT(), extent);
    for (int a = 0; a < 3; a++) {
        extent[2 * a] = std::max(extent[2 * a], 0);
        extent[2 * a + 1] = std::min(extent[2 * a + 1], nodes[a] - 1);
        if (extent[2 * a] > extent[2 * a + 1])
            return;
    }

    const bool timed = information->Has(Pipeline::UPDATE_TIME_STEP());
    const size_t index =
        timed ? FrameAt(series, information->Get(Pipeline::UPDATE_TIME_STEP())) : 0;
    fc_piv_frame *frame;
    fc_error error;
    if (fc_piv_read(series, index, &frame, &error) != FC_OK)
        return this->Report(error.message);
    const std::unique_ptr<fc_piv_frame, decltype(&fc_piv_frame_free)> owner(frame,
                                                                            fc_piv_frame_free);
    output->SetExtent(extent);
    output->SetOrigin(origin);
    output->SetSpacing(spacing);
    AddArray<vtkDoubleArray>(output, nodes, "velocity", 3, fc_piv_velocity(frame));
    AddArray<vtkCharArray>(output, nodes, "vtkValidPointMask", 1, fc_piv_valid(frame));
    for (size_t c = 0; c < fc_piv_column_count(frame); c++)
        AddArray<vtkDoubleArray>(output, nodes, fc_piv_column_name(frame, c), 1,
                                 fc_piv_column(frame, c));
    output->GetPointData()->SetActiveVectors("velocity");
    if (fc_piv_frame_count(series) > 1)
        output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), fc_piv_time(series, index));

    state.LastError = fc_error{};
    while (state.WarningsShown < state.Warnings.size() && fcIsFirstRank()) {
        const std::string &warning = state.Warnings[state.WarningsShown++];
        const bool last = state.WarningsShown == MostWarnings;
        vtkWarningMacro(<< warning << (last ? " Further warnings are not shown." : ""));
    }
}

int vtkPIVReader::RequestData(vtkInformation *, vtkInformationVector **,
                              vtkInformationVector *outputs)
{
    vtkInformation *information = outputs->GetInformationObject(0);
    vtkImageData *output = vtkImageData::GetData(information);
    output->Initialize();
    try {
        if (this->State->Series)
            this->Read(information, output);
    } catch (const std::exception &) {
        output->Initialize();
        this->Report(OutOfMemory);
    }
    return 1;
}
