/**
 * @class vtkSMFCRegionMetricsRepresentationProxy
 * @brief ParaView's line chart, opening with FC Region Metrics' main curves against time.
 */
#ifndef vtkSMFCRegionMetricsRepresentationProxy_h
#define vtkSMFCRegionMetricsRepresentationProxy_h

#include "vtkFCTransportProxiesModule.h"

#include <vtkSMChartRepresentationProxy.h>

class VTKFCTRANSPORTPROXIES_EXPORT vtkSMFCRegionMetricsRepresentationProxy
    : public vtkSMChartRepresentationProxy
{
public:
    static vtkSMFCRegionMetricsRepresentationProxy *New();
    vtkTypeMacro(vtkSMFCRegionMetricsRepresentationProxy, vtkSMChartRepresentationProxy);

    void ChooseFirstLook();

protected:
    vtkSMFCRegionMetricsRepresentationProxy() = default;
    void AddConsumer(vtkSMProperty *property, vtkSMProxy *view) override;

private:
    vtkSMFCRegionMetricsRepresentationProxy(const vtkSMFCRegionMetricsRepresentationProxy &) =
        delete;
    void operator=(const vtkSMFCRegionMetricsRepresentationProxy &) = delete;

    bool IsNew = false;
};

#endif
