#include "fcBoundariesWidget.h"

#include <pqPropertiesPanel.h>
#include <pqSignalAdaptors.h>

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>

fcBoundariesWidget::fcBoundariesWidget(vtkSMProxy *proxy, vtkSMProperty *property, QWidget *parent)
    : pqPropertyWidget(proxy, parent)
{
    this->setShowLabel(false);
    auto *grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setHorizontalSpacing(pqPropertiesPanel::suggestedHorizontalSpacing());
    grid->setVerticalSpacing(pqPropertiesPanel::suggestedVerticalSpacing());
    grid->addWidget(new QLabel(tr("Boundaries"), this), 0, 0, 1, 3);
    for (int end = 0; end < 2; end++) {
        grid->addWidget(new QLabel(end ? tr("Max") : tr("Min"), this), 1, 1 + end, Qt::AlignCenter);
        grid->setColumnStretch(1 + end, 1);
    }
    for (int axis = 0; axis < 3; axis++)
        grid->addWidget(new QLabel(QString(QChar('X' + axis)), this), 2 + axis, 0, Qt::AlignRight);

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
