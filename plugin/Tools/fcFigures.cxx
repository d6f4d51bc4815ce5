// Python's header must come before any other.
#ifdef FC_WITH_PYTHON
#include <vtkPython.h>

#include <vtkPythonInterpreter.h>
#endif

#include "fcFigures.h"

#include <pqActiveObjects.h>
#include <pqPipelineSource.h>
#include <pqRenderView.h>
#include <pqUndoStack.h>
#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMUndoElement.h>
#include <vtkWeakPointer.h>

#include <QCoreApplication>
#include <QJsonDocument>

#include <map>
#include <string>
#include <vector>

namespace
{
typedef std::map<std::string, std::vector<double>> Camera;

Camera CameraOf(vtkSMProxy *view)
{
    Camera camera;
    for (const char *name :
         {"CameraPosition", "CameraFocalPoint", "CameraViewUp", "CameraParallelScale"})
        camera[name] = vtkSMPropertyHelper(view, name).GetDoubleArray();
    return camera;
}

// Makes a move of the camera part of a step of undo. ParaView's own steps leave the camera out.
class fcCameraUndo : public vtkSMUndoElement
{
public:
    static fcCameraUndo *New();
    vtkTypeMacro(fcCameraUndo, vtkSMUndoElement);

    // Undo and Redo alternate, so each goes to the other camera.
    int Undo() override
    {
        if (!this->View)
            return 1;
        for (const auto &property : this->Cameras[0])
            vtkSMPropertyHelper(this->View, property.first.c_str())
                .Set(property.second.data(), static_cast<unsigned>(property.second.size()));
        this->View->UpdateVTKObjects();
        std::swap(this->Cameras[0], this->Cameras[1]);
        return 1;
    }

    int Redo() override
    {
        return this->Undo();
    }

    vtkWeakPointer<vtkSMProxy> View;
    Camera Cameras[2];
};
vtkStandardNewMacro(fcCameraUndo);

QJsonObject Failure(const QString &message)
{
    return {{"error", message}};
}

QJsonObject Answer(const QByteArray &request)
{
    const QString missing = QObject::tr(
        "This needs ParaView's Python, with NumPy. On Debian, install python3-paraview.");
#ifdef FC_WITH_PYTHON
    vtkPythonInterpreter::Initialize();
    const vtkPythonScopeGilEnsurer lock;
    // That gives Python the modules which lie inside plugins.
    Py_XDECREF(PyImport_ImportModule("paraview.simple"));
    PyObject *module = PyErr_Occurred() ? nullptr : PyImport_ImportModule("fcfigures.window");
    if (!module) {
        PyErr_Clear();
        return Failure(missing);
    }
    PyObject *text = PyObject_CallMethod(module, "answer", "s", request.constData());
    Py_DECREF(module);
    if (!text) {
        PyErr_Print();
        return Failure(QObject::tr("Python has failed unexpectedly. Output Messages says where."));
    }
    QJsonObject answer = QJsonDocument::fromJson(PyUnicode_AsUTF8(text)).object();
    Py_DECREF(text);
    return answer;
#else
    Q_UNUSED(request);
    return Failure(missing);
#endif
}
} // namespace

QJsonObject fcCallFigures(const char *function, pqRenderView *view, const QJsonObject &arguments,
                          pqPipelineSource *transport)
{
    if (!view)
        return Failure(
            QObject::tr("This is not a render view. Click in the view that shows the flow."));
    QJsonObject proxies{{"view", qint64(view->getProxy()->GetGlobalID())}};
    if (transport)
        proxies["transport"] = qint64(transport->getProxy()->GetGlobalID());
    // Each source that is added is active for a moment, and would have its panel built.
    const QSignalBlocker quiet(&pqActiveObjects::instance());
    return Answer(
        QJsonDocument(
            QJsonObject{{"function", function}, {"proxies", proxies}, {"arguments", arguments}})
            .toJson());
}

QString fcChangeView(const QString &step, const char *function, pqRenderView *view,
                     const QJsonObject &arguments, pqPipelineSource *transport)
{
    if (!view)
        return fcCallFigures(function, view)["error"].toString();
    vtkNew<fcCameraUndo> camera;
    camera->View = view->getProxy();
    camera->SetSession(camera->View->GetSession());
    view->getRenderViewProxy()->SynchronizeCameraProperties();
    camera->Cameras[0] = CameraOf(camera->View);
    BEGIN_UNDO_SET(step);
    const QJsonObject answer = fcCallFigures(function, view, arguments, transport);
    // From 5.12 on, the panel answers some changes with one of its own, which belongs to this step.
    QCoreApplication::processEvents(QEventLoop::ExcludeUserInputEvents);
    camera->Cameras[1] = CameraOf(view->getProxy());
    if (camera->Cameras[1] != camera->Cameras[0])
        ADD_UNDO_ELEM(camera);
    END_UNDO_SET();
    view->render();
    return answer["error"].toString();
}
