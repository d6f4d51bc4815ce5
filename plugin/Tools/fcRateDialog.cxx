#include "fcInjection.h"

#include <pqCoreUtilities.h>

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include <cmath>

double fcAskForInterval(int frames)
{
    QDialog dialog(pqCoreUtilities::mainWidget());
    dialog.setObjectName("FCRateDialog");
    dialog.setWindowTitle(QObject::tr("Recording Rate"));
    auto *question = new QLabel(
        QObject::tr("These %1 frames state no times. At what rate were they recorded?\nFor PIV, "
                    "this counts vector fields. It is not the delay between the laser pulses.")
            .arg(frames));
    auto *number = new QLineEdit;
    number->setObjectName("Rate");
    auto *unit = new QComboBox;
    unit->setObjectName("RateUnit");
    unit->addItems({QObject::tr("frames per second (Hz)"), QObject::tr("seconds between frames")});
    auto *meaning = new QLabel;
    auto *buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto *grid = new QGridLayout(&dialog);
    grid->addWidget(question, 0, 0, 1, 2);
    grid->addWidget(number, 1, 0);
    grid->addWidget(unit, 1, 1);
    grid->addWidget(meaning, 2, 0, 1, 2);
    grid->addWidget(buttons, 3, 0, 1, 2);

    // A comma is refused, as 2,000 could be two or two thousand.
    const auto interval = [=] {
        const double typed = number->text().contains(',') ? 0 : number->text().toDouble();
        const double seconds = unit->currentIndex() == 0 ? 1 / typed : typed;
        return std::isnormal(seconds) && seconds > 0 ? seconds : 0;
    };
    const auto explain = [=] {
        buttons->button(QDialogButtonBox::Ok)->setEnabled(interval() > 0);
        meaning->setText(
            interval() > 0
                ? QObject::tr("The frames are then %1 s apart, and last %2 s.")
                      .arg(interval(), 0, 'g', 4)
                      .arg(interval() * (frames - 1), 0, 'g', 4)
                : QObject::tr(
                      "Type a number such as 2000 or 7.5. To count time in frames, type 1."));
    };
    explain();
    QObject::connect(number, &QLineEdit::textChanged, &dialog, explain);
    QObject::connect(unit, &QComboBox::currentTextChanged, &dialog, explain);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return dialog.exec() == QDialog::Accepted ? interval() : 0;
}
