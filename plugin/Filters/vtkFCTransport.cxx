#include "vtkFCTransport.h"

#include "fcDataset.h"
#include "fcRanks.h"
#include "fcSession.h"
#include "fcWriter.h"

#include <fc/preview.h>

#include <vtkFieldData.h>
#include <vtkImageData.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>

#include <algorithm>

struct vtkFCTransport::Internals : fcSession {
    vtkMTimeType Key = 0;   // the pipeline's time when the solver was last configured
    bool Described = false; // and whether that gave an output's grid and times

    // An empty output never covers the extent that was asked for, so the pipeline keeps asking.
    // The latest failure is remembered, and neither repeated nor reported twice.
    fcMessage Failure, Reported;
    double FailedAt = 0;

    std::string Text; // the latest that was given out
    vtkNew<vtkDoubleArray> Preview, GivenOut;

    fcMessage Apply(vtkFCTransport *filter);
    void AskPreview(decltype(fc_preview_pick) *question, std::initializer_list<double> given);
};

void vtkFCTransport::Internals::AskPreview(decltype(fc_preview_pick) *question,
                                           std::initializer_list<double> given)
{
    const double *xyz = nullptr;
    size_t count = 0;
    if (this->Described)
        question(this->Solver.get(), given.begin(), &xyz, &count, nullptr);
    this->Preview->SetNumberOfValues(3 * vtkIdType(count));
    std::copy_n(xyz, this->Preview->GetNumberOfValues(), this->Preview->GetPointer(0));
}

fcMessage vtkFCTransport::Internals::Apply(vtkFCTransport *filter)
{
    this->Refused = true; // until Configure has judged
    const std::vector<double> &points = filter->InjectionPoints;
    if (points.size() % 3 != 0)
        return "Injection Points has " + std::to_string(points.size()) +
               " numbers. Give x, y and z for each point, also on a flat grid.";
    std::vector<const char *> faces(filter->Boundaries.size());
    for (size_t face = 0; face < faces.size(); face++)
        faces[face] = filter->Boundaries[face].c_str();
    fc_error error;
    fc_status status =
        fc_settings_set_points(filter->Settings, "InjectionPoints", points.data(),
                               filter->PicksPoint ? FC_AUTOMATIC : int(points.size() / 3), &error);
    if (status == FC_OK)
        status = fc_settings_set_faces(filter->Settings, "Boundaries", faces.data(),
                                       int(faces.size()), &error);
    FC_CHECK(fcMessageOf(status, error));
    FC_CHECK(fcReadArrayChoices(filter, FC_TRANSPORT, filter->Settings));
    return this->Configure(filter->Settings);
}

vtkStandardNewMacro(vtkFCTransport);

vtkFCTransport::vtkFCTransport() : Settings(fc_settings_new(FC_TRANSPORT)), State(new Internals)
{
    this->State->Owner = this;
    this->SetNumberOfInputPorts(2);
}

vtkFCTransport::~vtkFCTransport()
{
    fc_settings_destroy(this->Settings);
}

void vtkFCTransport::PrintSelf(ostream &os, vtkIndent indent)
{
    this->Superclass::PrintSelf(os, indent);
    this->PrintProperties(os, indent);
    os << indent << "StepsTaken: " << this->GetStepsTaken() << "\n";
}

void vtkFCTransport::SetArrayName(int which, const char *name)
{
    this->SetInputArrayToProcess(which, 0, 0, vtkDataObject::FIELD_ASSOCIATION_POINTS,
                                 name ? name : "");
}

void vtkFCTransport::SetSelectionConnection(vtkAlgorithmOutput *selection)
{
    this->SetInputConnection(1, selection);
}

void vtkFCTransport::AddInjectionPoint(double x, double y, double z)
{
    for (const double next : {x, y, z})
        this->AddInjectionCoordinate(next);
}

void vtkFCTransport::AddInjectionCoordinate(double next)
{
    this->PicksPoint = false;
    this->InjectionPoints.push_back(next);
    this->Modified();
}

void vtkFCTransport::RemoveAllInjectionPoints()
{
    this->PicksPoint = false;
    this->InjectionPoints.clear();
    this->Modified();
}

void vtkFCTransport::AddBoundary(const char *kind)
{
    this->Boundaries.emplace_back(kind && *kind ? kind : "Automatic");
    this->Modified();
}

void vtkFCTransport::RemoveAllBoundaries()
{
    this->Boundaries.clear();
    this->Modified();
}

double vtkFCTransport::GetStepsTaken()
{
    const Internals &state = *this->State;
    return state.Described ? fc_solver_quantity(state.Solver.get(), FC_QUANTITY_STEPS_TAKEN) : 0;
}

// The middle of the grid will do if the settings do not yet make a run.
double *vtkFCTransport::SuggestInjection()
{
    std::fill_n(this->Suggestion, 4, 0);
    if (this->GetNumberOfInputConnections(0) == 0)
        return this->Suggestion;
    this->UpdateInformation();
    const auto suggest = [this](fc_solver *solver, fc_error *error) {
        return fc_solver_suggest(solver, this->Suggestion, error);
    };
    if (this->State->Described &&
        fcGuarded([&] { return this->State->WithFrames(suggest); }).empty())
        return this->Suggestion;
    auto *data = vtkDataSet::SafeDownCast(this->GetInputDataObject(0, 0));
    if (data && data->GetNumberOfPoints() > 0)
        data->GetCenter(this->Suggestion);
    return this->Suggestion;
}

