// ParaView's Apply goes through the panels in the order of their sources' addresses, and runs a new
// filter as soon as it has come to that. With edits still waiting upstream, the filter would run on
// the old input and then again on the new.
#ifndef fcApplyOrder_h
#define fcApplyOrder_h

class QObject;

// From now on, and while `owner` lasts, all edits are applied before a new FC Transport or
// FC Region Metrics first runs. The window must be complete.
void fcApplyInputsFirst(QObject *owner);

#endif
