// What a click of the Inject Dye tool does to the pipeline. Each is one step of undo, is traced,
// and returns why it did nothing, or an empty string.
#ifndef fcInjection_h
#define fcInjection_h

#include <pqRenderView.h>

// Moves the injection to the data under `pixel`, or with `add` gives it one more point. Makes the
// filter if the data has none.
QString fcInjectAt(pqRenderView *view, const QPoint &pixel, bool add);

// Removes the point that is drawn nearest to `pixel`.
QString fcRemovePoint(pqRenderView *view, const QPoint &pixel);

#endif
