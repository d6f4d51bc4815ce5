#include "fcReportWidget.h"

#include "fcFigures.h"
#include "fcPipeline.h"
#include "fcStatus.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqPropertiesPanel.h>
#include <pqServerManagerModel.h>
#include <vtkCommand.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>

#include <QEvent>
#include <QGridLayout>
#include <QLabel>
#include <QScrollBar>

namespace
{
const int ReportLines = 6;

QString TextOf(vtkSMProxy *proxy, const char *property)
{
    return QString::fromUtf8(vtkSMPropertyHelper(proxy, property).GetAsString());
}

bool IsShown(pqPipelineSource *source, pqRenderView *view)
{
    pqDataRepresentation *display = source && view ? source->getRepresentation(0, view) : nullptr;
    return display && display->isVisible();
}

// ParaView gives the entry for no array a red sign, which reads as an error.
void ShowArrayChoice(QComboBox *arrays, const QString &choice)
{
    for (int entry = 0; entry < arrays->count(); entry++) {
        const QString text = arrays->itemText(entry);
        const bool automatic = text == "Automatic" || text.startsWith("Auto: ");
        if (automatic || text == "None")
            arrays->setItemIcon(entry, {});
        if (automatic)
            arrays->setItemText(entry, choice.isEmpty() ? "Automatic" : "Auto: " + choice);
    }
}

void ShowNumberChoice(pqPropertyWidget *field, const QString &choice)
{
    auto *label = field->findChild<QLabel *>("Chosen");
    if (!label && !choice.isEmpty() && field->layout()) {
        label = new QLabel(field);
        label->setObjectName("Chosen");
        field->layout()->addWidget(label);
    }
    if (label) {
        label->setText(QObject::tr(" uses %1").arg(choice.toDouble(), 0, 'g', 4));
        label->setVisible(!choice.isEmpty());
    }
}

// At ParaView's default width, its own row of colouring buttons would push the ends of all fields
// out of sight. So would a list with a long entry.
void Narrow(QWidget *part)
{
    const int narrow = 8 * part->fontMetrics().averageCharWidth();
    while (part && !qobject_cast<pqPropertiesPanel *>(part))
        part = part->parentWidget();
    for (auto *widget : part ? part->findChildren<QWidget *>() : QList<QWidget *>())
        if (widget->objectName() == "ColorEditor" || qobject_cast<QComboBox *>(widget))
            widget->setMinimumWidth(narrow);
}
} // namespace

fcReportWidget::fcReportWidget(vtkSMProxy *proxy, QWidget *parent)
    : pqPropertyWidget(proxy, parent), Flow(new QComboBox(this)),
      Markers(new QCheckBox(tr("Mark walls, inlets, outlets, gaps"), this)),
      Report(new QTextEdit(this))
{
    this->setShowLabel(false);
    this->Flow->setObjectName("Flow");
    this->Flow->addItem(tr("Speed"), "Speed");
    this->Flow->addItem(tr("Vorticity"), "Vorticity");
    this->Flow->addItem(tr("Only solids"), "None");
    this->Flow->setToolTip(tr("What is drawn in grey under the dye."));
    this->Markers->setObjectName("Markers");
    this->Markers->setToolTip(tr("Marks the nodes at walls, inlets and outlets, and the vectors "
                                 "that were filled in, with a legend."));
    this->Report->setObjectName("Text");
    this->Report->setReadOnly(true);
    this->Report->setFixedHeight(ReportLines * this->fontMetrics().lineSpacing() + 12);
    this->Report->setPlaceholderText(tr("The report comes with the first Apply."));
    for (QWidget *widget : std::initializer_list<QWidget *>{this->Markers, this->Report})
        widget->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto *grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setVerticalSpacing(pqPropertiesPanel::suggestedVerticalSpacing());
    grid->addWidget(this->Report, 0, 0, 1, 2);
    grid->addWidget(new QLabel(tr("Under the Dye"), this), 1, 0);
    grid->addWidget(this->Flow, 1, 1);
    grid->addWidget(this->Markers, 2, 0, 1, 2);
    grid->setColumnStretch(1, 1);

    connect(this->Flow, QOverload<int>::of(&QComboBox::activated), this, [this] {
        this->Change(tr("Show Flow"), "show_flow",
                     {{"quantity", this->Flow->currentData().toString()}});
    });
    connect(this->Markers, &QCheckBox::clicked, this, [this](bool show) {
        this->Change(tr("Mark Nodes"), "show_markers", {{"show", show}});
    });

    // Whatever changes these also has the view drawn again.
    this->Refresher.setSingleShot(true);
    connect(&this->Refresher, &QTimer::timeout, this, &fcReportWidget::Refresh);
    const auto follow = [this](pqView *view) {
        if (view)
            connect(view, &pqView::endRender, &this->Refresher, QOverload<>::of(&QTimer::start),
                    Qt::UniqueConnection);
        this->Refresher.start();
    };
    connect(&pqActiveObjects::instance(), &pqActiveObjects::viewChanged, this, follow);
    follow(pqActiveObjects::instance().activeView());
}

