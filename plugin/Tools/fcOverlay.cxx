#include "fcOverlay.h"

#include <QPainter>

#include <algorithm>
#include <cmath>

fcOverlay::fcOverlay(pqRenderView *view, const QString &hint)
    : QWidget(view->widget()), View(view), Hint(hint)
{
    this->setObjectName("FCPreview");
    this->setAttribute(Qt::WA_TransparentForMouseEvents);
}

void fcOverlay::Draw(const fcPoints &paths, const fcPoints &sources)
{
    this->Paths = paths;
    this->Sources = sources;
    this->setGeometry(this->parentWidget()->rect());
    this->show();
    this->update();
}

void fcOverlay::paintEvent(QPaintEvent *)
{
    if (!this->View)
        return;
    const auto place = [this](const double *point) {
        const QPointF pixel = fcPixelOf(this->View, vtkVector3d(point)) / this->devicePixelRatioF();
        return QPointF(pixel.x(), this->height() - pixel.y());
    };
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    // Orange stands out from both the dye and the flow. Qt draws a line of one pixel much faster,
    // but a lone path needs more to be seen.
    const bool lone = std::count_if(this->Paths.begin(), this->Paths.end(),
                                    [](double x) { return std::isnan(x); }) <= 3;
    QPen pen(QColor(235, 105, 0), lone ? 2 : 1);
    pen.setCosmetic(true);
    painter.setPen(pen);
    QPolygonF line;
    for (size_t i = 0; i < this->Paths.size(); i += 3)
        if (std::isnan(this->Paths[i])) {
            painter.drawPolyline(line);
            line.clear();
        } else {
            line << place(&this->Paths[i]);
        }
    painter.setPen(QPen(pen.color(), 2));
    for (size_t i = 0; i < this->Sources.size(); i += 3)
        painter.drawEllipse(place(&this->Sources[i]), 5, 5);

    const int wrapped = Qt::AlignHCenter | Qt::AlignBottom | Qt::TextWordWrap;
    const QRect room =
        painter.boundingRect(this->rect().adjusted(8, 0, -8, -4), wrapped, this->Hint);
    painter.fillRect(room.adjusted(-5, -2, 5, 2), QColor(0, 0, 0, 150));
    painter.setPen(Qt::white);
    painter.drawText(room, wrapped, this->Hint);
}
