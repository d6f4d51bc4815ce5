#include "vtkPIVReader.h"

#include "fcRanks.h"
#include "fcWriter.h"

#include <fc/piv.h>

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

#include <algorithm>
#include <vector>

// A long series may have the same flaw in every file.
static const size_t MostWarnings = 10;

struct vtkPIVReader::Internals {
    std::vector<std::string> FileNames;
    std::unique_ptr<fc_piv_series, decltype(&fc_piv_close)> Series{nullptr, fc_piv_close};
    // Messages wait for the first read, as ParaView opens the files before the other properties are
    // set.
    fcMessage Failure;
    std::vector<std::string> Warnings;
    size_t WarningsShown = 0;
    // The pipeline asks again and again for an output that stays empty.
    fcMessage Reported;

    static void Collect(void *self, const char *message);
    fcMessage Open(fc_settings *settings, vtkInformation *output);
    fcMessage Read(vtkInformation *output) const;
};

void vtkPIVReader::Internals::Collect(void *self, const char *message)
try {
    auto &warnings = static_cast<Internals *>(self)->Warnings;
    if (warnings.size() < MostWarnings && !std::count(warnings.begin(), warnings.end(), message))
        warnings.emplace_back(message);
} catch (...) {
    return; // It cannot cross the C core, and the read that follows reports the lack of memory.
}

fcMessage vtkPIVReader::Internals::Open(fc_settings *settings, vtkInformation *output)
{
    std::vector<const char *> paths(this->FileNames.size());
    for (size_t i = 0; i < paths.size(); i++)
        paths[i] = this->FileNames[i].c_str();
    fc_piv_series *series;
    fc_error error;
    fc_settings_set_callbacks(settings, nullptr, Collect, this);
    FC_CHECK(fcMessageOf(fc_piv_open_with(paths.data(), paths.size(), settings, &series, &error),
                         error));
    this->Series.reset(series);

    std::vector<double> times(fc_piv_frame_count(series));
    for (size_t i = 0; i < times.size(); i++)
        times[i] = fc_piv_time(series, i);
    fc_layout layout = {{{0}, {0}, {0}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, {0}};
    fc_piv_grid(series, layout.grid.nodes, layout.grid.origin, layout.grid.spacing);
    fcAnnounce(layout, times.data(), times.size() > 1 ? times.size() : 0, output);
    return "";
}

fcMessage vtkPIVReader::Internals::Read(vtkInformation *output) const
{
    const fc_piv_series *series = this->Series.get();
    const int *e = output->Get(Pipeline::UPDATE_EXTENT());
    const fc_piece piece = {
        {e[0], e[2], e[4]}, {e[1] - e[0] + 1, e[3] - e[2] + 1, e[5] - e[4] + 1}, {0}};
    const size_t index = output->Has(Pipeline::UPDATE_TIME_STEP())
                             ? fc_piv_frame_at(series, output->Get(Pipeline::UPDATE_TIME_STEP()))
                             : 0;
    vtkDataObject *image = vtkDataObject::GetData(output);
    const fc_writer writer = fcWriterTo(image);
    fc_error error;
    if (fc_piv_frame_count(series) > 1)
        image->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), fc_piv_time(series, index));
    return fcMessageOf(fc_piv_write(series, index, &piece, &writer, &error), error);
}

vtkStandardNewMacro(vtkPIVReader);

vtkPIVReader::vtkPIVReader() : Settings(fc_settings_new(FC_PIV_READER)), State(new Internals)
{
    this->SetNumberOfInputPorts(0);
}

vtkPIVReader::~vtkPIVReader()
{
    fc_settings_destroy(this->Settings);
}

void vtkPIVReader::PrintSelf(ostream &os, vtkIndent indent)
{
    this->Superclass::PrintSelf(os, indent);
    os << indent << "Files: " << this->State->FileNames.size() << "\n";
    this->PrintProperties(os, indent);
}

int vtkPIVReader::CanReadFile(const char *name)
{
    return fc_piv_recognise(name);
}

void vtkPIVReader::AddFileName(const char *name)
{
    this->State->FileNames.emplace_back(name ? name : "");
    this->Modified();
}

void vtkPIVReader::RemoveAllFileNames()
{
    this->State->FileNames.clear();
    this->Modified();
}

const char *vtkPIVReader::GetLengthUnit()
{
    return fc_piv_length_unit(this->State->Series.get());
}

const char *vtkPIVReader::GetTimeUnit()
{
    return fc_piv_time_unit(this->State->Series.get());
}

// Both requests succeed even after an error, or the executive would add a second, vaguer one.
int vtkPIVReader::RequestInformation(vtkInformation *, vtkInformationVector **,
                                     vtkInformationVector *outputs)
{
    Internals &state = *this->State;
    state.Series.reset();
    state.Warnings.clear();
    state.WarningsShown = 0;
    vtkInformation *output = outputs->GetInformationObject(0);
    output->Remove(Pipeline::TIME_STEPS());
    output->Remove(Pipeline::TIME_RANGE());
    output->Set(Pipeline::WHOLE_EXTENT(), 0, -1, 0, -1, 0, -1);
    output->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
    state.Reported.clear();
    state.Failure = fcGuarded([&] { return state.Open(this->Settings, output); });
    return 1;
}

int vtkPIVReader::RequestData(vtkInformation *, vtkInformationVector **,
                              vtkInformationVector *outputs)
{
    Internals &state = *this->State;
    vtkDataObject::GetData(outputs)->Initialize();
    const fcMessage failure = !state.Failure.empty() ? state.Failure : fcGuarded([&] {
        return state.Read(outputs->GetInformationObject(0));
    });
    if (!failure.empty())
        vtkDataObject::GetData(outputs)->Initialize();
    if (!failure.empty() && failure != state.Reported)
        vtkErrorMacro(<< failure);
    state.Reported = failure;
    while (failure.empty() && state.WarningsShown < state.Warnings.size() && fcIsFirstRank()) {
        const std::string &warning = state.Warnings[state.WarningsShown++];
        const bool last = state.WarningsShown == MostWarnings;
        vtkWarningMacro(<< warning << (last ? " Further warnings are not shown." : ""));
    }
    return 1;
}
