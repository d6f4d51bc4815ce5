#include "vtkFCRegionMetrics.h"

#include <fc/describe.h>

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkFCRegionMetrics);

vtkFCRegionMetrics::vtkFCRegionMetrics() : vtkFCAlgorithm(FC_REGION_METRICS, 1)
{
}
