#include "vtkFCTransport.h"

#include "fcImage.h"
#include "fcRanks.h"
#include "fcSession.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtksys/SystemTools.hxx>

#include <algorithm>

typedef vtkStreamingDemandDrivenPipeline Pipeline;

struct vtkFCTransport::Internals {
    std::unique_ptr<fcSession> Session; // null if it could not be opened
    vtkMTimeType Key = 0;               // the pipeline's time when that was tried

    // An empty output never covers the extent that was asked for, so the pipeline keeps asking.
    // The latest failure is remembered, and neither repeated nor reported twice.
    fcMessage Failure, Reported;
    double FailedAt = 0;

    static fcMessage ReadBoundaries(const vtkFCTransport *filter, fc_options &options);
    static fcMessage ReadSource(vtkFCTransport *filter, fcSettings &settings);
    static fcMessage ReadSettings(vtkFCTransport *filter, fcSettings &settings);
    fcMessage Open(vtkFCTransport *filter);
    double TimeOf(vtkInformation *output) const;
};

vtkStandardNewMacro(vtkFCTransport);

vtkFCTransport::vtkFCTransport() : State(new Internals)
{
    this->SetNumberOfInputPorts(2);
}

vtkFCTransport::~vtkFCTransport() = default;

void vtkFCTransport::PrintSelf(ostream &os, vtkIndent indent)
{
    this->Superclass::PrintSelf(os, indent);
    os << indent << "Mode: " << this->Mode << "\n"
       << indent << "DyeSource: " << this->DyeSource << "\n"
       << indent << "Diffusivity: " << this->Diffusivity << "\n"
       << indent << "StepsTaken: " << this->GetStepsTaken() << "\n";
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
    this->PicksPoint = false;
    this->InjectionPoints.insert(this->InjectionPoints.end(), {x, y, z});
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
    return this->State->Session ? this->State->Session->Quantity(FC_QUANTITY_STEPS_TAKEN) : 0;
}

fcMessage vtkFCTransport::Internals::ReadBoundaries(const vtkFCTransport *filter,
                                                    fc_options &options)
{
    const std::vector<std::string> kinds = {"automatic", "wall", "inflow", "outflow", "periodic"};
    const size_t count = filter->Boundaries.size();
    if (count > 6 || count % 2)
        return "Boundaries needs 2, 4 or 6 values, not " + std::to_string(count) +
               ". Give two for each axis: x min, x max, y min, y max, z min, z max.";
    for (size_t face = 0; face < count; face++) {
        const std::string &given = filter->Boundaries[face];
        const auto kind =
            std::find(kinds.begin(), kinds.end(), vtksys::SystemTools::LowerCase(given));
        if (kind == kinds.end())
            return "Boundaries has the unknown value \"" + given +
                   "\". Choose Automatic, Wall, Inflow, Outflow or Periodic.";
        options.boundaries[face] = static_cast<fc_boundary>(kind - kinds.begin());
    }
    return "";
}

// Arrays that the mode leaves unused are dropped, so that a hidden choice cannot fail a run.
fcMessage vtkFCTransport::Internals::ReadSource(vtkFCTransport *filter, fcSettings &settings)
{
    static const fc_dye_source sources[] = {FC_SOURCE_POINTS, FC_SOURCE_INLET_MASK,
                                            FC_SOURCE_WHOLE_INFLOW, FC_SOURCE_INLET_MASK,
                                            FC_SOURCE_NONE};
    if (filter->DyeSource < FROM_POINTS || filter->DyeSource > FROM_NONE)
        return "Dye Source has an unknown value. Choose one from its list.";
    const int source = filter->Mode == RESIDENCE_TIME ? int(FROM_NONE) : filter->DyeSource;
    settings.Options.dye_source = sources[source];
    settings.UsesSelection = source == FROM_SELECTION;
    settings.Points = filter->InjectionPoints;
    if (!filter->PicksPoint)
        settings.Options.point_count = static_cast<int>(settings.Points.size() / 3);

    fcArrayNames &arrays = settings.Arrays;
    if (source != FROM_INLET_MASK)
        arrays[INLET_MASK].Name = settings.UsesSelection ? fcSelectedName : "";
    else if (arrays[INLET_MASK].Name.empty())
        return "The dye source is empty: Dye Source is Inlet Mask, and no Inlet Mask is chosen. "
               "Choose an array, or another Dye Source.";
    if (filter->Mode != BOTH)
        arrays[filter->Mode == DYE ? REGION_MASK : INITIAL_DYE].Name.clear();
    return "";
}

