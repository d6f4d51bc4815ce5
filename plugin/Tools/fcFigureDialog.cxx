#include "fcFigureDialog.h"

#include "fcAim.h"
#include "fcFigures.h"
#include "fcPipeline.h"
#include "fcStatus.h"

#include <pqApplicationCore.h>
#include <pqSettings.h>
#include <pqUndoStack.h>
#include <vtkCommand.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSession.h>

#include <QApplication>
#include <QDir>
#include <QFileDialog>
#include <QJsonArray>
#include <QMessageBox>
#include <QPushButton>
#include <QRegularExpression>

namespace
{
QHBoxLayout *Row(std::initializer_list<QWidget *> widgets)
{
    auto *row = new QHBoxLayout;
    for (QWidget *widget : widgets)
        row->addWidget(widget);
    return row;
}

QSpinBox *Number(const char *name, int least, int value, int most, const QString &unit)
{
    auto *box = new QSpinBox;
    box->setObjectName(name);
    box->setRange(least, most);
    // The next figure is likely to be for the same journal.
    const QString key = QString("FCTransport/Figure") + name;
    pqSettings *settings = pqApplicationCore::instance()->settings();
    box->setValue(settings->value(key, value).toInt());
    QObject::connect(box, QOverload<int>::of(&QSpinBox::valueChanged), settings,
                     [settings, key](int chosen) { settings->setValue(key, chosen); });
    box->setSuffix(" " + unit);
    return box;
}

// Return in a field must not press it.
QPushButton *Button(const char *name, const QString &text)
{
    auto *button = new QPushButton(text);
    button->setObjectName(name);
    button->setAutoDefault(false);
    return button;
}

QComboBox *Endings(const QStringList &endings)
{
    auto *box = new QComboBox;
    box->addItems(endings);
    return box;
}

// An empty field is automatic.
QJsonValue WishOf(const QLineEdit *field)
{
    return field->text().isEmpty() ? QJsonValue() : QJsonValue(field->text().trimmed());
}
} // namespace

void fcFigureDialog::Open()
{
    qDeleteAll(fcMainWindow()->findChildren<fcFigureDialog *>());
    pqRenderView *view = fcActiveRenderView();
    const QJsonObject shown = fcCallFigures("describe", view);
    if (shown.contains("error")) {
        fcRefuse(shown["error"].toString());
        return;
    }
    auto *dialog = new fcFigureDialog(view, shown);
    dialog->MakeFigure(false);
    // Over the panels, and not over the view.
    QWidget *window = fcMainWindow();
    const QPoint corner = view->widget()->mapTo(window, QPoint());
    dialog->resize(qMin(corner.x() - 8, dialog->sizeHint().width()), dialog->sizeHint().height());
    dialog->move(window->mapToGlobal(QPoint(0, corner.y())));
    dialog->show();
}

fcFigureDialog::fcFigureDialog(pqRenderView *view, const QJsonObject &shown)
    : QDialog(fcMainWindow()), View(view)
{
    this->setObjectName("FCFigureDialog");
    this->setWindowTitle(tr("Make Figure"));
    this->setAttribute(Qt::WA_DeleteOnClose);
    connect(view, &QObject::destroyed, this, &QObject::deleteLater);
    auto *form = new QFormLayout(this);
    this->AddLook(form, shown);
    this->AddPlace(form);
    this->AddSaving(form, shown);
    this->Outcome->setObjectName("Outcome");
    this->Outcome->setWordWrap(true);
    this->Outcome->setAlignment(Qt::AlignTop);
    this->Outcome->setTextFormat(Qt::PlainText);
    this->Outcome->setTextInteractionFlags(Qt::TextSelectableByMouse);
    this->Outcome->setMinimumHeight(8 * this->fontMetrics().lineSpacing());
    this->Outcome->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QPushButton *close = Button("Close", tr("Close"));
    connect(close, &QPushButton::clicked, this, &QDialog::close);
    form->addRow(this->Outcome);
    this->Saved->setAlignment(Qt::AlignCenter);
    this->Saved->hide();
    form->addRow(this->Saved);
    form->addRow(close);
}

