// Make Figure. It gives the active view the look of a figure at once, and then offers to save it.
// The window stays usable meanwhile, so that the time and the camera can be changed.
#ifndef fcFigureDialog_h
#define fcFigureDialog_h

#include <pqRenderView.h>

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QFormLayout>
#include <QJsonObject>
#include <QLabel>
#include <QLineEdit>
#include <QPointer>
#include <QSpinBox>

class fcFigureDialog : public QDialog
{
    Q_OBJECT

public:
    static void Open();

private:
    fcFigureDialog(pqRenderView *view, const QJsonObject &shown);

    void AddLook(QFormLayout *form, const QJsonObject &shown);
    void AddPlace(QFormLayout *form);
    void AddSaving(QFormLayout *form, const QJsonObject &shown);
    void ChangeArray();
    bool MakeFigure(bool withArray);
    void Save(const char *function, const QString &ending, QJsonObject arguments);
    void CountFrame();
    void Tell(const QString &text, bool failed);

    QPointer<pqRenderView> View;
    QComboBox *Array = new QComboBox(this);
    QLineEdit *Title = new QLineEdit(this), *LengthUnit = new QLineEdit(this),
              *TimeUnit = new QLineEdit(this);
    QCheckBox *Fit = new QCheckBox(this);
    QSpinBox *Width = nullptr;
    QLineEdit *Folder = new QLineEdit(this), *Name = new QLineEdit(this);
    QLabel *Outcome = new QLabel(this), *Saved = new QLabel(this);
    QJsonObject Wishes; // that the view has
    int Frames = 0;     // that are being saved, so far
};

#endif
