// Shows the plugin's errors and warnings in full, at the top of the view. Output Messages cuts them
// off at its edge.
#ifndef fcBanner_h
#define fcBanner_h

#include <pqPipelineSource.h>

#include <QLabel>
#include <QPointer>

class fcBanner : public QObject
{
    Q_OBJECT

public:
    explicit fcBanner(QObject *parent);

    void Show(const QString &message);

protected:
    bool eventFilter(QObject *target, QEvent *event) override;

private Q_SLOTS:
    void Clear();

private:
    void Watch(pqPipelineSource *source);
    void OnMessage(const QString &message, int type);
    void Place();

    QPointer<QLabel> Label;
    QStringList Messages;
    bool HasError = false;
};

#endif