void fcFigureDialog::AddLook(QFormLayout *form, const QJsonObject &shown)
{
    const QJsonObject wishes = shown["wishes"].toObject();
    const QJsonArray stated = shown["stated"].toArray();
    for (const auto array : shown["arrays"].toArray())
        this->Array->addItem(array.toArray()[1].toString(), array.toArray()[0].toString());
    this->Array->setObjectName("Array");
    this->Array->setCurrentIndex(this->Array->findData(shown["array"].toString()));
    connect(this->Array, QOverload<int>::of(&QComboBox::activated), this,
            &fcFigureDialog::ChangeArray);
    form->addRow(tr("Show"), this->Array);

    const auto fill = [&](QLineEdit *field, const char *name, const QString &automatic) {
        field->setObjectName(name);
        field->setText(wishes[name].toString());
        field->setPlaceholderText(automatic.isEmpty() ? tr("unknown") : automatic);
        connect(field, &QLineEdit::editingFinished, this, [this] { this->MakeFigure(false); });
    };
    fill(this->Title, "title", this->Array->currentText());
    fill(this->LengthUnit, "length_unit", stated[0].toString());
    fill(this->TimeUnit, "time_unit", stated[1].toString());
    for (QLineEdit *unit : {this->LengthUnit, this->TimeUnit})
        unit->setToolTip(tr("Such as cm or ms. The labels are converted to it. If the data's unit "
                            "is unknown, this only names it."));
    this->Title->setToolTip(tr("Type a space for none."));
    form->addRow(tr("Title"), this->Title);
    form->addRow(tr("Length unit"), this->LengthUnit);
    form->addRow(tr("Time unit"), this->TimeUnit);

    this->Fit->setObjectName("Fit");
    this->Fit->setText(tr("Fit all the data, whatever the zoom"));
    this->Fit->setChecked(wishes["fit"].toBool());
    connect(this->Fit, &QCheckBox::clicked, this, [this] { this->MakeFigure(false); });
    form->addRow(this->Fit);
}

// Not in the data's folder, where a new file could be taken for a frame, or be unwelcome.
void fcFigureDialog::AddPlace(QFormLayout *form)
{
    static QString folder = QDir::homePath();
    this->Width = Number("Width", 60, 170, 600, tr("mm"));
    this->Width->setToolTip(tr("On paper. One column is about 85 mm. The type keeps its size."));
    form->addRow(tr("Width"), this->Width);
    this->Folder->setObjectName("Folder");
    this->Folder->setText(folder);
    connect(this->Folder, &QLineEdit::textChanged, this,
            [](const QString &text) { folder = text; });
    QPushButton *browse = Button("Browse", "...");
    browse->setFixedWidth(2 * this->fontMetrics().height());
    connect(browse, &QPushButton::clicked, this, [this] {
        const QString chosen =
            QFileDialog::getExistingDirectory(this, tr("Folder"), this->Folder->text());
        if (!chosen.isEmpty())
            this->Folder->setText(chosen);
    });
    form->addRow(tr("Folder"), Row({this->Folder, browse}));
    this->Name->setObjectName("Name");
    this->Name->setPlaceholderText(this->Array->currentText().toLower().replace(' ', '_'));
    form->addRow(tr("File name"), this->Name);
}

void fcFigureDialog::AddSaving(QFormLayout *form, const QJsonObject &shown)
{
    QSpinBox *dpi = Number("Resolution", 25, 300, 2400, tr("dpi"));
    QSpinBox *panels = Number("Panels", 2, 4, 26, tr("times"));
    QSpinBox *movieDpi = Number("MovieResolution", 25, 150, 600, tr("dpi"));
    QComboBox *still = Endings({".png", ".tif", ".pdf", ".jpg"});
    QComboBox *movie =
        Endings(shown["ffmpeg"].toBool() ? QStringList{".mp4", ".gif"} : QStringList{".gif"});
    movie->setToolTip(tr("An .mp4 is offered where ffmpeg is installed."));
    QPushButton *saveStill = Button("SaveStill", tr("Save Still"));
    QPushButton *saveStrip = Button("SaveStrip", tr("Save Strip"));
    QPushButton *saveMovie = Button("SaveMovie", tr("Save Movie"));
    saveStill->setToolTip(tr("At the time that the window shows."));
    saveStrip->setToolTip(
        tr("Several times side by side, with the still's resolution and format."));
    saveStrip->setEnabled(shown["times"].toInt() > 1);
    saveMovie->setEnabled(shown["times"].toInt() > 1);
    form->addRow(saveStill, Row({dpi, still}));
    form->addRow(saveStrip, panels);
    form->addRow(saveMovie, Row({movieDpi, movie}));
    connect(saveStill, &QPushButton::clicked, this, [this, dpi, still] {
        const double time =
            this->View ? vtkSMPropertyHelper(this->View->getProxy(), "ViewTime").GetAsDouble() : 0;
        this->Save("save_still", still->currentText(), {{"dpi", dpi->value()}, {"time", time}});
    });
    connect(saveStrip, &QPushButton::clicked, this, [this, dpi, still, panels] {
        this->Save("save_strip", "_strip" + still->currentText(),
                   {{"dpi", dpi->value()}, {"times", panels->value()}});
    });
    connect(saveMovie, &QPushButton::clicked, this, [this, movieDpi, movie] {
        this->Save("save_movie", movie->currentText(), {{"dpi", movieDpi->value()}});
    });
}

