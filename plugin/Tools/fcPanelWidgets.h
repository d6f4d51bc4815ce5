// Better widgets for FC Transport's panel. The XML does not name them, since ParaView warns of a
// decorator that is missing, and this plugin may be.
#ifndef fcPanelWidgets_h
#define fcPanelWidgets_h

#include <pqPropertyWidgetInterface.h>

#include <QObject>

class fcPanelWidgets : public QObject, public pqPropertyWidgetInterface
{
    Q_OBJECT
    Q_INTERFACES(pqPropertyWidgetInterface)

public:
    using QObject::QObject;

    pqPropertyWidget *createWidgetForProperty(vtkSMProxy *proxy, vtkSMProperty *property,
                                              QWidget *parent) override;
    pqPropertyWidget *createWidgetForPropertyGroup(vtkSMProxy *proxy, vtkSMPropertyGroup *group,
                                                   QWidget *parent) override;
};

#endif
