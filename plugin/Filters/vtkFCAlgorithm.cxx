#include "vtkFCAlgorithm.h"

#include "fcHost.h"

#include <vtkAlgorithmOutput.h>
#include <vtkInformationVector.h>

#include <cmath>
#include <cstring>

namespace
{
fc_request RequestOf(vtkInformation *output)
{
    const bool timed = output->Has(Pipeline::UPDATE_TIME_STEP());
    fc_request wanted = {timed ? output->Get(Pipeline::UPDATE_TIME_STEP()) : NAN,
                         {Pipeline::GetUpdatePiece(output),
                          Pipeline::GetUpdateNumberOfPieces(output),
                          Pipeline::GetUpdateGhostLevel(output)},
                         {0, -1, 0, -1, 0, -1}};
    if (output->Has(Pipeline::UPDATE_EXTENT()))
        output->Get(Pipeline::UPDATE_EXTENT(), wanted.extent);
    return wanted;
}

// A pipeline's time changes with every property, but not with the time step.
vtkMTimeType StampOf(vtkExecutive *executive)
{
    auto *pipeline = Pipeline::SafeDownCast(executive);
    return pipeline ? pipeline->GetPipelineMTime() : 0;
}

void DescribeInputs(vtkAlgorithm *algorithm, fc_pipeline &pipeline)
{
    vtkInformation *input = algorithm->GetInputInformation();
    pipeline.continuous = !input->Has(Pipeline::TIME_STEPS());
    auto *times = pipeline.continuous ? Pipeline::TIME_RANGE() : Pipeline::TIME_STEPS();
    pipeline.times = input->Get(times);
    pipeline.time_count = input->Length(times);
    pipeline.in_memory = algorithm->GetInputAlgorithm()->IsA("vtkTrivialProducer");
    for (const int port : fcConnectedPorts(algorithm)) {
        pipeline.input_stamps[port][0] = StampOf(algorithm->GetInputExecutive(port, 0));
        pipeline.input_stamps[port][1] = algorithm->GetInputConnection(port, 0)->GetMTime();
    }
}
} // namespace

vtkFCAlgorithm::vtkFCAlgorithm(int component, int inputs) : Component(component)
{
    const fc_host host = fcHostOf(this);
    if (!(this->Filter = fc_filter_new(fc_component(component), &host)))
        throw std::bad_alloc();
    this->SetNumberOfInputPorts(inputs);
}

vtkFCAlgorithm::~vtkFCAlgorithm()
{
    fc_filter_destroy(this->Filter);
}

void vtkFCAlgorithm::PrintSelf(ostream &os, vtkIndent indent)
{
    this->Superclass::PrintSelf(os, indent);
    for (int i = 0; const fc_option_info *option = fc_describe_option(i); i++) {
        const char *name = option->name, *text = this->GetText(name);
        if (option->component == this->Component && text)
            os << indent << name << ": " << text << "\n";
        else if (option->component == this->Component && !std::isnan(this->GetNumber(name)))
            os << indent << name << ": " << this->GetNumber(name) << "\n";
    }
}

fc_filter *vtkFCAlgorithm::Edit()
{
    this->Modified();
    return this->Filter;
}

void vtkFCAlgorithm::SetNumber(const char *option, double value)
{
    if (value != this->GetNumber(option))
        fc_settings_set_number(fc_filter_settings(this->Edit()), option, value, nullptr);
}

void vtkFCAlgorithm::SetText(const char *option, const char *value)
{
    const char *before = this->GetText(option);
    if (value && before ? std::strcmp(value, before) != 0 : value != before)
        fc_settings_set_text(fc_filter_settings(this->Edit()), option, value, nullptr);
}

double vtkFCAlgorithm::GetNumber(const char *option)
{
    return fc_settings_number(fc_filter_settings(this->Filter), option);
}

const char *vtkFCAlgorithm::GetText(const char *option)
{
    return fc_settings_text(fc_filter_settings(this->Filter), option);
}

