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

#include "fcProperties.h"
#include "vtkFCTransportFiltersModule.h"

#include <vtkTableAlgorithm.h>

#include <memory>

class VTKFCTRANSPORTFILTERS_EXPORT vtkFCRegionMetrics : public vtkTableAlgorithm
{
public:
    static vtkFCRegionMetrics *New();
    vtkTypeMacro(vtkFCRegionMetrics, vtkTableAlgorithm);
    void PrintSelf(ostream &os, vtkIndent indent) override;

    /** A Set and a Get method for each other property, from the core's table of options. */
    FC_REGION_METRICS_PROPERTIES

protected:
    vtkFCRegionMetrics();
    ~vtkFCRegionMetrics() override;

    int FillInputPortInformation(int port, vtkInformation *information) override;
    int RequestInformation(vtkInformation *, vtkInformationVector **inputs,
                           vtkInformationVector *outputs) override;
    int RequestUpdateExtent(vtkInformation *, vtkInformationVector **inputs,
                            vtkInformationVector *) override;
    int RequestData(vtkInformation *request, vtkInformationVector **inputs,
                    vtkInformationVector *outputs) override;

private:
    vtkFCRegionMetrics(const vtkFCRegionMetrics &) = delete;
    void operator=(const vtkFCRegionMetrics &) = delete;

    fc_settings *Settings;
    struct Internals;
    std::unique_ptr<Internals> State;
};

#endif
