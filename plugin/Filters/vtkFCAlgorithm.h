/**
 * @class vtkFCAlgorithm
 * @brief One of the core's filters, in VTK's pipeline. After an error the output is empty.
 */
#ifndef vtkFCAlgorithm_h
#define vtkFCAlgorithm_h

#include "fcProperties.h"
#include "vtkFCTransportFiltersModule.h"

#include <vtkDataObjectAlgorithm.h>

struct fc_filter;

class VTKFCTRANSPORTFILTERS_EXPORT vtkFCAlgorithm : public vtkDataObjectAlgorithm
{
public:
    vtkTypeMacro(vtkFCAlgorithm, vtkDataObjectAlgorithm);
    void PrintSelf(ostream &os, vtkIndent indent) override;

protected:
    vtkFCAlgorithm(int component, int inputs);
    ~vtkFCAlgorithm() override;

    // For the methods that are made from the core's table of options.
    void SetNumber(const char *option, double value);
    void SetText(const char *option, const char *value);
    double GetNumber(const char *option);
    const char *GetText(const char *option);
    // The filter, for a change to one of its lists.
    fc_filter *Edit();

    int FillInputPortInformation(int port, vtkInformation *information) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;
    int RequestInformation(vtkInformation *, vtkInformationVector **,
                           vtkInformationVector *outputs) override;
    int RequestUpdateExtent(vtkInformation *, vtkInformationVector **,
                            vtkInformationVector *outputs) override;
    int RequestData(vtkInformation *request, vtkInformationVector **,
                    vtkInformationVector *outputs) override;

    fc_filter *Filter;
    const int Component;
};

#endif
