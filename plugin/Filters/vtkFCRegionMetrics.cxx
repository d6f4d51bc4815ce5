#include "vtkFCRegionMetrics.h"

#include "fcImage.h"
#include "fcProgress.h"
#include "fcRanks.h"
#include "fcResults.h"

#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>

typedef vtkStreamingDemandDrivenPipeline Pipeline;

struct vtkFCRegionMetrics::Internals {
    std::vector<double> Times;
    size_t Row = 0; // the next to add
    std::unique_ptr<fc_metrics, void (*)(fc_metrics *)> Metrics{nullptr, fc_metrics_destroy};
    fc_grid Grid = {};
    double Cycle = 0;
    fcProgress Progress;

    fcMessage AddRow(vtkImageData *image, const fcArrayName &region);
    fcMessage Write(double window, vtkTable *table) const;
};

fcMessage vtkFCRegionMetrics::Internals::AddRow(vtkImageData *image, const fcArrayName &region)
{
    fc_error error;
    if (!fcOnAnyRank(image->GetNumberOfPoints() > 0))
        return "The input is empty. Mend the error in FC Transport first.";
    fcPiece piece;
    piece.Image = image;
    FC_CHECK(fcLocatePiece(piece));
    if (this->Row == 0) {
        const fc_ranks ranks = fcGlobalRanks();
        fc_options options = fc_default_options();
        options.ranks = &ranks;
        fc_metrics *metrics;
        this->Grid = piece.Whole;
        FC_CHECK(fcReadSettings(image, options, this->Cycle));
        FC_CHECK(fcMessageOf(fc_metrics_new(&this->Grid, &options, &metrics, &error), error));
        this->Metrics.reset(metrics);
    }
    const double time = this->Times[this->Row++];
    fcViews views;
    fc_results results;
    FC_CHECK(fcCheckSameGrid(this->Grid, piece.Whole, time));
    FC_CHECK(fcOnEachRank([&] {
        FC_CHECK(fcViewResults(piece, views, results));
        return piece.IsEmpty()
                   ? ""
                   : views.Named(image, region, "Region Mask", 1, 1, &results.region_mask);
    }));
    return fcMessageOf(fc_metrics_add(this->Metrics.get(), time, &results, &error), error);
}

fcMessage vtkFCRegionMetrics::Internals::Write(double window, vtkTable *table) const
{
    static const char *const names[] = {
        "Time", "Volume", "DyeMass", "DyePeak", "MeanResidenceTime", "Inflow", "RT1", "RT2"};
    for (int c = FC_COLUMN_TIME; c <= FC_COLUMN_RT2; c++) {
        vtkNew<vtkDoubleArray> column;
        column->SetName(names[c]);
        column->SetNumberOfTuples(static_cast<vtkIdType>(this->Times.size()));
        fc_error error;
        FC_CHECK(fcMessageOf(fc_metrics_read(this->Metrics.get(), static_cast<fc_column>(c),
                                             window == 0 ? this->Cycle : window,
                                             column->GetPointer(0), &error),
                             error));
        table->AddColumn(column);
        if (c == FC_COLUMN_VOLUME && column->GetRange()[1] == 0)
            return "The region is empty: the Region Mask is zero throughout the fluid. Choose "
                   "another, or none for all the fluid.";
    }
    return "";
}

vtkStandardNewMacro(vtkFCRegionMetrics);

vtkFCRegionMetrics::vtkFCRegionMetrics() : State(new Internals)
{
}

vtkFCRegionMetrics::~vtkFCRegionMetrics() = default;

void vtkFCRegionMetrics::PrintSelf(ostream &os, vtkIndent indent)
{
    this->Superclass::PrintSelf(os, indent);
    os << indent << "AveragingTime: " << this->AveragingTime << "\n";
}

int vtkFCRegionMetrics::FillInputPortInformation(int, vtkInformation *information)
{
    information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkImageData");
    return 1;
}

int vtkFCRegionMetrics::RequestInformation(vtkInformation *, vtkInformationVector **inputs,
                                           vtkInformationVector *outputs)
{
    vtkInformation *input = inputs[0]->GetInformationObject(0);
    const double *times = input->Get(Pipeline::TIME_STEPS());
    this->State->Times = {0};
    if (times && input->Length(Pipeline::TIME_STEPS()) > 0)
        this->State->Times.assign(times, times + input->Length(Pipeline::TIME_STEPS()));
    this->State->Row = 0;
    // The table covers every time, so playing must not make it again.
    outputs->GetInformationObject(0)->Remove(Pipeline::TIME_STEPS());
    outputs->GetInformationObject(0)->Remove(Pipeline::TIME_RANGE());
    return 1;
}

int vtkFCRegionMetrics::RequestUpdateExtent(vtkInformation *, vtkInformationVector **inputs,
                                            vtkInformationVector *)
{
    vtkInformation *input = inputs[0]->GetInformationObject(0);
    if (this->State->Row == 0)
        this->State->Progress.Begin(this, "FC Region Metrics");
    input->Set(Pipeline::UPDATE_TIME_STEP(), this->State->Times[this->State->Row]);
    if (input->Has(Pipeline::WHOLE_EXTENT()))
        input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
    return 1;
}

int vtkFCRegionMetrics::RequestData(vtkInformation *request, vtkInformationVector **inputs,
                                    vtkInformationVector *outputs)
{
    Internals &state = *this->State;
    vtkTable *table = vtkTable::GetData(outputs);
    table->Initialize();
    const fcMessage failure = fcGuarded([&] {
        FC_CHECK(state.AddRow(vtkImageData::GetData(inputs[0]), fcChosenArray(this, 0)));
        return state.Row == state.Times.size() && fcIsFirstRank()
                   ? state.Write(this->AveragingTime, table)
                   : "";
    });
    state.Progress.Report(static_cast<double>(state.Row) / static_cast<double>(state.Times.size()));
    if (failure.empty() && state.Row < state.Times.size() && !fcOnAnyRank(this->AbortExecute)) {
        request->Set(Pipeline::CONTINUE_EXECUTING(), 1);
        return 1;
    }
    request->Remove(Pipeline::CONTINUE_EXECUTING());
    state.Row = 0;
    if (!failure.empty() && fcIsFirstRank()) {
        table->Initialize();
        vtkErrorMacro(<< failure);
    }
    // The change makes the next update start afresh, instead of keeping the empty table.
    if (fcOnAnyRank(this->AbortExecute))
        this->Modified();
    this->AbortExecute = 0;
    return 1;
}
