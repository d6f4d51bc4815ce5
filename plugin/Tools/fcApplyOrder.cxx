// ParaView's Apply goes through the panels in the order of their sources' addresses, and runs a new
// filter as soon as it has come to that. With edits still waiting upstream, the filter would run on
// the old input and then again on the new.
#include "fcPipeline.h"
#include "fcToolBar.h"

#include <pqApplicationCore.h>
#include <pqApplyBehavior.h>
#include <pqCoreUtilities.h>
#include <pqPropertiesPanel.h>
#include <pqProxyWidget.h>
#include <pqServerManagerModel.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>

namespace
{
bool AppliesActiveOnly(pqProxy *proxy)
{
    vtkSMProxy *settings = proxy->proxyManager()->GetProxy("settings", "GeneralSettings");
    return settings && vtkSMPropertyHelper(settings, "AutoApplyActiveOnly", true).GetAsInt() != 0;
}

// The panel will come to these too, and then find nothing left to change.
void ApplyOthers(pqPropertiesPanel *panel, pqProxy *applied)
{
    auto *filter = qobject_cast<pqPipelineSource *>(applied);
    if (!filter || filter->modifiedState() != pqProxy::UNINITIALIZED ||
        !(fcIsA(filter, "FCTransport") || fcIsA(filter, "FCRegionMetrics")) ||
        AppliesActiveOnly(filter))
        return;
    pqServerManagerModel *model = pqApplicationCore::instance()->getServerManagerModel();
    for (auto *fields : panel->findChildren<pqProxyWidget *>()) {
        auto *source = model->findItem<pqPipelineSource *>(fields->proxy());
        if (source && source != filter)
            fields->apply();
    }
}
} // namespace

// Slots are called in the order in which they were connected, so ParaView's is connected anew.
void fcApplyInputsFirst(QObject *owner)
{
    QWidget *window = pqCoreUtilities::mainWidget();
    auto *behavior = window ? window->findChild<pqApplyBehavior *>() : nullptr;
    if (!behavior || behavior->metaObject()->indexOfSlot("onApplied(pqProxy*)") < 0)
        return;
    const auto applied = QOverload<pqProxy *>::of(&pqPropertiesPanel::applied);
    for (auto *panel : window->findChildren<pqPropertiesPanel *>()) {
        if (!QObject::disconnect(panel, applied, behavior, nullptr))
            continue;
        QObject::connect(panel, applied, owner,
                         [panel](pqProxy *proxy) { ApplyOthers(panel, proxy); });
        QObject::connect(panel, SIGNAL(applied(pqProxy *)), behavior, SLOT(onApplied(pqProxy *)));
    }
}
