/**
 * @class vtkFCRegionMetrics
 * @brief Volume, dye, residence time and inflow of a region, at every time of vtkFCTransport.
 *
 * The output is a table with one row per input time. Input array 0 is the region's mask; without it
 * the region is all the fluid. After an error the output is empty. On several ranks the first has
 * the table. See docs/guide/region-metrics.md.
 */
#ifndef vtkFCRegionMetrics_h
#define vtkFCRegionMetrics_h

#include "vtkFCAlgorithm.h"

class VTKFCTRANSPORTFILTERS_EXPORT vtkFCRegionMetrics : public vtkFCAlgorithm
{
public:
    static vtkFCRegionMetrics *New();
    vtkTypeMacro(vtkFCRegionMetrics, vtkFCAlgorithm);

    /** A Set and a Get method for each other property, from the core's table of options. */
    FC_REGION_METRICS_PROPERTIES

protected:
    vtkFCRegionMetrics();
};

#endif
