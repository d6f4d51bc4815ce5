#include "fcSession.h"

#include "fcDataset.h"
#include "fcRanks.h"
#include "fcWriter.h"

#include <vtkAlgorithmOutput.h>
#include <vtkImageData.h>
#include <vtkTrivialProducer.h>

#include <cmath>

int fcSession::OnProgress(void *self, double fraction)
try {
    auto *session = static_cast<fcSession *>(self);
    session->Progress.Report(fraction);
    return session->Owner->GetAbortExecute();
} catch (...) {
    return 1;
}

void fcSession::OnWarning(void *self, const char *message)
try {
    auto *session = static_cast<fcSession *>(self);
    if (fcIsFirstRank())
        session->Warnings.emplace_back(message);
    if (session->Running)
        session->ShowWarnings();
} catch (...) {
    return; // Losing a warning is better than unwinding through C.
}

void fcSession::ShowWarnings()
{
    this->Running = true;
    std::vector<std::string> warnings;
    warnings.swap(this->Warnings);
    for (const std::string &warning : warnings)
        vtkWarningWithObjectMacro(this->Owner, << warning);
}

// A pipeline's time changes with every property upstream, but not with the time step.
fcMessage fcSession::Configure(fc_settings *settings)
{
    this->Warnings.clear();
    this->Running = this->Refused = false;
    this->Status = FC_OK;
    this->UsesSelection = fc_settings_apply(settings, "Selection");
    // A script may have edited its own data in place, and that costs nothing to read again.
    const bool inMemory = vtkTrivialProducer::SafeDownCast(this->Owner->GetInputAlgorithm());
    std::vector<vtkMTimeType> key = {this->UsesSelection};
    for (int port = 0; port <= int(this->UsesSelection); port++)
        if (auto *upstream = this->Owner->GetNumberOfInputConnections(port) > 0
                                 ? Pipeline::SafeDownCast(this->Owner->GetInputExecutive(port, 0))
                                 : nullptr)
            key.insert(key.end(), {upstream->GetPipelineMTime(),
                                   this->Owner->GetInputConnection(port, 0)->GetMTime()});
    fc_error error;
    if (fcOnAnyRank(inMemory || key != this->InputKey || !this->Solver)) {
        vtkInformation *input = this->Owner->GetInputInformation();
        auto *times =
            input->Has(Pipeline::TIME_STEPS()) ? Pipeline::TIME_STEPS() : Pipeline::TIME_RANGE();
        const fc_ranks ranks = fcGlobalRanks();
        fc_solver *solver;
        this->Solver.reset();
        this->Piece = {{ranks.rank, ranks.count, 0}};
        this->InputKey = key;
        FC_CHECK(fcMessageOf(fc_solver_open(&ranks, input->Get(times), input->Length(times),
                                            times == Pipeline::TIME_RANGE(), &solver, &error),
                             error));
        this->Solver.reset(solver);
    }
    fc_settings_set_callbacks(settings, OnProgress, OnWarning, this);
    const fc_status status = fc_solver_configure(this->Solver.get(), settings, &error);
    this->Refused = status != FC_OK;
    FC_CHECK(fcMessageOf(status, error));
    return this->WithFrames([this](fc_solver *solver, fc_error *its) {
        return fc_solver_describe(solver, &this->Layout, &this->Times, &this->TimeCount, its);
    });
}

void fcSession::RequestFrame(int frame)
{
    vtkInformation *input = this->Owner->GetInputInformation();
    const double time = fc_solver_frame_time(this->Solver.get(), this->Requested = frame);
    if (std::isnan(time))
        input->Remove(Pipeline::UPDATE_TIME_STEP());
    else
        input->Set(Pipeline::UPDATE_TIME_STEP(), time);
    if (input->Has(Pipeline::WHOLE_EXTENT()))
        input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
    for (int port = 0; port < 2; port++)
        if (this->Owner->GetNumberOfInputConnections(port) > 0) {
            input = this->Owner->GetInputInformation(port, 0);
            input->Set(Pipeline::UPDATE_PIECE_NUMBER(), this->Piece[0]);
            input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), this->Piece[1]);
            input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), this->Piece[2]);
        }
}

