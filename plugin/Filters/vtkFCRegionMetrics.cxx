#include "vtkFCRegionMetrics.h"

#include "fcDataset.h"
#include "fcProgress.h"
#include "fcRanks.h"
#include "fcWriter.h"

#include <fc/metrics.h>

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

struct vtkFCRegionMetrics::Internals {
    std::vector<double> Times;
    size_t Row = 0; // the next to add
    std::unique_ptr<fc_metrics, void (*)(fc_metrics *)> Metrics{nullptr, fc_metrics_destroy};
    fcProgress Progress;

    fcMessage AddRow(vtkFCRegionMetrics *filter, vtkDataObject *input, vtkTable *table);
};

// After the last, the first rank writes the table.
fcMessage vtkFCRegionMetrics::Internals::AddRow(vtkFCRegionMetrics *filter, vtkDataObject *input,
                                                vtkTable *table)
{
    fc_error error;
    if (this->Row == 0) {
        const fc_ranks ranks = fcGlobalRanks();
        fc_metrics *metrics;
        FC_CHECK(fcReadArrayChoices(filter, FC_REGION_METRICS, filter->Settings));
        FC_CHECK(fcMessageOf(fc_metrics_open(&ranks, filter->Settings, &metrics, &error), error));
        this->Metrics.reset(metrics);
    }
    fc_dataset *dataset;
    FC_CHECK(fcMakeDataset(input, nullptr, dataset));
    const fc_writer writer = fcWriterTo(table);
    fc_status status =
        fc_metrics_add_dataset(this->Metrics.get(), this->Times[this->Row++], dataset, &error);
    if (status == FC_OK && this->Row == this->Times.size() && fcIsFirstRank())
        status = fc_metrics_write(this->Metrics.get(), &writer, &error);
    return fcMessageOf(status, error);
}

vtkStandardNewMacro(vtkFCRegionMetrics);

vtkFCRegionMetrics::vtkFCRegionMetrics()
    : Settings(fc_settings_new(FC_REGION_METRICS)), State(new Internals)
{
}

vtkFCRegionMetrics::~vtkFCRegionMetrics()
{
    fc_settings_destroy(this->Settings);
}

void vtkFCRegionMetrics::PrintSelf(ostream &os, vtkIndent indent)
{
    this->Superclass::PrintSelf(os, indent);
    this->PrintProperties(os, indent);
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
    const fcMessage failure =
        fcGuarded([&] { return state.AddRow(this, vtkDataObject::GetData(inputs[0]), table); });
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
