// The top of FC Transport's panel: what is drawn under and over the result, and the report. It also
// writes what was chosen into the panel's automatic fields.
#ifndef fcReportWidget_h
#define fcReportWidget_h

#include <pqPipelineSource.h>
#include <pqPropertyWidget.h>

#include <QCheckBox>
#include <QComboBox>
#include <QTextEdit>
#include <QTimer>

class fcReportWidget : public pqPropertyWidget
{
    Q_OBJECT

public:
    fcReportWidget(vtkSMProxy *proxy, QWidget *parent);

protected:
    void changeEvent(QEvent *event) override;

private:
    pqPipelineSource *Filter() const;
    void Change(const QString &step, const char *function, const QJsonObject &arguments);
    void Refresh();
    void ShowReport(bool hasResult);
    void ShowChoices();

    QComboBox *Flow;
    QCheckBox *Markers;
    QTextEdit *Report;
    QString Text; // that it shows
    QTimer Refresher;
};

#endif
