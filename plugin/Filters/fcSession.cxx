#include "fcSession.h"

#include "fcImage.h"
#include "fcRanks.h"
#include "fcRefine.h"
#include "fcResults.h"

#include <vtkAlgorithmOutput.h>
#include <vtkCellData.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <utility>

typedef vtkStreamingDemandDrivenPipeline Pipeline;

fcSession::fcSession(vtkAlgorithm *owner, fcSettings settings)
    : Owner(owner), Settings(std::move(settings)),
      Ranks(fcGlobalRanks()), Share{{this->Ranks.rank, this->Ranks.count, 0}}
{
    fc_options &options = this->Settings.Options;
    options.points = this->Settings.Points.data();
    options.progress = &fcSession::OnProgress;
    options.warning = &fcSession::OnWarning;
    options.user = this;
    options.ranks = &this->Ranks;
}

fcSession::~fcSession()
{
    fc_solver_destroy(this->Solver);
}

int fcSession::OnProgress(void *self, double fraction)
{
    auto *session = static_cast<fcSession *>(self);
    try {
        session->Progress.Report(fraction);
        return session->Owner->GetAbortExecute();
    } catch (...) {
        return 1;
    }
}

void fcSession::OnWarning(void *self, const char *message)
{
    auto *session = static_cast<fcSession *>(self);
    try {
        if (fcIsFirstRank())
            session->Warnings.emplace_back(message);
        if (session->Running)
            session->ShowWarnings();
    } catch (...) {
        // Losing a warning is better than unwinding through C.
        return;
    }
}

void fcSession::ShowWarnings()
{
    this->Running = true;
    std::vector<std::string> warnings;
    warnings.swap(this->Warnings);
    for (const std::string &warning : warnings)
        vtkWarningWithObjectMacro(this->Owner, << warning);
}

void fcSession::ReadTimes()
{
    vtkInformation *input = this->Owner->GetInputInformation();
    fc_options &options = this->Settings.Options;
    const double *range = input->Get(Pipeline::TIME_RANGE());
    if (const double *steps = input->Get(Pipeline::TIME_STEPS())) {
        this->InputTimes.assign(steps, steps + input->Length(Pipeline::TIME_STEPS()));
    } else if (range && range[1] > range[0] && options.output_steps > 0 &&
               options.output_steps <= 1e6) {
        // A source that is continuous in time has no frames of its own.
        for (int i = 0; i <= options.output_steps; i++)
            this->InputTimes.push_back(range[0] + (range[1] - range[0]) * i / options.output_steps);
    }
    options.times = this->InputTimes.data();
    options.frame_count = static_cast<int>(this->InputTimes.size());
}

void fcSession::RequestFrame(int frame)
{
    vtkInformation *input = this->Owner->GetInputInformation();
    this->Requested = frame;
    if (this->InputTimes.empty())
        input->Remove(Pipeline::UPDATE_TIME_STEP());
    else
        input->Set(Pipeline::UPDATE_TIME_STEP(), this->InputTimes[frame]);
    if (input->Has(Pipeline::WHOLE_EXTENT()))
        input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
    for (int port = 0; port < 2; port++)
        if (this->Owner->GetNumberOfInputConnections(port) > 0) {
            input = this->Owner->GetInputInformation(port, 0);
            input->Set(Pipeline::UPDATE_PIECE_NUMBER(), this->Share[0]);
            input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), this->Share[1]);
            input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), this->Share[2]);
        }
}

fcMessage fcSession::Pull(int frame)
{
    this->RequestFrame(frame);
    bool read = true;
    for (int port = 0; port < 2; port++)
        if (this->Owner->GetNumberOfInputConnections(port) > 0)
            read &= 0 != this->Owner->GetInputExecutive(port, 0)->Update(
                             this->Owner->GetInputConnection(port, 0)->GetIndex());
    if (fcOnAnyRank(!read))
        return "The input could not be read. Check the reader or filter before this one.";
    return this->Receive();
}

fcMessage fcSession::Receive()
{
    if (this->Frames.count(this->Requested))
        return "";
    vtkSelection *selection = nullptr;
    if (this->Settings.UsesSelection) {
        selection = vtkSelection::SafeDownCast(this->Owner->GetInputDataObject(1, 0));
        if (selection && selection->GetNumberOfNodes() == 0)
            selection = nullptr;
        if (!fcOnAnyRank(selection))
            return "The dye source is empty: there is no Selection. Select points or cells of the "
                   "input and copy that selection to the filter, or choose another Dye Source.";
    }
    fcPiece piece;
    FC_CHECK(fcOnEachRank(
        [&] { return fcAsImage(this->Owner->GetInputDataObject(0, 0), selection, piece.Image); }));
    if (!fcOnAnyRank(piece.Image->GetNumberOfPoints() > 0))
        return "The input is empty. Check the reader or filter before this one.";
    if (this->Settings.UsesSelection)
        FC_CHECK(fcCompleteSelection(piece.Image));
    FC_CHECK(fcLocatePiece(piece));
    if (this->Solver)
        FC_CHECK(fcCheckSameGrid(this->Grid, piece.Whole,
                                 this->InputTimes.empty() ? 0 : this->InputTimes[this->Requested]));
    // The solver reads ahead by up to the frames that it fills gaps from.
    const int last = this->Shown + 1 + this->Settings.Options.gap_frames;
    for (auto held = this->Frames.begin(); held != this->Frames.end();)
        held = held->first < this->Shown || held->first > last ? this->Frames.erase(held) : ++held;
    this->Frames[this->Latest = this->Requested] = piece;
    return "";
}

