#include "fcBanner.h"

#include "fcPipeline.h"

#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqOutputWidget.h>
#include <pqServerManagerModel.h>
#include <vtkCommand.h>
#include <vtkSMProxy.h>

#include <QEvent>
#include <QRegularExpression>

namespace
{
const int MostMessages = 2, Inset = 8;
} // namespace

fcBanner::fcBanner(QObject *parent) : QObject(parent)
{
    pqServerManagerModel *model = pqApplicationCore::instance()->getServerManagerModel();
    connect(model, &pqServerManagerModel::sourceAdded, this, &fcBanner::Watch);
    connect(model, &pqServerManagerModel::sourceRemoved, this, &fcBanner::Clear);
}

// A message holds until a setting changes, and an error until there is a result.
void fcBanner::Watch(pqPipelineSource *source)
{
    if (!fcIsA(source, "FCTransport") && !fcIsA(source, "PIVReader"))
        return;
    for (auto *output : pqCoreUtilities::mainWidget()->findChildren<pqOutputWidget *>())
        connect(output, &pqOutputWidget::messageDisplayed, this, &fcBanner::OnMessage,
                Qt::UniqueConnection);
    pqCoreUtilities::connect(source->getProxy(), vtkCommand::UpdatePropertyEvent, this,
                             SLOT(Clear()));
    connect(source, QOverload<pqPipelineSource *>::of(&pqPipelineSource::dataUpdated), this,
            [this](pqPipelineSource *updated) {
                if (this->HasError && fcIsA(updated, "FCTransport") && fcHasResult(updated))
                    this->Clear();
            });
}

void fcBanner::OnMessage(const QString &message, int type)
{
    static const QRegularExpression ours(R"(vtk(?:FCTransport|PIVReader) \(\w+\): (.*))");
    const QString text = ours.match(message).captured(1);
    // The progress bar says how long a run takes, and goes when that has ended.
    if (text.isEmpty() || text.startsWith("Reaching time"))
        return;
    this->HasError |= type != QtWarningMsg;
    this->Show(text);
}

void fcBanner::Show(const QString &message)
{
    const QString text = message.toHtmlEscaped();
    pqRenderView *view = fcActiveRenderView();
    if (!view || this->Messages.contains(text))
        return;
    this->Messages << text;
    delete this->Label;
    this->Label = new QLabel(view->widget());
    this->Label->setObjectName("FCBanner");
    this->Label->setWordWrap(true);
    this->Label->setMargin(6);
    this->Label->setTextFormat(Qt::RichText);
    this->Label->setStyleSheet(
        QString("color: black; background: %1").arg(this->HasError ? "#ffe1dc" : "#fff6d0"));
    this->Label->setText(
        this->Messages.mid(qMax(0, int(this->Messages.size()) - MostMessages)).join("<p>") +
        tr(" <a href='close'>Close</a>"));
    connect(this->Label, &QLabel::linkActivated, this, &fcBanner::Clear);
    view->widget()->installEventFilter(this);
    this->Label->show();
    this->Place();
}

void fcBanner::Clear()
{
    this->Messages.clear();
    this->HasError = false;
    if (this->Label) {
        this->Label->hide();
        this->Label->deleteLater();
    }
}

void fcBanner::Place()
{
    const int width = this->Label->parentWidget()->width() - 2 * Inset;
    this->Label->setGeometry(Inset, Inset, width, this->Label->heightForWidth(width));
}

bool fcBanner::eventFilter(QObject *, QEvent *event)
{
    if (event->type() == QEvent::Resize && this->Label)
        this->Place();
    return false;
}
