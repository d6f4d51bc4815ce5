// Calls the Python module fcfigures, which scripts use too.
#ifndef fcFigures_h
#define fcFigures_h

#include <QJsonObject>

class pqPipelineSource;
class pqRenderView;

// Calls a function of fcfigures or of its window.py. The answer has an "error" if that has failed.
QJsonObject fcCallFigures(const char *function, pqRenderView *view,
                          const QJsonObject &arguments = {}, pqPipelineSource *transport = nullptr);

// The same as one step of undo, after which the view is drawn. Gives the error, or an empty string.
QString fcChangeView(const QString &step, const char *function, pqRenderView *view,
                     const QJsonObject &arguments, pqPipelineSource *transport = nullptr);

#endif
