#include "vtkPIVReader.h"

#include <fc/filter.h>

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkPIVReader);

vtkPIVReader::vtkPIVReader() : vtkFCAlgorithm(FC_PIV_READER, 0)
{
}

int vtkPIVReader::CanReadFile(const char *name)
{
    return fc_piv_recognise(name);
}

void vtkPIVReader::AddFileName(const char *name)
{
    fc_filter_add_name(this->Edit(), name);
}

void vtkPIVReader::RemoveAllFileNames()
{
    fc_filter_clear_names(this->Edit());
}

const char *vtkPIVReader::GetLengthUnit()
{
    return fc_piv_length_unit(fc_filter_series(this->Filter));
}

const char *vtkPIVReader::GetTimeUnit()
{
    return fc_piv_time_unit(fc_filter_series(this->Filter));
}
