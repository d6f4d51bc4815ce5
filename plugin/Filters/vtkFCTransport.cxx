#include "vtkFCTransport.h"

#include <fc/filter.h>
#include <fc/preview.h>

#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>

#include <algorithm>

namespace
{
void AskPreview(fc_filter *filter, decltype(fc_preview_pick) *question,
                std::initializer_list<double> given, vtkDoubleArray *answer)
{
    const double *xyz = nullptr;
    size_t count = 0;
    question(fc_filter_solver(filter), given.begin(), &xyz, &count, nullptr);
    answer->SetNumberOfValues(3 * vtkIdType(count));
    std::copy_n(xyz, answer->GetNumberOfValues(), answer->GetPointer(0));
}
} // namespace

vtkStandardNewMacro(vtkFCTransport);

vtkFCTransport::vtkFCTransport() : vtkFCAlgorithm(FC_TRANSPORT, 2)
{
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
    fc_filter_add_coordinate(this->Edit(), next);
}

void vtkFCTransport::RemoveAllInjectionPoints()
{
    fc_filter_clear_coordinates(this->Edit());
}

void vtkFCTransport::AddBoundary(const char *kind)
{
    fc_filter_add_name(this->Edit(), kind);
}

void vtkFCTransport::RemoveAllBoundaries()
{
    fc_filter_clear_names(this->Edit());
}

double vtkFCTransport::GetStepsTaken()
{
    const fc_solver *solver = fc_filter_solver(this->Filter);
    return solver ? fc_solver_quantity(solver, FC_QUANTITY_STEPS_TAKEN) : 0;
}

// The middle of the grid will do if the settings do not yet make a run.
double *vtkFCTransport::SuggestInjection()
{
    std::fill_n(this->Suggestion, 4, 0);
    if (this->GetNumberOfInputConnections(0) == 0)
        return this->Suggestion;
    this->UpdateInformation();
    const bool found = fc_filter_suggest(this->Filter, this->Suggestion) == FC_OK;
    auto *data = vtkDataSet::SafeDownCast(this->GetInputDataObject(0, 0));
    if (!found && data && data->GetNumberOfPoints() > 0)
        data->GetCenter(this->Suggestion);
    return this->Suggestion;
}

int vtkFCTransport::GetInputTiming()
{
    return fc_filter_timing(this->Filter);
}

const char *vtkFCTransport::GetReport()
{
    auto *lines =
        vtkStringArray::SafeDownCast(this->GetOutput()->GetFieldData()->GetAbstractArray("Report"));
    this->Text = lines ? "" : fc_filter_failure(this->Filter);
    for (vtkIdType line = 0; lines && line < lines->GetNumberOfValues(); line++)
        this->Text.append(line ? "\n" : "").append(lines->GetValue(line));
    return this->Text.c_str();
}

const char *vtkFCTransport::GetChoices()
{
    this->Text.clear();
    for (int i = 0; const fc_option_info *option = fc_describe_option(i); i++)
        if (const char *choice = fc_solver_choice(fc_filter_solver(this->Filter), option->name))
            this->Text += std::string(option->name) + "=" + choice + "\n";
    return this->Text.c_str();
}

double vtkFCTransport::GetTimeKept()
{
    return fc_solver_quantity(fc_filter_solver(this->Filter), FC_QUANTITY_TIME_KEPT);
}

int vtkFCTransport::LoadPreview()
{
    if (this->GetNumberOfInputConnections(0) == 0)
        return -1;
    this->UpdateInformation();
    int complete = 0;
    return fc_filter_load_preview(this->Filter, &complete) == FC_OK ? !complete : -1;
}

void vtkFCTransport::PreviewPick(double x0, double y0, double z0, double x1, double y1, double z1)
{
    AskPreview(this->Filter, fc_preview_pick, {x0, y0, z0, x1, y1, z1}, this->Preview);
}

void vtkFCTransport::PreviewRake(double x0, double y0, double z0, double x1, double y1, double z1)
{
    AskPreview(this->Filter, fc_preview_rake, {x0, y0, z0, x1, y1, z1}, this->Preview);
}

void vtkFCTransport::PreviewPaths(double x, double y, double z)
{
    AskPreview(this->Filter, fc_preview_paths, {x, y, z}, this->Preview);
}

vtkDoubleArray *vtkFCTransport::GetPreview()
{
    this->GivenOut->DeepCopy(this->Preview);
    this->Preview->Initialize();
    return this->GivenOut;
}