fcMessage fcSession::Open()
{
    fc_options &options = this->Settings.Options;
    fc_error error;
    this->ReadTimes();
    FC_CHECK(this->Pull(0));
    const fcPiece first = this->Frames[0];
    this->Grid = first.Whole;
    FC_CHECK(fcMessageOf(fc_solver_new(&this->Grid, &options, &this->Solver, &error), error));
    FC_CHECK(fcFindArrays(first, options.fluid_threshold, this->Settings.Arrays));

    fc_grid fine;
    fc_solver_grid(this->Solver, &fine);
    this->Structure = vtkSmartPointer<vtkImageData>::New();
    fcRefineStructure(fcWholeStructure(first), options.refinement, fine.nodes, this->Structure);

    if (options.frame_count < 2 && options.duration == 0) {
        FC_CHECK(this->Start());
        options.duration = this->Quantity(FC_QUANTITY_DURATION);
    }
    size_t count;
    FC_CHECK(fcMessageOf(fc_output_times(&options, nullptr, 0, &count, &error), error));
    this->OutputTimes.resize(count);
    return fcMessageOf(fc_output_times(&options, this->OutputTimes.data(), count, &count, &error),
                       error);
}

fcMessage fcSession::Start()
{
    for (bool done = false;;) {
        FC_CHECK(this->Continue(this->FirstTime(), done));
        if (done)
            return "";
        FC_CHECK(this->Pull(this->Wanted));
    }
}

void fcSession::Describe(vtkInformation *output) const
{
    const double range[2] = {this->OutputTimes.front(), this->OutputTimes.back()};
    output->Set(Pipeline::TIME_STEPS(), this->OutputTimes.data(),
                static_cast<int>(this->OutputTimes.size()));
    output->Set(Pipeline::TIME_RANGE(), range, 2);
    output->Set(Pipeline::WHOLE_EXTENT(), this->Structure->GetExtent(), 6);
    output->Set(vtkDataObject::ORIGIN(), this->Structure->GetOrigin(), 3);
    output->Set(vtkDataObject::SPACING(), this->Structure->GetSpacing(), 3);
    output->Set(vtkDataObject::DIRECTION(), this->Structure->GetDirectionMatrix()->GetData(), 9);
}

// What the solver will want is not known until it runs. While playing it is the frame that is
// shown; if that is at hand, asking for the latest again costs nothing.
void fcSession::Request(double time, vtkInformation *output)
{
    // Ghosts would shift the ids that a selection holds.
    const std::array<int, 3> share = {
        {Pipeline::GetUpdatePiece(output), Pipeline::GetUpdateNumberOfPieces(output),
         this->Settings.UsesSelection ? 0 : Pipeline::GetUpdateGhostLevel(output)}};
    if (this->Ranks.count > 1 && share != this->Share) {
        this->Share = share;
        this->Frames.clear();
    }
    if (this->Wanted < 0) {
        this->Progress.Begin(this->Owner, "FC Transport");
        // A wish to cancel that came too late for the last request is not meant for this one.
        this->Owner->AbortExecute = 0;
    }
    this->Shown = fc_frame_at(&this->Settings.Options, time);
    const int guess = this->Frames.count(this->Shown) ? this->Latest : this->Shown;
    this->RequestFrame(this->Wanted >= 0 ? this->Wanted : guess);
    this->Wanted = -1;
}

fcMessage fcSession::Supply(int frame)
{
    fcArrayNames names = this->Settings.Arrays;
    if (frame > 0)
        names[vtkFCTransport::INITIAL_DYE].Name.clear();
    fcViews views;
    fc_frame input;
    fc_error error;
    FC_CHECK(fcOnEachRank([&] { return fcViewFrame(this->Frames[frame], names, views, input); }));
    return fcMessageOf(fc_solver_supply(this->Solver, &input, &error), error);
}

fcMessage fcSession::Continue(double time, bool &done)
{
    done = false;
    this->Wanted = -1;
    for (;;) {
        fc_error error;
        const fc_status status = fc_solver_advance(this->Solver, time, &error);
        this->Cancelled = status == FC_CANCELLED;
        if (status != FC_OK && status != FC_NEED_FRAME)
            return error.message;
        const int frame = status == FC_OK ? this->Shown : fc_solver_wanted_frame(this->Solver);
        if (!this->Frames.count(frame)) {
            this->Wanted = frame;
            return "";
        }
        done = status == FC_OK;
        if (done)
            return "";
        FC_CHECK(this->Supply(frame));
    }
}

fcMessage fcSession::Write(vtkImageData *output) const
{
    const fcPiece &input = this->Frames.at(this->Shown);
    fc_piece place = {};
    FC_CHECK(fcOnEachRank([&] {
        output->Initialize();
        place = fcRefinePiece(input, this->Settings.Options.refinement, this->Structure, output);
        output->GetFieldData()->ShallowCopy(input.Image->GetFieldData());
        // That is the frame's time, and a writer would store it as the result's.
        output->GetFieldData()->RemoveArray("TimeValue");
        output->GetPointData()->RemoveArray(fcSelectedName);
        output->GetCellData()->RemoveArray(fcSelectedName);
        return fcMessage();
    }));
    // Without this, a rank might be asked again on its own, and wait for the others for ever.
    if (this->Ranks.count > 1)
        output->GetInformation()->Set(vtkDataObject::ALL_PIECES_EXTENT(),
                                      this->Structure->GetExtent(), 6);
    return fcWriteResults(this->Solver, this->Settings.Options, place, output);
}

double fcSession::FirstTime() const
{
    return this->InputTimes.size() > 1 ? this->InputTimes.front() : 0;
}

double fcSession::Quantity(fc_quantity quantity) const
{
    return fc_solver_quantity(this->Solver, quantity);
}

bool fcSession::WasCancelled() const
{
    return this->Cancelled;
}