// FC Transport takes any input, so that one that cannot be used gets advice.
int vtkFCAlgorithm::FillInputPortInformation(int port, vtkInformation *information)
{
    const char *data = this->Component == FC_TRANSPORT ? "vtkDataObject" : "vtkImageData";
    information->Set(INPUT_REQUIRED_DATA_TYPE(), port == 0 ? data : "vtkSelection");
    information->Set(INPUT_IS_OPTIONAL(), port);
    return 1;
}

int vtkFCAlgorithm::FillOutputPortInformation(int, vtkInformation *information)
{
    information->Set(vtkDataObject::DATA_TYPE_NAME(),
                     this->Component == FC_REGION_METRICS ? "vtkTable" : "vtkImageData");
    return 1;
}

int vtkFCAlgorithm::RequestInformation(vtkInformation *, vtkInformationVector **,
                                       vtkInformationVector *outputs)
{
    vtkInformationVector *arrays = this->GetInformation()->Get(INPUT_ARRAYS_TO_PROCESS());
    for (int slot = 0; arrays && slot < arrays->GetNumberOfInformationObjects(); slot++) {
        vtkInformation *array = this->GetInputArrayInformation(slot);
        const bool cells = array->Get(vtkDataObject::FIELD_ASSOCIATION()) ==
                           vtkDataObject::FIELD_ASSOCIATION_CELLS;
        fc_filter_set_array(this->Filter, slot, array->Get(vtkDataObject::FIELD_NAME()),
                            cells ? FC_AT_CELLS : FC_AT_NODES);
    }
    const fc_ranks ranks = fcGlobalRanks();
    fc_pipeline pipeline = {};
    pipeline.ranks = &ranks;
    pipeline.stamp = StampOf(this->GetExecutive());
    pipeline.own_stamp = this->GetMTime();
    vtkInformation *output = outputs->GetInformationObject(0);
    if (this->Component == FC_PIV_READER)
        output->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
    else
        DescribeInputs(this, pipeline);
    fc_description description;
    fc_filter_describe(this->Filter, &pipeline, &description);
    fcAnnounce(description, output);
    return 1;
}

int vtkFCAlgorithm::RequestUpdateExtent(vtkInformation *, vtkInformationVector **,
                                        vtkInformationVector *outputs)
{
    const fc_request wanted = RequestOf(outputs->GetInformationObject(0));
    fc_filter_request(this->Filter, &wanted);
    return 1;
}

// A failure still returns 1: with 0 the pipeline would add an error of its own, and keep the
// previous picture.
int vtkFCAlgorithm::RequestData(vtkInformation *request, vtkInformationVector **,
                                vtkInformationVector *outputs)
{
    vtkInformation *information = outputs->GetInformationObject(0);
    vtkDataObject *output = vtkDataObject::GetData(information);
    const bool collective = this->Component != FC_PIV_READER, table = output->IsA("vtkTable");
    output->Initialize();
    // Otherwise a rank might be asked again on its own, and wait for the others for ever.
    if (collective && !table && fcGlobalRanks().count > 1)
        output->GetInformation()->Set(vtkDataObject::ALL_PIECES_EXTENT(),
                                      information->Get(Pipeline::WHOLE_EXTENT()), 6);
    const fc_request wanted = RequestOf(information);
    const fc_writer writer = fcWriterTo(output);
    double time;
    const fc_status status = fc_filter_execute(this->Filter, &wanted, &writer, &time);

    request->Remove(Pipeline::CONTINUE_EXECUTING());
    if (status == FC_NEED_FRAME) {
        request->Set(Pipeline::CONTINUE_EXECUTING(), 1);
    } else if (status != FC_OK) {
        output->Initialize();
        this->AbortExecute = 0; // The setter would count as a change, and drop the cache.
    } else if (!std::isnan(time)) {
        output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
    }
    // An observer may have used that setter on one rank, which must not start afresh alone. And an
    // empty table would count as up to date.
    const bool changed = this->GetMTime() > StampOf(this->GetExecutive());
    if (collective && fcLargestOfAllRanks(changed || (table && status == FC_CANCELLED)))
        this->Modified();
    return 1;
}
