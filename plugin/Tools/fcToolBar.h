// The buttons Inject Dye, Residence Time and Make Figure. It also owns what watches the window.
#ifndef fcToolBar_h
#define fcToolBar_h

#include <QToolBar>

class fcToolBar : public QToolBar
{
    Q_OBJECT

public:
    explicit fcToolBar(QWidget *parent = nullptr);
};

#endif
