/**
 * @class vtkFCRegionMetrics
 * @brief Volume, dye, residence time and inflow of a region, at every time of vtkFCTransport.
 *
 * The output is a table with one row per input time. Input array 0 is the region's mask; without it
 * the region is all the fluid. After an error the output is empty. On several ranks the first has
 * the table. See docs/region-metrics.md.
 */
#ifndef vtkFCRegionMetrics_h
#define vtkFCRegionMetrics_h

#include "vtkFCTransportFiltersModule.h"

#include <vtkTableAlgorithm.h>

#include <memory>

class VTKFCTRANSPORTFILTERS_EXPORT vtkFCRegionMetrics : public vtkTableAlgorithm
{
public:
    static vtkFCRegionMetrics *New();
    vtkTypeMacro(vtkFCRegionMetrics, vtkTableAlgorithm);
    void PrintSelf(ostream &os, vtkIndent indent) override;

    /** The window of RT1 and RT2. 0 is one cycle, or one output interval of a steady run. */
    vtkSetMacro(AveragingTime, double);
    vtkGetMacro(AveragingTime, double);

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

    double AveragingTime = 0;

    struct Internals;
    std::unique_ptr<Internals> State;
};

#endif