fcMessage fcSession::Supply()
{
    vtkDataObject *selection =
        this->UsesSelection ? this->Owner->GetInputDataObject(1, 0) : nullptr;
    fc_dataset *dataset;
    fc_error error;
    FC_CHECK(fcMakeDataset(this->Owner->GetInputDataObject(0, 0),
                           vtkSelection::SafeDownCast(selection), dataset));
    return fcMessageOf(fc_solver_supply_dataset(this->Solver.get(), dataset, &error), error);
}

fcMessage fcSession::WithFrames(const std::function<fc_status(fc_solver *, fc_error *)> &call)
{
    fc_error error;
    fc_status status;
    while ((status = call(this->Solver.get(), &error)) == FC_NEED_FRAME) {
        this->RequestFrame(fc_solver_wanted_frame(this->Solver.get()));
        bool read = true;
        for (int port = 0; port < 2; port++)
            if (this->Owner->GetNumberOfInputConnections(port) > 0)
                read &= 0 != this->Owner->GetInputExecutive(port, 0)->Update(
                                 this->Owner->GetInputConnection(port, 0)->GetIndex());
        if (fcOnAnyRank(!read))
            return "The input could not be read. Check the reader or filter before this one.";
        FC_CHECK(this->Supply());
    }
    return fcMessageOf(status, error);
}

double fcSession::TimeOf(vtkInformation *output) const
{
    return output->Has(Pipeline::UPDATE_TIME_STEP()) ? output->Get(Pipeline::UPDATE_TIME_STEP())
                                                     : this->Times[0];
}

// If the solver wants no frame, asking for the latest again costs nothing.
void fcSession::Request(vtkInformation *output)
{
    // Ghosts would shift the ids that a selection holds.
    const std::array<int, 3> piece = {
        {Pipeline::GetUpdatePiece(output), Pipeline::GetUpdateNumberOfPieces(output),
         this->UsesSelection ? 0 : Pipeline::GetUpdateGhostLevel(output)}};
    if (fcGlobalRanks().count > 1 && piece != this->Piece) {
        this->Piece = piece;
        fc_solver_release_datasets(this->Solver.get());
    }
    if (this->Status != FC_NEED_FRAME) {
        this->Progress.Begin(this->Owner, "FC Transport");
        // A wish to cancel that came too late for the last request is not meant for this one.
        this->Owner->AbortExecute = 0;
        fc_solver_expect(this->Solver.get(), this->TimeOf(output));
    }
    this->Status = FC_OK;
    const int wanted = fc_solver_wanted_frame(this->Solver.get());
    this->RequestFrame(wanted >= 0 ? wanted : this->Requested);
}

fcMessage fcSession::Continue(vtkInformation *output, bool &done)
{
    fc_error error;
    this->ShowWarnings();
    if (fc_solver_wanted_frame(this->Solver.get()) == this->Requested)
        FC_CHECK(this->Supply());
    // The solver asks only after a step, and not while it reads frames.
    if (fcOnAnyRank(this->Owner->GetAbortExecute())) {
        this->Status = FC_CANCELLED;
        return "The run was cancelled.";
    }
    this->Status = fc_solver_advance(this->Solver.get(), this->TimeOf(output), &error);
    done = this->Status != FC_NEED_FRAME;
    if (this->Status != FC_OK)
        return done ? fcMessageOf(this->Status, error) : "";
    vtkImageData *image = vtkImageData::GetData(output);
    image->Initialize();
    fcCoverAllPieces(output);
    const fc_writer writer = fcWriterTo(image);
    return fcMessageOf(fc_solver_write(this->Solver.get(), &writer, &error), error);
}

std::string fcSession::ListChoices() const
{
    std::string choices;
    for (int i = 0; const fc_option_info *option = fc_describe_option(i); i++)
        if (const char *choice = fc_solver_choice(this->Solver.get(), option->name))
            choices += std::string(option->name) + "=" + choice + "\n";
    return choices;
}