fcMessage vtkFCTransport::Internals::ReadSettings(vtkFCTransport *filter, fcSettings &settings)
{
    if (filter->Mode < DYE || filter->Mode > BOTH || filter->Scheme < BOUNDED ||
        filter->Scheme > SPECTRAL || filter->Integrator < RK4 || filter->Integrator > AB4)
        return "Mode, Scheme or Integrator has an unknown value. Choose one from its list.";
    fc_options &options = settings.Options;
    options.mode = static_cast<fc_mode>(filter->Mode);
    options.diffusivity = filter->Diffusivity;
    options.radius = filter->InjectionRadius;
    options.separate_dyes = filter->SeparateDyes;
    options.injection_start = filter->InjectionStart;
    options.injection_duration = filter->InjectionDuration;
    options.injection_period = filter->InjectionPeriod;
    options.time_scale = filter->TimeScale;
    options.velocity_scale = filter->VelocityScale;
    options.cycles = filter->Cycles;
    options.period = filter->Period;
    options.duration = filter->Duration;
    options.output_steps = filter->OutputSteps;
    options.fluid_threshold = filter->FluidThreshold;
    options.axisymmetric = filter->Axisymmetric;
    options.fill_gaps = filter->FillGaps;
    options.gap_frames = filter->GapFrames;
    options.replace_outliers = filter->ReplaceOutliers;
    options.outlier_threshold = filter->OutlierThreshold;
    options.find_openings = filter->FindOpenings;
    options.remove_divergence = filter->RemoveDivergence;
    options.refinement = filter->Refinement;
    options.scheme = static_cast<fc_scheme>(filter->Scheme);
    options.integrator = static_cast<fc_integrator>(filter->Integrator);
    options.courant = filter->Courant;
    options.maximum_steps = filter->MaximumSteps;
    options.threads = filter->Threads;
    options.cache_size = filter->CacheSize;
    for (int role = 0; role < NUMBER_OF_ARRAYS; role++)
        settings.Arrays[role] = fcChosenArray(filter, role);
    return ReadBoundaries(filter, options);
}

fcMessage vtkFCTransport::Internals::Open(vtkFCTransport *filter)
{
    fcSettings settings;
    FC_CHECK(ReadSettings(filter, settings));
    FC_CHECK(ReadSource(filter, settings));
    std::unique_ptr<fcSession> session(new fcSession(filter, settings));
    FC_CHECK(session->Open());
    this->Session = std::move(session);
    return "";
}

double vtkFCTransport::Internals::TimeOf(vtkInformation *output) const
{
    if (output->Has(Pipeline::UPDATE_TIME_STEP()))
        return output->Get(Pipeline::UPDATE_TIME_STEP());
    return this->Session ? this->Session->FirstTime() : 0;
}

double *vtkFCTransport::SuggestInjection()
{
    std::fill_n(this->Suggestion, 4, 0);
    if (this->GetNumberOfInputConnections(0) == 0)
        return this->Suggestion;
    this->GetInputAlgorithm()->UpdateInformation();
    fcGuarded([this] {
        // The middle of the grid will do if the settings do not yet make a run.
        fcSettings settings;
        FC_CHECK(Internals::ReadSettings(this, settings));
        settings.Options.mode = FC_MODE_DYE;
        settings.Options.radius = 0;
        settings.Options.maximum_steps = 1e15;
        fcSession session(this, settings);
        const fcMessage failure = session.Open();
        if (auto *data = vtkDataSet::SafeDownCast(this->GetInputDataObject(0, 0)))
            if (data->GetNumberOfPoints() > 0)
                data->GetCenter(this->Suggestion);
        FC_CHECK(failure.empty() ? session.Start() : failure);
        const fc_quantity parts[] = {FC_QUANTITY_POINT_X, FC_QUANTITY_POINT_Y, FC_QUANTITY_POINT_Z,
                                     FC_QUANTITY_RADIUS};
        for (int i = 0; i < 4; i++)
            this->Suggestion[i] = session.Quantity(parts[i]);
        return fcMessage();
    });
    return this->Suggestion;
}

int vtkFCTransport::FillInputPortInformation(int port, vtkInformation *information)
{
    // Any input is taken, so that one that is not a uniform grid gets advice.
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
    if (fcOnAnyRank(key != state.Key)) {
        state = Internals();
        state.Key = key;
        state.Failure = fcGuarded([&] { return state.Open(this); });
    }
    vtkInformation *output = outputs->GetInformationObject(0);
    output->Remove(CAN_PRODUCE_SUB_EXTENT());
    if (state.Session) {
        state.Session->Describe(output);
    } else {
        const int nothing[6] = {0, -1, 0, -1, 0, -1};
        output->Set(Pipeline::WHOLE_EXTENT(), nothing, 6);
    }
    return 1;
}

int vtkFCTransport::RequestUpdateExtent(vtkInformation *, vtkInformationVector **inputs,
                                        vtkInformationVector *outputs)
{
    vtkInformation *input = inputs[0]->GetInformationObject(0);
    vtkInformation *output = outputs->GetInformationObject(0);
    if (this->State->Session)
        this->State->Session->Request(this->State->TimeOf(output), output);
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
    fcSession *session = state.Session.get();
    vtkImageData *output = vtkImageData::GetData(outputs);
    const double time = state.TimeOf(outputs->GetInformationObject(0));
    bool done = true;
    request->Remove(Pipeline::CONTINUE_EXECUTING());
    if (session && (state.Failure.empty() || time != state.FailedAt))
        state.Failure = fcGuarded([&] {
            session->ShowWarnings();
            FC_CHECK(session->Receive());
            FC_CHECK(session->Continue(time, done));
            return done ? session->Write(output) : "";
        });

    if (state.Failure.empty() && !done) {
        request->Set(Pipeline::CONTINUE_EXECUTING(), 1);
    } else if (state.Failure.empty()) {
        state.Reported.clear();
        output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
    } else {
        output->Initialize();
        state.FailedAt = time;
        if (session && session->WasCancelled())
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