const char *vtkFCTransport::GetReport()
{
    Internals &state = *this->State;
    auto *lines =
        vtkStringArray::SafeDownCast(this->GetOutput()->GetFieldData()->GetAbstractArray("Report"));
    state.Text = lines ? "" : state.Failure;
    for (vtkIdType line = 0; lines && line < lines->GetNumberOfValues(); line++)
        state.Text.append(line ? "\n" : "").append(lines->GetValue(line));
    return state.Text.c_str();
}

const char *vtkFCTransport::GetChoices()
{
    return (this->State->Text = this->State->ListChoices()).c_str();
}

double vtkFCTransport::GetTimeKept()
{
    return fc_solver_quantity(this->State->Solver.get(), FC_QUANTITY_TIME_KEPT);
}

int vtkFCTransport::LoadPreview()
{
    if (this->GetNumberOfInputConnections(0) == 0)
        return -1;
    this->UpdateInformation();
    int complete = 0;
    const auto load = [&complete](fc_solver *solver, fc_error *error) {
        return fc_preview_load(solver, &complete, error);
    };
    if (!this->State->Described ||
        !fcGuarded([&] { return this->State->WithFrames(load); }).empty())
        return -1;
    return !complete;
}

void vtkFCTransport::PreviewPick(double x0, double y0, double z0, double x1, double y1, double z1)
{
    this->State->AskPreview(fc_preview_pick, {x0, y0, z0, x1, y1, z1});
}

void vtkFCTransport::PreviewRake(double x0, double y0, double z0, double x1, double y1, double z1)
{
    this->State->AskPreview(fc_preview_rake, {x0, y0, z0, x1, y1, z1});
}

void vtkFCTransport::PreviewPaths(double x, double y, double z)
{
    this->State->AskPreview(fc_preview_paths, {x, y, z});
}

vtkDoubleArray *vtkFCTransport::GetPreview()
{
    this->State->GivenOut->DeepCopy(this->State->Preview);
    this->State->Preview->Initialize();
    return this->State->GivenOut;
}

int vtkFCTransport::FillInputPortInformation(int port, vtkInformation *information)
{
    // Any input is taken, so that one that cannot be used gets advice.
    information->Set(INPUT_REQUIRED_DATA_TYPE(), port == 0 ? "vtkDataObject" : "vtkSelection");
    information->Set(INPUT_IS_OPTIONAL(), port);
    return 1;
}

// The pipeline's time changes with every property, here or upstream, but not with the time step.
int vtkFCTransport::RequestInformation(vtkInformation *, vtkInformationVector **,
                                       vtkInformationVector *outputs)
{
    Internals &state = *this->State;
    const vtkMTimeType key = Pipeline::SafeDownCast(this->GetExecutive())->GetPipelineMTime();
    vtkInformation *output = outputs->GetInformationObject(0);
    output->Remove(CAN_PRODUCE_SUB_EXTENT());
    output->Set(Pipeline::WHOLE_EXTENT(), 0, -1, 0, -1, 0, -1);
    if (fcOnAnyRank(key != state.Key)) {
        const bool edited = this->GetMTime() > state.Key;
        state.Key = key;
        state.Failure = fcGuarded([&] { return state.Apply(this); });
        // One Apply may run a new filter, then push the input's edits, and run it again. Only an
        // error that depends on the input is news then.
        if (edited || !state.Refused)
            state.Reported.clear();
        state.Described = state.Failure.empty();
    }
    if (state.Described)
        fcAnnounce(state.Layout, state.Times, state.TimeCount, output);
    return 1;
}

int vtkFCTransport::RequestUpdateExtent(vtkInformation *, vtkInformationVector **inputs,
                                        vtkInformationVector *outputs)
{
    vtkInformation *input = inputs[0]->GetInformationObject(0);
    if (this->State->Described)
        this->State->Request(outputs->GetInformationObject(0));
    else if (input->Has(Pipeline::WHOLE_EXTENT()))
        input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
    return 1;
}

// A failure still returns 1: with 0 the pipeline would add an error of its own, and keep the
// previous picture.
int vtkFCTransport::RequestData(vtkInformation *request, vtkInformationVector **,
                                vtkInformationVector *outputs)
{
    Internals &state = *this->State;
    vtkInformation *information = outputs->GetInformationObject(0);
    vtkImageData *output = vtkImageData::GetData(outputs);
    const double time = state.Described ? state.TimeOf(information) : 0;
    bool done = true;
    request->Remove(Pipeline::CONTINUE_EXECUTING());
    if (state.Described && (state.Failure.empty() || time != state.FailedAt))
        state.Failure = fcGuarded([&] { return state.Continue(information, done); });

    if (state.Failure.empty() && !done) {
        request->Set(Pipeline::CONTINUE_EXECUTING(), 1);
    } else if (state.Failure.empty()) {
        state.Reported.clear();
        output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
    } else {
        output->Initialize();
        state.FailedAt = time;
        if (state.Described && state.Status == FC_CANCELLED)
            state.Failure.clear();
        else if (state.Failure != state.Reported && fcIsFirstRank())
            vtkErrorMacro(<< (state.Reported = state.Failure));
        // The setter would count as a change, and drop the cache.
        this->AbortExecute = 0;
    }
    // An observer may have used that setter on one rank, which must not start afresh alone.
    const bool changed = this->GetMTime() > state.Key;
    if (fcOnAnyRank(changed) && !changed)
        this->Modified();
    return 1;
}
