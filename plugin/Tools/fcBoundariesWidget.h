// The Boundaries property as six lists to choose from, in place of six strings to type.
#ifndef fcBoundariesWidget_h
#define fcBoundariesWidget_h

#include <pqPropertyWidget.h>

class fcBoundariesWidget : public pqPropertyWidget
{
    Q_OBJECT

public:
    fcBoundariesWidget(vtkSMProxy *proxy, vtkSMProperty *property, QWidget *parent = nullptr);
};

#endif
