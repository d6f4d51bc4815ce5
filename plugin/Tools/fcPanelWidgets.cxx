#include "fcPanelWidgets.h"

#include "fcReportWidget.h"

#include <pqPropertiesPanel.h>
#include <pqSignalAdaptors.h>
#include <pqSplinePropertyWidget.h>
#include <vtkCurveRepresentation.h>
#include <vtkProperty.h>
#include <vtkSMNewWidgetRepresentationProxy.h>
#include <vtkSMPropertyGroup.h>

#include <QCheckBox>
#include <QGridLayout>
#include <QLabel>
#include <QTableView>

namespace
{
bool IsTransport(vtkSMProxy *proxy)
{
    return proxy->IsA("vtkSMFCTransportProxy");
}

// Six lists to choose from, in place of six strings to type.
struct Boundaries : pqPropertyWidget {
    Boundaries(vtkSMProxy *proxy, vtkSMProperty *property, QWidget *parent)
        : pqPropertyWidget(proxy, parent)
    {
        this->setShowLabel(false);
        auto *grid = new QGridLayout(this);
        grid->setContentsMargins(0, 0, 0, 0);
        grid->setHorizontalSpacing(pqPropertiesPanel::suggestedHorizontalSpacing());
        grid->setVerticalSpacing(pqPropertiesPanel::suggestedVerticalSpacing());
        grid->addWidget(new QLabel(tr("Boundaries"), this), 0, 0, 1, 3);
        for (int end = 0; end < 2; end++) {
            grid->addWidget(new QLabel(end ? tr("Max") : tr("Min"), this), 1, 1 + end,
                            Qt::AlignCenter);
            grid->setColumnStretch(1 + end, 1);
        }
        for (int axis = 0; axis < 3; axis++)
            grid->addWidget(new QLabel(QString(QChar('X' + axis)), this), 2 + axis, 0,
                            Qt::AlignRight);

        for (int face = 0; face < 6; face++) {
            auto *kinds = new QComboBox(this);
            kinds->setObjectName(QString("Face%1").arg(face));
            kinds->addItems({"Automatic", "Wall", "Inflow", "Outflow", "Periodic"});
            grid->addWidget(kinds, 2 + face / 2, 1 + face % 2);
            this->addPropertyLink(new pqSignalAdaptorComboBox(kinds), "currentText",
                                  SIGNAL(currentTextChanged(QString)), property, face);
        }
        this->setChangeAvailableAsChangeFinished(true);
    }
};
} // namespace

pqPropertyWidget *fcPanelWidgets::createWidgetForProperty(vtkSMProxy *proxy,
                                                          vtkSMProperty *property, QWidget *parent)
{
    if (IsTransport(proxy) && property == proxy->GetProperty("Report"))
        return new fcReportWidget(proxy, parent);
    if (!IsTransport(proxy) || property != proxy->GetProperty("Boundaries"))
        return nullptr;
    return new Boundaries(proxy, property, parent);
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