// At the first time all fluid is new, so residence time is shown at the last.
void fcFigureDialog::ChangeArray()
{
    this->Title->setPlaceholderText(this->Array->currentText());
    this->Name->setPlaceholderText(this->Array->currentText().toLower().replace(' ', '_'));
    pqAnimationScene *scene = fcScene();
    if (!this->MakeFigure(true) || this->Array->currentData() != "ResidenceTime" || !scene ||
        scene->getAnimationTime() > scene->getClockTimeRange().first)
        return;
    fcSetTime(scene->getClockTimeRange().second);
    fcTraceTime();
}

bool fcFigureDialog::MakeFigure(bool withArray)
{
    const QJsonObject wishes{{"title", WishOf(this->Title)},
                             {"length_unit", WishOf(this->LengthUnit)},
                             {"time_unit", WishOf(this->TimeUnit)},
                             {"fit", this->Fit->isChecked()}};
    if (!this->View || fcIsBusy() || (wishes == this->Wishes && !withArray))
        return true;
    QJsonObject arguments = wishes;
    if (withArray)
        arguments["array"] = this->Array->currentData().toString();
    const QString error = fcChangeView(tr("Make Figure"), "make_figure", this->View, arguments);
    this->Wishes = error.isEmpty() ? wishes : QJsonObject();
    pqPipelineSource *filter = fcFilterIn(this->View);
    const bool age = filter && this->Array->currentData() == "ResidenceTime";
    this->Tell(error.isEmpty() && age ? fcWhereAgeStarts(filter) : error, !error.isEmpty());
    return error.isEmpty();
}

void fcFigureDialog::Save(const char *function, const QString &ending, QJsonObject arguments)
{
    QString name =
        this->Name->text().isEmpty() ? this->Name->placeholderText() : this->Name->text();
    name.remove(QRegularExpression(R"(\.(png|tiff?|pdf|jpe?g|mp4|gif)$)"));
    const QString path = QDir(this->Folder->text()).absoluteFilePath(name + ending);
    if (!this->View || fcIsBusy() || !this->MakeFigure(false) ||
        (QFile::exists(path) &&
         QMessageBox::question(this, tr("Make Figure"), tr("%1 exists. Replace it?").arg(path)) !=
             QMessageBox::Yes))
        return;
    arguments["path"] = path;
    arguments["width"] = this->Width->value();

    // As one update of ParaView's, it can be cancelled, and the view is not drawn in between.
    vtkSMProxy *view = this->View->getProxy();
    this->Frames = 0;
    const unsigned long observer =
        view->GetProperty("ViewTime")
            ->AddObserver(vtkCommand::ModifiedEvent, this, &fcFigureDialog::CountFrame);
    this->Tell(tr("Saving..."), false);
    QApplication::setOverrideCursor(Qt::BusyCursor);
    BEGIN_UNDO_EXCLUDE();
    view->GetSession()->PrepareProgress();
    const QString error = fcCallFigures(function, this->View, arguments)["error"].toString();
    view->GetSession()->CleanupPendingProgress();
    END_UNDO_EXCLUDE();
    QApplication::restoreOverrideCursor();
    view->GetProperty("ViewTime")->RemoveObserver(observer);
    this->View->render();
    // On paper the proportions differ from the window's.
    const QPixmap saved(error.isEmpty() ? path : QString());
    this->Saved->setVisible(!saved.isNull());
    if (!saved.isNull())
        this->Saved->setPixmap(saved.scaled(this->Outcome->width(), this->Outcome->width(),
                                            Qt::KeepAspectRatio, Qt::SmoothTransformation));
    this->Tell(error.isEmpty() ? tr("Saved %1").arg(path) : tr("Not saved. %1").arg(error),
               !error.isEmpty());
}

void fcFigureDialog::CountFrame()
{
    this->Tell(tr("Saving frame %1. Esc cancels.").arg(++this->Frames), false);
}

void fcFigureDialog::Tell(const QString &text, bool failed)
{
    this->Outcome->setStyleSheet(failed ? "color: #c00000" : "");
    this->Outcome->setText(text);
    this->Outcome->repaint();
}
