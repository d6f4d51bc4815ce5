#include "fcPanelWidgets.h"

#include "fcBoundariesWidget.h"
#include "fcReportWidget.h"

#include <pqSplinePropertyWidget.h>
#include <vtkCurveRepresentation.h>
#include <vtkProperty.h>
#include <vtkSMNewWidgetRepresentationProxy.h>
#include <vtkSMPropertyGroup.h>

#include <QCheckBox>
#include <QLabel>
#include <QTableView>

namespace
{
bool IsTransport(vtkSMProxy *proxy)
{
    return proxy->IsA("vtkSMFCTransportProxy");
}
} // namespace

fcPanelWidgets::fcPanelWidgets(QObject *parent) : QObject(parent)
{
}

pqPropertyWidget *fcPanelWidgets::createWidgetForProperty(vtkSMProxy *proxy,
                                                          vtkSMProperty *property, QWidget *parent)
{
    if (IsTransport(proxy) && property == proxy->GetProperty("Report"))
        return new fcReportWidget(proxy, parent);
    if (!IsTransport(proxy) || property != proxy->GetProperty("Boundaries"))
        return nullptr;
    return new fcBoundariesWidget(proxy, property, parent);
}

// ParaView's only 3D widget for many points is a polyline. This makes it read as separate points.
pqPropertyWidget *fcPanelWidgets::createWidgetForPropertyGroup(vtkSMProxy *proxy,
                                                               vtkSMPropertyGroup *group,
                                                               QWidget *parent)
{
    if (!IsTransport(proxy) || !group->GetProperty("HandlePositions"))
        return nullptr;
    auto *widget =
        new pqSplinePropertyWidget(proxy, group, pqSplinePropertyWidget::POLYLINE, parent);
    if (auto *show = widget->findChild<QCheckBox *>("show3DWidget"))
        show->setText(tr("Show Points"));
    if (auto *table = widget->findChild<QTableView *>())
        table->setFixedHeight(8 * table->fontMetrics().lineSpacing());
    for (auto *label : widget->findChildren<QLabel *>())
        if (label->text().contains("Ctrl+P"))
            label->setText(tr("Use <b>Inject Dye</b> in the toolbar, or drag a point."));

    vtkSMProxy *drawn = widget->widgetProxy()->GetRepresentationProxy();
    if (auto *curve = vtkCurveRepresentation::SafeDownCast(drawn->GetClientSideObject())) {
        curve->SetDirectional(false);
        curve->GetLineProperty()->SetOpacity(0);
        curve->GetHandleProperty()->SetColor(1, 0.55, 0);
    }
    return widget;
}