// ParaView disables the widget of a property that only informs.
void fcReportWidget::changeEvent(QEvent *event)
{
    if (event->type() == QEvent::EnabledChange && !this->isEnabled())
        this->Refresher.start();
    pqPropertyWidget::changeEvent(event);
}

pqPipelineSource *fcReportWidget::Filter() const
{
    return pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource *>(
        this->proxy());
}

void fcReportWidget::Change(const QString &step, const char *function, const QJsonObject &arguments)
{
    const QString error =
        fcChangeView(step, function, fcActiveRenderView(), arguments, this->Filter());
    if (!error.isEmpty())
        fcRefuse(error);
    this->Refresher.start();
}

void fcReportWidget::Refresh()
{
    this->setEnabled(true);
    pqPipelineSource *filter = this->Filter();
    if (!filter || fcIsBusy())
        return;
    pqRenderView *view = fcActiveRenderView();
    pqPipelineSource *flow = fcConsumerOf(filter, "FCFlowView");
    const char *quantity = flow ? flow->getProxy()->GetAnnotation("FCFigureQuantity") : nullptr;
    const bool hasResult = fcHasResult(filter);
    this->Flow->setCurrentIndex(this->Flow->findData(quantity    ? quantity
                                                     : hasResult ? "None"
                                                                 : "Speed"));
    this->Markers->setChecked(IsShown(fcConsumerOf(flow, "FCNodeMarkers"), view));
    this->Flow->setEnabled(hasResult && view);
    this->Markers->setEnabled(hasResult && view);
    this->ShowReport(hasResult);
    this->ShowChoices();
    if (this->isVisible())
        Narrow(this);
}

void fcReportWidget::ShowReport(bool hasResult)
{
    const QString text = TextOf(this->proxy(), "Report");
    if (text == this->Text)
        return;
    this->Text = text;
    QString html;
    for (QString line : text.toHtmlEscaped().split('\n'))
        html += hasResult ? "<div><b>" + line.insert(line.indexOf(':') + 1, "</b>") + "</div>"
                          : "<font color='#c00000'>" + line + "</font>";
    const int scrolled = this->Report->verticalScrollBar()->value();
    this->Report->setHtml(html);
    this->Report->verticalScrollBar()->setValue(scrolled);
    this->Report->setToolTip("<qt>" + html + "</qt>");
}

void fcReportWidget::ShowChoices()
{
    QMap<QString, QString> choices;
    for (const QString &line : TextOf(this->proxy(), "Choices").split('\n'))
        choices[line.section('=', 0, 0)] = line.section('=', 1).remove('"');
    for (auto *field : this->parentWidget()->findChildren<pqPropertyWidget *>()) {
        const char *name =
            field->property() ? this->proxy()->GetPropertyName(field->property()) : nullptr;
        auto *arrays = field->findChild<QComboBox *>("ComboBox");
        if (name && arrays && field->property()->GetDomain("array_list")) {
            ShowArrayChoice(arrays, choices[name]);
            connect(arrays->model(), &QAbstractItemModel::rowsInserted, &this->Refresher,
                    QOverload<>::of(&QTimer::start), Qt::UniqueConnection);
        } else if (name) {
            ShowNumberChoice(field, choices[name]);
        }
    }
}
